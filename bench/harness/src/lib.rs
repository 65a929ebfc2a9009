//! The clock that Nearish and the Rust peers share. A program reads one task as JSON, and prints one result.

use std::{
    fs,
    hint::black_box,
    io,
    path::{Path, PathBuf},
    time::{Duration, Instant},
};

use anyhow::{Context, Result};
use serde::{Deserialize, Serialize, de::DeserializeOwned};

const FEWEST_WARM_UPS: f64 = 100.0;

/// A term and its score. Under `max_edits`, the score is the number of edits.
pub type Hit = (String, f64);

/// What counts as a hit.
#[derive(Deserialize)]
pub struct Search {
    pub metric: String,
    pub max_edits: Option<u32>,
    pub min_score: Option<f64>,
    pub limit: Option<usize>,
}

/// Which queries to answer, and for how long.
#[derive(Deserialize)]
pub struct Workload {
    queries: PathBuf,
    /// Other queries, which are answered before the clock starts.
    warm_up: PathBuf,
    warm_up_seconds: f64,
    seconds: f64,
    /// How many queries are answered even if the time is up.
    at_least: usize,
    /// For how many of the first queries the hits are reported.
    pub sample: usize,
}

/// What one side did with a workload.
#[derive(Serialize)]
pub struct Timed {
    /// For each query that was answered, in order.
    pub seconds: Vec<f64>,
    pub hits: Vec<Vec<Hit>>,
}

impl Workload {
    pub fn queries(&self) -> Result<Vec<String>> {
        lines(&self.queries)
    }

    pub fn warm_up_queries(&self) -> Result<Vec<String>> {
        lines(&self.warm_up)
    }

    pub fn warm_up<T>(&self, mut search: impl FnMut(&str) -> Result<T>) -> Result<()> {
        let mut left = self.warm_up_seconds;
        for query in self.warm_up_queries()? {
            if left <= 0.0 {
                break;
            }
            let started = Instant::now();
            search(&query)?;
            // A query that builds an index or reads a cold file must not use up the time.
            left -= started.elapsed().as_secs_f64().min(self.warm_up_seconds / FEWEST_WARM_UPS);
        }
        Ok(())
    }

    /// Times `search` on each query once. `describe` reads the sample's answers after the clock has stopped.
    pub fn time<T>(
        &self,
        mut search: impl FnMut(&str) -> Result<T>,
        describe: impl FnMut(T) -> Result<Vec<Hit>>,
    ) -> Result<Timed> {
        let queries = self.queries()?;
        let (mut seconds, mut kept) = (Vec::with_capacity(queries.len()), Vec::with_capacity(self.sample));
        let mut last = Instant::now();
        let end = last + Duration::from_secs_f64(self.seconds);
        for query in &queries {
            if last >= end && seconds.len() >= self.at_least {
                break;
            }
            let answer = black_box(search(query)?);
            if kept.len() < self.sample {
                kept.push(answer);
            } else {
                drop(answer);
            }
            let now = Instant::now();
            seconds.push((now - last).as_secs_f64());
            last = now;
        }
        Ok(Timed { seconds, hits: kept.into_iter().map(describe).collect::<Result<_>>()? })
    }

    pub fn warm_up_and_time<T>(
        &self,
        mut search: impl FnMut(&str) -> Result<T>,
        describe: impl FnMut(T) -> Result<Vec<Hit>>,
    ) -> Result<Timed> {
        self.warm_up(&mut search)?;
        self.time(search, describe)
    }
}

pub fn text(path: &Path) -> Result<String> {
    fs::read_to_string(path).with_context(|| format!("cannot read {}", path.display()))
}

pub fn lines(path: &Path) -> Result<Vec<String>> {
    Ok(text(path)?.lines().map(String::from).collect())
}

pub fn read_task<T: DeserializeOwned>() -> Result<T> {
    serde_json::from_reader(io::stdin().lock()).context("standard input must hold a task; bench/run writes them")
}

pub fn print(result: impl Serialize) -> Result<()> {
    println!("{}", serde_json::to_string(&result)?);
    Ok(())
}
