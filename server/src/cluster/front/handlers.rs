//! Makes a gRPC method of a function, for the calls that the front answers itself.

use std::sync::Arc;

use axum::{body::Body, extract::Request, response::Response};
use futures_util::{FutureExt, Stream, StreamExt, TryFutureExt, TryStreamExt, future::BoxFuture, stream};
use nearish_index::Cancel;
use nearish_proto::limits::MESSAGE_BYTES;
use prost::Message;
use tonic::{Status, server::Grpc};
use tonic_prost::ProstCodec;
use tower::service_fn;

use crate::{
    services::{Pages, ReplyStream},
    status::{Failure, Result},
    workers::Workers,
};

fn grpc<Q: Message + Default + 'static, A: Message + 'static>() -> Grpc<ProstCodec<A, Q>> {
    Grpc::new(ProstCodec::default()).max_decoding_message_size(MESSAGE_BYTES)
}

pub(super) fn unary<T, Q, A, F>(
    of: &Arc<T>,
    request: Request,
    handle: fn(Arc<T>, tonic::Request<Q>) -> F,
) -> BoxFuture<'static, Response>
where
    T: Send + Sync + 'static,
    Q: Message + Default + 'static,
    A: Message + 'static,
    F: Future<Output = Result<A>> + Send + 'static,
{
    let of = of.clone();
    let service = service_fn(move |request| handle(of.clone(), request).map_ok(tonic::Response::new).err_into());
    async move { grpc().unary(service, request).await.map(Body::new) }.boxed()
}

pub(super) fn streaming<T, Q, A, S, F>(
    of: &Arc<T>,
    request: Request,
    handle: fn(Arc<T>, tonic::Request<Q>) -> F,
) -> BoxFuture<'static, Response>
where
    T: Send + Sync + 'static,
    Q: Message + Default + 'static,
    A: Message + 'static,
    S: Stream<Item = Result<A, Status>> + Send + 'static,
    F: Future<Output = Result<S>> + Send + 'static,
{
    let of = of.clone();
    let service = service_fn(move |request| handle(of.clone(), request).map_ok(tonic::Response::new).err_into());
    async move { grpc().server_streaming(service, request).await.map(Body::new) }.boxed()
}

/// Pages that wait for other nodes, and so must not take a thread of the pools that those nodes' calls need.
pub(super) fn blocking_pages<P: Pages>(workers: Arc<Workers>, cancel: Cancel, pages: P) -> ReplyStream<P::Page> {
    let turn = move |rest: Option<P>| {
        let (workers, cancel) = (workers.clone(), cancel.clone());
        async move {
            match rest {
                Some(rest) => workers.block(&cancel, |_| rest.turn()).await.map(Some),
                None => Ok::<_, Failure>(None),
            }
        }
    };
    stream::try_unfold(Some(pages), turn).err_into().boxed()
}
