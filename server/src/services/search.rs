//! `SearchService`.

use std::fmt;

use nearish_index::{Cancel, Database, limits::TEXT_CHARS};
use nearish_proto::{
    limits::{BATCH_ITEMS, MESSAGE_BYTES},
    v1::{
        BatchSearchRequest, BatchSearchResponse, CompareRequest, CompareResponse, Comparison, SearchOptions,
        SearchRequest, SearchResponse, StreamSearchRequest, StreamSearchResponse, search_service_server::SearchService,
    },
};
use nearish_similarity::Folder;
use tonic::{Code, Request};

use super::{
    Reply, ReplyStream, Services,
    answer::{Answer, RESULT_BYTES, Searcher},
    batch::Batch,
    pages::{Pages, Room},
};
use crate::{
    call::cancel_of,
    convert::{folding_from_wire, metric_from_wire},
    status::{Failure, Result, quoted},
};

#[tonic::async_trait]
impl SearchService for Services {
    async fn search(&self, request: Request<SearchRequest>) -> Reply<SearchResponse> {
        self.compute(request, |database, request, cancel| {
            let mut answer = answer_one(database, &request.collection, &request.query, request.options, cancel)?;
            let mut room = Room::new(MESSAGE_BYTES - RESULT_BYTES);
            let result = answer.next_part(&mut room)?;
            if result.continues || room.used() > MESSAGE_BYTES {
                let hits = answer.hits();
                let message = format!(
                    "the {hits} hits pass the limit of {MESSAGE_BYTES} bytes in one reply: \
                     lower options.limit, or call StreamSearch"
                );
                return Err(Failure::new(Code::OutOfRange, message));
            }
            Ok(SearchResponse { result: Some(result) })
        })
        .await
    }

    type StreamSearchStream = ReplyStream<StreamSearchResponse>;

    async fn stream_search(&self, request: Request<StreamSearchRequest>) -> Reply<Self::StreamSearchStream> {
        self.paged(request, |database, request, cancel| {
            answer_one(database, &request.collection, &request.query, request.options, cancel)
        })
        .await
    }

    type BatchSearchStream = ReplyStream<BatchSearchResponse>;

    async fn batch_search(&self, request: Request<BatchSearchRequest>) -> Reply<Self::BatchSearchStream> {
        let cancel = cancel_of(&request);
        let batch = self.compute(request, |database, request, _| check_batch(database, request)).await?;
        Ok(batch.map(|batch| batch.into_stream(self.workers.clone(), cancel)))
    }

    async fn compare(&self, request: Request<CompareRequest>) -> Reply<CompareResponse> {
        self.compute(request, |_, request, cancel| compare(&request, cancel)).await
    }
}

impl Pages for Answer {
    type Page = StreamSearchResponse;

    fn next_page(&mut self) -> Result<StreamSearchResponse> {
        Ok(StreamSearchResponse { result: Some(self.next_part(&mut Room::chunk())?) })
    }

    fn is_done(&mut self) -> bool {
        self.is_sent()
    }
}

fn answer_one(
    database: &Database,
    collection: &str,
    query: &str,
    options: Option<SearchOptions>,
    cancel: &Cancel,
) -> Result<Answer> {
    if query.trim().is_empty() {
        return Err(Failure::invalid("query is blank: give a text to look for"));
    }
    check_length(format_args!("query"), query)?;
    Searcher::new(database, collection, options)?.answer(query, cancel)
}

/// Whatever is wrong with a batch is found before its first result is sent.
fn check_batch(database: &Database, request: BatchSearchRequest) -> Result<Batch> {
    check_count("queries", request.queries.len())?;
    for (at, query) in request.queries.iter().enumerate() {
        check_length(format_args!("queries[{at}]"), query)?;
    }
    let searcher = Searcher::new(database, &request.collection, request.options)?;
    searcher.check()?;
    Ok(Batch { searcher, queries: request.queries })
}

fn compare(request: &CompareRequest, cancel: &Cancel) -> Result<CompareResponse> {
    check_count("pairs", request.pairs.len())?;
    let metric = metric_from_wire(&request.metric)?;
    let folder = Folder::new(folding_from_wire("folding", request.folding)?);
    let mut comparisons = Vec::with_capacity(request.pairs.len());
    for (at, pair) in request.pairs.iter().enumerate() {
        cancel.check()?;
        let a = fold(&folder, format_args!("pairs[{at}].a"), &pair.a)?;
        let b = fold(&folder, format_args!("pairs[{at}].b"), &pair.b)?;
        let score = metric.compare(&a, &b);
        comparisons.push(Comparison { score: score.score, raw: score.raw });
    }
    Ok(CompareResponse { comparisons })
}

/// One comparison cannot be stopped, and folding can make 18 characters of one, so the limit holds after it too.
fn fold(folder: &Folder, field: fmt::Arguments<'_>, text: &str) -> Result<Vec<char>> {
    check_length(field, text)?;
    let folded = folder.fold(text);
    match folded.len() {
        ..=TEXT_CHARS => Ok(folded),
        chars => Err(Failure::invalid(format!("{field} folds to {chars} characters, and the limit is {TEXT_CHARS}"))),
    }
}

fn check_count(field: &str, count: usize) -> Result<()> {
    if count > BATCH_ITEMS {
        return Err(Failure::invalid(format!("{field} has {count} items, and the limit is {BATCH_ITEMS}")));
    }
    Ok(())
}

fn check_length(field: fmt::Arguments<'_>, text: &str) -> Result<()> {
    // No text has more characters than bytes, so nearly all pass without being counted.
    if text.len() > TEXT_CHARS && text.chars().count() > TEXT_CHARS {
        let (start, chars) = (quoted(text), text.chars().count());
        return Err(Failure::invalid(format!(
            "{field} ({start}) has {chars} characters, and the limit is {TEXT_CHARS}"
        )));
    }
    Ok(())
}
