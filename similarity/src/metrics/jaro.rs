//! Jaro's similarity, with and without Winkler's bonus for a common prefix.

use std::sync::Arc;

use fearless_simd::{Simd, prelude::*, u8x32};

use crate::{
    Definition, Evidence, Grams, Metric, Score, Scorer,
    kernel::{self, Kernel, Lanes, Pattern, Prepared, Symbol, Words, lanes},
};

pub(crate) const JARO: Definition = Definition {
    name: "jaro",
    summary: "Letters in common near the same place, less those out of order. Good for short names.",
    parameters: &[],
    build: |_| Ok(Arc::new(Jaro::PLAIN)),
};

pub(crate) const JARO_WINKLER: Definition = Definition {
    name: "jaro-winkler",
    summary: "As jaro, with a bonus for a common start. The usual choice for people's names.",
    parameters: &[],
    build: |_| Ok(Arc::new(Jaro::WINKLER)),
};

const BONUS_PER_LETTER: f64 = 0.1;
const BONUS_ABOVE: f64 = 0.7;

#[derive(Clone, Copy)]
pub(crate) struct Jaro {
    /// How many letters of a common prefix earn the bonus.
    reach: usize,
}

impl Jaro {
    pub const PLAIN: Self = Self { reach: 0 };
    pub const WINKLER: Self = Self { reach: 4 };

    fn score(self, n: usize, m: usize, matches: usize, transpositions: usize, prefix: usize) -> f64 {
        if matches == 0 {
            return f64::from(n + m == 0);
        }
        let c = matches as f64;
        let jaro = (c / n as f64 + c / m as f64 + (c - transpositions as f64) / c) / 3.0;
        if jaro > BONUS_ABOVE { jaro + prefix.min(self.reach) as f64 * BONUS_PER_LETTER * (1.0 - jaro) } else { jaro }
    }
}

/// How far apart two letters may be and still match.
fn window(n: usize, m: usize) -> usize {
    (n.max(m) / 2).saturating_sub(1)
}

impl Metric for Jaro {
    fn compare(&self, query: &[char], term: &[char]) -> Score {
        let window = window(query.len(), term.len());
        let mut taken = vec![false; query.len()];
        let mut matched = Vec::new();
        for (j, letter) in term.iter().enumerate() {
            crate::interrupt::before_row(query.len());
            let mut near = j.saturating_sub(window)..(j + window + 1).min(query.len());
            if let Some(i) = near.find(|&i| !taken[i] && query[i] == *letter) {
                taken[i] = true;
                matched.push(letter);
            }
        }
        let in_query = query.iter().zip(&taken).filter(|(_, taken)| **taken).map(|(letter, _)| letter);
        let misplaced = in_query.zip(&matched).filter(|(a, b)| a != *b).count();
        let prefix = query.iter().zip(term).take_while(|(a, b)| a == b).count();
        Score::plain(self.score(query.len(), term.len(), matched.len(), misplaced / 2, prefix))
    }

    fn prepare<'a>(&'a self, query: &'a [char]) -> Box<dyn Scorer + 'a> {
        Box::new(Prepared::new(*self, Pattern::new(query)))
    }

    fn grams(&self) -> &'static [Grams] {
        &[Grams::Characters]
    }

    fn ceiling(&self, evidence: &Evidence) -> f64 {
        self.score(evidence.query_len, evidence.term_len, evidence.shared, 0, evidence.prefix)
    }

    fn prefix_reach(&self) -> usize {
        self.reach
    }
}

impl Kernel for Jaro {
    const HAS_LANES: bool = true;

    #[inline(always)]
    fn run_lanes<S: Simd>(&self, simd: S, lanes: Lanes<'_>, mut take: impl FnMut(u32, Score)) {
        let Lanes { pattern, room, group, floor } = lanes;
        let (n, m) = (pattern.len(), group.keys.length);
        let [matches, misplaced, prefix] = lanes::jaro_matches(simd, room, group, window(n, m), self.reach.min(n));
        // The score in single precision, with every bonus given, picks the lanes that are worth the real one.
        let (per_match, least, mut hopeful) = (1.0 / n as f32 + 1.0 / m as f32, floor as f32 - 1e-5, [0; lanes::LANES]);
        for (lane, hopeful) in hopeful.iter_mut().enumerate() {
            let [c, t, p] = [f32::from(matches[lane]), f32::from(misplaced[lane] / 2), f32::from(prefix[lane])];
            let jaro = (c * per_match + (c - t) / f32::from(matches[lane].max(1))) * (1.0 / 3.0);
            *hopeful = u8::from(jaro + p * BONUS_PER_LETTER as f32 * (1.0 - jaro) >= least);
        }
        for (lane, pick) in group.chosen(u8x32::from_slice(simd, &hopeful).simd_eq(1).to_bitmask()) {
            take(
                pick,
                Score::plain(self.score(
                    n,
                    m,
                    matches[lane] as usize,
                    misplaced[lane] as usize / 2,
                    prefix[lane] as usize,
                )),
            );
        }
    }

    #[inline(always)]
    fn run<W: Words, T: Symbol>(&self, pattern: &Pattern, term: &[T], floor: f64) -> Option<Score> {
        let (n, m) = (pattern.len(), term.len());
        let prefix = (0..self.reach.min(n).min(m)).take_while(|&i| pattern.matches(i, term[i])).count();
        let hopeful = |matches| self.score(n, m, matches, 0, prefix) >= floor;
        let (matches, misplaced) = kernel::jaro_matches::<W, T>(pattern, term, window(n, m), hopeful)?;
        Some(Score::plain(self.score(n, m, matches, misplaced / 2, prefix)))
    }
}
