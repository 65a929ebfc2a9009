//! A stretch that two texts share: runs of equal letters, with short differences between them.

use std::ops::Range;

use super::{SIDES, SOURCE};

/// Equal letters in both texts.
#[derive(Clone, Copy)]
pub(super) struct Run {
    pub start: [usize; 2],
    pub length: usize,
}

impl Run {
    /// The whole run that has this place, or that ends at it. It may be empty.
    pub(super) fn around(letters: [&[u8]; 2], at: [usize; 2], most: usize) -> Self {
        let [a, b] = SIDES.map(|side| letters[side].split_at(at[side]));
        let before = a.0.iter().rev().zip(b.0.iter().rev()).take(most).take_while(|(x, y)| x == y).count();
        let after = a.1.iter().zip(b.1).take(most).take_while(|(x, y)| x == y).count();
        Self { start: at.map(|at| at - before), length: before + after }
    }

    pub(super) fn end(&self) -> [usize; 2] {
        self.start.map(|start| start + self.length)
    }

    /// The part that lies in these letters of one side.
    fn within(&self, side: usize, letters: &Range<usize>) -> Option<Self> {
        let (start, end) = (self.start[side].max(letters.start), self.end()[side].min(letters.end));
        (start < end).then(|| Self { start: self.start.map(|at| at + (start - self.start[side])), length: end - start })
    }
}

/// What a difference of these lengths takes from a score, in which an equal letter counts 1.
pub(super) fn cost(skipped: [usize; 2]) -> isize {
    1 + skipped[0].max(skipped[1]) as isize / 2
}

/// At least one run. They are in order on both sides.
#[derive(Clone)]
pub(super) struct Passage {
    pub runs: Vec<Run>,
}

impl Passage {
    pub(super) fn start(&self) -> [usize; 2] {
        self.runs[0].start
    }

    pub(super) fn end(&self) -> [usize; 2] {
        self.runs[self.runs.len() - 1].end()
    }

    pub(super) fn extent(&self, side: usize) -> Range<usize> {
        self.start()[side]..self.end()[side]
    }

    pub(super) fn equal_letters(&self) -> usize {
        self.runs.iter().map(|run| run.length).sum()
    }

    pub(super) fn score(&self) -> isize {
        let between = |two: &[Run]| cost(SIDES.map(|side| two[1].start[side] - two[0].end()[side]));
        self.equal_letters() as isize - self.runs.windows(2).map(between).sum::<isize>()
    }

    /// How far the score falls short of an exact copy's.
    pub(super) fn flaws(&self) -> isize {
        self.extent(SOURCE).len() as isize - self.score()
    }

    /// The part that lies in these letters of one side.
    pub(super) fn within(&self, side: usize, letters: Range<usize>) -> Option<Self> {
        let later = &self.runs[self.runs.partition_point(|run| run.end()[side] <= letters.start)..];
        let runs: Vec<_> = later.iter().map_while(|run| run.within(side, &letters)).collect();
        (!runs.is_empty()).then_some(Self { runs })
    }
}
