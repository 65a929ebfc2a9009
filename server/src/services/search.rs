//! `SearchService`.

use std::{
    fmt,
    time::{Duration, Instant},
};

use nearish_index::{Cancel, Database, limits::TEXT_CHARS};
use nearish_proto::{
    limits::{BATCH_ITEMS, MESSAGE_BYTES},
    v1::{
        BatchSearchRequest, BatchSearchResponse, CompareRequest, CompareResponse, Generator, SearchOptions,
        SearchRequest, SearchResponse, SearchResult, StreamSearchRequest, StreamSearchResponse,
        search_service_server::SearchService,
    },
};
use tonic::{Code, Request, Response};

use super::{
    Reply, ReplyStream, Services,
    answer::Answer,
    batch::{Batch, InParts},
    compare::compare,
    pages::{Pages, Room},
    searcher::Searcher,
};
use crate::{
    scoring::Scoring,
    status::{Failure, Result, quoted},
    workers::Lane,
};

/// The trip to the pool and back costs several times what most searches by edits do. So such a search is first tried
/// on the runtime's own thread, and starts again on the pool if it takes longer than this.
const QUICK: Duration = Duration::from_micros(300);
const QUICK_EDITS: u32 = 3;
const QUICK_QUERY_BYTES: usize = 256;

#[tonic::async_trait]
impl SearchService for Services {
    async fn search(&self, request: Request<SearchRequest>) -> Reply<SearchResponse> {
        if self.is_likely_quick(request.get_ref()) {
            let cancel = Cancel::at(Instant::now() + QUICK);
            match search_once(&self.database, &self.scoring, request.get_ref(), &cancel) {
                Err(_) if cancel.check().is_err() => {}
                outcome => return Ok(Response::new(outcome?)),
            }
        }
        let scoring = self.scoring.clone();
        self.compute(request, move |database, request, cancel| search_once(database, &scoring, &request, cancel)).await
    }

    type StreamSearchStream = ReplyStream<StreamSearchResponse>;

    async fn stream_search(&self, request: Request<StreamSearchRequest>) -> Reply<Self::StreamSearchStream> {
        let scoring = self.scoring.clone();
        self.paged(Lane::Quick, request, move |database, request, cancel| {
            answer_one(database, &scoring, &request.collection, &request.query, request.options, cancel)
        })
        .await
    }

    type BatchSearchStream = ReplyStream<BatchSearchResponse>;

    async fn batch_search(&self, request: Request<BatchSearchRequest>) -> Reply<Self::BatchSearchStream> {
        let scoring = self.scoring.clone();
        self.batched(request, move |database, request| check_batch(database, &scoring, request)).await
    }

    async fn compare(&self, request: Request<CompareRequest>) -> Reply<CompareResponse> {
        let scoring = self.scoring.clone();
        self.compute(request, move |database, request, cancel| compare(database, &scoring, &request, cancel)).await
    }
}

impl Services {
    /// Whether it asks for a few edits of a short text, from indexes that are there already.
    fn is_likely_quick(&self, SearchRequest { collection, query, options }: &SearchRequest) -> bool {
        options.as_ref().is_some_and(|options| {
            options.max_edits.is_some_and(|edits| edits <= QUICK_EDITS)
                && matches!(&*options.metric, "" | "osa" | "levenshtein" | "damerau")
                && options.generator() == Generator::Unspecified
                && options.rerank.is_empty()
                && !(options.prefix || options.include_spans)
        }) && query.len() <= QUICK_QUERY_BYTES
            && self.database.opened(collection).is_some()
    }
}

fn search_once(
    database: &Database,
    scoring: &Scoring,
    request: &SearchRequest,
    cancel: &Cancel,
) -> Result<SearchResponse> {
    let mut answer =
        answer_one(database, scoring, &request.collection, &request.query, request.options.clone(), cancel)?;
    let mut room = Room::new(MESSAGE_BYTES - answer.overhead_bytes());
    let result = answer.next_part(&mut room)?;
    if result.continues || room.used() > MESSAGE_BYTES {
        return Err(too_many_hits(answer.hits()));
    }
    Ok(SearchResponse { result: Some(result) })
}

pub(crate) fn too_many_hits(hits: usize) -> Failure {
    let message = format!(
        "the {hits} hits pass the limit of {MESSAGE_BYTES} bytes in one reply: lower options.limit, or call StreamSearch"
    );
    Failure::new(Code::OutOfRange, message)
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
    scoring: &Scoring,
    collection: &str,
    query: &str,
    options: Option<SearchOptions>,
    cancel: &Cancel,
) -> Result<Answer> {
    check_query(query)?;
    Searcher::new(database, scoring, collection, options)?.answer(query, cancel)
}

struct SearchBatch {
    searcher: Searcher,
    queries: Vec<String>,
}

impl Batch for SearchBatch {
    type Answer = Answer;
    type Message = BatchSearchResponse;

    fn queries(&self) -> usize {
        self.queries.len()
    }

    fn answer(&self, at: usize, cancel: &Cancel) -> Result<Answer> {
        self.searcher.answer(&self.queries[at], cancel)
    }

    fn message(results: Vec<SearchResult>) -> BatchSearchResponse {
        BatchSearchResponse { results }
    }
}

/// Whatever is wrong with a batch is found before its first result is sent.
fn check_batch(database: &Database, scoring: &Scoring, request: BatchSearchRequest) -> Result<SearchBatch> {
    check_queries(&request.queries)?;
    let searcher = Searcher::new(database, scoring, &request.collection, request.options)?;
    searcher.check()?;
    Ok(SearchBatch { searcher, queries: request.queries })
}

pub(crate) fn check_query(query: &str) -> Result<()> {
    if query.trim().is_empty() {
        return Err(Failure::invalid("query is blank: give a text to look for"));
    }
    check_length(format_args!("query"), query)
}

pub(crate) fn check_queries(queries: &[String]) -> Result<()> {
    check_count("queries", queries.len())?;
    queries.iter().enumerate().try_for_each(|(at, query)| check_length(format_args!("queries[{at}]"), query))
}

pub(super) fn check_count(field: &str, count: usize) -> Result<()> {
    if count > BATCH_ITEMS {
        return Err(Failure::invalid(format!("{field} has {count} items, and the limit is {BATCH_ITEMS}")));
    }
    Ok(())
}

pub(super) fn check_length(field: fmt::Arguments<'_>, text: &str) -> Result<()> {
    // No text has more characters than bytes, so nearly all pass without being counted.
    if text.len() > TEXT_CHARS && text.chars().count() > TEXT_CHARS {
        let (start, chars) = (quoted(text), text.chars().count());
        return Err(Failure::invalid(format!(
            "{field} ({start}) has {chars} characters, and the limit is {TEXT_CHARS}"
        )));
    }
    Ok(())
}
