//! Sends any number of queries as requests, and pairs each with its whole result.

use std::{sync::Arc, vec};

use futures_util::{FutureExt, Stream, StreamExt, TryStreamExt, future::BoxFuture, stream};
use tokio_util::task::AbortOnDropHandle;
use tonic::Streaming;

use crate::{Client, Error, Replies, Result, chunks::chunks, retry::Attempts};

/// With two requests open, the server starts on the next while the last answers of this one are read.
const OPEN_REQUESTS: usize = 2;

/// A message that answers the next queries of a request.
pub(crate) trait Response: Send + 'static {
    type Part: Part;

    fn into_parts(self) -> Vec<Self::Part>;
}

/// A query's result, or some of its hits.
pub(crate) trait Part: Send + 'static {
    type Hit: Send;

    fn continues(&self) -> bool;

    fn hits(&mut self) -> &mut Vec<Self::Hit>;
}

/// Makes one request of some of the queries, through the client that it is given.
type Ask<Q, R> = Arc<dyn Fn(Client, Vec<Q>) -> BoxFuture<'static, Result<Streaming<R>>> + Send + Sync>;

/// `ask` makes one request of some of the queries. If that fails midway, it is asked again for the unanswered ones.
pub(crate) fn answer_all<'a, Q: Clone + Send + 'static, R: Response, F>(
    client: Client,
    queries: impl Stream<Item = Q> + Send + 'a,
    size: fn(&Q) -> usize,
    ask: impl Fn(Client, Vec<Q>) -> F + Send + Sync + 'static,
) -> Replies<'a, (Q, R::Part)>
where
    F: Future<Output = Result<Streaming<R>>> + Send + 'static,
{
    let ask: Ask<Q, R> = Arc::new(move |client, queries| ask(client, queries).boxed());
    let batches = chunks(queries, size)
        // Spawned, so that a request goes out even while only the one before it is being read.
        .map(move |queries| tokio::spawn(Batch::open(client.clone(), ask.clone(), queries)))
        .map(AbortOnDropHandle::new)
        .buffered(OPEN_REQUESTS)
        .err_into::<Error>();
    Replies::new(batches.map_ok(Batch::into_stream).try_flatten())
}

/// One request's unanswered queries, and the stream of their results.
struct Batch<Q, R: Response> {
    ask: Ask<Q, R>,
    attempts: Attempts,
    queries: vec::IntoIter<Q>,
    messages: Result<Streaming<R>>,
    received: vec::IntoIter<R::Part>,
}

impl<Q: Clone, R: Response> Batch<Q, R> {
    async fn open(client: Client, ask: Ask<Q, R>, queries: Vec<Q>) -> Self {
        let attempts = Attempts::start(client);
        let messages = ask(attempts.client(), queries.clone()).await;
        Self { ask, attempts, queries: queries.into_iter(), messages, received: vec::IntoIter::default() }
    }

    fn into_stream(self) -> impl Stream<Item = Result<(Q, R::Part)>> {
        // Boxed, so that each step moves a pointer and not the whole decoder.
        stream::try_unfold(Box::new(self), |mut batch| async move {
            match (batch.next_result().await?, batch.queries.next()) {
                (Some(result), Some(query)) => Ok(Some(((query, result), batch))),
                (None, None) => Ok(None),
                _ => Err(Error::incomplete_reply("one result for each query")),
            }
        })
    }

    async fn next_result(&mut self) -> Result<Option<R::Part>> {
        let mut earlier = Vec::new();
        loop {
            if let Some(result) = self.received.find_map(|part| join(&mut earlier, part)) {
                return Ok(Some(result));
            }
            match self.next_message().await {
                Ok(Some(message)) => self.received = message.into_parts().into_iter(),
                Ok(None) => return Ok(None),
                Err(error) => {
                    if !self.attempts.go_on_after(&error).await {
                        return Err(error);
                    }
                    earlier.clear();
                    let asked = (self.ask)(self.attempts.client(), self.queries.as_slice().to_vec());
                    self.messages = asked.await;
                }
            }
        }
    }

    async fn next_message(&mut self) -> Result<Option<R>> {
        Ok(self.messages.as_mut().map_err(|error| error.clone())?.message().await?)
    }
}

/// Adds a part's hits to those of the parts before it, and gives the whole result if it was the last.
pub(crate) fn join<P: Part>(earlier: &mut Vec<P::Hit>, mut part: P) -> Option<P> {
    if part.continues() || !earlier.is_empty() {
        earlier.append(part.hits());
        if part.continues() {
            return None;
        }
        *part.hits() = std::mem::take(earlier);
    }
    Some(part)
}
