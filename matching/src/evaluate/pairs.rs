//! Pairs that are labelled match or non-match, scored with no collection.

use std::{collections::HashMap, sync::Arc, time::Instant};

use nearish_index::{Cancel, Error, Result, limits::TEXT_CHARS};
use nearish_similarity::{Corpus, Folder, Metric, Tokens};

use super::{
    Evaluation,
    separation::{Scored, Separation},
};

/// Reading the clock costs as much as a short comparison, so a deadline is checked only after this many pairs of letters.
const WORK_BETWEEN_CHECKS: usize = 1 << 16;

/// Two texts, and whether they mean the same.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct JudgedPair {
    /// The text in the query's place.
    pub a: String,
    /// The text in the stored term's place.
    pub b: String,
    /// The label.
    pub is_match: bool,
}

/// Judged pairs, ready to try any metric on. A word is as rare as it is among their distinct texts.
pub struct JudgedPairs {
    texts: Vec<Vec<char>>,
    /// The places of both texts, and the label. Sorted, so that a query is prepared once.
    pairs: Vec<(usize, usize, bool)>,
    counts: Arc<TokenCounts>,
}

impl JudgedPairs {
    /// Fails unless there is both a match and a non-match.
    pub fn new(judged: Vec<JudgedPair>, folder: &Folder, cancel: &Cancel) -> Result<Self> {
        for (label, name) in [(true, "a match"), (false, "a non-match")] {
            if !judged.iter().any(|pair| pair.is_match == label) {
                return Err(Error::Invalid(format!("no pair is labelled {name}, and both kinds are needed")));
            }
        }
        let (mut places, mut texts, mut counts) = (HashMap::new(), Vec::new(), TokenCounts::default());
        let mut pairs = Vec::with_capacity(judged.len());
        for (number, JudgedPair { a, b, is_match }) in (1..).zip(judged) {
            cancel.check()?;
            let [a, b] = [a, b].map(|text| {
                *places.entry(text).or_insert_with_key(|text| {
                    let folded = folder.fold(text);
                    counts.add(&folded);
                    texts.push(folded);
                    texts.len() - 1
                })
            });
            let length = texts[a].len().max(texts[b].len());
            if length > TEXT_CHARS {
                let message = format!("pair {number} folds to {length} characters, and the limit is {TEXT_CHARS}");
                return Err(Error::Invalid(message));
            }
            pairs.push((a, b, is_match));
        }
        pairs.sort_unstable();
        Ok(Self { texts, pairs, counts: Arc::new(counts) })
    }

    /// How many pairs there are.
    pub fn total(&self) -> u64 {
        self.pairs.len() as u64
    }

    /// How many are labelled a match.
    pub fn matches(&self) -> u64 {
        self.pairs.iter().filter(|(_, _, is_match)| *is_match).count() as u64
    }

    /// Scores every pair with this metric.
    pub fn evaluate(&self, metric: &Arc<dyn Metric>, cancel: &Cancel) -> Result<Evaluation> {
        let metric = metric.in_corpus(self.counts.clone()).unwrap_or_else(|| metric.clone());
        let (mut answers, mut work, clock) = (Vec::with_capacity(self.pairs.len()), 0, Instant::now());
        for of_query in self.pairs.chunk_by(|one, other| one.0 == other.0) {
            let query = &self.texts[of_query[0].0];
            let mut scorer = metric.prepare(query);
            for &(_, term, is_right) in of_query {
                let term = &self.texts[term];
                answers.push(Scored { score: scorer.score(term, 0.0).unwrap_or_default().score, is_right, count: 1 });
                work += (query.len() + 1) * (term.len() + 1);
                if work > WORK_BETWEEN_CHECKS {
                    cancel.check()?;
                    work = 0;
                }
            }
        }
        let mean_time = clock.elapsed().div_f64(self.pairs.len() as f64);
        match metric.failure() {
            Some(failure) => Err(Error::Invalid(failure)),
            None => Ok(Evaluation { ranking: None, separation: Separation::of(answers, self.matches()), mean_time }),
        }
    }
}

#[derive(Default)]
struct TokenCounts {
    texts: u64,
    with_token: [HashMap<u64, u64>; 2],
}

impl TokenCounts {
    fn add(&mut self, text: &[char]) {
        self.texts += 1;
        for kind in [Tokens::Words, Tokens::Trigrams] {
            for token in kind.distinct(text) {
                *self.with_token[kind as usize].entry(token).or_default() += 1;
            }
        }
    }
}

impl Corpus for TokenCounts {
    fn terms(&self) -> u64 {
        self.texts
    }

    fn terms_with(&self, kind: Tokens, token: u64) -> u64 {
        self.with_token[kind as usize].get(&token).copied().unwrap_or(0)
    }
}
