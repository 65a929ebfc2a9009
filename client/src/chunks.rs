//! Cuts a stream of items into the contents of requests.

use futures_util::{FutureExt, Stream, StreamExt, stream};
use nearish_proto::limits::CHUNK_BYTES;
use tokio::task::coop::unconstrained;

/// What an item is taken to cost beyond its own bytes. This also keeps a chunk of empty items within the batch limit.
const ITEM_OVERHEAD_BYTES: usize = 16;

/// Gathers items until a chunk is full or none is ready, so a slow source is answered as it goes.
///
/// An empty source gives one empty chunk, so that the server still checks the rest of the request.
pub(crate) fn chunks<T>(items: impl Stream<Item = T>, size: fn(&T) -> usize) -> impl Stream<Item = Vec<T>> {
    stream::unfold((Box::pin(items.fuse()), true), move |(mut items, is_first)| async move {
        let (mut chunk, mut bytes) = (Vec::new(), 0);
        let mut next = items.next().await;
        while let Some(item) = next {
            bytes += size(&item) + ITEM_OVERHEAD_BYTES;
            chunk.push(item);
            // Under Tokio's task budget, a full channel would seem empty after 128 items.
            next = if bytes < CHUNK_BYTES { unconstrained(items.next()).now_or_never().flatten() } else { None };
        }
        (is_first || !chunk.is_empty()).then_some((chunk, (items, false)))
    })
}

#[cfg(test)]
mod tests {
    use nearish_proto::limits::BATCH_ITEMS;

    use super::*;

    async fn chunk_lengths(items: Vec<String>) -> Vec<usize> {
        chunks(stream::iter(items), String::len).map(|chunk| chunk.len()).collect().await
    }

    #[tokio::test]
    async fn chunks_are_bounded_in_bytes_and_in_items() {
        assert_eq!(chunk_lengths(vec!["x".repeat(CHUNK_BYTES / 2); 5]).await, [2, 2, 1]);
        let lengths = chunk_lengths(vec![String::new(); 2 * BATCH_ITEMS]).await;
        assert_eq!(lengths.iter().sum::<usize>(), 2 * BATCH_ITEMS);
        assert!(lengths.iter().all(|length| (1..=BATCH_ITEMS).contains(length)));
    }

    #[tokio::test]
    async fn an_empty_source_gives_one_empty_chunk() {
        assert_eq!(chunk_lengths(Vec::new()).await, [0]);
    }

    #[tokio::test]
    async fn a_chunk_does_not_wait_to_be_filled() {
        let items = stream::iter(["a".to_owned(), "b".to_owned()]).chain(stream::pending());
        assert_eq!(chunks(items, String::len).boxed().next().await.unwrap(), ["a", "b"]);
    }
}
