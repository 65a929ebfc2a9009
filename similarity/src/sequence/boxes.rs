//! The alignments that were found in one subject, by where they are.

use std::{cmp::Reverse, collections::BTreeMap};

use super::{Aligned, Anchor, Column};

/// An alignment of repeats may have slipped by one unit, so a few anchors beside its path get their turn too. One with
/// this share of equal letters leaves little to gain.
const RIVALS: u8 = 6;
const SURE_IDENTITY: f64 = 0.9;

/// Leaves out each alignment that mostly repeats a better one.
pub(super) fn separate(mut alignments: Vec<Aligned>) -> Vec<Aligned> {
    if alignments.len() < 2 {
        return alignments;
    }
    alignments.sort_by_key(|aligned| (Reverse(aligned.score), aligned.subject.start, aligned.query.start));
    let mut kept = Boxes::default();
    for aligned in alignments {
        if !kept.near(aligned.subject.start, aligned.subject.end).any(|better| aligned.repeats(&better.aligned)) {
            kept.add(aligned);
        }
    }
    kept.into_alignments()
}

struct Boxed {
    aligned: Aligned,
    /// Where each stretch without gaps starts, in the query and in the subject.
    stretches: Vec<(usize, usize)>,
    /// How many more anchors beside its path are to be extended.
    rivals: u8,
}

impl Boxed {
    fn holds(&self, anchor: Anchor) -> bool {
        let Aligned { query, subject, .. } = &self.aligned;
        (query.start..=query.end).contains(&anchor.query) && (subject.start..=subject.end).contains(&anchor.subject)
    }

    fn passes_through(&self, anchor: Anchor) -> bool {
        let begun = self.stretches.partition_point(|&(place, _)| place <= anchor.query);
        self.stretches[..begun].last().is_some_and(|&(place, at)| at + anchor.query == anchor.subject + place)
    }
}

#[derive(Default)]
pub(super) struct Boxes {
    by_start: BTreeMap<(usize, usize), Boxed>,
    longest: usize,
}

impl Boxes {
    pub fn add(&mut self, aligned: Aligned) {
        let rivals = if aligned.cigar.identity() < SURE_IDENTITY { RIVALS } else { 0 };
        let (mut place, mut at) = (aligned.query.start, aligned.subject.start);
        let mut stretches = vec![(place, at)];
        for (column, count) in aligned.cigar.runs() {
            place += if column == Column::Deletion { 0 } else { count };
            at += if column == Column::Insertion { 0 } else { count };
            stretches.extend(column.is_gap().then_some((place, at)));
        }
        self.longest = self.longest.max(aligned.subject.len());
        self.by_start.insert((aligned.subject.start, self.by_start.len()), Boxed { aligned, stretches, rivals });
    }

    /// Whether an anchor could lead to something new. One that is within an alignment's box uses up a rival's turn.
    pub fn admit(&mut self, anchor: Anchor) -> bool {
        let (mut around, at) = (Vec::new(), anchor.subject);
        for boxed in self.near(at, at).filter(|boxed| boxed.holds(anchor)) {
            if boxed.rivals == 0 || boxed.passes_through(anchor) {
                return false;
            }
            around.push(boxed);
        }
        around.into_iter().for_each(|boxed| boxed.rivals -= 1);
        true
    }

    /// Those that start at or before `end`, and may reach `start`.
    fn near(&mut self, start: usize, end: usize) -> impl Iterator<Item = &mut Boxed> {
        self.by_start.range_mut((start.saturating_sub(self.longest), 0)..(end + 1, 0)).map(|(_, boxed)| boxed).rev()
    }

    pub fn into_alignments(self) -> Vec<Aligned> {
        self.by_start.into_values().map(|boxed| boxed.aligned).collect()
    }
}
