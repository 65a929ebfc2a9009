//! A metric of one's own, with a bound for the n-gram index and a distance for a BK-tree.

use nearish_similarity::{Evidence, Folder, Grams, Metric, Score, Served};

/// The letters that are left of both texts once their common suffix is cut off.
struct Suffix;

fn scored(common: usize, n: usize, m: usize) -> Score {
    let left = (n + m - 2 * common) as f64;
    Score { score: 1.0 - left / (n + m).max(1) as f64, raw: left }
}

impl Metric for Suffix {
    fn compare(&self, query: &[char], term: &[char]) -> Score {
        let common = query.iter().rev().zip(term.iter().rev()).take_while(|(a, b)| a == b).count();
        scored(common, query.len(), term.len())
    }

    fn grams(&self) -> &'static [Grams] {
        &[Grams::Trigrams]
    }

    fn ceiling(&self, evidence: &Evidence) -> f64 {
        // Each letter of a common suffix starts a shared trigram.
        let (n, m) = (evidence.query_len, evidence.term_len);
        scored(evidence.shared.min(n).min(m), n, m).score
    }

    fn true_metric(&self) -> Option<&str> {
        Some("suffix-1")
    }

    fn radius(&self, query_len: usize, floor: f64) -> f64 {
        // A term at distance d has at most d letters more than the query.
        if floor > 0.0 { 2.0 * query_len as f64 * (1.0 - floor) / floor } else { f64::INFINITY }
    }
}

fn main() {
    let folder = Folder::default();
    let found = Suffix.compare(&folder.fold("Atenolol"), &folder.fold("Timolol"));
    println!("{found:?}, served by: {}", Served::of(&Suffix));
}
