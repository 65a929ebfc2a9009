//! The layer before everything that a port serves. It goes by the path alone, as the routes do.

use std::{
    convert::Infallible,
    future::{Ready, ready},
    sync::Arc,
    task::{Context, Poll},
};

use axum::{Router, body::Body, extract::Request, response::Response};
use futures_util::{
    FutureExt, TryFutureExt,
    future::{BoxFuture, Either},
};
use http::{HeaderMap, header::AUTHORIZATION};
use tonic::Status;
use tower::Service;

use super::{
    Keyring,
    caller::Caller,
    needs::Rule,
    watched::{Inspection, WatchedReply, WatchedRequest},
};
use crate::call::{is_grpc, refusal};

/// Puts the guard before all of `routes`, and before their fallback.
pub(crate) fn guarded(routes: Router, keyring: Arc<Keyring>, log_queries: bool) -> Router {
    Router::new().fallback_service(Guard { routes: routes.with_state(()), keyring, log_queries })
}

#[derive(Clone)]
struct Guard {
    routes: Router,
    keyring: Arc<Keyring>,
    log_queries: bool,
}

impl Guard {
    fn admit(&self, headers: &HeaderMap, rule: &Rule) -> Result<Arc<Caller>, Status> {
        let caller = self.keyring.identify(bearer(headers))?;
        caller.check(rule.need)?;
        Ok(caller)
    }
}

impl Service<Request> for Guard {
    type Response = Response;
    type Error = Infallible;
    type Future = Either<Ready<Result<Response, Infallible>>, BoxFuture<'static, Result<Response, Infallible>>>;

    fn poll_ready(&mut self, context: &mut Context<'_>) -> Poll<Result<(), Infallible>> {
        Service::<Request>::poll_ready(&mut self.routes, context)
    }

    fn call(&mut self, mut request: Request) -> Self::Future {
        let Some(rule) = Rule::of(request.uri().path()) else {
            return Either::Right(self.routes.call(request).boxed());
        };
        let caller = match self.admit(request.headers(), rule) {
            Ok(caller) => caller,
            Err(status) => return Either::Left(ready(Ok(refusal(status, is_grpc(request.headers()))))),
        };
        let inspection = Inspection::new(&caller, rule, self.log_queries);
        if inspection.is_some() || rule.takes_stream {
            request = request.map(|body| Body::new(WatchedRequest::new(body, caller.clone(), inspection)));
        }
        let reader = rule.gives_stream.then(|| caller.clone());
        request.extensions_mut().insert(caller);
        let response = self.routes.call(request).map_ok(|response| match reader {
            Some(reader) => response.map(|body| Body::new(WatchedReply::new(body, reader))),
            None => response,
        });
        Either::Right(response.boxed())
    }
}

pub(super) fn bearer(headers: &HeaderMap) -> Option<&str> {
    let (scheme, key) = headers.get(AUTHORIZATION)?.to_str().ok()?.split_once(' ')?;
    scheme.eq_ignore_ascii_case("bearer").then(|| key.trim())
}
