//! Makes gRPC calls through the layers of the connection that an HTTP request came by.

use std::{future::poll_fn, pin::Pin};

use axum::{body::Body, extract::Request};
use http::{
    Extensions, HeaderMap, HeaderValue, Method,
    header::{AUTHORIZATION, CONTENT_TYPE},
};
use http_body::Body as HttpBody;
use prost::{
    Message,
    bytes::{BufMut, Bytes, BytesMut},
};
use prost_reflect::MethodDescriptor;
use tonic::{Code, Status};
use tower::ServiceExt;

use super::{problem::invalid, table};
use crate::call::{Calls, Lookup, ReplyBody, Translation};

/// Before each gRPC message: whether it is compressed, and its length.
const PREFIX_BYTES: usize = 5;

/// The calls of one request. They have its key and its time limit.
pub(super) struct Rpcs {
    calls: Calls,
    headers: HeaderMap,
}

impl Rpcs {
    pub(super) fn new(calls: Calls, given: &HeaderMap) -> Self {
        let mut headers = HeaderMap::from_iter([(CONTENT_TYPE, HeaderValue::from_static("application/grpc"))]);
        for name in ["authorization", "grpc-timeout"] {
            given.get(name).map(|value| headers.insert(name, value.clone()));
        }
        Self { calls, headers }
    }

    pub(super) fn has_key(&self) -> bool {
        self.headers.contains_key(AUTHORIZATION)
    }

    pub(super) fn use_key(&mut self, key: &str) -> Result<(), Status> {
        let value = HeaderValue::try_from(format!("Bearer {key}")).map_err(|_| invalid("the key is malformed"))?;
        self.headers.insert(AUTHORIZATION, value);
        Ok(())
    }

    /// Starts a call whose messages are made of this body.
    pub(super) async fn start(&self, rpc: &MethodDescriptor, body: Body, by: Translation) -> Result<Replies, Status> {
        let mut notes = Extensions::new();
        notes.insert(by);
        self.send(rpc, body, notes).await
    }

    pub(super) async fn ask(&self, rpc: &str, request: impl Message) -> Result<Replies, Status> {
        self.send(table::rpc(rpc), framed(&request).into(), Extensions::new()).await
    }

    /// Asks for something that may well not exist.
    pub(super) async fn look_up<A: Message + Default>(
        &self,
        rpc: &str,
        request: impl Message,
    ) -> Result<Option<A>, Status> {
        let mut notes = Extensions::new();
        notes.insert(Lookup);
        match async { self.send(table::rpc(rpc), framed(&request).into(), notes).await?.decoded().await }.await {
            Err(status) if status.code() == Code::NotFound => Ok(None),
            reply => reply.map(Some),
        }
    }

    async fn send(&self, rpc: &MethodDescriptor, body: Body, notes: Extensions) -> Result<Replies, Status> {
        let path = format!("/{}/{}", rpc.parent_service().full_name(), rpc.name());
        let mut request = Request::builder().method(Method::POST).uri(path).body(body).map_err(fault)?;
        (*request.headers_mut(), *request.extensions_mut()) = (self.headers.clone(), notes);
        let Ok(response) = self.calls.clone().oneshot(request).await;
        let has_ended = ends_well(response.headers())?;
        Ok(Replies { body: response.into_body(), held: BytesMut::new(), has_ended })
    }
}

/// The messages of a reply. Dropping it cancels the call.
pub(super) struct Replies {
    body: ReplyBody,
    held: BytesMut,
    has_ended: bool,
}

impl Replies {
    pub(super) async fn next(&mut self) -> Result<Option<Bytes>, Status> {
        loop {
            if let Some((&[_, length @ ..], rest)) = self.held.split_first_chunk::<PREFIX_BYTES>()
                && let Some(message) = rest.get(..u32::from_be_bytes(length) as usize)
            {
                return Ok(Some(self.held.split_to(PREFIX_BYTES + message.len()).split_off(PREFIX_BYTES).freeze()));
            }
            if self.has_ended {
                return Ok(None);
            }
            let frame = poll_fn(|context| Pin::new(&mut self.body).poll_frame(context)).await;
            let frame = frame.ok_or_else(|| fault("a reply ended with no status"))?.map_err(fault)?;
            self.held.extend_from_slice(frame.data_ref().map_or(&[], |data| data));
            self.has_ended = frame.trailers_ref().map_or(Ok(false), ends_well)?;
        }
    }

    /// The one message, once the call has ended well.
    pub(super) async fn only(&mut self) -> Result<Bytes, Status> {
        let message = self.next().await?;
        self.next().await?;
        message.ok_or_else(|| fault("a reply had no message"))
    }

    pub(super) async fn decoded<A: Message + Default>(&mut self) -> Result<A, Status> {
        A::decode(self.only().await?).map_err(fault)
    }
}

/// Whether these headers or trailers end the call. It fails if they say that the call did.
fn ends_well(headers: &HeaderMap) -> Result<bool, Status> {
    match Status::from_header_map(headers) {
        Some(status) if status.code() != Code::Ok => Err(status),
        status => Ok(status.is_some()),
    }
}

pub(super) fn framed(message: &impl Message) -> Bytes {
    let encoded = message.encode_to_vec();
    let mut frame = BytesMut::with_capacity(PREFIX_BYTES + encoded.len());
    frame.put_u8(0);
    frame.put_u32(encoded.len() as u32);
    frame.put_slice(&encoded);
    frame.freeze()
}

/// For what no request can cause.
pub(super) fn fault(error: impl ToString) -> Status {
    Status::internal(error.to_string())
}
