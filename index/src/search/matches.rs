//! The answer to a query. Texts are read only when they are asked for.

use std::{borrow::Cow, sync::Arc};

use super::{Answer, Explain, Rank, top::Found};
use crate::{Error, Record, Result, part::View, record::RecordView};

const READ_AHEAD: usize = 32;

/// A record, with its term that best matches the query.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Hit<'a> {
    /// The record's id.
    pub id: Cow<'a, str>,
    /// The term, as written.
    pub text: Cow<'a, str>,
    /// The record's preferred term.
    pub label: Cow<'a, str>,
    /// The term's field.
    pub field: Cow<'a, str>,
    /// The term's language.
    pub language: Cow<'a, str>,
    /// The record's weight.
    pub weight: u64,
    /// The similarity, from 0 to 1.
    pub score: f64,
    /// The metric's own figure.
    pub raw: f64,
}

/// Hits, best first: by score, then the term that equals the query as typed, then weight, then preferred terms, then id.
///
/// They are of the collection as it was when the search began, whatever is written later.
pub struct Matches {
    /// Whether the limit cut off hits that are within the asked edits or floor.
    pub more: bool,
    /// Whether these are the hits that comparing the query with every term would give.
    pub exact: bool,
    /// How the search was done.
    pub explain: Explain,
    views: Arc<[View]>,
    found: Vec<Found>,
}

impl Matches {
    pub(super) fn new(views: Arc<[View]>, Answer { found, more, explain }: Answer, exact: bool) -> Self {
        Self { more, exact, explain, views, found }
    }

    /// How many hits there are.
    pub fn len(&self) -> usize {
        self.found.len()
    }

    /// Whether there are none.
    pub fn is_empty(&self) -> bool {
        self.found.is_empty()
    }

    fn found(&self, rank: usize) -> Result<&Found> {
        self.found.get(rank).ok_or_else(|| Error::NotFound(format!("there is no hit {rank} among {}", self.len())))
    }

    /// The hit at this rank, counted from 0.
    pub fn hit(&self, rank: usize) -> Result<Hit<'_>> {
        let found = self.found(rank)?;
        // Hits are mostly read in order, and their cache misses can overlap.
        if rank.is_multiple_of(READ_AHEAD) {
            for next in self.found[rank..self.len().min(rank + READ_AHEAD)].chunk_by(|a, b| a.part == b.part) {
                self.views[next[0].part as usize].part.prefetch(next.iter().map(|found| found.record));
            }
        }
        let part = &self.views[found.part as usize].part;
        let hit = match part.encoded(found.record)? {
            Cow::Borrowed(encoded) => read_hit(encoded, found, Cow::Borrowed),
            Cow::Owned(encoded) => read_hit(&encoded, found, |text| Cow::Owned(text.into())),
        };
        hit.ok_or_else(|| part.malformed())
    }

    /// Every hit, in order.
    pub fn hits(&self) -> impl ExactSizeIterator<Item = Result<Hit<'_>>> {
        (0..self.len()).map(|rank| self.hit(rank))
    }

    /// What put the hit at this rank.
    pub fn rank(&self, rank: usize) -> Result<Rank> {
        Rank::of(self.found(rank)?, &self.views)
    }

    /// The whole record of the hit at this rank.
    pub fn record(&self, rank: usize) -> Result<Record> {
        let found = self.found(rank)?;
        self.views[found.part as usize].part.record(found.record)
    }
}

#[inline]
pub(super) fn read_hit<'from, 'to>(
    encoded: &'from [u8],
    found: &Found,
    keep: impl Fn(&'from str) -> Cow<'to, str>,
) -> Option<Hit<'to>> {
    let record = RecordView::new(encoded)?;
    let (term, label) = (record.term(found.term as usize)?, record.chosen_label.unwrap_or(0));
    Some(Hit {
        id: keep(record.id),
        text: keep(term.text),
        label: keep(if label == found.term as usize { term.text } else { record.term(label)?.text }),
        field: keep(term.field),
        language: keep(term.language),
        weight: record.weight,
        score: found.score.score,
        raw: found.score.raw,
    })
}
