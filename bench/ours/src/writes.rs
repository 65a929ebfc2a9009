//! Searches at a steady pace, first alone and then beside durable writes.

use std::{
    path::PathBuf,
    sync::atomic::{AtomicUsize, Ordering},
    thread,
    time::{Duration, Instant},
};

use anyhow::Result;
use bench_harness::{Hit, lines};
use nearish_index::{Operation, Record};
use serde::{Deserialize, Serialize};

use crate::searcher::{self, Searcher};

/// Each write waits for the disk, so the rate needs several at once.
const WRITERS: usize = 16;

/// No term of a corpus has a tab, so this tells the written records from the loaded ones.
const WRITTEN: &str = "written\t";

#[derive(Deserialize)]
pub struct Task {
    #[serde(flatten)]
    searching: searcher::Task,
    new_terms: PathBuf,
    /// Of searches, and of writes.
    rate: f64,
    quiet_searches: usize,
    writes: usize,
}

#[derive(Serialize)]
pub struct Outcome {
    quiet_seconds: Vec<f64>,
    busy_seconds: Vec<f64>,
    writes_a_second: f64,
    merges: usize,
    /// Among the loaded records, after the last write.
    hits: Vec<Vec<Hit>>,
}

pub fn time(task: &Task) -> Result<Outcome> {
    let workload = &task.searching.workload;
    let (searcher, queries, mut terms) =
        (Searcher::open(&task.searching)?, workload.queries()?, lines(&task.new_terms)?);
    terms.truncate(task.writes);
    workload.warm_up(|query| searcher.answer(query))?;
    let (quiet_seconds, _) = search_steadily(&searcher, queries.iter().take(task.quiet_searches), task.rate)?;

    let (next, started) = (AtomicUsize::new(0), Instant::now());
    // A disk that cannot keep up must not keep the run going.
    let end = started + Duration::from_secs_f64(terms.len() as f64 / task.rate + 1.0);
    let write = || {
        let mut done = 0;
        while let place = next.fetch_add(1, Ordering::Relaxed)
            && let Some(term) = terms.get(place).filter(|_| Instant::now() < end)
        {
            wait_for_turn(started, place, task.rate);
            let record = Record::new(format!("{WRITTEN}{place}"), [term]);
            searcher.collection.write(vec![Operation::Put(record)], None)?;
            done += 1;
        }
        anyhow::Ok(done)
    };
    let ((busy_seconds, merges), written) = thread::scope(|scope| {
        let writers: Vec<_> = (0..WRITERS).map(|_| scope.spawn(write)).collect();
        let busy = search_steadily(&searcher, queries.iter().take(terms.len()), task.rate)?;
        let written = writers.into_iter().map(|writer| writer.join().expect("a write panicked"));
        anyhow::Ok((busy, written.sum::<Result<usize>>()?))
    })?;
    let writes_a_second = written as f64 / started.elapsed().as_secs_f64();

    let loaded_hits = |query: &String| {
        let mut hits = searcher.describe(searcher.answer(query)?)?;
        hits.retain(|(id, _)| !id.starts_with(WRITTEN));
        Ok(hits)
    };
    let hits = queries.iter().take(workload.sample).map(loaded_hits).collect::<Result<_>>()?;
    Ok(Outcome { quiet_seconds, busy_seconds, writes_a_second, merges, hits })
}

/// Gives the time of each search, and how often the number of segments fell meanwhile.
fn search_steadily<'a>(
    searcher: &Searcher,
    queries: impl Iterator<Item = &'a String>,
    rate: f64,
) -> Result<(Vec<f64>, usize)> {
    let (mut seconds, mut segments, mut merges) = (Vec::new(), 0, 0);
    let started = Instant::now();
    for (place, query) in queries.enumerate() {
        wait_for_turn(started, place, rate);
        let asked = Instant::now();
        searcher.answer(query)?;
        seconds.push(asked.elapsed().as_secs_f64());
        let now = searcher.collection.info()?.segments;
        merges += usize::from(now < segments);
        segments = now;
    }
    Ok((seconds, merges))
}

fn wait_for_turn(started: Instant, place: usize, rate: f64) {
    thread::sleep(Duration::from_secs_f64(place as f64 / rate).saturating_sub(started.elapsed()));
}
