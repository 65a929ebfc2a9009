//! Searches, singly and in batches.

use futures_util::{Stream, stream};
use nearish_proto::v1::{BatchSearchRequest, BatchSearchResponse, StreamSearchRequest};

use crate::{
    Client, Collection, Error, Hit, Replies, Result, SearchOptions, SearchResult,
    batch::{Part, Response, answer_all, join},
};

impl Collection {
    /// Finds the records that best match a query, however many there are.
    pub async fn search(&self, query: impl Into<String>, options: &SearchOptions) -> Result<SearchResult> {
        let request = &StreamSearchRequest {
            collection: self.name.clone(),
            query: query.into(),
            options: Some(options.0.clone()),
        };
        let attempt = |client: Client| async move {
            let mut messages =
                client.search_service().stream_search(client.request(request.clone())).await?.into_inner();
            let (mut earlier, mut result) = (Vec::new(), None);
            // Reading to the end takes in the call's status, and spares the connection a reset.
            while let Some(message) = messages.message().await? {
                result = message.result.and_then(|part| join(&mut earlier, part));
            }
            result.ok_or_else(|| Error::incomplete_reply("the end of the result"))
        };
        self.client.repeating(attempt).await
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
        let (name, options) = (self.name.clone(), options.clone());
        answer_all(self.client.clone(), queries, String::len, move |client, queries| {
            let request = BatchSearchRequest { collection: name.clone(), queries, options: Some(options.0.clone()) };
            async move { Ok(client.search_service().batch_search(client.request(request)).await?.into_inner()) }
        })
    }
}

impl Response for BatchSearchResponse {
    type Part = SearchResult;

    fn into_parts(self) -> Vec<SearchResult> {
        self.results
    }
}

impl Part for SearchResult {
    type Hit = Hit;

    fn continues(&self) -> bool {
        self.continues
    }

    fn hits(&mut self) -> &mut Vec<Hit> {
        &mut self.hits
    }
}
