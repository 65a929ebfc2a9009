//! The access layer's walk over a request's bytes, against the handlers' own decoding. The input's choice is the RPC, its
//! flags are the size of the pieces that arrive, and the rest is messages with `|` between them, or else a raw stream.

#![no_main]

use std::sync::LazyLock;

use nearish_fuzz::Input;
use nearish_proto::FILE_DESCRIPTOR_SET;
use nearish_server::fuzzing::inspect;
use prost::Message;
use prost_reflect::{DescriptorPool, DynamicMessage, MethodDescriptor, Value};

/// The one collection that the caller's key is for.
const OWN: &str = "a";

type Decoder = fn(&[u8]) -> Option<Vec<u8>>;

const DECODERS: &[(&str, Decoder)] = include!(concat!(env!("OUT_DIR"), "/decoders.rs"));

static METHODS: LazyLock<Vec<MethodDescriptor>> = LazyLock::new(|| {
    let pool = DescriptorPool::decode(FILE_DESCRIPTOR_SET).unwrap();
    pool.services().flat_map(|service| Vec::from_iter(service.methods())).collect()
});

/// What a handler makes of a message, encoded anew.
fn as_decoded<M: Message + Default>(message: &[u8]) -> Option<Vec<u8>> {
    Some(M::decode(message).ok()?.encode_to_vec())
}

fn names_another(message: &DynamicMessage) -> bool {
    message.fields().any(|(field, value)| {
        is_another(value, field.name().ends_with("collection") || field.name().ends_with("collections"))
    })
}

fn is_another(value: &Value, is_collection: bool) -> bool {
    match value {
        Value::String(name) => is_collection && !name.is_empty() && name != OWN,
        Value::Message(message) => names_another(message),
        Value::List(values) => values.iter().any(|value| is_another(value, is_collection)),
        Value::Map(values) => values.values().any(|value| is_another(value, false)),
        _ => false,
    }
}

fn framed(message: &[u8]) -> Vec<u8> {
    [&[0], &(message.len() as u32).to_be_bytes()[..], message].concat()
}

/// The whole messages at the start of a stream, each with where it ends.
fn messages(stream: &[u8]) -> impl Iterator<Item = (&[u8], usize)> {
    let mut end = 0;
    std::iter::from_fn(move || {
        let (&[_, length @ ..], rest) = stream[end..].split_first_chunk::<5>()?;
        let message = rest.get(..u32::from_be_bytes(length) as usize)?;
        end += 5 + message.len();
        Some((message, end))
    })
}

fn run(input: &Input<'_>) {
    let method = &METHODS[input.choice % METHODS.len()];
    let path = format!("/{}/{}", method.parent_service().full_name(), method.name());
    let (_, decode) = DECODERS.iter().find(|(name, _)| *name == method.input().name()).unwrap();
    let stream = match input.flag(7) {
        true => input.rest.to_vec(),
        false => input.rest.split(|&byte| byte == b'|').flat_map(framed).collect(),
    };

    let piece_bytes = 1 + (0..7).map(|bit| usize::from(input.flag(bit)) << bit).sum::<usize>();
    let (passed, refusal) = inspect(&path, OWN, stream.chunks(piece_bytes));
    assert!(stream.starts_with(&passed), "the stream was changed");
    assert_eq!(inspect(&path, OWN, [&*stream].into_iter()).1, refusal, "the verdict depends on the pieces");

    for (message, end) in messages(&stream) {
        assert!(refusal.is_some() || end <= passed.len(), "a message was lost");
        let Some(decoded) = decode(message) else { continue };
        let is_forbidden = names_another(&DynamicMessage::decode(method.input(), &*decoded).unwrap());
        assert!(!is_forbidden || end > passed.len(), "{path} was let at another collection by {message:?}");
        // A message as it was sent may be refused for a name that a later one replaces. This form has no such names.
        assert_eq!(inspect(&path, OWN, [&*framed(&decoded)].into_iter()).1.is_some(), is_forbidden, "{path}");
    }
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    Input::new(bytes).inspect(run);
});
