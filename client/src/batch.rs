//! Sends any number of queries as requests, and pairs each with its whole result.

use std::vec;

use futures_util::{Stream, StreamExt, TryStreamExt, stream};
use tokio_util::task::AbortOnDropHandle;
use tonic::Streaming;

use crate::{Error, Replies, Result, chunks::chunks};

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

/// `send` makes one request of some of the queries.
pub(crate) fn answer_all<'a, Q: Clone + Send + 'static, R: Response, F>(
    queries: impl Stream<Item = Q> + Send + 'a,
    size: fn(&Q) -> usize,
    send: impl Fn(Vec<Q>) -> F + Send + 'a,
) -> Replies<'a, (Q, R::Part)>
where
    F: Future<Output = Result<Streaming<R>>> + Send + 'static,
{
    let batches = chunks(queries, size)
        // Spawned, so that a request goes out even while only the one before it is being read.
        .map(move |queries| tokio::spawn(Batch::open(send(queries.clone()), queries)))
        .map(AbortOnDropHandle::new)
        .buffered(OPEN_REQUESTS)
        .map(|sent| sent?);
    Replies::new(batches.map_ok(Batch::into_stream).try_flatten())
}

/// One request's queries, and the stream of their results.
struct Batch<Q, R: Response> {
    queries: vec::IntoIter<Q>,
    messages: Streaming<R>,
    received: vec::IntoIter<R::Part>,
}

impl<Q, R: Response> Batch<Q, R> {
    async fn open(call: impl Future<Output = Result<Streaming<R>>>, queries: Vec<Q>) -> Result<Self> {
        Ok(Self { queries: queries.into_iter(), messages: call.await?, received: vec::IntoIter::default() })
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
            let Some(message) = self.messages.message().await? else { return Ok(None) };
            self.received = message.into_parts().into_iter();
        }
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
