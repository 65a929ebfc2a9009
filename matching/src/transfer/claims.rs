//! The letters of one text that are taken.

use std::{collections::BTreeMap, ops::Range};

use super::text::Text;

/// Stretches of one text that do not overlap: each start, with its end.
#[derive(Default)]
pub(super) struct Claims(BTreeMap<usize, usize>);

impl Claims {
    pub(super) fn add(&mut self, letters: Range<usize>) {
        self.0.insert(letters.start, letters.end);
    }

    pub(super) fn end_before(&self, at: usize) -> usize {
        self.0.range(..=at).next_back().map_or(0, |(_, &end)| end)
    }

    pub(super) fn free_parts(&self, letters: Range<usize>) -> Vec<Range<usize>> {
        let (mut parts, mut from) = (Vec::new(), letters.start.max(self.end_before(letters.start)));
        for (&start, &end) in self.0.range(letters.clone()).chain([(&letters.end, &letters.end)]) {
            parts.extend((from < start).then_some(from..start));
            from = from.max(end);
        }
        parts
    }

    /// The length of the free stretch that has this letter.
    pub(super) fn room_around(&self, at: usize, text: &Text) -> usize {
        self.start_from(at, text) - self.end_before(at)
    }

    pub(super) fn start_from(&self, at: usize, text: &Text) -> usize {
        self.0.range(at..).next().map_or(text.len(), |(&start, _)| start)
    }
}
