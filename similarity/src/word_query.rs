//! What a metric of words asks of a word index, and the bound that it gives in return.

use std::sync::Arc;

use crate::Metric;

/// Gives a word its phonetic codes.
pub trait Coder: Send + Sync {
    /// Names the coder, its settings and its version, in letters, digits and dashes. Stored codes are kept under it.
    fn name(&self) -> &str;

    /// The word's codes. Two words sound alike if they have one in common.
    fn codes(&self, word: &[char]) -> Vec<String>;
}

/// Which of a term's [`words`](crate::words) count for a word of the query, and how much.
#[derive(Clone)]
pub enum Near {
    /// The same word counts 1.
    Same,
    /// The same word, or one that sounds alike, counts 1.
    Sounds(Arc<dyn Coder>),
    /// A word that scores `least` or more counts its score, less `base`.
    Similar {
        /// Compares the query's word with the term's.
        metric: Arc<dyn Metric>,
        /// The least score that counts.
        least: f64,
        /// What the ceiling already allows for a word that does not count. At most `least`.
        base: f64,
    },
}

/// A word of the query.
#[derive(Clone)]
pub struct Clause {
    /// The word.
    pub word: Vec<char>,
    /// What counts for it.
    pub near: Near,
    /// A term gains this, times the most that any one of its words counts.
    pub weight: f64,
}

/// A bound on a term's score by its words.
pub enum WordQuery {
    /// Any word may be missing.
    Any {
        /// The query's words.
        clauses: Vec<Clause>,
        /// No term whose gains add up to this much scores higher. It must not fall as the gain grows.
        ceiling: Box<dyn Fn(f64) -> f64>,
    },
    /// A term scores 0 unless it has every word, give or take some typos, as OSA counts them. With no
    /// words, only the query itself scores.
    All {
        /// Each word, with the most typos that it may have.
        words: Vec<(Vec<char>, usize)>,
        /// Whether a word may be the start of the term's.
        prefix: bool,
        /// No term with at least this many typos, and at least this length, scores higher.
        ceiling: Box<dyn Fn(usize, usize) -> f64>,
    },
}
