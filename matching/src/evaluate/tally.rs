//! Sums up where searches put the right record.

use std::time::{Duration, Instant};

use nearish_index::{Matches, Result};

use super::{
    Case, Evaluation,
    separation::{Scored, Separation},
};

const MISSES_KEPT: usize = 20;

/// Where the first right record stands. Each figure is a share of all examples.
#[derive(Clone, Debug, PartialEq)]
pub struct Ranking {
    /// It is first.
    pub top_1: f64,
    /// It is among the hits.
    pub recall_at_k: f64,
    /// The mean of 1 over its rank, or of 0 where it is not among the hits.
    pub mean_reciprocal_rank: f64,
    /// The most frequent inputs whose first hit is wrong.
    pub misses: Vec<Miss>,
}

/// An input whose first hit is wrong.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Miss {
    /// The query.
    pub input: String,
    /// What it should have found, as given.
    pub expected: Vec<String>,
    /// The id and term of the first hit, if there is one.
    pub found: Option<(String, String)>,
    /// How many times it counts.
    pub count: u64,
}

#[derive(Default)]
pub(crate) struct Tally {
    total: u64,
    first: u64,
    listed: u64,
    reciprocal_ranks: f64,
    first_hits: Vec<Scored>,
    misses: Vec<Miss>,
    searches: u32,
    time: Duration,
}

impl Tally {
    pub(super) fn add(&mut self, case: &Case, search: impl FnOnce() -> Result<Matches>) -> Result<()> {
        let clock = Instant::now();
        let matches = search()?;
        self.time += clock.elapsed();
        self.searches += 1;

        let hits = matches.hits().collect::<Result<Vec<_>>>()?;
        let (rank, count) = (hits.iter().position(|hit| case.ids.contains(&*hit.id)), case.count);
        self.total += count;
        self.first_hits.extend(hits.first().map(|hit| Scored { score: hit.score, is_right: rank == Some(0), count }));
        if let Some(rank) = rank {
            self.listed += count;
            self.reciprocal_ranks += count as f64 / (rank + 1) as f64;
        }
        if rank == Some(0) {
            self.first += count;
            return Ok(());
        }
        let place = self.misses.partition_point(|miss| miss.count >= count);
        if place < MISSES_KEPT {
            let found = hits.first().map(|hit| (hit.id.to_string(), hit.text.to_string()));
            self.misses
                .insert(place, Miss { input: case.input.clone(), expected: case.expected.clone(), found, count });
            self.misses.truncate(MISSES_KEPT);
        }
        Ok(())
    }

    pub fn finish(self) -> Evaluation {
        let total = self.total.max(1) as f64;
        let ranking = Ranking {
            top_1: self.first as f64 / total,
            recall_at_k: self.listed as f64 / total,
            mean_reciprocal_rank: self.reciprocal_ranks / total,
            misses: self.misses,
        };
        let separation = Separation::of(self.first_hits, self.total);
        Evaluation { ranking: Some(ranking), separation, mean_time: self.time / self.searches.max(1) }
    }
}
