//! Edit distances with unit costs.

use std::sync::Arc;

use fearless_simd::Simd;

use crate::{
    Definition, Evidence, Grams, Metric, Score, Scorer,
    kernel::{self, Kernel, Lanes, Pattern, Prepared, Symbol, Words, lanes},
    metric::remainder,
};

pub(crate) const LEVENSHTEIN: Definition = Definition {
    name: "levenshtein",
    summary: "Insertions, deletions and replacements. The usual meaning of edit distance.",
    parameters: &[],
    build: |_| Ok(Arc::new(Edits::Levenshtein)),
};

pub(crate) const OSA: Definition = Definition {
    name: "osa",
    summary: "As levenshtein, and a swap of neighbours is one edit. Good for typing errors.",
    parameters: &[],
    build: |_| Ok(Arc::new(Edits::Osa)),
};

pub(crate) const DAMERAU: Definition = Definition {
    name: "damerau",
    summary: "As osa, and swapped letters may be edited again, which makes it a true metric.",
    parameters: &[],
    build: |_| Ok(Arc::new(Edits::Damerau)),
};

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Edits {
    Levenshtein,
    Osa,
    Damerau,
}

fn scored(edits: usize, query_len: usize, term_len: usize) -> Score {
    Score { score: remainder(edits, query_len.max(term_len)), raw: edits as f64 }
}

/// A term at `d` edits is at most `d` longer than the query, so it scores at most `1 - d / (query_len + d)`.
pub(crate) fn edit_radius(query_len: usize, floor: f64) -> f64 {
    if floor > 0.0 { query_len as f64 * (1.0 - floor) / floor } else { f64::INFINITY }
}

impl Metric for Edits {
    fn compare(&self, query: &[char], term: &[char]) -> Score {
        let edits = match self {
            Self::Levenshtein => restricted(query, term, false),
            Self::Osa => restricted(query, term, true),
            Self::Damerau => kernel::gapped_swaps(query.len(), term.len(), |i, j| query[i] == term[j]),
        };
        scored(edits, query.len(), term.len())
    }

    fn prepare<'a>(&'a self, query: &'a [char]) -> Box<dyn Scorer + 'a> {
        Box::new(Prepared::new(*self, Pattern::new(query)))
    }

    fn grams(&self) -> &'static [Grams] {
        &[Grams::Bigrams, Grams::Characters]
    }

    fn ceiling(&self, evidence: &Evidence) -> f64 {
        let lost = evidence.grams.count(evidence.longer()) - evidence.shared;
        let edits = match evidence.grams {
            Grams::Characters => lost,
            // An edit destroys at most two pairs. So does a swap, since the swapped pair is its own reverse.
            Grams::Bigrams => lost.div_ceil(2),
            Grams::Trigrams | Grams::TrigramSet => 0,
        };
        remainder(edits.max(evidence.query_len.abs_diff(evidence.term_len)), evidence.longer())
    }

    fn score_at_edits(&self, query_len: usize, term_len: usize, edits: usize) -> Option<f64> {
        Some(scored(edits, query_len, term_len).score)
    }

    fn true_metric(&self) -> Option<&str> {
        match self {
            Self::Levenshtein => Some(LEVENSHTEIN.name),
            Self::Osa => None,
            Self::Damerau => Some(DAMERAU.name),
        }
    }

    fn radius(&self, query_len: usize, floor: f64) -> f64 {
        edit_radius(query_len, floor)
    }
}

impl Kernel for Edits {
    const HAS_LANES: bool = true;

    #[inline(always)]
    fn run_lanes<S: Simd>(&self, simd: S, lanes: Lanes<'_>, mut take: impl FnMut(u32, Score)) {
        let Lanes { pattern, room, group, floor } = lanes;
        let (n, m) = (pattern.len(), group.keys.length);
        let most = kernel::affordable(n.max(m), floor);
        let (distances, near) = match self {
            Self::Levenshtein => lanes::edit_distances::<S, false>(simd, room, group, n, most),
            Self::Osa => lanes::edit_distances::<S, true>(simd, room, group, n, most),
            Self::Damerau => lanes::edit_distances::<S, true>(simd, room, group, n, kernel::osa_reach(most)),
        };
        for (lane, pick) in group.chosen(near) {
            let edits = distances[lane] as usize;
            let edits = if *self == Self::Damerau {
                kernel::damerau_from_osa(pattern, group.keys.get(pick), edits)
            } else {
                edits
            };
            take(pick, scored(edits, n, m));
        }
    }

    #[inline(always)]
    fn run<W: Words, T: Symbol>(&self, pattern: &Pattern, term: &[T], floor: f64) -> Option<Score> {
        let most = kernel::affordable(pattern.len().max(term.len()), floor);
        let edits = match self {
            Self::Levenshtein => kernel::edit_distance::<W, T, false>(pattern, term, most),
            Self::Osa => kernel::edit_distance::<W, T, true>(pattern, term, most),
            Self::Damerau => kernel::damerau_distance::<W, T>(pattern, term, most),
        };
        edits.map(|edits| scored(edits, pattern.len(), term.len()))
    }
}

fn restricted(a: &[char], b: &[char], swaps: bool) -> usize {
    let mut above: Vec<usize> = (0..=b.len()).collect();
    let (mut two_above, mut row) = (above.clone(), above.clone());
    for i in 1..=a.len() {
        crate::interrupt::before_row(b.len());
        row[0] = i;
        for j in 1..=b.len() {
            row[j] = (above[j - 1] + usize::from(a[i - 1] != b[j - 1])).min(above[j] + 1).min(row[j - 1] + 1);
            if swaps && i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1] {
                row[j] = row[j].min(two_above[j - 2] + 1);
            }
        }
        (two_above, above, row) = (above, row, two_above);
    }
    above[b.len()]
}
