//! Bodies that go on checking a call once it has been let in.

use std::{
    pin::Pin,
    sync::Arc,
    task::{Context, Poll, ready},
};

use axum::{BoxError, body::Body};
use http::HeaderMap;
use http_body::{Body as HttpBody, Frame};
use nearish_proto::limits::ANNOTATE_MESSAGE_BYTES;
use prost::bytes::{Bytes, BytesMut};
use tonic::Status;

use super::{caller::Caller, needs::Rule};

/// Before each gRPC message: whether it is compressed, and its length.
const PREFIX_BYTES: usize = 5;

type Polled<E> = Poll<Option<Result<Frame<Bytes>, E>>>;

/// Holds back each message of a request until it is whole and has been looked at.
pub(super) struct Inspection {
    rule: &'static Rule,
    logs_queries: bool,
    held: BytesMut,
}

impl Inspection {
    /// `None` if there is nothing to look for.
    pub(super) fn new(caller: &Caller, rule: &'static Rule, log_queries: bool) -> Option<Self> {
        let logs_queries = log_queries && !rule.queries.is_empty();
        let checks_collections = caller.is_limited() && !rule.collections.is_empty();
        (logs_queries || checks_collections).then(|| Self { rule, logs_queries, held: BytesMut::new() })
    }

    /// Takes the next bytes, and gives the messages that they complete.
    pub(super) fn pass(&mut self, bytes: &[u8], caller: &Caller) -> Result<Bytes, Status> {
        self.held.extend_from_slice(bytes);
        let mut passed = 0;
        while let Some(message) = first_message(&self.held[passed..])? {
            self.rule.collections.visit(message, &mut |name| caller.check_collection(name))?;
            if self.logs_queries {
                self.rule.queries.visit(message, &mut |query| {
                    tracing::info!(method = self.rule.path, key = caller.name(), query, "a query");
                    Ok(())
                })?;
            }
            passed += PREFIX_BYTES + message.len();
        }
        Ok(self.held.split_to(passed).freeze())
    }
}

/// The first gRPC message of these bytes, if it is whole.
pub(crate) fn first_message(bytes: &[u8]) -> Result<Option<&[u8]>, Status> {
    let Some((&[compressed, length @ ..], rest)) = bytes.split_first_chunk::<PREFIX_BYTES>() else { return Ok(None) };
    match u32::from_be_bytes(length) as usize {
        _ if compressed != 0 => Err(Status::unimplemented("this server takes no compressed messages")),
        length @ ..=ANNOTATE_MESSAGE_BYTES => Ok(rest.get(..length)),
        length => Err(Status::out_of_range(format!(
            "a message has {length} bytes, and no method takes more than {ANNOTATE_MESSAGE_BYTES}"
        ))),
    }
}

/// A request's body, which fails once its key is revoked or it names a collection that is not its caller's.
pub(super) struct WatchedRequest {
    body: Body,
    caller: Arc<Caller>,
    inspection: Option<Inspection>,
}

impl WatchedRequest {
    pub(super) fn new(body: Body, caller: Arc<Caller>, inspection: Option<Inspection>) -> Self {
        Self { body, caller, inspection }
    }
}

impl HttpBody for WatchedRequest {
    type Data = Bytes;
    type Error = BoxError;

    fn poll_frame(self: Pin<&mut Self>, context: &mut Context<'_>) -> Polled<BoxError> {
        let Self { body, caller, inspection } = self.get_mut();
        loop {
            let frame =
                ready!(Pin::new(&mut *body).poll_frame(context)).transpose().map_err(axum::Error::into_inner)?;
            caller.check_standing()?;
            let Some(inspection) = inspection else { return Poll::Ready(frame.map(Ok)) };
            let passed = match frame.as_ref().and_then(Frame::data_ref) {
                Some(bytes) => inspection.pass(bytes, caller)?,
                None if inspection.held.is_empty() => return Poll::Ready(frame.map(Ok)),
                None => Err(Status::invalid_argument("the request ends inside a message"))?,
            };
            if !passed.is_empty() {
                return Poll::Ready(Some(Ok(Frame::data(passed))));
            }
        }
    }
}

/// A streamed reply, which ends with a failure once its key is revoked.
pub(super) struct WatchedReply {
    body: Body,
    caller: Arc<Caller>,
}

impl WatchedReply {
    pub(super) fn new(body: Body, caller: Arc<Caller>) -> Self {
        Self { body, caller }
    }
}

impl HttpBody for WatchedReply {
    type Data = Bytes;
    type Error = axum::Error;

    fn poll_frame(mut self: Pin<&mut Self>, context: &mut Context<'_>) -> Polled<axum::Error> {
        let frame = ready!(Pin::new(&mut self.body).poll_frame(context)).transpose()?;
        match self.caller.check_standing() {
            Err(status) if frame.as_ref().is_some_and(Frame::is_data) => {
                self.body = Body::empty();
                let mut trailers = HeaderMap::new();
                status.add_header(&mut trailers).map_err(axum::Error::new)?;
                Poll::Ready(Some(Ok(Frame::trailers(trailers))))
            }
            _ => Poll::Ready(frame.map(Ok)),
        }
    }

    fn is_end_stream(&self) -> bool {
        self.body.is_end_stream()
    }
}

#[cfg(test)]
mod tests {
    use nearish_proto::v1::{Key, TrainRequest};
    use prost::Message;
    use tonic::Code;

    use super::*;

    fn framed(collection: &str) -> Vec<u8> {
        let message = TrainRequest { collection: collection.into(), ..<_>::default() }.encode_to_vec();
        [&[0], &(message.len() as u32).to_be_bytes()[..], &message].concat()
    }

    /// What is let through of a stream that arrives in pieces of this size, and why it was stopped.
    fn inspect(stream: &[u8], piece_bytes: usize) -> (Vec<u8>, Option<Code>) {
        let caller = Caller::new(Key { name: "k".into(), collections: vec!["東京".into()], ..Key::default() });
        let rule = Rule::of("/nearish.v1.CorrectionService/Train").unwrap();
        let (mut inspection, mut passed) = (Inspection::new(&caller, rule, false).unwrap(), Vec::new());
        let outcome = stream
            .chunks(piece_bytes)
            .try_for_each(|piece| inspection.pass(piece, &caller).map(|it| passed.extend(it)));
        (passed, outcome.err().map(|status| status.code()))
    }

    #[test]
    fn every_message_is_checked_however_the_stream_is_cut() {
        let allowed = [framed("東京"), framed(""), framed("東京")].concat();
        let stream = [allowed.clone(), framed("大阪")].concat();
        for piece_bytes in 1..=stream.len() {
            assert_eq!(inspect(&allowed, piece_bytes), (allowed.clone(), None));
            let (passed, code) = inspect(&stream, piece_bytes);
            assert!(allowed.starts_with(&passed) && code == Some(Code::PermissionDenied), "{piece_bytes}");
        }
    }

    #[test]
    fn a_message_that_cannot_be_looked_at_is_refused() {
        assert_eq!(inspect(&[1, 0, 0, 0, 0], 5), (vec![], Some(Code::Unimplemented)));
        assert_eq!(inspect(&[0, 255, 0, 0, 0], 5), (vec![], Some(Code::OutOfRange)));
        assert_eq!(inspect(&[0, 0, 0, 0, 2, 10, 9], 5), (vec![], Some(Code::InvalidArgument)));
    }
}
