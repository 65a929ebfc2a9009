//! Reads on for a while in a request that was answered early.
//!
//! Otherwise the connection would be closed, or in HTTP/2 the stream reset, on a client that is still sending. Many
//! would report only that, and never see why they were refused.

use std::{
    mem,
    pin::Pin,
    task::{Context, Poll, ready},
    time::Duration,
};

use axum::{body::Body, extract::Request};
use futures_util::TryStreamExt;
use http::header::EXPECT;
use http_body::{Body as HttpBody, Frame, SizeHint};
use prost::bytes::Bytes;
use tokio::{runtime::Handle, time::timeout};

const LINGER: Duration = Duration::from_secs(5);

pub(super) fn wrap(request: Request) -> Request {
    if request.body().is_end_stream() {
        return request;
    }
    let is_sending = !request.headers().contains_key(EXPECT);
    request.map(|body| Body::new(Lingering { body, is_sending }))
}

struct Lingering {
    body: Body,
    /// A client that asked first sends nothing until the body is read.
    is_sending: bool,
}

impl HttpBody for Lingering {
    type Data = Bytes;
    type Error = axum::Error;

    fn poll_frame(
        mut self: Pin<&mut Self>,
        context: &mut Context<'_>,
    ) -> Poll<Option<Result<Frame<Bytes>, axum::Error>>> {
        let frame = ready!(Pin::new(&mut self.body).poll_frame(context));
        self.is_sending = matches!(frame, Some(Ok(_)));
        Poll::Ready(frame)
    }

    fn size_hint(&self) -> SizeHint {
        self.body.size_hint()
    }
}

impl Drop for Lingering {
    fn drop(&mut self) {
        if let Some(runtime) = Handle::try_current().ok().filter(|_| self.is_sending) {
            let rest = mem::take(&mut self.body).into_data_stream();
            runtime.spawn(async { timeout(LINGER, rest.try_for_each(async |_| Ok(()))).await });
        }
    }
}
