//! Plain HTTP: JSON routes, OpenRefine's protocol and the console.
//!
//! The [`Gateway`] stands before all the layers of a port. It finds a request's route in the `table`, and makes gRPC
//! calls of it, which pass those layers as any client's do. So nothing here touches a service or the database.

mod console;
#[cfg(feature = "fuzzing")]
pub(crate) mod fuzzing;
mod json;
mod lingering;
mod openapi;
mod origins;
mod parameters;
mod problem;
mod reconcile;
mod requests;
mod rpc;
mod schemas;
mod search;
mod splitter;
mod table;

use std::{
    convert::Infallible,
    sync::Arc,
    task::{Context, Poll},
};

use axum::{
    BoxError, Router,
    body::Body,
    extract::Request,
    response::{IntoResponse, Response},
    routing::get,
};
use futures_util::{
    FutureExt, TryFutureExt,
    future::{BoxFuture, Either, MapOk},
};
use http::{
    HeaderName, HeaderValue, Method,
    header::{CACHE_CONTROL, CONTENT_TYPE, ORIGIN, REFERRER_POLICY, X_CONTENT_TYPE_OPTIONS},
    request::Parts,
};
use http_body::Body as HttpBody;
use tonic::{Status, codegen::Bytes};
use tower::Service;

pub use self::origins::{HostName, Origin};
pub(crate) use self::{origins::Origins, problem::problem};
use self::{
    parameters::Parameters,
    rpc::Rpcs,
    table::{Shape, Target},
};
use crate::call::{Calls, ReplyBody, is_grpc, refusal};

const OPENAPI_PATH: &str = "/v1/openapi.json";

/// On each reply that does not set them itself.
const DEFAULT_HEADERS: [(HeaderName, &str); 3] =
    [(CACHE_CONTROL, "no-store"), (REFERRER_POLICY, "same-origin"), (X_CONTENT_TYPE_OPTIONS, "nosniff")];

/// What is the same on every server, and so needs no key.
pub(crate) fn files() -> Router {
    console::routes().route(OPENAPI_PATH, get(async || ([(CONTENT_TYPE, json::JSON)], openapi::description())))
}

pub(crate) fn is_file(path: &str) -> bool {
    path == OPENAPI_PATH || console::has(path)
}

/// One connection's way in. With no `origins`, it is not on a port, and speaks only gRPC.
#[derive(Clone)]
pub(crate) struct Gateway {
    pub calls: Calls,
    pub origins: Option<Arc<Origins>>,
}

type Answer<B = Body> = BoxFuture<'static, Result<Response<B>, Infallible>>;
type PassedOn = MapOk<Answer<ReplyBody>, fn(Response<ReplyBody>) -> Response>;

impl<B: HttpBody<Data = Bytes, Error: Into<BoxError>> + Send + 'static> Service<Request<B>> for Gateway {
    type Response = Response;
    type Error = Infallible;
    type Future = Either<PassedOn, Answer>;

    fn poll_ready(&mut self, context: &mut Context<'_>) -> Poll<Result<(), Infallible>> {
        Service::<Request<B>>::poll_ready(&mut self.calls, context)
    }

    fn call(&mut self, request: Request<B>) -> Self::Future {
        // A browser names the page's origin in every POST.
        let is_native =
            request.method() == Method::POST && is_grpc(request.headers()) && !request.headers().contains_key(ORIGIN);
        match &self.origins {
            Some(origins) if !is_native => {
                let (calls, origins) = (self.calls.clone(), origins.clone());
                let answered = lingering::around(request.map(Body::new), |request| answer(calls, origins, request));
                Either::Right(answered.map(Ok).boxed())
            }
            _ => Either::Left(self.calls.call(request).map_ok(|response| response.map(Body::new))),
        }
    }
}

async fn answer(calls: Calls, origins: Arc<Origins>, request: Request) -> Response {
    let (parts, body) = request.into_parts();
    let (sharing, is_grpc) = (origins.sharing(&parts), is_grpc(&parts.headers));
    let outcome = match origins.check(&parts) {
        Ok(()) if origins::is_preflight(&parts) => Ok(origins::preflight()),
        Ok(()) => route(calls, &origins, parts, body).await,
        Err(status) => Ok(refusal(status, is_grpc)),
    };
    let mut response = outcome.unwrap_or_else(|status| problem(&status));
    response.headers_mut().extend(sharing);
    for (name, value) in DEFAULT_HEADERS {
        response.headers_mut().entry(name).or_insert(HeaderValue::from_static(value));
    }
    response
}

async fn route(mut calls: Calls, origins: &Origins, parts: Parts, body: Body) -> Result<Response, Status> {
    if !parts.uri.path().starts_with("/v1/") || parts.uri.path() == OPENAPI_PATH {
        let Ok(response) = calls.call(Request::from_parts(parts, body)).await;
        return Ok(response.into_response());
    }
    let (route, in_path) = table::find(&parts.method, parts.uri.path())?;
    let parameters = Parameters::read(in_path, parts.uri.query().unwrap_or_default())?;
    let rpcs = Rpcs::new(calls, &parts.headers);
    let (method, shape) = match &route.target {
        Target::Rpc(method, shape) => (method, *shape),
        Target::Reconcile(endpoint) => {
            return reconcile::answer(*endpoint, rpcs, origins, &parts, parameters, body).await;
        }
    };
    let named = parameters.into_message(&method.input())?;
    let translation = match shape {
        Shape::Hits => return search::answer(&rpcs, named).await,
        Shape::File => requests::file(&parts.headers, named)?,
        Shape::Plain => requests::messages(method, named),
    };
    json::reply(method, rpcs.start(method, body, translation).await?).await
}
