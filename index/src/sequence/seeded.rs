//! The fast and the sensitive mode: seeds, anchors, and extension with gaps.

use std::cmp::Reverse;

use nearish_similarity::sequence::{Extender, Scheme, Seeding};

use super::{Found, Scope, seeds};
use crate::{Result, derived::Code};

/// It bounds the time of a query that is all repeats, in rows of extension.
const MOST_WORK: usize = 1 << 28;

/// The search for one strand of a query.
pub(super) struct Seeded<'a, L> {
    pub scope: &'a Scope<'a>,
    pub scheme: &'a Scheme,
    pub seeding: &'a Seeding,
    pub query: &'a [L],
    pub floor: i64,
    /// How many the collection has.
    pub letters: u64,
    pub most_repeats: Option<u32>,
}

impl<L: Code> Seeded<'_, L> {
    pub fn run(&self) -> Result<Found> {
        let (mut anchors, capped) = seeds::anchors(self)?;
        let mut found = Found { hits: Vec::new(), capped };
        if anchors.is_empty() {
            return Ok(found);
        }
        anchors
            .sort_unstable_by_key(|&(subject, anchor)| (subject, Reverse(anchor.score), anchor.subject, anchor.query));
        let mut extender = Extender::new(self.scope.level, self.scheme, self.seeding, self.query, self.floor);
        let reach = self.scheme.reach(self.query);
        for anchors in anchors.chunk_by(|a, b| a.0 == b.0) {
            let subject = anchors[0].0;
            let sequences = self.scope.sequences(subject);
            let bounds = sequences.bounds(subject.record)?;
            for &(_, anchor) in anchors {
                if extender.work() > MOST_WORK {
                    found.capped = true;
                } else if extender.admits(anchor) {
                    self.scope.cancel.check()?;
                    let (start, end) = (anchor.subject.saturating_sub(reach), bounds.len().min(anchor.subject + reach));
                    extender.extend(anchor, sequences.codes(bounds.start + start..bounds.start + end)?, start);
                }
            }
            found.hits.extend(extender.finish_subject().into_iter().map(|aligned| (subject, aligned)));
        }
        Ok(found)
    }
}
