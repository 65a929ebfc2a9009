//! The gateway's readers, for `fuzz/`.

use http::{HeaderValue, Method};
use prost::Message;
use tonic::Code;

use super::{
    Origin,
    json::{self, Mapped},
    parameters::Parameters,
    reconcile::queries,
    splitter::Splitter,
    table::{self, Target},
};

const LONGEST_OBJECT: usize = 1024;

/// Reads a request's URL and body. What is wrong with one is never the server's fault.
pub fn request(is_post: bool, url: &str, body: &[u8], piece_bytes: usize) {
    let [objects, at_once] = [piece_bytes, usize::MAX].map(|bytes| Splitter::new(LONGEST_OBJECT).split(body, bytes));
    assert_eq!(objects, at_once, "the objects depend on the pieces");
    let (path, query) = url.split_once('?').unwrap_or((url, ""));
    let Ok((route, in_path)) = table::find(if is_post { &Method::POST } else { &Method::GET }, path) else { return };
    let Ok(mut parameters) = Parameters::read(in_path, query) else { return };
    let Target::Rpc(rpc, _) = &route.target else {
        let batch = parameters.add_form(body).and_then(|()| parameters.take("queries")).ok().flatten();
        for query in batch.iter().flat_map(|batch| queries::read(batch)).flat_map(|batch| batch.into_values()) {
            let values = query.properties().into_iter().flat_map(|property| property.values);
            assert!(values.chain(query.types()).all(|text| !text.is_empty()) && query.text().trim() == query.text());
        }
        return;
    };
    let in_body = objects.into_iter().flatten().map(|text| json::parse(rpc.input(), &text, "the body"));
    for outcome in in_body.chain([parameters.into_message(&rpc.input())]) {
        match outcome {
            Ok(message) => {
                let written =
                    json::line(&Mapped::decode(rpc.input(), message.encode_to_vec().into()).unwrap()).unwrap();
                assert_eq!(written.iter().position(|&byte| byte == b'\n'), Some(written.len() - 1));
            }
            Err(status) => assert_eq!(status.code(), Code::InvalidArgument),
        }
    }
}

/// Reads an allowed origin, which must be one word of a header.
pub fn origin(text: &str) {
    if let Ok(Origin(origin)) = text.parse() {
        assert!(HeaderValue::from_str(&origin).is_ok() && !origin.contains([' ', ';', ',', '*', '\'']), "{origin}");
    }
}
