//! Searches in process.

use std::{hint::black_box, path::PathBuf, sync::Arc};

use anyhow::Result;
use bench_harness::{Hit, Timed, Workload};
use nearish_index::{Cancel, Collection, Database, Generator, Matches, Search};
use serde::{Deserialize, Serialize};

use crate::COLLECTION;

#[derive(Deserialize)]
pub struct Task {
    data: PathBuf,
    search: bench_harness::Search,
    /// Whether to score every key, and use no index.
    #[serde(default)]
    scan: bool,
    pub workload: Workload,
}

pub struct Searcher {
    pub collection: Arc<Collection>,
    search: Search,
    cancel: Cancel,
    _open: Database,
}

impl Searcher {
    pub fn open(task: &Task) -> Result<Self> {
        let database = Database::open(&task.data)?;
        let mut search = Search::new(nearish_similarity::metric(&task.search.metric)?);
        search.limit = task.search.limit;
        search.min_score = task.search.min_score;
        search.max_edits = task.search.max_edits;
        search.generator = if task.scan { Generator::Scan } else { Generator::Auto };
        Ok(Self { collection: database.collection(COLLECTION)?, search, cancel: Cancel::default(), _open: database })
    }

    /// Reads each hit's id and score too, since [`Matches`] would leave that for later.
    pub fn answer(&self, query: &str) -> Result<Matches> {
        let matches = self.collection.search(query, &self.search, &self.cancel)?;
        for hit in matches.hits() {
            let hit = hit?;
            black_box((hit.id.as_bytes().last().copied(), hit.score));
        }
        Ok(matches)
    }

    pub fn describe(&self, matches: Matches) -> Result<Vec<Hit>> {
        let counts_edits = self.search.max_edits.is_some();
        let describe = |hit: nearish_index::Hit<'_>| (hit.id.into(), if counts_edits { hit.raw } else { hit.score });
        matches.hits().map(|hit| Ok(describe(hit?))).collect()
    }
}

#[derive(Serialize)]
pub struct Outcome {
    #[serde(flatten)]
    timed: Timed,
    filter_bytes: u64,
}

pub fn time(task: &Task) -> Result<Outcome> {
    let searcher = Searcher::open(task)?;
    if !task.scan {
        task.workload.warm_up(|query| searcher.answer(query))?;
    }
    let mut filter_bytes = 0;
    let timed = task.workload.time(
        |query| searcher.answer(query).inspect(|matches| filter_bytes += matches.explain.filter_bytes),
        |matches| searcher.describe(matches),
    )?;
    Ok(Outcome { timed, filter_bytes })
}
