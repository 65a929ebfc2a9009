//! Keeps the best records, each with its best term. The outcome does not depend on the order in which they are offered.

use std::{cmp::Ordering, collections::HashSet};

use nearish_similarity::Score;

use super::SLACK;

/// A term that may be a hit.
#[derive(Clone, Copy)]
pub(super) struct Found {
    pub score: Score,
    /// Whether the term equals the query as typed.
    pub as_typed: bool,
    pub weight: u64,
    pub preferred: bool,
    pub part: u32,
    pub record: u32,
    pub term: u32,
}

/// With its record's id, which may be left empty if there is only one part: there, records are in order of id.
type Ranked<'a> = (Found, &'a [u8]);

/// Best first.
#[inline]
fn order((a, a_id): &Ranked<'_>, (b, b_id): &Ranked<'_>) -> Ordering {
    let merit = |found: &Found| (found.as_typed, found.weight, found.preferred);
    (b.score.score.total_cmp(&a.score.score))
        .then_with(|| merit(b).cmp(&merit(a)))
        .then_with(|| if a.part == b.part { (a.record, a.term).cmp(&(b.record, b.term)) } else { a_id.cmp(b_id) })
}

pub(super) struct Top<'a> {
    limit: usize,
    /// Whether a record can be offered twice.
    has_synonyms: bool,
    kept: Vec<Ranked<'a>>,
    /// The last of the top, once the limit is known to cut something.
    last: Option<Ranked<'a>>,
    floor: f64,
}

impl<'a> Top<'a> {
    pub fn new(limit: Option<usize>, floor: f64, has_synonyms: bool) -> Self {
        Self { limit: limit.unwrap_or(usize::MAX), has_synonyms, kept: Vec::new(), last: None, floor }
    }

    /// No lower score can be a hit.
    #[inline]
    pub fn floor(&self) -> f64 {
        self.floor
    }

    /// Gives `false` if neither this term nor any that sorts after it can be a hit.
    #[inline]
    pub fn offer(&mut self, found: Found, id: &'a [u8]) -> bool {
        if self.last.as_ref().is_some_and(|last| order(&(found, id), last).is_ge()) {
            return false;
        }
        self.kept.push((found, id));
        if self.kept.len() / 2 > self.limit {
            self.trim();
        }
        true
    }

    /// Raises the floor, if enough was offered to pay for a sort.
    #[inline]
    pub fn settle(&mut self) {
        if self.kept.len().saturating_sub(self.limit) > self.limit / 8 {
            self.trim();
        }
    }

    fn trim(&mut self) {
        self.kept.sort_unstable_by(order);
        if self.has_synonyms {
            let mut seen = HashSet::with_capacity(self.kept.len());
            self.kept.retain(|(found, _)| seen.insert(u64::from(found.part) << 32 | u64::from(found.record)));
        }
        if self.kept.len() > self.limit || self.last.is_some() {
            self.kept.truncate(self.limit);
            self.last = self.kept.last().copied();
            self.floor = self.last.map_or(self.floor, |(last, _)| self.floor.max(last.score.score - SLACK));
        }
    }

    /// The hits in order, and whether the limit cut any.
    pub fn finish(mut self) -> (Vec<Found>, bool) {
        self.trim();
        (self.kept.into_iter().map(|(found, _)| found).collect(), self.last.is_some())
    }
}
