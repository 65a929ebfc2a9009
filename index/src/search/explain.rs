//! How a search was done.

use std::time::{Duration, Instant};

use super::Generator;

/// What the planner chose, and how much each stage kept.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Explain {
    /// The generator that ran; of several, the first.
    pub generator: Generator,
    /// Why it was chosen.
    pub reason: &'static str,
    /// How many keys there were to search.
    pub keys: u64,
    /// How many of those were scored.
    pub candidates: u64,
    /// How many of those reached the score to beat.
    pub scored_over_floor: u64,
    /// How many bytes of rows the n-gram filter read.
    pub filter_bytes: u64,
    /// The stages, in order, if [`Search::explain`](super::Search::explain) was set.
    pub stages: Vec<Stage>,
}

/// One step of a search.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Stage {
    /// `search`, `rerank`, or the name of a shortlist.
    pub name: &'static str,
    /// Its generator, unless it scored the records of earlier stages.
    pub generator: Option<Generator>,
    /// How many texts it scored.
    pub scored: u64,
    /// How many records it kept.
    pub kept: u64,
    /// How long it took, with any index that it had to build.
    pub elapsed: Duration,
}

impl Explain {
    /// Adds a stage, if its start was timed.
    pub(super) fn note(&mut self, name: &'static str, started: Option<Instant>, scored: u64, kept: usize) {
        let generator = self.stages.is_empty().then_some(self.generator);
        self.stages.extend(started.map(|started| Stage {
            name,
            generator,
            scored,
            kept: kept as u64,
            elapsed: started.elapsed(),
        }));
    }

    pub(super) fn absorb(&mut self, later: Self) {
        if self.reason.is_empty() {
            (self.generator, self.reason, self.keys) = (later.generator, later.reason, later.keys);
        }
        self.candidates += later.candidates;
        self.filter_bytes += later.filter_bytes;
        self.scored_over_floor += later.scored_over_floor;
        self.stages.extend(later.stages);
    }
}
