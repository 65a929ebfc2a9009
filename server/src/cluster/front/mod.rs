//! Takes each call that a node's port lets in, and finds who is to answer it.
//!
//! A call about a collection of one shard goes whole to a replica, so an RPC that is added later works there unasked.

mod backup;
mod collections;
mod end;
mod gather;
mod handlers;
mod merge;
mod records;
mod search;

use std::{sync::Arc, time::Duration};

use axum::{body::Body, extract::Request, response::Response};
use futures_util::{StreamExt, stream};
use http::request::Parts;
use nearish_index::Error;
use prost::bytes::{Bytes, BytesMut};
use tokio::time::{Instant, sleep};
use tonic::{Code, Status};
use tower::ServiceExt;

use self::handlers::{streaming, unary};
use super::{Node, collection::Collection};
use crate::{
    access::{Method, first_message},
    status::{Failure, Result, quoted},
};

/// For so long, a call that another change has overtaken is made again.
const REPEATING: Duration = Duration::from_secs(10);

/// A request, of which the first message has been read.
struct Call {
    head: Parts,
    method: Method,
    read: Bytes,
    /// The rest of a stream, until it is handed on.
    rest: Option<Body>,
}

impl Call {
    async fn read(request: Request, method: Method) -> Result<Self> {
        let (head, body) = request.into_parts();
        let (mut body, mut read) = (body.into_data_stream(), BytesMut::new());
        while first_message(&read)?.is_none()
            && let Some(data) = body.next().await
        {
            read.extend_from_slice(&data.map_err(|error| Status::from_error(error.into_inner()))?);
        }
        Ok(Self { head, read: read.freeze(), rest: method.takes_stream().then(|| Body::from_stream(body)), method })
    }

    fn request(&mut self) -> Request {
        let body = match self.rest.take() {
            Some(rest) => {
                let rest =
                    rest.into_data_stream().map(|data| data.map_err(|error| Status::from_error(error.into_inner())));
                Body::from_stream(stream::iter([Ok(self.read.clone())]).chain(rest))
            }
            None => self.read.clone().into(),
        };
        Request::from_parts(self.head.clone(), body)
    }

    /// Such as `SearchService/Search`.
    fn name(&self) -> &'static str {
        self.method.name()
    }
}

pub(super) async fn take(node: Arc<Node>, request: Request) -> Response {
    let Some(method) = Method::at(request.uri().path()) else { return node.answer_alone(request).await };
    let answer = async {
        let (mut call, started) = (Call::read(request, method).await?, Instant::now());
        for attempt in 0.. {
            let response = dispatch(&node, &mut call).await.unwrap_or_else(|failure| Status::from(failure).into_http());
            if !has_code(&response, Code::Aborted) || call.method.takes_stream() || started.elapsed() > REPEATING {
                return Ok(response);
            }
            // Uneven, so that two nodes do not keep meeting.
            sleep(Duration::from_micros(u64::from(started.elapsed().subsec_nanos() % 1000) * attempt.min(50))).await;
            node.refresh().await?;
        }
        Err(Failure::from(Error::Overtaken))
    };
    answer.await.unwrap_or_else(|failure| Status::from(failure).into_http())
}

fn has_code(response: &Response, code: Code) -> bool {
    response.headers().get("grpc-status").is_some_and(|status| Code::from_bytes(status.as_bytes()) == code)
}

async fn dispatch(node: &Arc<Node>, call: &mut Call) -> Result<Response> {
    Ok(match call.name() {
        "BackupService/Backup" => streaming(node, call.request(), backup::backup).await,
        "BackupService/Check" => unary(node, call.request(), backup::check).await,
        "CollectionService/CreateCollection" => unary(node, call.request(), collections::create).await,
        "CollectionService/ListCollections" => unary(node, call.request(), collections::list).await,
        "CollectionService/DropCollection" => unary(node, call.request(), collections::remove).await,
        name if name.starts_with("KeyService/") || name.starts_with("MetricService/") => {
            if call.method.writes() {
                node.refresh().await?;
            }
            node.answer_alone(call.request()).await
        }
        _ => match first_message(&call.read)?.map(|message| call.method.collection(message)).transpose()?.flatten() {
            Some(name) => return about(node, &name, call).await,
            None => node.answer_alone(call.request()).await,
        },
    })
}

async fn about(node: &Arc<Node>, name: &str, call: &mut Call) -> Result<Response> {
    let Some(collection) = node.find(name).await? else {
        // It is refused, unless it makes the collection. What it would then do with that must be done at a replica.
        let response = node.answer_alone(call.request()).await;
        let is_made = has_code(&response, Code::NotFound) && node.collection(name).is_some();
        return if is_made { Err(Error::Overtaken.into()) } else { Ok(response) };
    };
    let is_search =
        matches!(call.name(), "SearchService/Search" | "SearchService/StreamSearch" | "SearchService/BatchSearch");
    if is_search
        && collection.shards == 1
        && let Some(response) = collection.at_end(|end| collection.route(0, end).send(call.request())).await?
        && !has_code(&response, Code::Unavailable)
    {
        return Ok(response);
    }
    let at = &collection;
    Ok(match call.name() {
        "SearchService/Search" => unary(at, call.request(), search::search).await,
        "SearchService/StreamSearch" => streaming(at, call.request(), search::stream_search).await,
        "SearchService/BatchSearch" => streaming(at, call.request(), search::batch_search).await,
        "CollectionService/DescribeCollection" => unary(at, call.request(), collections::describe).await,
        "CollectionService/CompactCollection" => unary(at, call.request(), collections::compact).await,
        "CollectionService/AddBkTree" => unary(at, call.request(), collections::add_bk_tree).await,
        _ if collection.shards == 1 => hand_on(at, call).await?,
        "SearchService/Compare" => unary(at, call.request(), search::compare).await,
        "RecordService/GetRecord" => unary(at, call.request(), records::get).await,
        "RecordService/ExportRecords" => streaming(at, call.request(), records::export).await,
        // A replica's journal takes these for all the shards.
        "RecordService/PutRecords"
        | "RecordService/DeleteRecords"
        | "RecordService/LoadRecords"
        | "RecordService/UploadFile"
        | "CorrectionService/ForgetTraining"
        | "EvaluationService/ForgetBlend" => hand_on(at, call).await?,
        other => {
            let (name, shards, method) = (quoted(name), collection.shards, other.rsplit('/').next().unwrap_or(other));
            let message = format!(
                "{method} needs all of a collection in one place, and {name} has {shards} shards, which serve searches: load it \
                 with --replace --shards 1"
            );
            return Err(Failure::new(Code::FailedPrecondition, message));
        }
    })
}

/// To a replica that has every write so far.
async fn hand_on(collection: &Arc<Collection>, call: &mut Call) -> Result<Response> {
    let route = collection.route(collection.handiest_shard(), collection.end().await?);
    Ok(route.patient().repeatable(!call.method.writes()).send(call.request()).await)
}

impl Node {
    async fn answer_alone(&self, request: Request) -> Response {
        let Ok(response) = self.routes.clone().oneshot(request).await;
        response
    }
}
