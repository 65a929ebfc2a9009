//! A fixed number of places, each with a thread that takes jobs first come, first served.
//!
//! An idle thread sleeps and does not spin, since the runtime that feeds it needs the same cores.

use std::{
    collections::VecDeque,
    io,
    num::NonZeroUsize,
    sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError},
    thread,
    time::{Duration, Instant},
};

use nearish_index::Cancel;

use super::thread::Thread;

pub(super) struct Task {
    pub cancel: Cancel,
    pub queued: Instant,
    pub run: Box<dyn FnOnce() + Send>,
}

/// Once it is dropped, its threads finish the queue and end.
pub(super) struct Pool(pub Arc<Shared>);

#[derive(Default)]
pub(super) struct Shared {
    pub name: &'static str,
    state: Mutex<State>,
    wake: Condvar,
    wake_watcher: Condvar,
}

#[derive(Default)]
pub(super) struct State {
    pub tasks: VecDeque<Task>,
    pub places: Vec<Place>,
    /// The jobs that gave their places up, and still run.
    pub long_jobs: usize,
    sleepers: usize,
    watcher_sleeps: bool,
    closed: bool,
}

#[derive(Default)]
pub(super) struct Place {
    /// How many threads have had it. One that finds another number here has lost it.
    holders: u64,
    pub job: Option<Running>,
}

pub(super) struct Running {
    pub cancel: Cancel,
    pub thread: Arc<Thread>,
    pub started: Instant,
    /// The thread's time on a core when the watcher first asked.
    pub cpu_mark: Option<Duration>,
}

impl Pool {
    pub(super) fn start(name: &'static str, threads: NonZeroUsize) -> io::Result<Self> {
        let pool = Self(Arc::new(Shared { name, ..Shared::default() }));
        let mut state = pool.0.lock();
        state.places.resize_with(threads.get(), Place::default);
        (0..threads.get()).try_for_each(|place| pool.0.fill(&mut state, place))?;
        drop(state);
        Ok(pool)
    }

    /// Gives false, and drops the task, if `most_queued` wait already.
    pub(super) fn submit(&self, task: Task, most_queued: usize) -> bool {
        let mut state = self.0.lock();
        if state.waiting() >= most_queued {
            return false;
        }
        state.tasks.push_back(task);
        let (has_sleepers, needs_watcher) = (state.sleepers > 0, state.watcher_sleeps && state.waiting() > 0);
        state.watcher_sleeps &= !needs_watcher;
        drop(state);
        // Waking is a system call even when nobody sleeps.
        if has_sleepers {
            self.0.wake.notify_one();
        }
        if needs_watcher {
            self.0.wake_watcher.notify_one();
        }
        true
    }

    pub(super) fn waiting(&self) -> usize {
        self.0.lock().waiting()
    }

    pub(super) fn running(&self) -> usize {
        let state = self.0.lock();
        state.long_jobs + state.places.iter().filter(|place| place.job.is_some()).count()
    }
}

impl Drop for Pool {
    fn drop(&mut self) {
        self.0.lock().closed = true;
        self.0.wake.notify_all();
        self.0.wake_watcher.notify_all();
    }
}

impl State {
    /// The tasks that no idle thread is about to take.
    pub(super) fn waiting(&self) -> usize {
        self.tasks.len().saturating_sub(self.sleepers)
    }
}

impl Shared {
    fn lock(&self) -> MutexGuard<'_, State> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Gives a place to a new thread. Any that had it ends with its job.
    pub(super) fn fill(self: &Arc<Self>, state: &mut State, place: usize) -> io::Result<()> {
        let (shared, holder) = (self.clone(), state.places[place].holders + 1);
        thread::Builder::new().name(format!("{}-{place}", self.name)).spawn(move || {
            let thread = Arc::new(Thread::current());
            while let Some(run) = shared.next_task(place, holder, &thread) {
                run();
            }
        })?;
        state.places[place] = Place { holders: holder, job: None };
        Ok(())
    }

    /// Sleeps until a task has to wait, or the pool is dropped.
    pub(super) fn when_tasks_wait(&self) -> Option<MutexGuard<'_, State>> {
        let mut state = self.lock();
        while state.waiting() == 0 && !state.closed {
            state.watcher_sleeps = true;
            state = self.wake_watcher.wait(state).unwrap_or_else(PoisonError::into_inner);
        }
        (!state.closed).then_some(state)
    }

    fn next_task(&self, place: usize, holder: u64, thread: &Arc<Thread>) -> Option<Box<dyn FnOnce() + Send>> {
        let mut state = self.lock();
        if state.places[place].holders != holder {
            state.long_jobs -= 1;
            return None;
        }
        state.places[place].job = None;
        while state.tasks.is_empty() && !state.closed {
            state.sleepers += 1;
            state = self.wake.wait(state).unwrap_or_else(PoisonError::into_inner);
            state.sleepers -= 1;
        }
        let Task { cancel, run, .. } = state.tasks.pop_front()?;
        state.places[place].job =
            Some(Running { cancel, thread: thread.clone(), started: Instant::now(), cpu_mark: None });
        Some(run)
    }
}
