//! Metrics that count the query's words alike, whether rare or common.

use std::sync::Arc;

use super::trigram::token_jaccard;
use crate::{
    Clause, Definition, Grams, Metric, Near, Parameter, Score, Scorer, SpecError, Tokens, WordQuery, kernel, metric,
    registry::Built, spec::Arguments, words,
};

pub(crate) const TOKEN_JACCARD: Definition = Definition {
    name: "token-jaccard",
    summary: "Shared words over all words. For clean text with its words in any order.",
    parameters: &[],
    build: |_| Ok(Arc::new(TokenJaccard)),
};

pub(crate) const MONGE_ELKAN: Definition = Definition {
    name: "monge-elkan",
    summary: "The mean, over the query's words, of each one's best match. Good for names with parts left out.",
    parameters: &[Parameter { name: "inner", default: "jaro-winkler", help: "the metric that compares two words" }],
    build: MongeElkan::build,
};

/// Added to a ceiling whose sum is taken in another order than the score's.
pub(crate) const ROUNDING: f64 = 1e-12;

/// The text's distinct words in sorted order, and how often each occurs.
pub(crate) fn counted_words(text: &[char]) -> Vec<(&[char], usize)> {
    let mut all: Vec<&[char]> = words(text).collect();
    all.sort_unstable();
    all.chunk_by(|a, b| a == b).map(|run| (run[0], run.len())).collect()
}

/// A clause for each distinct word, which weighs as often as the word occurs.
pub(crate) fn counted_clauses(query: &[char], near: Near) -> Vec<Clause> {
    let clause =
        |(word, count): (&[char], usize)| Clause { word: word.into(), near: near.clone(), weight: count as f64 };
    counted_words(query).into_iter().map(clause).collect()
}

struct TokenJaccard;

impl Metric for TokenJaccard {
    fn compare(&self, query: &[char], term: &[char]) -> Score {
        token_jaccard(Tokens::Words, query, term)
    }

    fn word_query(&self, query: &[char]) -> Option<WordQuery> {
        let mut clauses = counted_clauses(query, Near::Same);
        clauses.iter_mut().for_each(|clause| clause.weight = 1.0);
        // The union has at least the query's words.
        let count = clauses.len().max(1) as f64;
        Some(WordQuery::Any { clauses, ceiling: Box::new(move |shared| shared / count) })
    }
}

struct MongeElkan {
    inner: Arc<dyn Metric>,
    /// The index lists the words that score this much, and supposes that any other scores just under it.
    near: f64,
}

impl MongeElkan {
    fn build(arguments: &Arguments<'_>) -> Built {
        let spec = arguments.text("inner");
        // Checked by name first, so that a spec cannot nest without end.
        let inner = if spec.starts_with(MONGE_ELKAN.name) { None } else { Some(metric(spec)?) };
        let Some(inner) = inner.filter(|inner| !matches!(inner.grams(), [] | [Grams::TrigramSet])) else {
            let wanted = "a metric of characters with an n-gram bound, such as osa or jaro-winkler";
            return Err(SpecError(format!("the monge-elkan parameter inner must be {wanted}, not {spec:?}")));
        };
        // Jaro gives even unrelated words about a half.
        Ok(Arc::new(Self { inner, near: if spec.starts_with("jaro") { 0.8 } else { 0.5 } }))
    }
}

impl Metric for MongeElkan {
    fn compare(&self, query: &[char], term: &[char]) -> Score {
        let theirs = counted_words(term);
        let mut total = 0.0;
        for (word, count) in counted_words(query) {
            crate::interrupt::before_row(term.len());
            total += count as f64 * best_match(&mut *self.inner.prepare(word), &theirs);
        }
        Score::plain(total / words(query).count().max(1) as f64)
    }

    fn prepare<'a>(&'a self, query: &'a [char]) -> Box<dyn Scorer + 'a> {
        let prepare = |(word, count)| (self.inner.prepare(word), count as f64);
        let mut ours: Vec<_> = counted_words(query).into_iter().map(prepare).collect();
        let all = words(query).count() as f64;
        kernel::scorer(move |term, floor| {
            let theirs = counted_words(term);
            let (mut total, mut left) = (0.0, all);
            for (scorer, count) in &mut ours {
                crate::interrupt::before_row(term.len());
                total += *count * best_match(&mut **scorer, &theirs);
                left -= *count;
                if (total + left) / all + ROUNDING < floor {
                    return None;
                }
            }
            Some(Score::plain(total / all.max(1.0)))
        })
    }

    fn word_query(&self, query: &[char]) -> Option<WordQuery> {
        let (base, count) = (self.near, words(query).count().max(1) as f64);
        let clauses = counted_clauses(query, Near::Similar { metric: self.inner.clone(), least: base, base });
        Some(WordQuery::Any { clauses, ceiling: Box::new(move |gain| (base + gain / count + ROUNDING).min(1.0)) })
    }
}

fn best_match(scorer: &mut dyn Scorer, words: &[(&[char], usize)]) -> f64 {
    words.iter().fold(0.0, |best, (word, _)| scorer.score(word, best).map_or(best, |found| found.score))
}
