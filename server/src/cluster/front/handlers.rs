//! Makes a gRPC method of a function, for the calls that the front answers itself.

use std::sync::Arc;

use axum::{body::Body, extract::Request, response::Response};
use futures_util::{StreamExt, TryFutureExt, TryStreamExt, stream};
use nearish_index::Cancel;
use nearish_proto::limits::MESSAGE_BYTES;
use prost::Message;
use tonic::server::Grpc;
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

pub(super) async fn unary<T, Q, A, F>(of: &Arc<T>, request: Request, handle: fn(Arc<T>, tonic::Request<Q>) -> F) -> Response
where
    Q: Message + Default + 'static,
    A: Message + 'static,
    F: Future<Output = Result<A>>,
{
    let service = service_fn(|request| handle(of.clone(), request).map_ok(tonic::Response::new).err_into());
    grpc().unary(service, request).await.map(Body::new)
}

pub(super) async fn streaming<T, Q, A, F>(of: &Arc<T>, request: Request, handle: fn(Arc<T>, tonic::Request<Q>) -> F) -> Response
where
    Q: Message + Default + 'static,
    A: Message + 'static,
    F: Future<Output = Result<ReplyStream<A>>>,
{
    let service = service_fn(|request| handle(of.clone(), request).map_ok(tonic::Response::new).err_into());
    grpc().server_streaming(service, request).await.map(Body::new)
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
