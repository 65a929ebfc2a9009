//! A stretch that two texts share: runs of equal letters, with differences between them.

use std::ops::Range;

use super::{SIDES, SOURCE};

/// A passage with fewer slips than one in this many letters is taken for a clean text.
const LETTERS_PER_SLIP: usize = 1000;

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
    pub(super) fn within(&self, side: usize, letters: &Range<usize>) -> Option<Self> {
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

    /// What the difference between it and a later passage takes from a score.
    pub(super) fn cost_to(&self, next: &Self) -> isize {
        cost(SIDES.map(|side| next.start()[side] - self.end()[side]))
    }

    /// Whether the other comes after it in both texts, with at most this many letters between.
    pub(super) fn is_followed_by(&self, next: &Self, most: usize) -> bool {
        SIDES.iter().all(|&side| next.start()[side].checked_sub(self.end()[side]).is_some_and(|gap| gap <= most))
    }

    /// Whether it often has a letter or two for others, as OCR does and an editor does not.
    pub(super) fn is_misread(&self) -> bool {
        let is_slip = |two: &&[Run]| SIDES.iter().all(|&side| matches!(two[1].start[side] - two[0].end()[side], 1..=2));
        let slips = self.runs.windows(2).filter(is_slip).count();
        slips >= 2 && slips * LETTERS_PER_SLIP >= self.extent(SOURCE).len()
    }

    /// The parts between its differences of more than this many letters that cost more than all on one side gives.
    pub(super) fn worthwhile_parts(&self, longest: usize) -> Vec<Self> {
        let (total, mut before) = (self.score(), 0);
        let mut parts: Vec<Self> = Vec::new();
        for mut part in self.parts(longest) {
            let score = part.score();
            let gap = parts.last().map_or(0, |last| last.cost_to(&part));
            match parts.last_mut() {
                Some(last) if gap < before.min(total - before + gap) => last.runs.append(&mut part.runs),
                _ => parts.push(part),
            }
            before += score - gap;
        }
        parts
    }

    /// The parts between its differences of more than this many letters.
    pub(super) fn parts(&self, longest: usize) -> impl Iterator<Item = Self> {
        let is_close = move |a: &Run, b: &Run| SIDES.iter().all(|&side| b.start[side] - a.end()[side] <= longest);
        self.runs.chunk_by(is_close).map(|runs| Self { runs: runs.to_vec() })
    }

    /// The part that lies in these letters of one side.
    pub(super) fn within(&self, side: usize, letters: Range<usize>) -> Option<Self> {
        let later = &self.runs[self.runs.partition_point(|run| run.end()[side] <= letters.start)..];
        let runs: Vec<_> = later.iter().map_while(|run| run.within(side, &letters)).collect();
        (!runs.is_empty()).then_some(Self { runs })
    }
}
