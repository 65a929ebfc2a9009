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
    drop(workers.compute(&Cancel::default(), move |_| Ok(gate.recv().map(|()| flag.store(true, Ordering::SeqCst)))));
    assert!(workers.drain().now_or_never().is_none());
    release.send(()).unwrap();
    workers.drain().await;
    assert!(done.load(Ordering::SeqCst));
}

fn shared(limits: Limits) -> Workers {
    let workers = workers(1);
    workers.share(limits).unwrap();
    workers
}

/// Keeps a core busy until it is stopped.
fn endless(cancel: &Cancel) -> Result<()> {
    loop {
        cancel.check()?;
    }
}

#[tokio::test]
async fn long_jobs_make_way_and_those_past_the_limit_are_shed() {
    let workers = shared(Limits { long_jobs: 2, ..Limits::default() });
    let cancels = [(); 4].map(|()| Cancel::default());
    let [first, second, third, fourth] = cancels.each_ref().map(|cancel| workers.compute(cancel, endless));
    assert_eq!(workers.compute(&Cancel::default(), |_| Ok(7)).await.unwrap(), 7);
    assert_eq!([code(third.await), code(fourth.await)], [Code::ResourceExhausted; 2]);
    cancels.iter().for_each(Cancel::cancel);
    assert_eq!([code(first.await), code(second.await)], [Code::Cancelled; 2]);
}

#[tokio::test]
async fn a_full_lane_refuses_until_the_unwanted_are_swept_out() {
    let workers = shared(Limits { queue: 1, ..Limits::default() });
    let ((release, gate), (begin, begun)) = (mpsc::channel::<()>(), oneshot::channel());
    let holder = workers.compute_in(Lane::Bulk, &Cancel::default(), move |_| Ok((begin.send(()), gate.recv())));
    begun.await.unwrap();
    let cancel = Cancel::default();
    let queued = workers.compute_in(Lane::Bulk, &cancel, |_| Ok(()));
    assert_eq!(code(workers.compute_in(Lane::Bulk, &cancel, |_| Ok(())).await), Code::ResourceExhausted);
    assert!(workers.compute(&cancel, |_| Ok(())).await.is_ok(), "the other lane is free");

    cancel.cancel();
    assert_eq!(code(queued.await), Code::Cancelled);
    assert_eq!(workers.waiting(Lane::Bulk), 0);
    drop(release);
    assert!(holder.await.is_ok());
}

#[tokio::test]
async fn one_long_comparison_stops_with_its_call() {
    let (workers, damerau) = (workers(1), nearish_similarity::metric("damerau").unwrap());
    let job = workers.compute(&Cancel::default(), move |cancel| {
        cancel.cancel();
        Ok(damerau.compare(&['a'; 2000], &['b'; 2000]))
    });
    assert_eq!(code(job.await), Code::Cancelled);
}
