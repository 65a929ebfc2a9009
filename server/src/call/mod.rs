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

use axum::{BoxError, Router, body::Body, response::Response};
use futures_util::{FutureExt, future::BoxFuture};
use http::{HeaderMap, Request, header::CONTENT_TYPE};
use http_body::Body as HttpBody;
use nearish_index::Cancel;
use tokio::time::timeout_at;
use tonic::{Status, codegen::Bytes};
use tower::Service;

use self::{open::Call, timeout::parse_timeout};
pub(crate) use self::{peer::Peer, reply::ReplyBody};
use crate::{admission::Admission, http::problem, status::Failure, telemetry::Telemetry};

/// The token that is cancelled when the request's deadline passes or its caller goes away.
pub(crate) fn cancel_of<T>(request: &tonic::Request<T>) -> Cancel {
    request.extensions().get().cloned().unwrap_or_default()
}

pub(crate) fn is_grpc(headers: &HeaderMap) -> bool {
    headers.get(CONTENT_TYPE).is_some_and(|value| value.as_bytes().starts_with(b"application/grpc"))
}

/// A layer's own answer, in the form that the caller understands.
pub(crate) fn refusal(status: Status, is_grpc: bool) -> Response {
    if is_grpc { status.into_http::<Body>() } else { problem(&status) }
}

/// On a request whose body is not gRPC's messages: it makes them, once the bytes as sent have been metered.
#[derive(Clone)]
pub(crate) struct Translation(Arc<dyn Fn(Body) -> Body + Send + Sync>);

impl Translation {
    pub(crate) fn new(translate: impl Fn(Body) -> Body + Send + Sync + 'static) -> Self {
        Self(Arc::new(translate))
    }
}

/// On a call for which `NOT_FOUND` is an answer, and no failure to log.
#[derive(Clone)]
pub(crate) struct Lookup;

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
        call.is_lookup = request.extensions().get::<Lookup>().is_some();
        if let Some(Translation(translate)) = request.extensions_mut().remove() {
            request = request.map(&*translate);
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
