//! Search by brute force over a plain map, with each metric's plain definition.

use std::{
    cmp::Reverse,
    collections::{BTreeMap, HashMap},
    sync::{Arc, OnceLock},
};

use nearish_similarity::{Corpus, Folder, Tokens, numbers};

use crate::{Record, Search, Term};

pub type Model = BTreeMap<String, Record>;

/// Each hit's id, text, score and raw figure, and whether the limit cut any.
type Answer = (Vec<(String, String, f64, f64)>, bool);

struct Folded {
    /// Each record's folded terms.
    records: Vec<Vec<Vec<char>>>,
    counts: [OnceLock<HashMap<u64, u64>>; 2],
}

impl Corpus for Folded {
    fn terms(&self) -> u64 {
        self.records.iter().map(|terms| terms.len() as u64).sum()
    }

    fn terms_with(&self, kind: Tokens, token: u64) -> u64 {
        let counts = self.counts[kind as usize].get_or_init(|| {
            let mut counts = HashMap::new();
            self.records
                .iter()
                .flatten()
                .flat_map(|term| kind.distinct(term))
                .for_each(|token| *counts.entry(token).or_default() += 1);
            counts
        });
        counts.get(&token).copied().unwrap_or(0)
    }
}

pub struct Oracle<'a> {
    model: &'a Model,
    folder: Arc<Folder>,
    folded: Arc<Folded>,
}

impl<'a> Oracle<'a> {
    pub fn new(model: &'a Model, folder: Arc<Folder>) -> Self {
        let records =
            model.values().map(|record| record.terms.iter().map(|term| folder.fold(&term.text)).collect()).collect();
        Self { model, folded: Arc::new(Folded { records, counts: Default::default() }), folder }
    }

    pub fn answer(&self, query: &str, search: &Search) -> Answer {
        let weighed = search.metric.in_corpus(self.folded.clone()).unwrap_or(search.metric.clone());
        let lists = crate::search::shortlists(search, &*weighed, &self.folder.fold(query));
        if lists.is_empty() {
            return self.among(query, search, |_| true);
        }
        let mut listed = std::collections::BTreeSet::new();
        for list in lists {
            if listed.len() < list.unless_found {
                let limit = search.limit.map(|limit| list.depth.max(limit + 1));
                let stage = Search { metric: list.metric, limit, min_score: Some(list.floor), ..search.clone() };
                listed.extend(self.among(query, &stage, |_| true).0.into_iter().map(|hit| hit.0));
            }
        }
        let metric = search.rerank.clone().unwrap_or(search.metric.clone());
        self.among(query, &Search { metric, max_edits: None, ..search.clone() }, |id| listed.contains(id))
    }

    fn among(&self, typed: &str, search: &Search, is_listed: impl Fn(&String) -> bool) -> Answer {
        let query = self.folder.fold(typed);
        let metric = search.metric.in_corpus(self.folded.clone()).unwrap_or(search.metric.clone());
        let mut hits = Vec::new();
        for (record, folded) in
            self.model.values().zip(&self.folded.records).filter(|(record, _)| is_listed(&record.id))
        {
            let terms = record.terms.iter().zip(folded).filter(|(term, text)| {
                passes(search, record, term) && (!search.same_numbers || numbers(text) == numbers(&query))
            });
            let scored = terms.filter_map(|(term, text)| {
                let found = metric.compare(&query, text);
                let is_hit = found.score >= search.min_score.unwrap_or(0.0) - 1e-9
                    && (found.score > 0.0 || !metric.is_selective())
                    && search.max_edits.is_none_or(|most| found.raw <= most.into());
                let merit = Reverse((found.score.to_bits(), term.text == typed, record.weight, term.preferred));
                is_hit.then(|| (merit, (record.id.clone(), term.text.clone(), found.score, found.raw)))
            });
            hits.extend(scored.min_by_key(|hit| hit.0));
        }
        hits.sort_by_key(|hit| hit.0);
        let limit = search.limit.unwrap_or(usize::MAX);
        let more = hits.len() > limit;
        (hits.into_iter().take(limit).map(|hit| hit.1).collect(), more)
    }
}

fn passes(search: &Search, record: &Record, term: &Term) -> bool {
    let wanted = |names: &[String], name: &String| names.is_empty() || names.contains(name);
    let has = |name: &String| search.filters.iter().any(|(n, value)| n == name && record.attributes[n].contains(value));
    let lengths = search.min_length.unwrap_or(0)..=search.max_length.unwrap_or(usize::MAX);
    wanted(&search.fields, &term.field)
        && wanted(&search.languages, &term.language)
        && search.filters.iter().all(|(name, _)| has(name))
        && lengths.contains(&term.text.chars().count())
}
