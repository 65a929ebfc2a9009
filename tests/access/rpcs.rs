//! Calls any RPC from its descriptor alone, so that a new one is tested with no edit here.

use nearish_client::ApiKey;
use nearish_proto::FILE_DESCRIPTOR_SET;
use prost::Message;
use prost::bytes::{Buf, BufMut};
use prost_reflect::prost_types::method_options::IdempotencyLevel;
use prost_reflect::{
    DescriptorPool, DynamicMessage, FieldDescriptor, Kind, MessageDescriptor, MethodDescriptor, Value,
};
use tonic::client::Grpc;
use tonic::codec::{Codec, DecodeBuf, Decoder, EncodeBuf, Encoder};
use tonic::{Code, Request, Status};

use super::Guarded;

pub fn methods() -> Vec<MethodDescriptor> {
    let pool = DescriptorPool::decode(FILE_DESCRIPTOR_SET).unwrap();
    let methods: Vec<_> = pool.services().flat_map(|service| service.methods().collect::<Vec<_>>()).collect();
    assert!(methods.len() > 40);
    methods
}

/// What the API says of it, which the server's own table is checked against.
pub fn only_reads(method: &MethodDescriptor) -> bool {
    let options = method.method_descriptor_proto().options.as_ref();
    options.is_some_and(|options| options.idempotency_level() == IdempotencyLevel::NoSideEffects)
}

/// One message with this text in it.
pub struct Probe {
    /// Such as `start.collection`.
    pub field: String,
    pub message: DynamicMessage,
}

impl Probe {
    pub fn names_a_collection(&self) -> bool {
        self.field.contains("collection")
    }
}

/// A message for each text field, at any depth, that has only that field set.
pub fn probes(of: &MessageDescriptor, text: &str) -> Vec<Probe> {
    let mut all = Vec::new();
    for field in of.fields().filter(|field| !field.is_map()) {
        let values = match field.kind() {
            Kind::String => vec![(field.name().to_owned(), Value::String(text.to_owned()))],
            Kind::Message(inner) => Vec::from_iter(
                probes(&inner, text)
                    .into_iter()
                    .map(|probe| (format!("{}.{}", field.name(), probe.field), Value::Message(probe.message))),
            ),
            _ => continue,
        };
        for (name, value) in values {
            let mut message = DynamicMessage::new(of.clone());
            set(&mut message, &field, value);
            all.push(Probe { field: name, message });
        }
    }
    all
}

fn set(message: &mut DynamicMessage, field: &FieldDescriptor, value: Value) {
    message.set_field(field, if field.is_list() { Value::List(vec![value]) } else { value });
}

/// Requests about a collection: one that only names it, and one with the text in each other field.
pub fn requests(method: &MethodDescriptor, collection: &str, text: &str) -> Vec<Vec<u8>> {
    let encoded = |text, is_collection| {
        let probes = probes(&method.input(), text).into_iter();
        probes.filter(move |probe| probe.names_a_collection() == is_collection).map(|it| it.message.encode_to_vec())
    };
    // Messages that are joined are read as one.
    let named: Vec<u8> = encoded(collection, true).flatten().collect();
    encoded(text, false).chain([Vec::new()]).map(|other| [named.clone(), other].concat()).collect()
}

/// How a call ended.
#[derive(Debug)]
pub struct Outcome {
    pub code: Code,
    /// All that the server said: its replies, and the message of its status.
    pub said: String,
}

impl Guarded {
    pub async fn call(&self, method: &MethodDescriptor, key: Option<&ApiKey>, messages: Vec<Vec<u8>>) -> Outcome {
        self.call_path(&format!("/{}/{}", method.parent_service().full_name(), method.name()), key, messages).await
    }

    pub async fn call_path(&self, path: &str, key: Option<&ApiKey>, messages: Vec<Vec<u8>>) -> Outcome {
        let mut request = Request::new(tokio_stream::iter(messages));
        if let Some(key) = key {
            request.metadata_mut().insert("authorization", format!("Bearer {}", key.reveal()).parse().unwrap());
        }
        let (mut grpc, mut said) = (Grpc::new(self.channel.clone()), String::new());
        grpc.ready().await.unwrap();
        let call = async {
            let mut replies = grpc.streaming(request, path.parse().unwrap(), Raw).await?.into_inner();
            while let Some(reply) = replies.message().await? {
                said += &String::from_utf8_lossy(&reply);
            }
            Ok(())
        };
        let status = call.await.err().unwrap_or(Status::ok(""));
        Outcome { code: status.code(), said: said + status.message() }
    }
}

/// Sends and takes messages as bytes.
struct Raw;

impl Codec for Raw {
    type Encode = Vec<u8>;
    type Decode = Vec<u8>;
    type Encoder = Self;
    type Decoder = Self;

    fn encoder(&mut self) -> Self {
        Self
    }

    fn decoder(&mut self) -> Self {
        Self
    }
}

impl Encoder for Raw {
    type Item = Vec<u8>;
    type Error = Status;

    fn encode(&mut self, message: Vec<u8>, buffer: &mut EncodeBuf<'_>) -> Result<(), Status> {
        buffer.put_slice(&message);
        Ok(())
    }
}

impl Decoder for Raw {
    type Item = Vec<u8>;
    type Error = Status;

    fn decode(&mut self, buffer: &mut DecodeBuf<'_>) -> Result<Option<Vec<u8>>, Status> {
        Ok(Some(buffer.copy_to_bytes(buffer.remaining()).into()))
    }
}
