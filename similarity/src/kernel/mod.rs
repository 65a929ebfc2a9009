//! The inner loops. Most are bit-parallel: a bit for each character of the query, and a few word operations for
//! each of the term.
//!
//! Such a kernel is written once over [`Words`], so short queries keep their state in registers and long ones still work.

mod alignment;
mod edits;
mod grams;
mod jaro;
mod lacp;
pub(crate) mod lanes;
mod pattern;
mod subsequence;
mod trigram_set;

pub(crate) use alignment::{Gaps, UNIT, affordable, best_path, cheapest_edit, letter_pairs};
pub(crate) use edits::{damerau_distance, damerau_from_osa, edit_distance, gapped_swaps, osa_reach};
pub(crate) use grams::{LONGEST_GRAM, shared_grams};
pub(crate) use jaro::jaro_matches;
pub(crate) use lacp::approximate_prefix;
pub(crate) use pattern::{Pattern, Symbol};
pub(crate) use subsequence::common_subsequence;
pub(crate) use trigram_set::TrigramSet;

use fearless_simd::{Simd, dispatch};
use lanes::{Group, LANES, Room};

use crate::{CodedKeys, Score, Scorer};

/// A scorer from a function of the term and the floor. The function may give up on a term that cannot reach the floor.
pub(crate) fn scorer<'a>(score: impl FnMut(&[char], f64) -> Option<Score> + 'a) -> Box<dyn Scorer + 'a> {
    struct Function<F>(F);

    impl<F: FnMut(&[char], f64) -> Option<Score>> Scorer for Function<F> {
        fn score(&mut self, term: &[char], floor: f64) -> Option<Score> {
            self.0(term, floor).filter(|found| found.score >= floor)
        }
    }

    Box::new(Function(score))
}

/// A bit for each position of a pattern.
pub(crate) trait Words: AsRef<[u64]> + AsMut<[u64]> + Clone {
    fn filled(pattern: &Pattern, word: u64) -> Self;
}

impl<const N: usize> Words for [u64; N] {
    #[inline(always)]
    fn filled(_: &Pattern, word: u64) -> Self {
        [word; N]
    }
}

impl Words for Vec<u64> {
    fn filled(pattern: &Pattern, word: u64) -> Self {
        vec![word; pattern.words()]
    }
}

/// A metric's bit-parallel form.
pub(crate) trait Kernel {
    /// The term's score. It may give up on a term that cannot reach `floor`.
    fn run<W: Words, T: Symbol>(&self, pattern: &Pattern, term: &[T], floor: f64) -> Option<Score>;

    /// Whether it has [`run_lanes`](Self::run_lanes).
    const HAS_LANES: bool = false;

    /// Scores a group of keys at once, and hands over at least those that reach the floor.
    #[inline(always)]
    fn run_lanes<S: Simd>(&self, _simd: S, _lanes: Lanes<'_>, _take: impl FnMut(u32, Score)) {}
}

/// What a kernel needs to score a group of keys.
pub(crate) struct Lanes<'a> {
    pub pattern: &'a Pattern,
    pub room: &'a mut Room,
    pub group: Group<'a>,
    pub floor: f64,
}

/// A kernel with its query.
pub(crate) struct Prepared<K> {
    kernel: K,
    pattern: Pattern,
    symbols: Vec<u32>,
    room: Room,
}

impl<K: Kernel> Prepared<K> {
    pub fn new(kernel: K, pattern: Pattern) -> Self {
        Self { kernel, pattern, symbols: Vec::new(), room: Room::default() }
    }

    #[inline(always)]
    fn run_groups<S: Simd>(
        &mut self,
        simd: S,
        keys: &CodedKeys<'_>,
        picks: &[u32],
        floor: f64,
        found: &mut Vec<(u32, Score)>,
    ) {
        for picks in picks.chunks(LANES) {
            let lanes = Lanes { pattern: &self.pattern, room: &mut self.room, group: Group { keys, picks }, floor };
            self.kernel.run_lanes(simd, lanes, |pick, score| {
                if score.score >= floor {
                    found.push((pick, score));
                }
            });
        }
    }

    fn run_each<W: Words>(&self, keys: &CodedKeys<'_>, picks: &[u32], floor: f64, found: &mut Vec<(u32, Score)>) {
        for &pick in picks {
            if let Some(score) = self.kernel.run::<W, u8>(&self.pattern, keys.get(pick), floor)
                && score.score >= floor
            {
                found.push((pick, score));
            }
        }
    }
}

impl<K: Kernel> Scorer for Prepared<K> {
    fn score(&mut self, term: &[char], floor: f64) -> Option<Score> {
        self.symbols.clear();
        self.symbols.extend(term.iter().map(|&character| self.pattern.symbol(character)));
        let found = match self.pattern.words() {
            1 => self.kernel.run::<[u64; 1], u32>(&self.pattern, &self.symbols, floor),
            2 => self.kernel.run::<[u64; 2], u32>(&self.pattern, &self.symbols, floor),
            _ => self.kernel.run::<Vec<u64>, u32>(&self.pattern, &self.symbols, floor),
        };
        found.filter(|found| found.score >= floor)
    }

    fn score_coded(&mut self, keys: &CodedKeys<'_>, picks: &[u32], floor: f64, found: &mut Vec<(u32, Score)>) {
        self.pattern.learn(keys.alphabet);
        if K::HAS_LANES && Room::suits(&self.pattern, keys, picks.len()) {
            self.room.prepare(&self.pattern, keys);
            return dispatch!(keys.level, simd => self.run_groups(simd, keys, picks, floor, found));
        }
        match self.pattern.words() {
            1 => self.run_each::<[u64; 1]>(keys, picks, floor, found),
            2 => self.run_each::<[u64; 2]>(keys, picks, floor, found),
            3 => self.run_each::<[u64; 3]>(keys, picks, floor, found),
            _ => self.run_each::<Vec<u64>>(keys, picks, floor, found),
        }
    }
}
