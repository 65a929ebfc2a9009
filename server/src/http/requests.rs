//! Turns a request's body into gRPC messages. Nothing is read until the call's handler asks, so the key and the
//! limits are checked first.

use axum::body::{Body, BodyDataStream};
use futures_util::{Stream, StreamExt, TryStreamExt, stream};
use http::{HeaderMap, StatusCode, header::CONTENT_TYPE};
use nearish_proto::{
    limits::{ANNOTATE_MESSAGE_BYTES, CHUNK_BYTES, MESSAGE_BYTES},
    v1::{UploadCommit, UploadFileRequest, upload_file_request::Step},
};
use prost::{Message, bytes::Bytes};
use prost_reflect::{DynamicMessage, MethodDescriptor, ReflectMessage};
use tonic::{Code, Status};

use super::{
    json,
    problem::{invalid, too_large, with_status},
    rpc::framed,
    splitter::Splitter,
};
use crate::call::Translation;

/// How much longer than its message JSON may be, with its names and escapes.
const JSON_GROWTH: usize = 2;

/// `named` has the fields that the URL gave.
pub(super) fn messages(rpc: &MethodDescriptor, named: DynamicMessage) -> Translation {
    let most_bytes = if rpc.name() == "Annotate" { ANNOTATE_MESSAGE_BYTES } else { MESSAGE_BYTES };
    let is_stream = rpc.is_client_streaming();
    Translation::new(move |body| {
        let splitter = Splitter::new(JSON_GROWTH * most_bytes);
        let mut source = Source { body: body.into_data_stream(), splitter, most_bytes, named: named.clone(), taken: 0 };
        if !is_stream {
            return Body::from_stream(stream::once(async move { source.only().await }));
        }
        let first = (named.encoded_len() > 0).then(|| Ok(framed(&named)));
        let rest = stream::try_unfold(source, async |mut source| {
            let Some(message) = source.next().await? else { return Ok::<_, Status>(None) };
            Ok(Some((source.framed(&message)?, source)))
        });
        Body::from_stream(stream::iter(first).chain(rest))
    })
}

/// The body is a file. Only one that comes to its end is committed.
pub(super) fn file(headers: &HeaderMap, start: DynamicMessage) -> Result<Translation, Status> {
    let is_form = headers.get(CONTENT_TYPE).is_some_and(|kind| kind.as_bytes().starts_with(b"multipart/"));
    if is_form {
        let message = "the body must be the file itself, and no form: with curl, use --data-binary @FILE";
        return Err(with_status(StatusCode::UNSUPPORTED_MEDIA_TYPE, Code::InvalidArgument, message));
    }
    let step = |step| framed(&UploadFileRequest { step: Some(step) });
    Ok(Translation::new(move |body| {
        let pieces = pieces(body.into_data_stream()).map_ok(move |piece| step(Step::Data(piece)));
        let [start, commit] = [framed(&start), step(Step::Commit(UploadCommit {}))].map(|it| stream::iter([Ok(it)]));
        Body::from_stream(start.chain(pieces).chain(commit))
    }))
}

fn pieces(body: BodyDataStream) -> impl Stream<Item = Result<Vec<u8>, Status>> {
    let cut = |bytes: Bytes| stream::iter(Vec::from_iter(bytes.chunks(CHUNK_BYTES).map(|piece| Ok(piece.to_vec()))));
    body.map_err(broken_off).map_ok(cut).try_flatten()
}

/// Never `CANCELLED`, which a handler would take for the end of its stream.
pub(super) fn broken_off(_: axum::Error) -> Status {
    Status::aborted("the request broke off before its end")
}

/// The JSON messages of a body.
struct Source {
    body: BodyDataStream,
    splitter: Splitter,
    most_bytes: usize,
    named: DynamicMessage,
    taken: u64,
}

impl Source {
    async fn next(&mut self) -> Result<Option<DynamicMessage>, Status> {
        let text = loop {
            if let Some(text) = self.splitter.next_object()? {
                break text;
            }
            match self.body.try_next().await.map_err(broken_off)? {
                Some(bytes) => self.splitter.add(&bytes),
                None => match self.splitter.rest() {
                    Some(unfinished) => break unfinished,
                    None => return Ok(None),
                },
            }
        };
        self.taken += 1;
        let place = if self.taken == 1 { "the body".to_owned() } else { format!("message {}", self.taken) };
        let of = self.named.descriptor();
        json::convert(text.len(), move || json::parse(of, &text, &place)).await.map(Some)
    }

    /// The one message of a body, or of none, with the URL's fields.
    async fn only(&mut self) -> Result<Bytes, Status> {
        let Some(mut message) = self.next().await? else { return self.framed(&self.named) };
        if self.next().await?.is_some() {
            return Err(invalid("the body has several JSON objects, and this route takes one"));
        }
        for (field, value) in self.named.fields() {
            if message.has_field(&field) && *message.get_field(&field) != *value {
                return Err(invalid(format!("the URL and the body both set {}, and differ", field.name())));
            }
            message.set_field(&field, value.clone());
        }
        self.framed(&message)
    }

    fn framed(&self, message: &DynamicMessage) -> Result<Bytes, Status> {
        let (bytes, most) = (message.encoded_len(), self.most_bytes);
        if bytes > most {
            return Err(too_large(format!("a message takes {bytes} bytes as protobuf, and the limit is {most}")));
        }
        Ok(framed(message))
    }
}
