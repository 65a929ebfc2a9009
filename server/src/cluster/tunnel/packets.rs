//! Cuts an HTTP message into packets that fit NATS, and joins them again.

use std::time::Duration;

use axum::body::Body;
use futures_util::{FutureExt, StreamExt, TryStreamExt, stream, stream::BoxStream};
use http::{HeaderMap, HeaderName, HeaderValue};
use http_body::Frame;
use http_body_util::{BodyStream, StreamBody};
use nearish_proto::cluster::{Headers, Packet};
use prost::bytes::Bytes;
use tokio::time::timeout;
use tonic::Status;

/// A packet ends once it has this much, so it has less than twice this.
const PIECE_BYTES: usize = 256 << 10;

/// A packet is sent empty after this long.
const HEARTBEAT: Duration = Duration::from_millis(250);

pub(super) enum Piece {
    /// With a request's path.
    Head(String, HeaderMap),
    Data(Bytes),
    Trailers(HeaderMap),
}

pub(super) type Pieces = BoxStream<'static, Result<Piece, Status>>;

pub(super) fn of_message(path: &str, headers: HeaderMap, body: Body) -> Pieces {
    let cut = |frame: Frame<Bytes>| match frame.into_data() {
        Ok(data) => Vec::from_iter(data.chunks(PIECE_BYTES).map(|chunk| Piece::Data(data.slice_ref(chunk)))),
        Err(frame) => Vec::from_iter(frame.into_trailers().ok().map(Piece::Trailers)),
    };
    let frames = BodyStream::new(body).map_err(|error| Status::from_error(error.into_inner()));
    let body = frames.map_ok(move |frame| stream::iter(cut(frame)).map(Ok)).try_flatten();
    stream::iter([Ok(Piece::Head(path.into(), headers))]).chain(body).boxed()
}

/// Of the pieces after the head.
pub(super) fn into_body(pieces: Pieces) -> Body {
    Body::new(StreamBody::new(pieces.map(|piece| match piece? {
        Piece::Data(data) => Ok(Frame::data(data)),
        Piece::Trailers(trailers) => Ok(Frame::trailers(trailers)),
        Piece::Head(..) => Err(Status::internal("a node's message has two heads")),
    })))
}

/// Waits a moment for one piece, and takes those that are ready after it. Gives also whether they were the last.
pub(super) async fn gather(pieces: &mut Pieces) -> (Packet, bool) {
    let (mut packet, mut next) = (Packet::default(), timeout(HEARTBEAT, pieces.next()).await.ok());
    while let Some(piece) = next {
        match piece {
            Some(Ok(Piece::Head(path, headers))) => packet.head = Some(Headers { path, ..to_wire(&headers) }),
            Some(Ok(Piece::Data(data))) => packet.data.extend_from_slice(&data),
            Some(Ok(Piece::Trailers(trailers))) => {
                return (Packet { trailers: Some(to_wire(&trailers)), ..packet }, true);
            }
            Some(Err(status)) => return (Packet { failure: failure(&status).failure, ..packet }, true),
            None => return (packet, true),
        }
        next = (packet.data.len() < PIECE_BYTES).then(|| pieces.next().now_or_never()).flatten();
    }
    (packet, false)
}

pub(super) fn unpack(Packet { head, data, trailers, failure, .. }: Packet) -> Vec<Result<Piece, Status>> {
    let status =
        |failure| Status::from_header_map(&from_wire(failure)).unwrap_or_else(|| Status::internal("a call broke off"));
    let pieces = [
        head.map(|head| Ok(Piece::Head(head.path.clone(), from_wire(head)))),
        (!data.is_empty()).then(|| Ok(Piece::Data(data.into()))),
        trailers.map(|trailers| Ok(Piece::Trailers(from_wire(trailers)))),
        failure.map(status).map(Err),
    ];
    pieces.into_iter().flatten().collect()
}

pub(super) fn failure(status: &Status) -> Packet {
    let mut headers = HeaderMap::new();
    // Without them, the other side reports a failure all the same.
    drop(status.add_header(&mut headers));
    Packet { failure: Some(to_wire(&headers)), ..Packet::default() }
}

/// Only what gRPC and the nodes need. Above all, a caller's key stays on the node that checked it.
fn to_wire(headers: &HeaderMap) -> Headers {
    let is_needed = |name: &str| ["content-type", "grpc-", "nearish-"].iter().any(|start| name.starts_with(start));
    let values = headers.iter().filter(|(name, _)| is_needed(name.as_str()));
    Headers {
        path: String::new(),
        values: values.map(|(name, value)| (name.to_string(), value.as_bytes().into())).collect(),
    }
}

fn from_wire(headers: Headers) -> HeaderMap {
    let header =
        |(name, value): (String, Vec<u8>)| HeaderName::try_from(name).ok().zip(HeaderValue::try_from(value).ok());
    headers.values.into_iter().filter_map(header).collect()
}
