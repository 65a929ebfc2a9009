//! Searches, singly and in batches.

use std::{mem, vec};

use futures_util::{Stream, StreamExt, TryStreamExt, stream};
use nearish_proto::v1::{BatchSearchRequest, BatchSearchResponse, StreamSearchRequest};
use tokio_util::task::AbortOnDropHandle;
use tonic::Streaming;

use crate::{Collection, Error, Hit, Replies, Result, SearchOptions, SearchResult, chunks::chunks};

/// With two requests open, the server starts on the next while the last answers of this one are read.
const OPEN_REQUESTS: usize = 2;

impl Collection {
    /// Finds the records that best match a query, however many there are.
    pub async fn search(&self, query: impl Into<String>, options: &SearchOptions) -> Result<SearchResult> {
        let request = StreamSearchRequest {
            collection: self.name.clone(),
            query: query.into(),
            options: Some(options.0.clone()),
        };
        let mut messages = self.client.search_service().stream_search(self.client.request(request)).await?.into_inner();
        let mut parts = Parts::default();
        let mut result = None;
        // Reading to the end takes in the call's status, and spares the connection a reset.
        while let Some(message) = messages.message().await? {
            result = message.result.and_then(|part| parts.join(part));
        }
        result.ok_or_else(|| Error::incomplete_reply("the end of the result"))
    }

    /// Answers any number of queries, on all of the server's threads. Each comes back with its result, in order.
    /// A blank query has no hits.
    pub fn search_batch<'a>(
        &self,
        queries: impl IntoIterator<Item = impl Into<String> + 'a, IntoIter: Send + 'a>,
        options: &SearchOptions,
    ) -> Replies<'a, (String, SearchResult)> {
        self.search_stream(stream::iter(queries.into_iter().map(Into::into)), options)
    }

    /// As [`search_batch`](Self::search_batch), for queries that are still to come. Each is answered without waiting
    /// for later ones.
    pub fn search_stream<'a>(
        &self,
        queries: impl Stream<Item = String> + Send + 'a,
        options: &SearchOptions,
    ) -> Replies<'a, (String, SearchResult)> {
        let (collection, options) = (self.clone(), options.clone());
        let batches = chunks(queries, String::len)
            // Spawned, so that a request goes out even while only the one before it is being read.
            .map(move |queries| tokio::spawn(Batch::send(collection.clone(), queries, options.clone())))
            .map(AbortOnDropHandle::new)
            .buffered(OPEN_REQUESTS)
            .map(|sent| sent?);
        Replies::new(batches.map_ok(Batch::into_stream).try_flatten())
    }
}

/// One request's queries, and the stream of their results.
struct Batch {
    queries: vec::IntoIter<String>,
    messages: Streaming<BatchSearchResponse>,
    received: vec::IntoIter<SearchResult>,
}

impl Batch {
    async fn send(collection: Collection, queries: Vec<String>, options: SearchOptions) -> Result<Self> {
        let Collection { client, name, .. } = collection;
        let request = BatchSearchRequest { collection: name, queries: queries.clone(), options: Some(options.0) };
        let messages = client.search_service().batch_search(client.request(request)).await?.into_inner();
        Ok(Self { queries: queries.into_iter(), messages, received: vec::IntoIter::default() })
    }

    fn into_stream(self) -> impl Stream<Item = Result<(String, SearchResult)>> {
        // Boxed, so that each step moves a pointer and not the whole decoder.
        stream::try_unfold(Box::new(self), |mut batch| async move {
            match (batch.next_result().await?, batch.queries.next()) {
                (Some(result), Some(query)) => Ok(Some(((query, result), batch))),
                (None, None) => Ok(None),
                _ => Err(Error::incomplete_reply("one result for each query")),
            }
        })
    }

    async fn next_result(&mut self) -> Result<Option<SearchResult>> {
        let mut parts = Parts::default();
        loop {
            if let Some(result) = self.received.find_map(|part| parts.join(part)) {
                return Ok(Some(result));
            }
            let Some(message) = self.messages.message().await? else { return Ok(None) };
            self.received = message.results.into_iter();
        }
    }
}

/// The hits of a result whose last part is still to come.
#[derive(Default)]
struct Parts(Vec<Hit>);

impl Parts {
    /// Takes in a part, and gives the whole result if that was the last.
    fn join(&mut self, mut part: SearchResult) -> Option<SearchResult> {
        if part.continues || !self.0.is_empty() {
            self.0.append(&mut part.hits);
            if part.continues {
                return None;
            }
            part.hits = mem::take(&mut self.0);
        }
        Some(part)
    }
}
