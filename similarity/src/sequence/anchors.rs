//! From a seed to an anchor: a stretch without gaps that is good enough to extend with them.

use std::ops::Range;

use super::{Alphabet, Letter, MARGIN, Scheme, Seeding, alphabet::CODES};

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
    /// For protein, the matrix's row of each of those.
    rows: Vec<[i8; CODES]>,
    /// For DNA: by which of eight letters differ, the best that a start of them scores, and what all do.
    gains: Option<Box<[[i16; 2]; 256]>>,
    trigger: i32,
}

impl<'a, L: Letter> Anchorer<'a, L> {
    /// For a search in which an alignment must score `floor`.
    pub fn new(scheme: &'a Scheme, seeding: &'a Seeding, query: &[L], floor: i64) -> Self {
        let padded = [&[L::PAD; MARGIN], query, &[L::PAD; MARGIN]].concat();
        let gains = scheme.simple.filter(|_| scheme.alphabet == Alphabet::Dna).map(|(matched, mismatched)| {
            Box::new(std::array::from_fn(|differing| {
                let scores = (0..8).map(|letter| i16::from([matched, mismatched][differing >> letter & 1]));
                scores.fold([0, 0], |[best, sum], score| [best.max(sum + score), sum + score])
            }))
        });
        let has_rows = gains.is_none() && !L::WIDE;
        let rows = padded.iter().filter(|_| has_rows).map(|own| scheme.matrix[usize::from(own.class())]).collect();
        Self { scheme, seeding, padded, rows, gains, trigger: i64::from(seeding.trigger).min(floor) as i32 }
    }

    /// A quick look at a seed at this place of the query. `around` is the subject's word with a margin on each side.
    #[inline(always)]
    pub fn is_promising(&self, place: usize, around: &[L]) -> bool {
        let own = &self.padded[place..place + around.len()];
        let word = MARGIN..around.len() - MARGIN;
        if let (Some(gains), Some(own), Some(other)) = (&self.gains, L::narrow(own), L::narrow(around)) {
            let gain = |near: u8, far: u8| {
                let ([best, sum], [further, _]) = (gains[usize::from(near)], gains[usize::from(far)]);
                i32::from(best.max(sum + further))
            };
            let differing = |at: usize| eight(own, at) ^ eight(other, at);
            let left = gain(nonzero(differing(8).swap_bytes()), nonzero(differing(0).swap_bytes()));
            let right = gain(nonzero(differing(word.end)), nonzero(differing(word.end + 8)));
            return left + word.len() as i32 * i32::from(self.scheme.matrix[0][0]) + right >= self.trigger;
        }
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

#[inline(always)]
fn eight(bytes: &[u8], at: usize) -> u64 {
    bytes[at..].first_chunk().map_or(0, |&chunk| u64::from_le_bytes(chunk))
}

/// A bit for each byte that is not 0. All must be under 128.
#[inline(always)]
fn nonzero(bytes: u64) -> u8 {
    let tops = bytes.wrapping_add(0x7f7f_7f7f_7f7f_7f7f) & 0x8080_8080_8080_8080;
    (tops.wrapping_mul(0x0002_0408_1020_4081) >> 56) as u8
}
