//! A reply's body, which keeps its call open for as long as it streams.

use std::{
    panic::{AssertUnwindSafe, catch_unwind},
    pin::Pin,
    sync::{Arc, Mutex, MutexGuard, PoisonError},
    task::{Context, Poll},
    time::{Duration, Instant},
};

use axum::body::Body;
use http::HeaderMap;
use http_body::{Body as HttpBody, Frame, SizeHint};
use nearish_proto::limits::{CHUNK_BYTES, MESSAGE_BYTES};
use tonic::{Status, codegen::Bytes};

use super::open::Call;
use crate::status::Failure;

/// The flag and the length that go before a gRPC message.
const PREFIX_BYTES: usize = 5;

/// HTTP/2 buffers all of a frame once there is room for any of it, so a large one is handed over in pieces.
const PIECE_BYTES: usize = 2 * CHUNK_BYTES;

type Polled = Poll<Option<Result<Frame<Bytes>, axum::Error>>>;

/// It is not polled while its reader stalls, so its connection has a hold on it too, to end it.
pub(crate) struct ReplyBody(Arc<Reply>);

pub(super) struct Reply(Mutex<State>);

enum State {
    Open(Open),
    /// With the last frame until it is sent: trailers that say why, or for plain HTTP an error that breaks the stream.
    Cut(Option<Result<Frame<Bytes>, axum::Error>>),
}

struct Open {
    body: Body,
    unsent: Bytes,
    call: Call,
    /// Since when it has waited for its reader, unless it waits for work.
    unread_since: Option<Instant>,
}

impl ReplyBody {
    pub(super) fn new(body: Body, call: Call) -> Self {
        let peer = call.place.as_ref().is_some_and(|place| place.is_taken()).then(|| call.peer.clone());
        let open = Open { body, unsent: Bytes::new(), call, unread_since: Some(Instant::now()) };
        let reply = Arc::new(Reply(Mutex::new(State::Open(open))));
        peer.inspect(|peer| peer.watch(&reply));
        Self(reply)
    }
}

impl Reply {
    fn lock(&self) -> MutexGuard<'_, State> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// If it is open: when its call began, and since when it is unread if that is longer ago than `idle`.
    pub(super) fn progress(&self, idle: Duration) -> Option<(Instant, Option<Instant>)> {
        let State::Open(open) = &*self.lock() else { return None };
        Some((open.call.started, open.unread_since.filter(|since| since.elapsed() >= idle)))
    }

    pub(super) fn cut(&self, status: &Status) {
        self.lock().cut(status);
    }
}

impl State {
    /// Ends the call, and lets go of all that it holds.
    fn cut(&mut self, status: &Status) {
        if let Self::Open(open) = self {
            let mut trailers = HeaderMap::new();
            let has_trailers = status.add_header(&mut trailers).is_ok() && open.call.is_grpc;
            open.call.note_status(&trailers);
            let last = if has_trailers { Ok(Frame::trailers(trailers)) } else { Err(axum::Error::new(status.clone())) };
            *self = Self::Cut(Some(last));
        }
    }
}

impl Open {
    fn poll_frame(&mut self, context: &mut Context<'_>) -> Result<Polled, Status> {
        self.unread_since = None;
        let polled = if self.unsent.is_empty() {
            catch_unwind(AssertUnwindSafe(|| Pin::new(&mut self.body).poll_frame(context)))
                .map_err(|_| Failure::of_panic())?
        } else {
            Poll::Ready(Some(Ok(Frame::data(std::mem::take(&mut self.unsent)))))
        };
        let Poll::Ready(Some(Ok(mut frame))) = polled else { return Ok(polled) };
        if let Some(data) = frame.data_mut().filter(|data| data.len() > PIECE_BYTES) {
            let bytes = data.len() - PREFIX_BYTES;
            if bytes > MESSAGE_BYTES && self.call.has_one_reply() {
                return Err(Status::out_of_range(format!(
                    "the reply has {bytes} bytes, and the limit is {MESSAGE_BYTES}: ask for less at a time. If the \
                     call wrote anything, that is stored"
                )));
            }
            self.unsent = data.split_off(PIECE_BYTES);
        }
        if let Some(trailers) = frame.trailers_ref() {
            self.call.note_status(trailers);
        }
        self.unread_since = Some(Instant::now());
        Ok(Poll::Ready(Some(Ok(frame))))
    }
}

impl HttpBody for ReplyBody {
    type Data = Bytes;
    type Error = axum::Error;

    fn poll_frame(self: Pin<&mut Self>, context: &mut Context<'_>) -> Polled {
        let mut state = self.0.lock();
        loop {
            match &mut *state {
                State::Open(open) => match open.poll_frame(context) {
                    Ok(polled) => return polled,
                    Err(status) => state.cut(&status),
                },
                State::Cut(last) => return Poll::Ready(last.take()),
            }
        }
    }

    fn is_end_stream(&self) -> bool {
        matches!(&*self.0.lock(), State::Open(open) if open.unsent.is_empty() && open.body.is_end_stream())
    }

    fn size_hint(&self) -> SizeHint {
        match &*self.0.lock() {
            State::Open(open) if open.unsent.is_empty() => open.body.size_hint(),
            _ => SizeHint::new(),
        }
    }
}
