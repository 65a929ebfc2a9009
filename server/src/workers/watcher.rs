//! Keeps a pool's queue moving. It is awake only while tasks wait.
//!
//! A job's length is not known until it has run. So one that keeps others waiting gives its place to a new thread, and
//! goes on beside the pool as a long job, at a low priority. It is not paused, since it may hold a lock.

use std::{
    io, mem,
    sync::Arc,
    thread,
    time::{Duration, Instant},
};

use super::pool::{Pool, Running, Shared, State, Task};

const TICK: Duration = Duration::from_millis(2);

/// How long a job may keep others from its place. A slice of a batch aims at less.
pub(super) const QUICK: Duration = Duration::from_millis(5);

/// With no room for another long job, the queue waits this long before such jobs are stopped.
const PATIENCE: Duration = Duration::from_secs(1);

const SWEEP_INTERVAL: Duration = Duration::from_millis(100);

/// With no `most_long_jobs`, each job keeps its place to its end.
pub(super) fn watch(pool: &Pool, most_long_jobs: Option<usize>) -> io::Result<()> {
    let pool = pool.0.clone();
    let tick = if most_long_jobs.is_some() { TICK } else { SWEEP_INTERVAL };
    let watcher = thread::Builder::new().name(format!("{}-watch", pool.name)).spawn(move || {
        let mut swept = Instant::now();
        while let Some(mut state) = pool.when_tasks_wait() {
            if let Some(most) = most_long_jobs {
                make_way(&pool, &mut state, most);
            }
            let mut unwanted = Vec::new();
            if swept.elapsed() >= SWEEP_INTERVAL {
                (unwanted, swept) = (take_unwanted(&mut state), Instant::now());
            }
            drop(state);
            // Each only tells its caller, and lets go of its request.
            unwanted.into_iter().for_each(|task| (task.run)());
            thread::sleep(tick);
        }
    });
    watcher.map(drop)
}

fn make_way(pool: &Arc<Shared>, state: &mut State, most_long_jobs: usize) {
    let is_urgent = state.tasks.front().is_some_and(|oldest| oldest.queued.elapsed() >= PATIENCE);
    let mut wanted = state.waiting();
    for place in 0..state.places.len() {
        let Some(job) = state.places[place].job.as_mut().filter(|job| job.started.elapsed() >= QUICK) else { continue };
        let (is_long, thread, cancel) = (has_worked_long(job), job.thread.clone(), job.cancel.clone());
        if wanted > 0 && state.long_jobs < most_long_jobs && pool.fill(state, place).is_ok() {
            thread.lower_priority();
            state.long_jobs += 1;
            wanted -= 1;
        } else if wanted > 0 && is_urgent && is_long {
            cancel.shed();
        }
    }
}

/// On a busy machine even a quick job can be slow by the clock, and must not be stopped for it.
fn has_worked_long(job: &mut Running) -> bool {
    job.thread.cpu_time().is_none_or(|now| now.saturating_sub(*job.cpu_mark.get_or_insert(now)) >= QUICK)
}

fn take_unwanted(state: &mut State) -> Vec<Task> {
    let (unwanted, wanted): (Vec<_>, _) =
        mem::take(&mut state.tasks).into_iter().partition(|task| task.cancel.check().is_err());
    state.tasks = wanted.into();
    unwanted
}
