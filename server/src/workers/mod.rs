//! The threads that do the work, so that the async runtime only moves bytes.

mod pool;
#[cfg(test)]
mod tests;
mod thread;
mod watcher;

use std::{
    io,
    num::NonZeroUsize,
    panic::{AssertUnwindSafe, catch_unwind},
    pin::Pin,
    sync::{Arc, OnceLock},
    task::{Context, Poll},
    time::{Duration, Instant},
};

use futures_util::FutureExt;
use nearish_index::Cancel;
use nearish_similarity::interruptible;
use tokio::sync::{Semaphore, oneshot};
use tokio_util::task::TaskTracker;
use tonic::Code;

use self::pool::{Pool, Task};
use crate::{
    Limits,
    admission::Limit,
    status::{Failure, Result},
};

/// How many jobs may wait on the disk at once. Writes that wait together share one fsync.
const DISK_JOBS: usize = 256;

/// Where a job waits for a core.
#[derive(Clone, Copy)]
pub(crate) enum Lane {
    /// For work that may well be short. If it proves long, it makes way for the jobs behind it.
    Quick,
    /// For work that is known to be long. Each job keeps its thread to its end.
    Bulk,
}

impl Lane {
    /// For work like some that took this long.
    pub(crate) fn after(time: Duration) -> Self {
        if time < 2 * watcher::QUICK { Self::Quick } else { Self::Bulk }
    }
}

/// Fixed pools for work that keeps a core busy, and threads on demand for work that waits on the disk.
pub(crate) struct Workers {
    threads: NonZeroUsize,
    quick: Pool,
    sharing: OnceLock<Sharing>,
    disk_slots: Arc<Semaphore>,
    jobs: TaskTracker,
}

/// What many clients need. A lone one has a single pool for both lanes, and no limits.
struct Sharing {
    bulk: Pool,
    limits: Limits,
}

impl Workers {
    pub(crate) fn start(threads: NonZeroUsize) -> io::Result<Self> {
        let (quick, disk_slots) = (Pool::start("search", threads)?, Arc::new(Semaphore::new(DISK_JOBS)));
        Ok(Self { threads, quick, sharing: OnceLock::new(), disk_slots, jobs: TaskTracker::new() })
    }

    /// From now on, long work is kept out of the way of short work, and the queues are bounded.
    pub(crate) fn share(&self, limits: Limits) -> io::Result<()> {
        let bulk = Pool::start("bulk", self.threads)?;
        watcher::watch(&bulk, None)?;
        watcher::watch(&self.quick, Some(limits.long_jobs))?;
        self.sharing.get_or_init(|| Sharing { bulk, limits });
        Ok(())
    }

    pub(crate) fn threads(&self) -> usize {
        self.threads.get()
    }

    /// How many jobs wait for a thread.
    pub(crate) fn waiting(&self, lane: Lane) -> usize {
        self.pool(lane).waiting()
    }

    /// How many jobs have a thread, in either lane.
    pub(crate) fn running(&self) -> usize {
        self.quick.running() + self.sharing.get().map_or(0, |sharing| sharing.bulk.running())
    }

    /// Queues work in the quick lane.
    pub(crate) fn compute<T: Send + 'static>(
        &self,
        cancel: &Cancel,
        work: impl FnOnce(&Cancel) -> Result<T> + Send + 'static,
    ) -> Job<T> {
        self.compute_in(Lane::Quick, cancel, work)
    }

    /// Queues work at once. It is skipped if the call is over by its turn.
    pub(crate) fn compute_in<T: Send + 'static>(
        &self,
        lane: Lane,
        cancel: &Cancel,
        work: impl FnOnce(&Cancel) -> Result<T> + Send + 'static,
    ) -> Job<T> {
        let (run, job) = self.prepare(cancel, |cancel| {
            let asked = cancel.clone();
            interruptible(move || asked.check().is_err(), || work(cancel))
                .unwrap_or_else(|| Err(cancel.check().err().unwrap_or(nearish_index::Error::Cancelled).into()))
        });
        let task = Task { cancel: cancel.clone(), queued: Instant::now(), run: Box::new(run) };
        let most_queued = self.sharing.get().map_or(usize::MAX, |sharing| sharing.limits.queue);
        if self.pool(lane).submit(task, most_queued) { job } else { Job::failed(Limit::Queue.refuse(most_queued)) }
    }

    /// Runs work that may wait on the disk, on a thread of its own. Once begun, it goes on even if its caller leaves.
    pub(crate) async fn block<T: Send + 'static>(
        &self,
        cancel: &Cancel,
        work: impl FnOnce(&Cancel) -> Result<T> + Send + 'static,
    ) -> Result<T> {
        let slot = self.disk_slots.clone().acquire_owned().await.map_err(|_| stopping())?;
        let (run, job) = self.prepare(cancel, work);
        tokio::task::spawn_blocking(move || {
            run();
            drop(slot);
        });
        job.await
    }

    /// Waits for all work that was begun or queued.
    pub(crate) async fn drain(&self) {
        self.disk_slots.close();
        self.jobs.close();
        self.jobs.wait().await;
    }

    fn pool(&self, lane: Lane) -> &Pool {
        match (lane, self.sharing.get()) {
            (Lane::Bulk, Some(sharing)) => &sharing.bulk,
            _ => &self.quick,
        }
    }

    fn prepare<T: Send + 'static, W: FnOnce(&Cancel) -> Result<T> + Send + 'static>(
        &self,
        cancel: &Cancel,
        work: W,
    ) -> (impl FnOnce() + Send + use<T, W>, Job<T>) {
        let (sender, receiver) = oneshot::channel();
        let (cancel, tracked) = (cancel.clone(), self.jobs.token());
        let long_jobs = self.sharing.get().map_or(0, |sharing| sharing.limits.long_jobs);
        let run = move || {
            let outcome = catch_unwind(AssertUnwindSafe(|| {
                cancel.check()?;
                work(&cancel)
            }));
            let outcome = match outcome {
                Ok(Err(_)) if cancel.was_shed() && !sender.is_closed() => Err(Limit::LongJobs.refuse(long_jobs)),
                Ok(outcome) => outcome,
                Err(_) => Err(Failure::of_panic()),
            };
            // If the caller is gone, nobody is left to tell.
            drop(sender.send(outcome));
            drop(tracked);
        };
        (run, Job(receiver))
    }
}

/// The outcome of work that is queued or running.
pub(crate) struct Job<T>(oneshot::Receiver<Result<T>>);

impl<T> Job<T> {
    fn failed(failure: Failure) -> Self {
        let (sender, receiver) = oneshot::channel();
        drop(sender.send(Err(failure)));
        Self(receiver)
    }
}

impl<T> Future for Job<T> {
    type Output = Result<T>;

    fn poll(mut self: Pin<&mut Self>, context: &mut Context<'_>) -> Poll<Result<T>> {
        self.0.poll_unpin(context).map(|outcome| outcome.unwrap_or_else(|_| Err(stopping())))
    }
}

fn stopping() -> Failure {
    Failure::new(Code::Unavailable, "the server is stopping")
}
