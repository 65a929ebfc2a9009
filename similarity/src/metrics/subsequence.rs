//! Metrics of the longest common subsequence.

use std::sync::Arc;

use fearless_simd::{Simd, prelude::*};

use crate::{
    Definition, Evidence, Grams, Metric, Score, Scorer,
    kernel::{self, Kernel, Lanes, Pattern, Prepared, Symbol, Words, lanes},
    metric::{remainder, share},
};

pub(crate) const INDEL: Definition = Definition {
    name: "indel",
    summary: "Insertions and deletions only, over both lengths. The plain ratio of RapidFuzz.",
    parameters: &[],
    build: |_| Ok(Arc::new(Subsequence::Indel)),
};

pub(crate) const LCS: Definition = Definition {
    name: "lcs",
    summary: "The longest common subsequence, over the longer length. Good for cognates.",
    parameters: &[],
    build: |_| Ok(Arc::new(Subsequence::Lcs)),
};

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Subsequence {
    Indel,
    Lcs,
}

impl Subsequence {
    fn scored(self, common: usize, n: usize, m: usize) -> Score {
        match self {
            Self::Indel => Score { score: remainder(n + m - 2 * common, n + m), raw: (n + m - 2 * common) as f64 },
            Self::Lcs => Score { score: share(common, n.max(m)), raw: common as f64 },
        }
    }
}

/// No common subsequence of a pair that fits the evidence is longer.
pub(crate) fn common_at_most(evidence: &Evidence) -> usize {
    let (n, m) = (evidence.query_len, evidence.term_len);
    let common = match evidence.grams {
        // A common subsequence of c has c + 1 padded pairs, and each of the n + m - 2c letters left out breaks at most
        // one: shared >= 3c + 1 - n - m.
        Grams::Bigrams => (evidence.shared + n + m).saturating_sub(1) / 3,
        Grams::Characters => evidence.shared,
        Grams::Trigrams | Grams::TrigramSet => n,
    };
    common.min(n).min(m)
}

/// A scorer that runs the slow `measure` only if the `ceiling` for the longest common subsequence reaches the floor.
pub(crate) fn screened<'a>(
    query: &'a [char],
    ceiling: impl Fn(usize, &[char]) -> f64 + 'a,
    mut measure: impl FnMut(&[char]) -> Score + 'a,
) -> Box<dyn Scorer + 'a> {
    let mut lcs = Subsequence::Lcs.prepare(query);
    kernel::scorer(move |term, floor| {
        (floor <= 0.0 || ceiling(lcs.score(term, 0.0)?.raw as usize, term) >= floor).then(|| measure(term))
    })
}

impl Metric for Subsequence {
    fn compare(&self, query: &[char], term: &[char]) -> Score {
        let mut row = vec![0; term.len() + 1];
        for a in query {
            crate::interrupt::before_row(term.len());
            let mut diagonal = 0;
            for (j, b) in term.iter().enumerate() {
                let cell = if a == b { diagonal + 1 } else { row[j].max(row[j + 1]) };
                diagonal = std::mem::replace(&mut row[j + 1], cell);
            }
        }
        self.scored(row[term.len()], query.len(), term.len())
    }

    fn prepare<'a>(&'a self, query: &'a [char]) -> Box<dyn Scorer + 'a> {
        Box::new(Prepared::new(*self, Pattern::new(query)))
    }

    fn grams(&self) -> &'static [Grams] {
        &[Grams::Bigrams, Grams::Characters]
    }

    fn ceiling(&self, evidence: &Evidence) -> f64 {
        self.scored(common_at_most(evidence), evidence.query_len, evidence.term_len).score
    }

    fn score_at_edits(&self, query_len: usize, term_len: usize, edits: usize) -> Option<f64> {
        (*self == Self::Indel).then(|| remainder(edits, query_len + term_len))
    }

    fn true_metric(&self) -> Option<&str> {
        (*self == Self::Indel).then_some(INDEL.name)
    }

    fn radius(&self, query_len: usize, floor: f64) -> f64 {
        if *self == Self::Indel { super::edits::edit_radius(2 * query_len, floor) } else { f64::INFINITY }
    }
}

impl Kernel for Subsequence {
    const HAS_LANES: bool = true;

    #[inline(always)]
    fn run_lanes<S: Simd>(&self, simd: S, lanes: Lanes<'_>, mut take: impl FnMut(u32, Score)) {
        let Lanes { pattern, room, group, floor } = lanes;
        let (n, m) = (pattern.len(), group.keys.length);
        let common = lanes::common_subsequences(simd, room, group);
        let fewest = floor * if *self == Self::Indel { (n + m) as f64 / 2.0 } else { n.max(m) as f64 };
        for (lane, pick) in group.chosen(common.simd_ge((fewest - 1e-6).ceil() as u8).to_bitmask()) {
            take(pick, self.scored(common[lane] as usize, n, m));
        }
    }

    #[inline(always)]
    fn run<W: Words, T: Symbol>(&self, pattern: &Pattern, term: &[T], _floor: f64) -> Option<Score> {
        Some(self.scored(kernel::common_subsequence::<W, T>(pattern, term), pattern.len(), term.len()))
    }
}
