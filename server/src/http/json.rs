//! Messages as JSON: protobuf's own mapping, with the fields' names as the API writes them.

use std::convert::Infallible;

use axum::{
    body::Body,
    response::{IntoResponse, Response},
};
use futures_util::{StreamExt, stream};
use http::header::CONTENT_TYPE;
use nearish_proto::limits::CHUNK_BYTES;
use prost::bytes::Bytes;
use prost_reflect::{DynamicMessage, MessageDescriptor, MethodDescriptor, SerializeOptions};
use serde::{Serialize, Serializer};
use serde_path_to_error::Track;
use tonic::Status;

use super::{
    problem::{self, invalid},
    rpc::{Replies, fault},
};

pub(super) const JSON: &str = "application/json";
pub(super) const JSON_LINES: &str = "application/x-ndjson";

/// More than this would hold up the other connections of the thread.
const CONVERTED_IN_PLACE_BYTES: usize = 16 << 10;

const STYLE: SerializeOptions =
    SerializeOptions::new().use_proto_field_name(true).stringify_64_bit_integers(false).skip_default_fields(false);

/// A message, ready to be written.
pub(super) struct Mapped(DynamicMessage);

impl Mapped {
    pub(super) fn decode(of: MessageDescriptor, message: Bytes) -> Result<Self, Status> {
        DynamicMessage::decode(of, message).map(Self).map_err(fault)
    }
}

impl Serialize for Mapped {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.0.serialize_with_options(serializer, &STYLE)
    }
}

/// `place` is what an error calls the text.
pub(super) fn parse(of: MessageDescriptor, text: &[u8], place: &str) -> Result<DynamicMessage, Status> {
    let (mut reader, mut track) = (serde_json::Deserializer::from_slice(text), Track::new());
    let name = of.name().to_owned();
    DynamicMessage::deserialize(of, serde_path_to_error::Deserializer::new(&mut reader, &mut track)).map_err(|error| {
        let path = track.path();
        let field = if error.is_data() && path.iter().len() > 0 { format!("in {path}, ") } else { String::new() };
        invalid(format!("{place} is no {name}: {field}{error}"))
    })
}

/// Does the work on so many bytes, here if that is quick.
pub(super) async fn convert<T: Send + 'static>(
    bytes: usize,
    work: impl FnOnce() -> Result<T, Status> + Send + 'static,
) -> Result<T, Status> {
    if bytes <= CONVERTED_IN_PLACE_BYTES { work() } else { tokio::task::spawn_blocking(work).await.map_err(fault)? }
}

pub(super) fn line(value: &impl Serialize) -> Result<Vec<u8>, Status> {
    let mut line = serde_json::to_vec(value).map_err(fault)?;
    line.push(b'\n');
    Ok(line)
}

pub(super) fn response(value: &impl Serialize) -> Result<Response, Status> {
    Ok(([(CONTENT_TYPE, JSON)], line(value)?).into_response())
}

/// A long reply keeps its call open until it is read, so that unread ones count against the limit on calls.
pub(super) fn ending(call: Replies, line: Vec<u8>) -> Response {
    if line.len() <= CHUNK_BYTES {
        return ([(CONTENT_TYPE, JSON)], line).into_response();
    }
    let pieces = stream::unfold((Bytes::from(line), call), async |(mut rest, call)| {
        let piece = rest.split_to(rest.len().min(CHUNK_BYTES));
        (!piece.is_empty()).then_some((Ok::<_, Infallible>(piece), (rest, call)))
    });
    ([(CONTENT_TYPE, JSON)], Body::from_stream(pieces)).into_response()
}

/// A stream's status waits for its first message, so that most failures get their own.
pub(super) async fn reply(rpc: &MethodDescriptor, mut replies: Replies) -> Result<Response, Status> {
    if !rpc.is_server_streaming() {
        let line = written(rpc.output(), replies.only().await?).await?;
        return Ok(ending(replies, line));
    }
    let first = next_line(rpc.output(), &mut replies).await?;
    let rest = stream::try_unfold((rpc.output(), replies), async |(of, mut replies)| {
        Ok(next_line(of.clone(), &mut replies).await?.map(|line| (line, (of, replies))))
    });
    let rest = rest.map(|line| line.unwrap_or_else(|status| problem::line(&status).into()));
    let lines = stream::iter(first).chain(rest).map(Ok::<_, Infallible>);
    Ok(([(CONTENT_TYPE, JSON_LINES)], Body::from_stream(lines)).into_response())
}

async fn next_line(of: MessageDescriptor, replies: &mut Replies) -> Result<Option<Vec<u8>>, Status> {
    let Some(message) = replies.next().await? else { return Ok(None) };
    written(of, message).await.map(Some)
}

async fn written(of: MessageDescriptor, message: Bytes) -> Result<Vec<u8>, Status> {
    convert(message.len(), move || line(&Mapped::decode(of, message)?)).await
}
