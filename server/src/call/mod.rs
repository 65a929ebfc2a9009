//! The layer that every request passes through: it gives the request its deadline, keeps a panic to it, stops its work
//! when it is over, and counts and logs it.

mod open;
mod peer;
mod reply;
#[cfg(test)]
mod tests;
pub(crate) mod timeout;

use std::{
    convert::Infallible,
    panic::AssertUnwindSafe,
    sync::Arc,
    task::{Context, Poll},
    time::Instant,
};

use axum::{
    BoxError, Router,
    body::Body,
    response::{IntoResponse, Response},
};
use futures_util::{FutureExt, future::BoxFuture};
use http::{
    HeaderMap, Request, StatusCode,
    header::{CONTENT_TYPE, RETRY_AFTER, WWW_AUTHENTICATE},
};
use http_body::Body as HttpBody;
use nearish_index::Cancel;
use tokio::time::timeout_at;
use tonic::{Code, Status, codegen::Bytes};
use tower::Service;

pub(crate) use self::peer::Peer;
use self::{open::Call, reply::ReplyBody, timeout::parse_timeout};
use crate::{admission::Admission, status::Failure, telemetry::Telemetry};

/// The token that is cancelled when the request's deadline passes or its caller goes away.
pub(crate) fn cancel_of<T>(request: &tonic::Request<T>) -> Cancel {
    request.extensions().get().cloned().unwrap_or_default()
}

pub(crate) fn is_grpc(headers: &HeaderMap) -> bool {
    headers.get(CONTENT_TYPE).is_some_and(|value| value.as_bytes().starts_with(b"application/grpc"))
}

/// A layer's own answer, in the form that the caller understands.
pub(crate) fn refusal(status: Status, is_grpc: bool) -> Response {
    let text = format!("{}\n", status.message());
    match status.code() {
        _ if is_grpc => status.into_http::<Body>(),
        Code::ResourceExhausted => (StatusCode::TOO_MANY_REQUESTS, [(RETRY_AFTER, "1")], text).into_response(),
        Code::Unauthenticated => (StatusCode::UNAUTHORIZED, [(WWW_AUTHENTICATE, "Bearer")], text).into_response(),
        Code::PermissionDenied => (StatusCode::FORBIDDEN, text).into_response(),
        Code::InvalidArgument => (StatusCode::BAD_REQUEST, text).into_response(),
        Code::DeadlineExceeded => (StatusCode::REQUEST_TIMEOUT, text).into_response(),
        _ => (StatusCode::INTERNAL_SERVER_ERROR, text).into_response(),
    }
}

/// How the calls of a port are counted and logged.
#[derive(Clone, Copy)]
pub(crate) struct Reporting {
    pub telemetry: &'static Telemetry,
    pub log_queries: bool,
}

/// One connection's way to the routes, with each request wrapped in a [`Call`].
#[derive(Clone)]
pub(crate) struct Calls {
    pub router: Router,
    pub admission: Option<Arc<Admission>>,
    pub reporting: Option<Reporting>,
    pub peer: Arc<Peer>,
}

impl<B: HttpBody<Data = Bytes, Error: Into<BoxError>> + Send + 'static> Service<Request<B>> for Calls {
    type Response = Response<ReplyBody>;
    type Error = Infallible;
    type Future = BoxFuture<'static, Result<Self::Response, Infallible>>;

    fn poll_ready(&mut self, context: &mut Context<'_>) -> Poll<Result<(), Infallible>> {
        Service::<Request<B>>::poll_ready(&mut self.router, context)
    }

    fn call(&mut self, mut request: Request<B>) -> Self::Future {
        let (started, is_grpc) = (Instant::now(), is_grpc(request.headers()));
        let timeout = request.headers().get("grpc-timeout").map(|value| parse_timeout(value.as_bytes())).transpose();
        let deadline = timeout.as_ref().ok().and_then(|&timeout| started.checked_add(timeout?));
        let cancel = deadline.map_or_else(Cancel::default, Cancel::at);
        let method = is_grpc.then(|| request.uri().path());
        let mut call = Call::begin(started, cancel.clone(), self.peer.clone(), self.reporting, method);
        request.extensions_mut().insert(cancel);
        request.extensions_mut().insert(self.peer.clone());
        let mut request = request.map(Body::new);
        if let Some(admission) = &self.admission {
            let (metered, place) = admission.meter(request);
            (request, call.place) = (metered, Some(place));
        }
        let response = AssertUnwindSafe(self.router.call(request)).catch_unwind();

        Box::pin(async move {
            let outcome = match (timeout, deadline) {
                (Err(status), _) => Err(status),
                (_, None) => Ok(response.await),
                (_, Some(deadline)) => timeout_at(deadline.into(), response)
                    .await
                    .map_err(|_| Status::deadline_exceeded("the deadline passed before the work was done")),
            };
            // A handler has its own words for a request that broke off, so the cause replaces them.
            let cause = call.place.as_ref().and_then(|place| place.failure());
            let response = match cause.map_or(outcome, Err) {
                Ok(Ok(response)) => response?,
                Ok(Err(_)) => refusal(Failure::of_panic().into(), is_grpc),
                Err(status) => refusal(status, is_grpc),
            };
            call.note_response(&response);
            Ok(response.map(|body| ReplyBody::new(body, call)))
        })
    }
}
