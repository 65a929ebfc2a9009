//! One thread beside two, on the same queries.

use std::{
    sync::atomic::{AtomicUsize, Ordering},
    thread,
    time::Instant,
};

use anyhow::Result;
use bench_harness::Hit;
use serde::Serialize;

use crate::searcher::{Searcher, Task};

/// Threads take this many queries at a time, so that they end together and seldom meet at the counter.
const SHARE: usize = 16;

#[derive(Serialize)]
pub struct Outcome {
    one_thread_seconds: f64,
    two_threads_seconds: f64,
    /// As the two threads found them.
    hits: Vec<Vec<Hit>>,
}

pub fn time(task: &Task) -> Result<Outcome> {
    let (searcher, queries) = (Searcher::open(task)?, task.workload.queries()?);
    task.workload.warm_up(|query| searcher.answer(query))?;
    let (two_threads_seconds, hits) = answer_all(&searcher, &queries, task.workload.sample, 2)?;
    let (one_thread_seconds, _) = answer_all(&searcher, &queries, task.workload.sample, 1)?;
    Ok(Outcome { one_thread_seconds, two_threads_seconds, hits })
}

fn answer_all(searcher: &Searcher, queries: &[String], sample: usize, threads: usize) -> Result<(f64, Vec<Vec<Hit>>)> {
    let next = AtomicUsize::new(0);
    let work = || {
        let mut kept = Vec::new();
        loop {
            let first = next.fetch_add(SHARE, Ordering::Relaxed);
            if first >= queries.len() {
                return anyhow::Ok(kept);
            }
            for (place, query) in (first..).zip(&queries[first..]).take(SHARE) {
                let matches = searcher.answer(query)?;
                kept.extend((place < sample).then_some((place, matches)));
            }
        }
    };
    let started = Instant::now();
    let shares = thread::scope(|scope| {
        let workers: Vec<_> = (0..threads).map(|_| scope.spawn(work)).collect();
        workers.into_iter().map(|worker| worker.join().expect("a search panicked")).collect::<Result<Vec<_>>>()
    })?;
    let seconds = started.elapsed().as_secs_f64();
    let mut kept: Vec<_> = shares.into_iter().flatten().collect();
    kept.sort_by_key(|&(place, _)| place);
    Ok((seconds, kept.into_iter().map(|(_, matches)| searcher.describe(matches)).collect::<Result<_>>()?))
}
