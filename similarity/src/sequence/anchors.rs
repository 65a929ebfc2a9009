//! From a seed to an anchor: a stretch without gaps that is good enough to extend with them.

use std::ops::Range;

use super::{Alphabet, Flanks, Letter, MARGIN, Scheme, Seeding, alphabet::CODES};

/// An anchor is extended from the middle of its best so many letters.
const CORE: usize = 12;

/// A stretch without gaps.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Anchor {
    /// What it scores.
    pub score: i32,
    /// Where in the query to extend it from.
    pub query: usize,
    /// The same place in the subject.
    pub subject: usize,
}

/// Judges the seeds of one query.
pub struct Anchorer<'a, L> {
    scheme: &'a Scheme,
    seeding: &'a Seeding,
    /// The query, with a margin of pads.
    padded: Vec<L>,
    /// The matrix's row of each of those, unless they are text.
    rows: Vec<[i8; CODES]>,
    trigger: i32,
}

impl<'a, L: Letter> Anchorer<'a, L> {
    /// For a search in which an alignment must score `floor`.
    pub fn new(scheme: &'a Scheme, seeding: &'a Seeding, query: &[L], floor: i64) -> Self {
        let padded = [&[L::PAD; MARGIN], query, &[L::PAD; MARGIN]].concat();
        let rows = padded.iter().filter(|_| !L::WIDE).map(|own| scheme.matrix[usize::from(own.class())]).collect();
        Self { scheme, seeding, padded, rows, trigger: i64::from(seeding.trigger).min(floor) as i32 }
    }

    /// For DNA with no matrix, a still quicker look, to come before [`is_promising`](Self::is_promising).
    pub fn flanks(&self) -> Option<Flanks> {
        let scores = self.scheme.simple.filter(|_| self.scheme.alphabet == Alphabet::Dna)?;
        Some(Flanks::new(L::narrow(&self.padded)?, self.seeding.words.length, scores, self.trigger))
    }

    /// A quick look at a seed at this place of the query. `around` is the subject's word with a margin on each side.
    #[inline(always)]
    pub fn is_promising(&self, place: usize, around: &[L]) -> bool {
        let own = &self.padded[place..place + around.len()];
        let word = MARGIN..around.len() - MARGIN;
        if L::WIDE {
            return self.is_enough(word.len(), |at| self.scheme.score(own[at], around[at]));
        }
        let rows = &self.rows[place..place + around.len()];
        self.is_enough(word.len(), |at| rows[at][usize::from(around[at].class())].into())
    }

    /// It has no branches, since where a run of luck ends cannot be foreseen.
    #[inline(always)]
    fn is_enough(&self, word: usize, score: impl Fn(usize) -> i32) -> bool {
        // From the far end inwards, a sum that is never let under 0 ends as the best that starts at the word.
        let (mut left, mut right) = (0, 0);
        for step in 0..MARGIN {
            left = (left + score(step)).max(0);
            right = (right + score(2 * MARGIN + word - 1 - step)).max(0);
        }
        left + (MARGIN..MARGIN + word).map(score).sum::<i32>() + right >= self.trigger
    }

    /// Extends a seed both ways without gaps. Gives also the stretch of the query, in which no other seed of this
    /// diagonal needs a look.
    pub fn anchor(&self, place: usize, subject: &[L], at: usize) -> (Anchor, Range<usize>) {
        let query = &self.padded[MARGIN..self.padded.len() - MARGIN];
        let middle = self.seeding.words.length / 2;
        let (place, at) = (place + middle, at + middle);
        let (left, before) = self.best_start(query[..place].iter().rev().zip(subject[..at].iter().rev()));
        let (right, after) = self.best_start(query[place..].iter().zip(&subject[at..]));
        let (query, subject) = (&query[place - before..place + after], &subject[at - before..at + after]);

        let score = |offset: usize| self.scheme.score(query[offset], subject[offset]);
        let core = CORE.min(query.len());
        let mut sum: i32 = (0..core).map(score).sum();
        let mut best = (sum, 0);
        for start in 1..=query.len() - core {
            sum += score(start + core - 1) - score(start - 1);
            if sum > best.0 {
                best = (sum, start);
            }
        }
        let offset = best.1 + core / 2;
        (
            Anchor { score: left + right, query: place - before + offset, subject: at - before + offset },
            place - before..place + after,
        )
    }

    /// The best score of a start of these pairs, and its length.
    #[inline(always)]
    fn best_start<'p>(&self, pairs: impl Iterator<Item = (&'p L, &'p L)>) -> (i32, usize) {
        let (mut sum, mut best) = (0, (0, 0));
        for (length, (&own, &other)) in (1..).zip(pairs) {
            sum += self.scheme.score(own, other);
            best = if sum > best.0 { (sum, length) } else { best };
            if sum < best.0 - self.seeding.ungapped_drop {
                break;
            }
        }
        best
    }
}
