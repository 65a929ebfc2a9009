//! Metrics that read two texts side by side from the start.

use std::sync::Arc;

use super::edits::{Edits, edit_radius};
use crate::{
    Definition, Evidence, Grams, Metric, Score,
    metric::{remainder, share},
};

pub(crate) const HAMMING: Definition = Definition {
    name: "hamming",
    summary: "The places at which two texts differ. Good for codes of a fixed length.",
    parameters: &[],
    build: |_| Ok(Arc::new(Hamming)),
};

pub(crate) const PREFIX: Definition = Definition {
    name: "prefix",
    summary: "The common prefix, over the longer length. Good for stems and hierarchical codes.",
    parameters: &[],
    build: |_| Ok(Arc::new(Prefix)),
};

struct Hamming;

impl Metric for Hamming {
    fn compare(&self, query: &[char], term: &[char]) -> Score {
        let longer = query.len().max(term.len());
        let edits = longer - query.iter().zip(term).filter(|(a, b)| a == b).count();
        Score { score: remainder(edits, longer), raw: edits as f64 }
    }

    fn grams(&self) -> &'static [Grams] {
        Edits::Levenshtein.grams()
    }

    fn ceiling(&self, evidence: &Evidence) -> f64 {
        // Its edits are one way to edit, so they are no fewer than the fewest.
        Edits::Levenshtein.ceiling(evidence)
    }

    fn score_at_edits(&self, query_len: usize, term_len: usize, edits: usize) -> Option<f64> {
        Edits::Levenshtein.score_at_edits(query_len, term_len, edits)
    }

    fn true_metric(&self) -> Option<&str> {
        Some(HAMMING.name)
    }

    fn radius(&self, query_len: usize, floor: f64) -> f64 {
        edit_radius(query_len, floor)
    }
}

struct Prefix;

impl Metric for Prefix {
    fn compare(&self, query: &[char], term: &[char]) -> Score {
        let common = query.iter().zip(term).take_while(|(a, b)| a == b).count();
        Score { score: share(common, query.len().max(term.len())), raw: common as f64 }
    }

    fn grams(&self) -> &'static [Grams] {
        &[Grams::Trigrams]
    }

    fn ceiling(&self, evidence: &Evidence) -> f64 {
        // Each letter of a common prefix ends a shared trigram.
        let common = evidence.shared.min(evidence.prefix).min(evidence.query_len).min(evidence.term_len);
        share(common, evidence.longer())
    }

    fn prefix_reach(&self) -> usize {
        usize::MAX
    }
}
