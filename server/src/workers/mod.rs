//! The threads that do the work, so that the async runtime only moves bytes.

mod pool;

use std::{
    io,
    num::NonZeroUsize,
    panic::{AssertUnwindSafe, catch_unwind},
    pin::Pin,
    sync::Arc,
    task::{Context, Poll},
};

use futures_util::FutureExt;
use nearish_index::Cancel;
use tokio::sync::{Semaphore, oneshot};
use tokio_util::task::TaskTracker;
use tonic::Code;

use self::pool::Pool;
use crate::status::{Failure, Result};

/// How many jobs may wait on the disk at once. Writes that wait together share one fsync.
const DISK_JOBS: usize = 256;

/// A fixed pool for work that keeps a core busy, and threads on demand for work that waits on the disk.
pub(crate) struct Workers {
    pool: Pool,
    disk_slots: Arc<Semaphore>,
    jobs: TaskTracker,
}

impl Workers {
    pub(crate) fn start(threads: NonZeroUsize) -> io::Result<Self> {
        let disk_slots = Arc::new(Semaphore::new(DISK_JOBS));
        Ok(Self { pool: Pool::start(threads)?, disk_slots, jobs: TaskTracker::new() })
    }

    pub(crate) fn threads(&self) -> usize {
        self.pool.threads()
    }

    /// Queues work on the pool at once. It is skipped if the call is over by its turn.
    pub(crate) fn compute<T: Send + 'static>(
        &self,
        cancel: &Cancel,
        work: impl FnOnce(&Cancel) -> Result<T> + Send + 'static,
    ) -> Job<T> {
        let (run, job) = self.prepare(cancel, work);
        self.pool.submit(Box::new(run));
        job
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

    fn prepare<T: Send + 'static, W: FnOnce(&Cancel) -> Result<T> + Send + 'static>(
        &self,
        cancel: &Cancel,
        work: W,
    ) -> (impl FnOnce() + Send + use<T, W>, Job<T>) {
        let (sender, receiver) = oneshot::channel();
        let (cancel, tracked) = (cancel.clone(), self.jobs.token());
        let run = move || {
            let outcome = catch_unwind(AssertUnwindSafe(|| {
                cancel.check()?;
                work(&cancel)
            }));
            let panicked = |_| Err(Failure::new(Code::Internal, "a fault in the server failed this call; see its log"));
            // If the caller is gone, nobody is left to tell.
            drop(sender.send(outcome.unwrap_or_else(panicked)));
            drop(tracked);
        };
        (run, Job(receiver))
    }
}

/// The outcome of work that is queued or running.
pub(crate) struct Job<T>(oneshot::Receiver<Result<T>>);

impl<T> Future for Job<T> {
    type Output = Result<T>;

    fn poll(mut self: Pin<&mut Self>, context: &mut Context<'_>) -> Poll<Result<T>> {
        self.0.poll_unpin(context).map(|outcome| outcome.unwrap_or_else(|_| Err(stopping())))
    }
}

fn stopping() -> Failure {
    Failure::new(Code::Unavailable, "the server is stopping")
}

#[cfg(test)]
mod tests {
    use std::sync::{
        Barrier,
        atomic::{AtomicBool, Ordering},
        mpsc,
    };

    use tonic::Status;

    use super::*;

    fn workers(threads: usize) -> Workers {
        Workers::start(NonZeroUsize::new(threads).unwrap()).unwrap()
    }

    fn code<T: std::fmt::Debug>(outcome: Result<T>) -> Code {
        Status::from(outcome.unwrap_err()).code()
    }

    #[tokio::test]
    async fn a_panic_fails_one_job_and_spares_its_thread() {
        let (workers, cancel) = (workers(1), Cancel::default());
        assert_eq!(code::<()>(workers.compute(&cancel, |_| panic!("on purpose")).await), Code::Internal);
        assert_eq!(workers.compute(&cancel, |_| Ok(7)).await.unwrap(), 7);
    }

    #[tokio::test]
    async fn a_job_whose_call_ended_in_the_queue_never_runs() {
        let (workers, cancel) = (workers(1), Cancel::default());
        let (release, gate) = mpsc::channel();
        let blocker = workers.compute(&Cancel::default(), move |_| Ok(gate.recv()));
        let queued = workers.compute(&cancel, |_| Ok("ran"));
        cancel.cancel();
        release.send(()).unwrap();
        assert!(blocker.await.is_ok());
        assert_eq!(code(queued.await), Code::Cancelled);
    }

    #[tokio::test]
    async fn all_threads_work_at_once() {
        let (workers, barrier) = (workers(3), Arc::new(Barrier::new(3)));
        let jobs = [(); 3].map(|()| {
            let barrier = barrier.clone();
            workers.compute(&Cancel::default(), move |_| Ok(barrier.wait().is_leader()))
        });
        let leaders = futures_util::future::try_join_all(jobs).await.unwrap();
        assert_eq!(leaders.into_iter().filter(|&is_leader| is_leader).count(), 1);
    }

    #[tokio::test]
    async fn draining_waits_for_work_whose_caller_left() {
        let (workers, done) = (workers(1), Arc::new(AtomicBool::new(false)));
        let ((release, gate), flag) = (mpsc::channel(), done.clone());
        drop(
            workers.compute(&Cancel::default(), move |_| Ok(gate.recv().map(|()| flag.store(true, Ordering::SeqCst)))),
        );
        assert!(workers.drain().now_or_never().is_none());
        release.send(()).unwrap();
        workers.drain().await;
        assert!(done.load(Ordering::SeqCst));
    }
}
