//! A request's body, which ends in an error if there is no room for it or its sender stalls.

use std::{
    pin::Pin,
    sync::Arc,
    task::{Context, Poll, ready},
};

use axum::{BoxError, body::Body};
use http_body::{Body as HttpBody, Frame, SizeHint};
use tokio::time::{Sleep, sleep};
use tonic::{Status, codegen::Bytes};

use super::{Place, stalled};

pub(super) struct Upload {
    body: Body,
    place: Arc<Place>,
    received: usize,
    /// It runs only while the server waits for the client.
    timer: Option<Pin<Box<Sleep>>>,
}

impl Upload {
    pub(super) fn new(body: Body, place: Arc<Place>) -> Self {
        Self { body, place, received: 0, timer: None }
    }

    fn fail(&self, status: Status) -> BoxError {
        self.place.failure.get_or_init(|| status.clone());
        status.into()
    }

    /// That is no fault of the server's. The handler gets the error itself, as tonic takes `CANCELLED` for a stream's end.
    fn broken_off(&self, error: axum::Error) -> BoxError {
        self.place.failure.get_or_init(|| Status::cancelled("the request broke off before its end"));
        error.into_inner()
    }
}

impl HttpBody for Upload {
    type Data = Bytes;
    type Error = BoxError;

    fn poll_frame(mut self: Pin<&mut Self>, context: &mut Context<'_>) -> Poll<Option<Result<Frame<Bytes>, BoxError>>> {
        let polled = Pin::new(&mut self.body).poll_frame(context).map_err(|error| self.broken_off(error));
        let Poll::Ready(frame) = polled? else {
            let idle = self.place.admission.limits.idle;
            ready!(self.timer.get_or_insert_with(|| Box::pin(sleep(idle))).as_mut().poll(context));
            return Poll::Ready(Some(Err(self.fail(stalled("sent", idle)))));
        };
        self.timer = None;
        self.received += frame.as_ref().and_then(Frame::data_ref).map_or(0, Bytes::len);
        if self.place.is_taken() {
            self.place.grow_to(self.received).map_err(|status| self.fail(status))?;
        }
        Poll::Ready(frame.map(Ok))
    }

    fn is_end_stream(&self) -> bool {
        self.body.is_end_stream()
    }

    fn size_hint(&self) -> SizeHint {
        self.body.size_hint()
    }
}
