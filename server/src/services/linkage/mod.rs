//! `LinkageService`

mod receive;
mod results;

use futures_util::{Stream, StreamExt, TryStreamExt};
use nearish_matching::link::{dedupe, link};
use nearish_proto::v1::{
    DedupeRequest, DedupeResponse, LinkRequest, LinkResponse, linkage_service_server::LinkageService,
};
use tonic::{Request, Status, Streaming};

use self::{
    receive::{Part, Received},
    results::Results,
};
use super::{Reply, ReplyStream, Services};
use crate::workers::Lane;

#[tonic::async_trait]
impl LinkageService for Services {
    type LinkStream = ReplyStream<LinkResponse>;
    type DedupeStream = ReplyStream<DedupeResponse>;

    async fn link(&self, request: Request<Streaming<LinkRequest>>) -> Reply<Self::LinkStream> {
        let part = |LinkRequest { options, left, right, labels }| Part { options, tables: vec![left, right], labels };
        let page = |DedupeResponse { summary, doubtful, pairs, .. }| LinkResponse { summary, doubtful, pairs };
        let reply = self.link_tables(request.map(|stream| stream.map_ok(part)), &["left", "right"]).await?;
        Ok(reply.map(|pages| pages.map_ok(page).boxed()))
    }

    async fn dedupe(&self, request: Request<Streaming<DedupeRequest>>) -> Reply<Self::DedupeStream> {
        let part = |DedupeRequest { options, table, labels }| Part { options, tables: vec![table], labels };
        self.link_tables(request.map(|stream| stream.map_ok(part)), &["table"]).await
    }
}

impl Services {
    /// `fields` names each table of the request.
    async fn link_tables(
        &self,
        request: Request<impl Stream<Item = Result<Part, Status>> + Unpin>,
        fields: &[&str],
    ) -> Reply<ReplyStream<DedupeResponse>> {
        let (metadata, extensions, parts) = request.into_parts();
        let (received, threads) = (Received::read(parts, fields).await?, self.workers.threads());
        self.paged(Lane::Bulk, Request::from_parts(metadata, extensions, received), move |_, mut received, cancel| {
            let linking = received.take_linking(threads)?;
            let Received { tables, mut options, .. } = received;
            options.pairs |= tables.len() > 1;
            let linked = match tables.get(1) {
                Some(right) => link(&tables[0], right, &linking, cancel)?,
                None => dedupe(&tables[0], &linking, cancel)?,
            };
            Ok(Results::new(linked, &options))
        })
        .await
    }
}
