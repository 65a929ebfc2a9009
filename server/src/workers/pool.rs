//! A fixed number of threads that take jobs first come, first served.
//!
//! An idle thread sleeps and does not spin, since the runtime that feeds it needs the same cores.

use std::{
    collections::VecDeque,
    io,
    num::NonZeroUsize,
    sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError},
    thread,
};

type Task = Box<dyn FnOnce() + Send>;

/// Once it is dropped, its threads finish the queue and end.
pub(super) struct Pool {
    shared: Arc<Shared>,
    threads: usize,
}

#[derive(Default)]
struct Shared {
    queue: Mutex<Queue>,
    wake: Condvar,
}

#[derive(Default)]
struct Queue {
    tasks: VecDeque<Task>,
    sleepers: usize,
    closed: bool,
}

impl Pool {
    pub(super) fn start(threads: NonZeroUsize) -> io::Result<Self> {
        let pool = Self { shared: Arc::default(), threads: threads.get() };
        for number in 0..pool.threads {
            let shared = pool.shared.clone();
            thread::Builder::new().name(format!("search-{number}")).spawn(move || {
                while let Some(task) = shared.next_task() {
                    task();
                }
            })?;
        }
        Ok(pool)
    }

    pub(super) fn threads(&self) -> usize {
        self.threads
    }

    pub(super) fn submit(&self, task: Task) {
        let mut queue = self.shared.lock();
        queue.tasks.push_back(task);
        let has_sleepers = queue.sleepers > 0;
        drop(queue);
        // Waking is a system call even when nobody sleeps.
        if has_sleepers {
            self.shared.wake.notify_one();
        }
    }
}

impl Drop for Pool {
    fn drop(&mut self) {
        self.shared.lock().closed = true;
        self.shared.wake.notify_all();
    }
}

impl Shared {
    fn lock(&self) -> MutexGuard<'_, Queue> {
        self.queue.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn next_task(&self) -> Option<Task> {
        let mut queue = self.lock();
        while queue.tasks.is_empty() && !queue.closed {
            queue.sleepers += 1;
            queue = self.wake.wait(queue).unwrap_or_else(PoisonError::into_inner);
            queue.sleepers -= 1;
        }
        queue.tasks.pop_front()
    }
}
