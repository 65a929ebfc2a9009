//! What a replica remembers of its last moments: what came of each entry, and how the shard stood after it.
//!
//! A search names one place in the log for all shards, so each must still have that place when the search arrives.

use std::{collections::BTreeMap, sync::Arc, time::Duration};

use nearish_index::{
    Result,
    replica::{OtherShards, Version},
};
use nearish_proto::cluster::{GetOutcomeResponse, Standpoint};
use tokio::time::Instant;

const KEPT_FOR: Duration = Duration::from_secs(60);

/// The version before a load serves until the slowest shard has that load too.
const LAST_KEPT_FOR: Duration = Duration::from_mins(15);

const OUTCOMES: usize = 1 << 16;

/// Each may have its own copy of a segment's deletes.
const VERSIONS: usize = 512;

/// Counts are kept for so many places in the log, and for so many tokens at each.
const COUNTED_STANDPOINTS: usize = 4;
const COUNTED_TOKENS: usize = 2 << 20;

#[derive(Default)]
pub(super) struct Recent {
    outcomes: BTreeMap<u64, (Result<GetOutcomeResponse>, Instant)>,
    /// Each with the time of its last use.
    versions: BTreeMap<u64, (Version, Instant)>,
    counts: Vec<(Standpoint, Arc<OtherShards>)>,
    /// The bytes of the large entries since the last snapshot.
    pub sizes: BTreeMap<u64, u64>,
}

impl Recent {
    pub fn note_outcome(&mut self, sequence: u64, outcome: Result<GetOutcomeResponse>) {
        self.outcomes.insert(sequence, (outcome, Instant::now()));
        if self.outcomes.len() > OUTCOMES {
            self.outcomes.pop_first();
        }
    }

    pub fn outcome(&self, sequence: u64) -> Option<Result<GetOutcomeResponse>> {
        self.outcomes.get(&sequence).map(|(outcome, _)| outcome.clone())
    }

    pub fn keep(&mut self, version: Version) {
        self.versions.insert(version.sequence(), (version, Instant::now()));
        if self.versions.len() > VERSIONS
            && let Some((&least_wanted, _)) = self.versions.iter().min_by_key(|(_, (_, used))| *used)
        {
            self.versions.remove(&least_wanted);
        }
    }

    pub fn version(&mut self, sequence: u64) -> Option<Version> {
        let (version, used) = self.versions.get_mut(&sequence)?;
        *used = Instant::now();
        Some(version.clone())
    }

    pub fn others(&mut self, standpoint: &Standpoint, new: impl FnOnce() -> OtherShards) -> Arc<OtherShards> {
        let known = self.counts.extract_if(.., |(known, _)| known == standpoint).next().map(|(_, others)| others);
        let others = known.filter(|others| others.tokens() < COUNTED_TOKENS).unwrap_or_else(|| Arc::new(new()));
        self.counts.insert(0, (standpoint.clone(), others.clone()));
        self.counts.truncate(COUNTED_STANDPOINTS);
        others
    }

    pub fn expire(&mut self) {
        self.outcomes.retain(|_, (_, noted)| noted.elapsed() < KEPT_FOR);
        let last = self.versions.last_key_value().map(|(&sequence, _)| sequence);
        self.versions.retain(|&at, (_, used)| used.elapsed() < if Some(at) == last { LAST_KEPT_FOR } else { KEPT_FOR });
    }
}
