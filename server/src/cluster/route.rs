//! The way to a live replica of a shard, as a channel for any gRPC client.
//!
//! All the replicas are asked who has the shard, and the first to answer gets the calls of the next second. A queue group
//! would go on choosing a paused node for minutes.

use std::{
    convert::Infallible,
    sync::Arc,
    task::{Context, Poll},
    time::Duration,
};

use axum::{body::Body, extract::Request, response::Response};
use futures_util::{FutureExt, future::BoxFuture};
use http::HeaderValue;
use nearish_index::Error;
use nearish_proto::cluster::shard_service_client::ShardServiceClient;
use tokio::time::{Instant, sleep};
use tonic::{Status, metadata::MetadataValue};
use tower::Service;

use super::{Node, collection::Collection, jetstream::Nats, lock, tunnel::Unreached};
use crate::status::{Failure, quoted};

const LOCATED_FOR: Duration = Duration::from_secs(1);
const LOCATING_TIME: Duration = Duration::from_millis(1500);
const ATTEMPTS: usize = 3;

/// A node can hear of a new generation before the others, which have so long to start their replicas.
const STARTING_TIME: Duration = Duration::from_secs(1);

/// The header that says which replica a call is for, and how far that must have come.
const TARGET: &str = "nearish-target";

/// The metadata that tells the front why a shard did not answer.
const CAUSE: &str = "nearish-cause";

/// Why a shard is unavailable.
#[derive(Clone, Copy)]
pub(super) enum Cause {
    /// No replica could be reached, or has any data.
    Down,
    /// The replica has yet to apply the entry.
    Behind,
    /// The replica has left the node that was asked, which did not make the call.
    Moved,
}

impl Cause {
    fn name(self) -> &'static str {
        match self {
            Self::Down => "down",
            Self::Behind => "behind",
            Self::Moved => "moved",
        }
    }

    pub fn status(self, message: String) -> Status {
        let mut status = Status::unavailable(message);
        status.metadata_mut().insert(CAUSE, MetadataValue::from_static(self.name()));
        status
    }

    pub fn is_of(self, status: &Status) -> bool {
        status.metadata().get(CAUSE).is_some_and(|cause| cause == self.name())
    }

    fn is_in(self, response: &Response) -> bool {
        response.headers().get(CAUSE).is_some_and(|cause| cause == self.name())
    }

    pub fn moved() -> Status {
        Self::Moved.status("a shard has just left the node that was asked: try again".into())
    }
}

#[derive(Clone)]
pub(super) struct Route {
    collection: Arc<Collection>,
    shard: u32,
    /// The replica must have applied the log up to here.
    after: u64,
    is_patient: bool,
    is_repeatable: bool,
    only_at: Option<u32>,
}

impl Collection {
    /// For calls that only read, and would rather fail than wait long for a replica that lags.
    pub fn route(self: &Arc<Self>, shard: u32, after: u64) -> Route {
        Route { collection: self.clone(), shard, after, is_patient: false, is_repeatable: true, only_at: None }
    }
}

impl Route {
    /// Waits for as long as the replica is at work on its log.
    pub fn patient(self) -> Self {
        Self { is_patient: true, ..self }
    }

    /// Whether a call that may have been made can be made again.
    pub fn repeatable(self, is_repeatable: bool) -> Self {
        Self { is_repeatable, ..self }
    }

    /// To the replica on the node with this ordinal, and no other.
    pub fn at(self, node: u32) -> Self {
        Self { only_at: Some(node), ..self }
    }

    /// A message was limited where it came in, and grows a little on its way to a shard.
    pub fn client(self) -> ShardServiceClient<Self> {
        ShardServiceClient::new(self).max_decoding_message_size(usize::MAX)
    }

    pub async fn send(self, mut request: Request) -> Response {
        let node = match self.collection.node() {
            Ok(node) => node,
            Err(error) => return Status::from(Failure::from(error)).into_http(),
        };
        let here =
            self.collection.replica(self.shard).filter(|_| self.only_at.is_none_or(|it| it == node.settings.node));
        let mut subject = None;
        if !here.as_ref().is_some_and(|replica| replica.is_fit() || self.only_at.is_some()) {
            subject = self.locate(&node).await.filter(|subject| *subject != node.tunnel.subject);
        }
        if let Some(replica) = here.filter(|_| subject.is_none()) {
            return replica.serve(self.after, self.is_patient, request).await;
        }
        let target = format!("{}.{}.{}.{}", self.collection.id, self.shard, self.after, self.is_patient);
        request.headers_mut().extend(
            HeaderValue::try_from(target).ok().map(|target| (Some(TARGET.try_into().expect("a valid name")), target)),
        );
        self.send_away(&node, subject, request).await.unwrap_or_else(Status::into_http)
    }

    async fn send_away(&self, node: &Node, mut subject: Option<String>, request: Request) -> Result<Response, Status> {
        let start = node.tunnel.pack(request).await;
        let (name, shard) = (quoted(&self.collection.name), self.shard);
        for _ in 0..if self.only_at.is_some() { 1 } else { ATTEMPTS } {
            let Some(to) = subject else { break };
            let called = node.tunnel.call(&to, start.clone()).await;
            if called.as_ref().ok().is_none_or(|response| response.headers().contains_key(CAUSE)) {
                lock(&self.collection.located).remove(&shard);
            }
            // Only a request that is all in its first packet can be sent twice.
            match called {
                Ok(response) if Cause::Moved.is_in(&response) && start.rest.is_none() => {}
                Ok(response) => return Ok(response),
                Err(Unreached::Silent) if !(self.is_repeatable && start.rest.is_none()) => {
                    let message =
                        format!("a node with shard {shard} of {name} fell silent, and may have made the call");
                    return Err(Status::unavailable(message));
                }
                Err(_) => {}
            }
            subject = self.locate(node).await;
        }
        start.rest.inspect(|rest| node.tunnel.abandon(rest.number));
        Err(Cause::Down.status(match self.only_at {
            _ if !node.nats.is_connected() => {
                format!("this node is not connected to NATS, and lacks shard {shard} of {name}")
            }
            Some(ordinal) => format!("node {ordinal}, which keeps shard {shard} of {name}, does not answer"),
            None => format!("shard {shard} of {name} has no live replica"),
        }))
    }

    /// Fails unless some replica is live.
    pub async fn probe(&self) -> Result<(), Status> {
        let node = self.collection.node().map_err(Failure::from)?;
        if self.collection.replica(self.shard).is_some() || self.locate(&node).await.is_some() {
            return Ok(());
        }
        Err(Cause::Down.status(format!(
            "shard {} of {} has no live replica",
            self.shard,
            quoted(&self.collection.name)
        )))
    }

    async fn locate(&self, node: &Node) -> Option<String> {
        if let Some(ordinal) = self.only_at {
            return Some(Nats::node_subject(ordinal));
        }
        let known = lock(&self.collection.located).get(&self.shard).cloned();
        if let Some((subject, _)) = known.filter(|(_, since)| since.elapsed() < LOCATED_FOR) {
            return Some(subject);
        }
        let answer = loop {
            let asked = node.nats.client.request(Nats::shard_subject(&self.collection.id, self.shard), <_>::default());
            match node.nats.ask(LOCATING_TIME, asked).await.ok()? {
                Err(_) if self.collection.known_since.elapsed() < STARTING_TIME => sleep(STARTING_TIME / 50).await,
                answer => break answer.ok()?,
            }
        };
        let subject = String::from_utf8(answer.payload.into()).ok()?;
        lock(&self.collection.located).insert(self.shard, (subject.clone(), Instant::now()));
        Some(subject)
    }
}

impl Service<Request<tonic::body::Body>> for Route {
    type Response = Response;
    type Error = Infallible;
    type Future = BoxFuture<'static, Result<Response, Infallible>>;

    fn poll_ready(&mut self, _: &mut Context<'_>) -> Poll<Result<(), Infallible>> {
        Poll::Ready(Ok(()))
    }

    fn call(&mut self, request: Request<tonic::body::Body>) -> Self::Future {
        self.clone().send(request.map(Body::new)).map(Ok).boxed()
    }
}

impl Node {
    /// Takes a call from another node, which has checked its key.
    pub(super) async fn serve_peer(self: Arc<Self>, request: Request) -> Response {
        let target = request.headers().get(TARGET).and_then(|target| {
            let [id, shard, after, is_patient] = Vec::from_iter(target.to_str().ok()?.split('.')).try_into().ok()?;
            Some((id.to_owned(), shard.parse().ok()?, after.parse().ok()?, is_patient.parse().ok()?))
        });
        let Some((id, shard, after, is_patient)) = target else {
            return Status::internal("a node's call has no target").into_http();
        };
        // A replica can be found a moment before its collection is in effect.
        let refreshed = if self.generation(&id).is_some() { Ok(()) } else { self.refresh().await };
        match refreshed.and_then(|()| self.generation(&id).ok_or(Error::Overtaken)).map(|it| it.replica(shard)) {
            Ok(Some(replica)) => replica.serve(after, is_patient, request).await,
            Ok(None) => Cause::moved().into_http(),
            Err(error) => Status::from(Failure::from(error)).into_http(),
        }
    }
}
