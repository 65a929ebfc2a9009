//! Karlin-Altschul statistics: from a score to bits, and to the number of hits that chance alone would give.

use std::f64::consts::LN_2;

/// The constants of one scoring scheme. Those with gaps come from simulation; these are the values that BLAST+ reports.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Statistics {
    lambda: f64,
    k: f64,
    entropy: f64,
    /// Added to the expected length of a chance alignment.
    beta: f64,
    /// Whether the constants hold for even scores only, so that an odd one is rounded down.
    even: bool,
}

/// Match, mismatch, gap open and gap extend; then lambda, K, H and beta.
const DNA: [([i32; 4], [f64; 4]); 13] = [
    ([2, -3, 5, 2], [0.625, 0.41, 0.78, -2.0]),
    ([2, -3, 4, 4], [0.63, 0.42, 0.84, 0.0]),
    ([2, -3, 2, 2], [0.515, 0.14, 0.33, 0.0]),
    // Megablast's scores, doubled so that its gaps of 2.5 a letter are whole.
    ([2, -4, 0, 5], [0.64, 0.46, 0.85, -2.0]),
    ([1, -4, 5, 2], [1.383, 0.738, 1.363, 0.0]),
    ([1, -3, 5, 2], [1.374, 0.711, 1.307, 0.0]),
    ([1, -3, 2, 2], [1.37, 0.7, 1.2, 0.0]),
    ([1, -2, 5, 2], [1.333, 0.621, 1.124, 0.0]),
    ([1, -2, 2, 2], [1.33, 0.62, 1.1, 0.0]),
    ([1, -2, 2, 1], [1.29, 0.49, 0.92, 0.0]),
    ([1, -2, 1, 1], [1.14, 0.26, 0.52, 0.0]),
    ([1, -1, 3, 2], [1.09, 0.31, 0.55, 0.0]),
    ([1, -1, 2, 1], [0.99, 0.17, 0.3, 0.0]),
];

/// Gap open and gap extend; then the same.
const BLOSUM62: [([i32; 2], [f64; 4]); 10] = [
    ([11, 1], [0.267, 0.041, 0.14, -30.0]),
    ([9, 1], [0.206, 0.01, 0.052, 0.0]),
    ([10, 1], [0.243, 0.024, 0.1, 0.0]),
    ([12, 1], [0.283, 0.059, 0.19, 0.0]),
    ([13, 1], [0.292, 0.071, 0.23, 0.0]),
    ([7, 2], [0.239, 0.027, 0.1, 0.0]),
    ([8, 2], [0.264, 0.045, 0.15, 0.0]),
    ([9, 2], [0.279, 0.058, 0.19, 0.0]),
    ([10, 2], [0.291, 0.075, 0.23, 0.0]),
    ([11, 2], [0.297, 0.082, 0.27, 0.0]),
];

fn find<K: PartialEq>(table: &[(K, [f64; 4])], key: K, even: bool) -> Option<Statistics> {
    let (_, [lambda, k, entropy, beta]) = *table.iter().find(|(known, _)| *known == key)?;
    Some(Statistics { lambda, k, entropy, beta, even })
}

pub(super) fn of_dna(matched: i8, mismatched: i8, open: i32, extend: i32) -> Option<Statistics> {
    find(&DNA, [matched.into(), mismatched.into(), open, extend], (matched, mismatched) == (2, -3))
}

pub(super) fn of_blosum62(open: i32, extend: i32) -> Option<Statistics> {
    find(&BLOSUM62, [open, extend], false)
}

impl Statistics {
    /// The statistics of one query against so many letters in so many sequences. Each is shortened by the length of a
    /// chance alignment, which cannot start at its very end.
    pub fn searching(self, query: usize, letters: u64, sequences: u64) -> SearchSpace {
        let (query, letters, sequences) = (query as f64, letters as f64, sequences as f64);
        let size = |cut: f64| (query - cut).max(1.0) * (letters - sequences * cut).max(1.0);
        let is_allowed = |cut: f64| {
            cut <= (self.k * size(cut)).ln() / self.entropy + self.beta && self.k * size(cut) > query.max(letters)
        };
        let (mut cut, mut too_long) = (0.0, query);
        while too_long - cut > 1.0 {
            let middle = f64::midpoint(cut, too_long).floor();
            (cut, too_long) = if is_allowed(middle) { (middle, too_long) } else { (cut, middle) };
        }
        SearchSpace { statistics: self, size: size(cut) }
    }
}

/// The statistics of one search.
#[derive(Clone, Copy, Debug)]
pub struct SearchSpace {
    statistics: Statistics,
    size: f64,
}

impl SearchSpace {
    /// A score in bits.
    pub fn bits(&self, score: i64) -> f64 {
        (self.statistics.lambda * score as f64 - self.statistics.k.ln()) / LN_2
    }

    /// How many alignments with this score or more chance alone would give.
    pub fn evalue(&self, score: i64) -> f64 {
        self.size * (-self.bits(if self.statistics.even { score & !1 } else { score })).exp2()
    }

    /// The lowest score whose E-value is at most this, which must be above 0.
    pub fn floor(&self, evalue: f64) -> i64 {
        let near = ((self.statistics.k * self.size).ln() - evalue.ln()) / self.statistics.lambda;
        let near = (near as i64).max(2) - 1;
        (near..near + 4).find(|&score| self.evalue(score) <= evalue).unwrap_or(near + 4)
    }
}
