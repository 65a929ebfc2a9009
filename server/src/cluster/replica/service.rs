//! `ShardService`: what a replica does for the node that took a call.

use std::sync::{Arc, Weak};

use futures_util::{StreamExt, TryStreamExt};
use nearish_index::Error;
use nearish_proto::cluster::{
    CompactRequest, CompactResponse, CompareRequest, CompareResponse, CopyRequest, CopyResponse, CountRequest,
    CountResponse, GetOutcomeRequest, GetOutcomeResponse, GetStandingRequest, GetStandingResponse, SearchRequest,
    SearchResponse, shard_service_server::ShardService,
};
use tonic::{Request, Response};

use super::{Replica, search::ShardSearch};
use crate::{
    call::cancel_of,
    cluster::lock,
    services::{Reply, ReplyStream, Services, compare_in},
    status::{Failure, Result},
    workers::Lane,
};

/// So few tokens are counted where the call arrives, since a trip to another thread would cost more.
const FEW_TOKENS: usize = 4096;

pub(super) struct ShardServices {
    pub replica: Weak<Replica>,
    pub services: Services,
}

impl ShardServices {
    fn replica(&self) -> Result<Arc<Replica>> {
        Ok(self.replica.upgrade().ok_or(Error::Overtaken)?)
    }
}

#[tonic::async_trait]
impl ShardService for ShardServices {
    type SearchStream = ReplyStream<SearchResponse>;

    async fn search(&self, request: Request<SearchRequest>) -> Reply<Self::SearchStream> {
        let (replica, scoring) = (self.replica()?, self.services.scoring.clone());
        let open = move |_: &_, request, cancel: &_| ShardSearch::new(&replica, &scoring, request, cancel);
        self.services.paged(Lane::Quick, request, open).await
    }

    async fn compare(&self, request: Request<CompareRequest>) -> Reply<CompareResponse> {
        let (replica, scoring) = (self.replica()?, self.services.scoring.clone());
        let compare = move |_: &_, CompareRequest { standpoint, request }, cancel: &_| {
            let ((version, others), request) =
                (replica.at(&standpoint.unwrap_or_default())?, request.unwrap_or_default());
            let response = compare_in(&*replica.stored()?, &scoring, &request, cancel, |metric, score_all| {
                version.compare(metric, &others, score_all)
            })?;
            Ok(CompareResponse { response: Some(response) })
        };
        self.services.compute(request, compare).await
    }

    /// Never on the search pool, whose threads may all be waiting for counts.
    async fn count(&self, request: Request<CountRequest>) -> Reply<CountResponse> {
        let version = self.replica()?.version(request.get_ref().sequence)?;
        let is_quick =
            request.get_ref().words.len() + request.get_ref().trigrams.len() <= FEW_TOKENS && version.counts_quickly();
        let count = move |CountRequest { words, trigrams, .. }| {
            let counts = version.count(&[words, trigrams])?;
            let [words, trigrams] = counts.terms_with;
            Ok(CountResponse { terms: counts.terms, words, trigrams })
        };
        if is_quick {
            return Ok(Response::new(count(request.into_inner())?));
        }
        self.services.block(request, move |_, request, _| count(request)).await
    }

    async fn get_outcome(&self, request: Request<GetOutcomeRequest>) -> Reply<GetOutcomeResponse> {
        let outcome = lock(&self.replica()?.recent).outcome(request.get_ref().sequence);
        let forgotten = || Err(Error::Unavailable("the replica that was asked no longer knows what came of it".into()));
        Ok(Response::new(outcome.unwrap_or_else(forgotten).map_err(Failure::from)?))
    }

    async fn get_standing(&self, _: Request<GetStandingRequest>) -> Reply<GetStandingResponse> {
        let replica = self.replica()?;
        let belongs = replica.collection().is_ok_and(|collection| collection.belongs_here(replica.shard.number));
        Ok(Response::new(GetStandingResponse {
            sequence: replica.sequence().unwrap_or(0),
            is_settled: belongs && replica.is_fit(),
        }))
    }

    type CopyStream = ReplyStream<CopyResponse>;

    async fn copy(&self, request: Request<CopyRequest>) -> Reply<Self::CopyStream> {
        let (version, cancel) = (self.replica()?.version(request.get_ref().sequence)?, cancel_of(&request));
        let backup = self.services.workers.block(&cancel, move |_| Ok(version.backup()?)).await?;
        let pages = self.services.paged(Lane::Bulk, request, |_, _, _| Ok(backup)).await?;
        Ok(pages.map(|pages| pages.map_ok(|page| CopyResponse { data: page.data }).boxed()))
    }

    async fn compact(&self, request: Request<CompactRequest>) -> Reply<CompactResponse> {
        let (replica, takes_snapshot) = (self.replica()?, request.get_ref().takes_snapshot);
        let stored = replica.stored().map_err(Failure::from)?;
        self.services.block(request, move |_, _, cancel| Ok(stored.compact(cancel)?)).await?;
        if takes_snapshot {
            replica.take_snapshot().await.map_err(Failure::from)?;
        }
        Ok(Response::new(CompactResponse {}))
    }
}
