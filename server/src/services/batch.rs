//! Answers a batch on all the pool's threads, in order.
//!
//! The queries are dealt out in slices, a few for each thread at a time. A slice is sized from the cost of those before
//! it, to be worth a trip to the pool and yet so short that other callers' searches soon get their turn. Once
//! its queries prove slow, a batch moves to the bulk lane.

use std::{
    collections::VecDeque,
    ops::Range,
    sync::Arc,
    time::{Duration, Instant},
};

use futures_util::{StreamExt, TryStreamExt, stream};
use nearish_index::{Cancel, Database};
use nearish_proto::limits::CHUNK_BYTES;
use tonic::Request;

use super::{Reply, ReplyStream, Services, pages::Room};
use crate::{
    call::cancel_of,
    status::Result,
    workers::{Job, Lane, Workers},
};

const SLICE_TIME: Duration = Duration::from_millis(2);

/// Half a message, so that a slice with more hits than foreseen still fits one.
const SLICE_BYTES: usize = CHUNK_BYTES / 2;

/// Enough that the threads stay busy while the oldest slice is awaited and sent.
const SLICES_PER_THREAD: usize = 4;

/// Queries that were checked, with their options.
pub(super) trait Batch: Send + Sync + 'static {
    type Answer: InParts;
    type Message: Send + 'static;

    /// How many there are.
    fn queries(&self) -> usize;

    fn answer(&self, at: usize, cancel: &Cancel) -> Result<Self::Answer>;

    fn message(results: Vec<<Self::Answer as InParts>::Part>) -> Self::Message;
}

/// One query's hits, which may take several messages.
pub(crate) trait InParts: Send + 'static {
    type Part;

    /// As many of the unsent hits as there is room for.
    fn next_part(&mut self, room: &mut Room) -> Result<Self::Part>;

    fn is_sent(&self) -> bool;
}

impl Services {
    /// Streams the answers to the batch that `check` gives. Work is dealt out only as the stream is read, so a slow
    /// reader holds no thread and little memory.
    pub(super) async fn batched<Q: Send + 'static, B: Batch>(
        &self,
        request: Request<Q>,
        check: impl FnOnce(&Database, Q) -> Result<B> + Send + 'static,
    ) -> Reply<ReplyStream<B::Message>> {
        let (cancel, workers) = (cancel_of(&request), self.workers.clone());
        let checked = self.compute(request, |database, request, _| check(database, request).map(Arc::new)).await?;
        Ok(checked.map(|batch| {
            let dealer = Dealer { batch, workers, cancel, dealt: 0, slice_len: 1, lane: None, jobs: VecDeque::new() };
            stream::try_unfold(dealer, Dealer::next_message).err_into().boxed()
        }))
    }
}

struct Dealer<B: Batch> {
    batch: Arc<B>,
    workers: Arc<Workers>,
    cancel: Cancel,
    /// How many queries were given to a slice.
    dealt: usize,
    slice_len: usize,
    /// Unknown until a slice is done.
    lane: Option<Lane>,
    /// In the order of their queries.
    jobs: VecDeque<Job<Progress<B>>>,
}

impl<B: Batch> Dealer<B> {
    async fn next_message(mut self) -> Result<Option<(B::Message, Self)>> {
        self.deal();
        let Some(oldest) = self.jobs.pop_front() else { return Ok(None) };
        let Progress { message, rest, cost } = oldest.await?;
        self.slice_len = cost.affordable_queries();
        self.lane = Some(Lane::after(cost.time.div_f64(cost.queries.max(1) as f64)));
        if let Some(rest) = rest {
            self.jobs.push_front(self.queue(rest));
        }
        Ok(Some((message, self)))
    }

    fn deal(&mut self) {
        let (threads, queries) = (self.workers.threads(), self.batch.queries());
        let slices = if self.lane.is_some() { threads * SLICES_PER_THREAD } else { threads };
        while self.dealt < queries && self.jobs.len() < slices {
            // Slices shrink towards the end, so that all threads finish together.
            let end = self.dealt + self.slice_len.min((queries - self.dealt).div_ceil(threads));
            let slice = Slice { batch: self.batch.clone(), unasked: self.dealt..end, unsent: None };
            self.jobs.push_back(self.queue(slice));
            self.dealt = end;
        }
    }

    fn queue(&self, slice: Slice<B>) -> Job<Progress<B>> {
        self.workers.compute_in(self.lane.unwrap_or(Lane::Quick), &self.cancel, |cancel| slice.run(cancel))
    }
}

/// Neighbouring queries, for one thread.
struct Slice<B: Batch> {
    batch: Arc<B>,
    unasked: Range<usize>,
    /// An answer that did not fit the last message.
    unsent: Option<B::Answer>,
}

/// One message of a slice, and the rest of the slice if that did not hold it all.
struct Progress<B: Batch> {
    message: B::Message,
    rest: Option<Slice<B>>,
    cost: Cost,
}

impl<B: Batch> Slice<B> {
    fn run(mut self, cancel: &Cancel) -> Result<Progress<B>> {
        let (started, mut room) = (Instant::now(), Room::chunk());
        let mut results = Vec::with_capacity(self.unasked.len());
        while let Some(mut answer) = self.next_answer(cancel)? {
            results.push(answer.next_part(&mut room)?);
            self.unsent = (!answer.is_sent()).then_some(answer);
            if self.unsent.is_some() || room.is_full() {
                break;
            }
        }
        let cost = Cost { queries: results.len(), time: started.elapsed(), bytes: room.used() };
        let rest = (self.unsent.is_some() || !self.unasked.is_empty()).then_some(self);
        Ok(Progress { message: B::message(results), rest, cost })
    }

    fn next_answer(&mut self, cancel: &Cancel) -> Result<Option<B::Answer>> {
        if self.unsent.is_some() {
            return Ok(self.unsent.take());
        }
        self.unasked.next().map(|at| self.batch.answer(at, cancel)).transpose()
    }
}

/// What some queries took.
struct Cost {
    queries: usize,
    time: Duration,
    bytes: usize,
}

impl Cost {
    /// How many queries like these make a slice. It grows by steps, since a few cheap queries say little of the next.
    fn affordable_queries(&self) -> usize {
        let by_time = SLICE_TIME.div_duration_f64(self.time);
        let by_bytes = SLICE_BYTES as f64 / self.bytes as f64;
        ((self.queries as f64 * by_time.min(by_bytes).min(4.0)) as usize).max(1)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_slice_is_sized_by_time_and_by_bytes() {
        let affordable = |time, bytes| Cost { queries: 100, time, bytes }.affordable_queries();
        assert_eq!(affordable(SLICE_TIME * 2, 1), 50);
        assert_eq!(affordable(SLICE_TIME / 2, 1), 200);
        assert_eq!(affordable(SLICE_TIME / 2, SLICE_BYTES * 2), 50);
        assert_eq!(affordable(SLICE_TIME * 1000, 1), 1);
        assert_eq!(affordable(Duration::ZERO, 0), 400);
    }
}
