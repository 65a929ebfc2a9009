//! Reads on for a while in a request that was answered early.
//!
//! Otherwise the connection would be closed, or in HTTP/2 the stream reset, on a client that is still sending. Many
//! would report only that, and never see why they were refused.

use std::{
    convert::Infallible,
    mem,
    pin::Pin,
    task::{Context, Poll, ready},
    time::Duration,
};

use axum::{body::Body, extract::Request, response::Response};
use futures_util::TryStreamExt;
use http::{Version, header::EXPECT};
use http_body::{Body as HttpBody, Frame, SizeHint};
use prost::bytes::Bytes;
use tokio::{runtime::Handle, sync::oneshot, time::timeout};

const LINGER: Duration = Duration::from_secs(5);

/// Over HTTP/2, curl cuts its request short once it sees an error's status. That resets the stream, and the error's text
/// is lost if it has not left yet. So an error waits this long for the request's end.
const HOLD_BACK: Duration = Duration::from_secs(1);

pub(super) async fn around<F: Future<Output = Response>>(
    request: Request,
    answer: impl FnOnce(Request) -> F,
) -> Response {
    if request.body().is_end_stream() {
        return answer(request).await;
    }
    let (is_sending, version) = (!request.headers().contains_key(EXPECT), request.version());
    let (unfinished, finished) = oneshot::channel();
    let response =
        answer(request.map(|body| Body::new(Lingering { body, is_sending, unfinished: Some(unfinished) }))).await;
    if version == Version::HTTP_2 && !response.status().is_success() {
        drop(timeout(HOLD_BACK, finished).await);
    }
    response
}

struct Lingering {
    body: Body,
    /// A client that asked first sends nothing until the body is read.
    is_sending: bool,
    /// Dropped once no more will be read.
    unfinished: Option<oneshot::Sender<Infallible>>,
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
        if !self.is_sending {
            self.unfinished = None;
        }
        Poll::Ready(frame)
    }

    fn size_hint(&self) -> SizeHint {
        self.body.size_hint()
    }
}

impl Drop for Lingering {
    fn drop(&mut self) {
        if let Some(runtime) = Handle::try_current().ok().filter(|_| self.is_sending) {
            let (rest, unfinished) = (mem::take(&mut self.body).into_data_stream(), self.unfinished.take());
            runtime.spawn(async {
                drop(timeout(LINGER, rest.try_for_each(async |_| Ok(()))).await);
                drop(unfinished);
            });
        }
    }
}
