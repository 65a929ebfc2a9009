//! The `similarity()` of PostgreSQL's pg_trgm.

use std::sync::Arc;

use crate::{CodedKeys, Definition, Evidence, Grams, Metric, Score, Scorer, Tokens, kernel::TrigramSet};

pub(crate) const TRIGRAM: Definition = Definition {
    name: "trigram",
    summary: "Shared trigrams of words, as PostgreSQL's similarity(). Ignores word order and punctuation.",
    parameters: &[],
    build: |_| Ok(Arc::new(Trigram)),
};

struct Trigram;

/// The Jaccard index of two sets of these sizes. Two empty sets have nothing in common.
pub(crate) fn set_jaccard(ours: usize, theirs: usize, shared: usize) -> Score {
    Score::plain(shared as f64 / (ours + theirs - shared).max(1) as f64)
}

/// The Jaccard index of two texts' sets of tokens.
pub(crate) fn token_jaccard(kind: Tokens, query: &[char], term: &[char]) -> Score {
    let (ours, theirs) = (kind.distinct(query), kind.distinct(term));
    set_jaccard(ours.len(), theirs.len(), theirs.iter().filter(|token| ours.binary_search(token).is_ok()).count())
}

impl Metric for Trigram {
    fn compare(&self, query: &[char], term: &[char]) -> Score {
        token_jaccard(Tokens::Trigrams, query, term)
    }

    fn prepare<'a>(&'a self, query: &'a [char]) -> Box<dyn Scorer + 'a> {
        Box::new(TrigramSet::new(query))
    }

    fn grams(&self) -> &'static [Grams] {
        &[Grams::TrigramSet]
    }

    fn ceiling(&self, evidence: &Evidence) -> f64 {
        set_jaccard(evidence.query_len, evidence.term_len, evidence.shared).score
    }
}

impl Scorer for TrigramSet<'_> {
    fn score(&mut self, term: &[char], floor: f64) -> Option<Score> {
        let (theirs, shared) = self.overlap(term);
        Some(set_jaccard(self.size(), theirs, shared)).filter(|found| found.score >= floor)
    }

    fn score_coded(&mut self, keys: &CodedKeys<'_>, picks: &[u32], floor: f64, found: &mut Vec<(u32, Score)>) {
        for &pick in picks {
            let (theirs, shared) = self.overlap_coded(keys.alphabet, keys.get(pick));
            let score = set_jaccard(self.size(), theirs, shared);
            if score.score >= floor {
                found.push((pick, score));
            }
        }
    }
}
