//! gRPC calls from node to node, over NATS requests.
//!
//! A short call is one request and its reply. A body that is longer than a packet, or not ready yet, stays with its sender,
//! and the other side pulls the rest. That gives flow control, and shows a live node from a silent one during long work.

mod packets;

use std::{
    collections::HashMap,
    sync::{
        Arc, Mutex,
        atomic::{AtomicU64, Ordering::Relaxed},
    },
    time::Duration,
};

use async_nats::{Request as NatsRequest, RequestErrorKind};
use axum::{body::Body, extract::Request, response::Response};
use futures_util::{StreamExt, stream};
use nearish_proto::cluster::{Packet, Rest, Signal, signal::Kind};
use prost::{Message, bytes::Bytes};
use tokio::time::Instant;
use tonic::Status;

use self::packets::{Piece, Pieces};
use super::{jetstream::Nats, lock};

/// A node that sends no packet for so long is taken to be gone. A live one sends an empty packet far sooner.
const SILENCE: Duration = Duration::from_secs(2);

/// How long a body waits for a reader who is slow to take what it has.
const STALL: Duration = Duration::from_mins(10);

/// Why a call got no reply.
pub(super) enum Unreached {
    /// Nobody listens there, so the call was not made.
    Absent,
    /// It may have been made.
    Silent,
}

pub(super) struct Tunnel {
    nats: Nats,
    /// Where this process is found.
    pub subject: String,
    /// The bodies that others are still to pull, each with the time at which to give it up.
    waiting: Mutex<HashMap<u64, (Pieces, Instant)>>,
    last_number: AtomicU64,
}

impl Tunnel {
    pub fn new(nats: &Nats) -> Arc<Self> {
        let (waiting, last_number) = Default::default();
        Arc::new(Self { nats: nats.clone(), subject: Nats::process_subject(), waiting, last_number })
    }

    /// The start of a call. It can be sent again if it has no `rest`, or was never taken.
    pub async fn pack(&self, request: Request) -> Packet {
        let (head, body) = request.into_parts();
        self.next_packet(None, packets::of_message(head.uri.path(), head.headers, body)).await
    }

    pub async fn call(self: &Arc<Self>, subject: &str, start: Packet) -> Result<Response, Unreached> {
        let mut pieces = self.receive(self.signal(subject, Kind::Call(start)).await?);
        let Some(Ok(Piece::Head(_, headers))) = pieces.next().await else { return Err(Unreached::Silent) };
        let mut response = Response::new(packets::into_body(pieces));
        *response.headers_mut() = headers;
        Ok(response)
    }

    pub async fn signal(&self, subject: &str, kind: Kind) -> Result<Packet, Unreached> {
        if !self.nats.is_connected() {
            return Err(Unreached::Absent);
        }
        let request = NatsRequest::new().payload(Signal { kind: Some(kind) }.encode_to_vec().into());
        match self.nats.ask(SILENCE, self.nats.client.send_request(subject.to_owned(), request)).await {
            Ok(Ok(reply)) => Packet::decode(reply.payload).map_err(|_| Unreached::Silent),
            Ok(Err(error)) if error.kind() == RequestErrorKind::NoResponders => Err(Unreached::Absent),
            _ => Err(Unreached::Silent),
        }
    }

    /// Takes a call from another node, and gives the first packet of its reply.
    pub async fn answer<F>(self: &Arc<Self>, start: Packet, serve: impl FnOnce(Request) -> F + Send + 'static) -> Packet
    where
        F: Future<Output = Response> + Send + 'static,
    {
        let mut pieces = self.receive(start);
        let reply = async move {
            let response = match pieces.next().await {
                Some(Ok(Piece::Head(path, headers))) => match Request::post(path).body(packets::into_body(pieces)) {
                    Ok(mut request) => {
                        *request.headers_mut() = headers;
                        serve(request).await
                    }
                    Err(_) => Status::internal("a node's call has a malformed path").into_http::<Body>(),
                },
                _ => Status::internal("a node's call has no head").into_http(),
            };
            let (head, body) = response.into_parts();
            packets::of_message("", head.headers, body)
        };
        self.next_packet(None, stream::once(reply).flatten().boxed()).await
    }

    pub async fn pulled(&self, number: u64) -> Packet {
        let waiting = lock(&self.waiting).remove(&number);
        match waiting {
            Some((pieces, _)) => self.next_packet(Some(number), pieces).await,
            None => packets::failure(&Status::unavailable("another node gave up a call that had stalled")),
        }
    }

    pub fn abandon(&self, number: u64) {
        let abandoned = lock(&self.waiting).remove(&number);
        drop(abandoned);
    }

    /// Drops the bodies whose readers are gone, which stops the work behind them.
    pub fn expire(&self, is_stopping: bool) {
        let now = Instant::now();
        let expired = Vec::from_iter(lock(&self.waiting).extract_if(|_, (_, limit)| is_stopping || *limit < now));
        drop(expired);
    }

    async fn next_packet(&self, number: Option<u64>, mut pieces: Pieces) -> Packet {
        let (mut packet, has_ended) = packets::gather(&mut pieces).await;
        if !has_ended {
            let number = number.unwrap_or_else(|| self.last_number.fetch_add(1, Relaxed));
            // One who was given nothing asks again at once.
            let patience = if packet == Packet::default() { 2 * SILENCE } else { STALL };
            lock(&self.waiting).insert(number, (pieces, Instant::now() + patience));
            packet.rest = Some(Rest { subject: self.subject.clone(), number });
        }
        packet
    }

    fn receive(self: &Arc<Self>, mut first: Packet) -> Pieces {
        let puller = Puller { tunnel: self.clone(), rest: first.rest.take() };
        let later = stream::unfold(puller, |mut puller| async move { Some((puller.pull().await?, puller)) });
        stream::iter([first]).chain(later).flat_map(|packet| stream::iter(packets::unpack(packet))).boxed()
    }
}

/// The reading end of a body.
struct Puller {
    tunnel: Arc<Tunnel>,
    rest: Option<Rest>,
}

impl Puller {
    /// A pull is never repeated, since the packet that was lost would be missing from the body.
    async fn pull(&mut self) -> Option<Packet> {
        let Rest { subject, number } = self.rest.as_ref()?;
        let lost = |_| packets::failure(&Status::unavailable("another node fell silent during the call"));
        let mut packet = self.tunnel.signal(subject, Kind::Pull(*number)).await.unwrap_or_else(lost);
        self.rest = packet.rest.take();
        Some(packet)
    }
}

impl Drop for Puller {
    fn drop(&mut self) {
        if let Some((Rest { subject, number }, runtime)) =
            self.rest.take().zip(tokio::runtime::Handle::try_current().ok())
        {
            let (client, signal) = (self.tunnel.nats.client.clone(), Signal { kind: Some(Kind::Abandon(number)) });
            // If this is lost, the body expires.
            runtime.spawn(async move { client.publish(subject, Bytes::from(signal.encode_to_vec())).await });
        }
    }
}
