//! The metrics, a family to a file: each has its plain definition and its bound.

pub(crate) mod alignment;
pub(crate) mod blend;
pub(crate) mod cross_correlation;
pub(crate) mod edit_path;
pub(crate) mod edit_rules;
pub(crate) mod edits;
pub(crate) mod gram_overlap;
pub(crate) mod jaro;
pub(crate) mod lacp;
pub(crate) mod ngram_alignment;
pub(crate) mod phonetic;
pub(crate) mod positions;
pub(crate) mod soft_tfidf;
pub(crate) mod sound_edits;
pub(crate) mod subsequence;
pub(crate) mod tfidf;
pub(crate) mod token_ratios;
pub(crate) mod trigram;
pub(crate) mod typos;
pub(crate) mod weighted_edit;
pub(crate) mod word_overlap;
pub(crate) mod xxdice;
