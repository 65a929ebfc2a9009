//! What the default blend makes of one case.

use std::sync::Arc;

use nearish_index::{Cancel, Collection, Record, Result, Search};
use nearish_similarity::{Blend, Features, Weights};

use crate::evaluate::Case;

/// How many of the best records the weights learn to tell apart.
const CANDIDATES: usize = 20;

pub(super) struct Lesson<'a> {
    pub case: &'a Case,
    /// The input, folded.
    pub query: Vec<char>,
    /// Whether the first hit is right.
    pub is_right: bool,
    /// Whether it is an exact match, which no blend can displace.
    pub is_settled: bool,
    /// Empty if weights can change nothing.
    pub candidates: Vec<Candidate>,
}

pub(super) struct Candidate {
    pub is_right: bool,
    /// The features of each term that some weights would make the record's best.
    pub terms: Vec<Weights>,
}

impl<'a> Lesson<'a> {
    pub fn new(collection: &Collection, case: &'a Case, cancel: &Cancel) -> Result<Self> {
        let mut search = Search::new(Arc::new(Blend::default()));
        search.limit = Some(CANDIDATES);
        let matches = collection.search(&case.input, &search, cancel)?;
        let hits = matches.hits().collect::<Result<Vec<_>>>()?;
        let right = Vec::from_iter(hits.iter().map(|hit| case.ids.contains(&*hit.id)));
        let is_settled = hits.first().is_some_and(|hit| hit.score == 1.0);
        let teaches = !is_settled && right.contains(&true) && right.contains(&false);
        let records = (0..if teaches { hits.len() } else { 0 }).map(|rank| matches.record(rank));
        let records = records.collect::<Result<Vec<Record>>>()?;

        collection.with_corpus(|folder, corpus| {
            let query = folder.fold(&case.input);
            let mut features = Features::new(&query, Some(&*corpus));
            let candidates = records.iter().zip(&right).map(|(record, &is_right)| Candidate {
                is_right,
                terms: undominated(record.terms.iter().map(|term| features.of(&folder.fold(&term.text)))),
            });
            let candidates = candidates.collect();
            Self { case, query, is_right: right.first() == Some(&true), is_settled, candidates }
        })
    }
}

/// No weight is negative, so a term that another equals or beats in every feature is never the best.
fn undominated(terms: impl Iterator<Item = Weights>) -> Vec<Weights> {
    let covers = |a: &Weights, b: &Weights| a.iter().zip(b).all(|(a, b)| a >= b);
    let mut kept: Vec<Weights> = Vec::new();
    for term in terms {
        if !kept.iter().any(|other| covers(other, &term)) {
            kept.retain(|other| !covers(&term, other));
            kept.push(term);
        }
    }
    kept
}
