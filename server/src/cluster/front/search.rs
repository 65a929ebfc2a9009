//! `SearchService`, over all the shards of a collection.

use std::{sync::Arc, time::Duration};

use futures_util::{StreamExt, TryStreamExt, stream};
use nearish_index::replica::check_names;
use nearish_proto::{
    cluster::{self as wire, Found, Names, Query, Standpoint},
    limits::MESSAGE_BYTES,
    v1::{
        BatchSearchRequest, BatchSearchResponse, CompareRequest, CompareResponse, SearchOptions, SearchRequest,
        SearchResponse, SearchResult, StreamSearchRequest, StreamSearchResponse,
    },
};
use prost::Message;
use tokio::time::Instant;
use tonic::{Request, Status};

use super::{
    gather::{Failures, Shortfall, ask_each},
    merge::Merge,
};
use crate::{
    cluster::collection::Collection,
    services::{ReplyStream, Room, check_queries, check_query, limit_of, too_many_hits},
    status::{Failure, Result},
};

/// A batch goes to the shards in slices that take about this long, and have at most this many queries.
const SLICE_TIME: Duration = Duration::from_millis(20);
const SLICE_QUERIES: usize = 256;
const SLICE_HITS: usize = 20_000;

pub(super) async fn search(collection: Arc<Collection>, request: Request<SearchRequest>) -> Result<SearchResponse> {
    let SearchRequest { query, options, .. } = request.into_inner();
    let response = SearchResponse { result: Some(search_one(&collection, query, options).await?) };
    match &response.result {
        Some(result) if response.encoded_len() > MESSAGE_BYTES => Err(too_many_hits(result.hits.len())),
        _ => Ok(response),
    }
}

pub(super) async fn stream_search(
    collection: Arc<Collection>,
    request: Request<StreamSearchRequest>,
) -> Result<ReplyStream<StreamSearchResponse>> {
    let StreamSearchRequest { query, options, .. } = request.into_inner();
    let parts = in_messages(vec![search_one(&collection, query, options).await?]).into_iter().flatten();
    Ok(stream::iter(parts.map(|result| Ok(StreamSearchResponse { result: Some(result) }))).boxed())
}

async fn search_one(
    collection: &Arc<Collection>,
    query: String,
    options: Option<SearchOptions>,
) -> Result<SearchResult> {
    check_query(&query)?;
    Ok(collection.search(&[query], &options.unwrap_or_default()).await?.pop().unwrap_or_default())
}

pub(super) async fn batch_search(
    collection: Arc<Collection>,
    request: Request<BatchSearchRequest>,
) -> Result<ReplyStream<BatchSearchResponse>> {
    let BatchSearchRequest { queries, options, .. } = request.into_inner();
    check_queries(&queries)?;
    let options = Arc::new(options.unwrap_or_default());
    collection.search(&[], &options).await?;
    let slices = stream::try_unfold((queries.into_iter(), 1), move |(mut queries, slice_len)| {
        let (collection, options) = (collection.clone(), options.clone());
        async move {
            let (slice, started) = (Vec::from_iter(queries.by_ref().take(slice_len)), Instant::now());
            if slice.is_empty() {
                return Ok::<_, Status>(None);
            }
            let results = collection.search(&slice, &options).await?;
            let is_small =
                started.elapsed() < SLICE_TIME && results.iter().map(|it| it.hits.len()).sum::<usize>() < SLICE_HITS;
            let slice_len = if is_small { (2 * slice_len).min(SLICE_QUERIES) } else { slice_len.div_ceil(2) };
            let messages = in_messages(results).into_iter().map(|results| Ok(BatchSearchResponse { results }));
            Ok(Some((stream::iter(messages), (queries, slice_len))))
        }
    });
    Ok(slices.try_flatten().boxed())
}

pub(super) async fn compare(collection: Arc<Collection>, request: Request<CompareRequest>) -> Result<CompareResponse> {
    let (collection, request) = (&collection, &request.into_inner());
    let compare = |standpoint: Standpoint| async move {
        let shard = collection.handiest_shard();
        let mut client = collection.route(shard, standpoint.sequence).patient().client();
        let compared =
            client.compare(wire::CompareRequest { standpoint: Some(standpoint), request: Some(request.clone()) });
        compared.await.map_err(|status| vec![(shard, status)])
    };
    Ok(collection.gather(Shortfall::default(), compare).await?.0.into_inner().response.unwrap_or_default())
}

/// Cuts results into parts, and deals those into messages.
fn in_messages(results: Vec<SearchResult>) -> Vec<Vec<SearchResult>> {
    let (mut messages, mut message, mut room) = (Vec::new(), Vec::new(), Room::chunk());
    for mut result in results {
        for hit in std::mem::take(&mut result.hits) {
            if !room.take(&hit) {
                let hits = std::mem::take(&mut result.hits);
                message.extend((!hits.is_empty()).then(|| SearchResult { hits, continues: true, ..result.clone() }));
                messages.push(std::mem::take(&mut message));
                room = Room::chunk();
                room.take(&hit);
            }
            result.hits.push(hit);
        }
        room.spend(result.explain.as_ref().map_or(0, Message::encoded_len));
        message.push(result);
    }
    messages.push(message);
    messages
}

impl Collection {
    async fn search(self: &Arc<Self>, queries: &[String], options: &SearchOptions) -> Result<Vec<SearchResult>> {
        let allowed = Shortfall { stale: true, partial: options.allow_partial };
        let searched = self.gather(allowed, |standpoint| self.search_at(standpoint, queries, options));
        let ((merges, names), Shortfall { stale, partial }) = searched.await?;
        // A shard that is away may have had the name.
        if !names.is_empty() && !partial {
            check_names("field", options.fields.iter(), names.iter().flat_map(|names| &names.fields))?;
            let filtered = options.filters.iter().map(|filter| &filter.name);
            check_names("attribute", filtered, names.iter().flat_map(|names| &names.attributes))?;
        }
        let finish = |merge: Merge| {
            let result = merge.finish(limit_of(options));
            SearchResult { stale, partial, exact: result.exact && !partial, ..result }
        };
        Ok(merges.into_iter().map(finish).collect())
    }

    async fn search_at(
        self: &Arc<Self>,
        standpoint: Standpoint,
        queries: &[String],
        options: &SearchOptions,
    ) -> Result<(Vec<Merge>, Vec<Names>), Failures> {
        let mut merges = Vec::from_iter(queries.iter().map(|_| Merge::new()));
        loop {
            let open = queries
                .iter()
                .zip(&merges)
                .filter_map(|(text, merge)| Some(Query { text: text.clone(), first_list: merge.next_list? }));
            let request = wire::SearchRequest {
                standpoint: Some(standpoint.clone()),
                options: Some(options.clone()),
                queries: open.collect(),
            };
            let answers =
                ask_each(&standpoint.shards, |shard| self.ask_shard(shard, standpoint.sequence, request.clone()))
                    .await?;
            let (mut found, names): (Vec<_>, Vec<_>) =
                answers.into_iter().map(|(found, names)| (found.into_iter(), names)).unzip();
            for merge in merges.iter_mut().filter(|merge| merge.next_list.is_some()) {
                merge.add(found.iter_mut().filter_map(Iterator::next).collect());
            }
            if merges.iter().all(|merge| merge.next_list.is_none()) {
                return Ok((merges, names.into_iter().flatten().collect()));
            }
        }
    }

    /// Gives one answer for each query.
    async fn ask_shard(
        self: &Arc<Self>,
        shard: u32,
        sequence: u64,
        request: wire::SearchRequest,
    ) -> Result<(Vec<Found>, Option<Names>), Status> {
        let (queries, mut whole, mut names) = (request.queries.len(), Vec::<Found>::new(), None);
        let mut pages = self.route(shard, sequence).client().search(request).await?.into_inner();
        while let Some(page) = pages.message().await? {
            names = names.or(page.names);
            for part in page.found {
                match whole
                    .last_mut()
                    .and_then(|last| Some((last.result.as_mut().filter(|it| it.continues)?, &mut last.ranks)))
                {
                    Some((result, ranks)) => {
                        let later = part.result.unwrap_or_default();
                        result.hits.extend(later.hits);
                        result.continues = later.continues;
                        ranks.extend(part.ranks);
                    }
                    None => whole.push(part),
                }
            }
        }
        if whole.len() != queries || whole.last().and_then(|last| last.result.as_ref()).is_some_and(|it| it.continues) {
            return Err(Failure::new(tonic::Code::Unavailable, format!("the answer of shard {shard} broke off")).into());
        }
        Ok((whole, names))
    }
}
