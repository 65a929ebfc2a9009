//! Corrects words by Lasko's five methods. The index gives a shortlist, and an error model weighs it.

mod bayes;
mod calibrate;
mod learn;
mod lexicon;
mod model;
mod shortlist;
mod speller;
mod word;

pub use learn::{Learnt, Misspelling};
pub use model::ErrorModel;
pub use speller::Speller;

/// How candidates are scored.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Method {
    /// By Levenshtein distance. This alone is exact.
    Edit,
    /// By how sharply the matching letters peak as one word slides along the other.
    CrossCorrelation,
    /// By the chance of the slips, from a substitution matrix.
    Probability,
    /// By the posterior, from the whole error model and the words' frequencies.
    #[default]
    Bayes,
    /// As Bayes, over the words that have one of the input's surest bigrams.
    BayesThinned,
}

/// What to ask of a correction.
#[derive(Clone, Debug, Default)]
pub struct Correct {
    /// How candidates are scored.
    pub method: Method,
    /// The most hits, or `None` for all that were weighed.
    pub limit: Option<usize>,
    /// For Bayes: give the fewest hits whose posteriors reach this. If the word may well be unknown, none may.
    pub cover: Option<f64>,
    /// For Bayes: the share of such words that are wrong, above 0 and at most 1. Default: 0.25.
    pub error_rate: Option<f64>,
}

/// What a word may have been meant to be.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Corrections {
    /// Best first.
    pub hits: Vec<Correction>,
    /// Whether every word of the dictionary had its chance.
    pub exact: bool,
    /// Whether the limit cut hits.
    pub more: bool,
    /// For Bayes: the chance that the intended word is not in the dictionary. With the posteriors it makes 1.
    pub unknown: Option<f64>,
    /// For Bayes: the chance that the input is the intended word, whether the dictionary has it or not.
    pub right_as_written: Option<f64>,
}

/// A record, with its term that the word may have been.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Correction {
    /// The record's id.
    pub id: String,
    /// The term, as written.
    pub text: String,
    /// The record's preferred term.
    pub label: String,
    /// The record's weight.
    pub weight: u64,
    /// The method's score, from 0 to 1. For Bayes, the posterior.
    pub score: f64,
    /// The metric's own figure, or else the natural logarithm of the chance of the slips.
    pub raw: f64,
}
