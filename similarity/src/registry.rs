//! The built-in metrics, by name.

use std::sync::Arc;

use crate::{
    Metric, Parameter, Served, SpecError,
    metrics::{
        alignment, blend, cross_correlation, edit_path, edits, gram_overlap, jaro, lacp, ngram_alignment, phonetic,
        positions, soft_tfidf, sound_edits, subsequence, tfidf, token_ratios, trigram, weighted_edit, word_overlap,
        xxdice,
    },
    spec::Arguments,
};

static DEFINITIONS: &[Definition] = &[
    edits::LEVENSHTEIN,
    edits::OSA,
    edits::DAMERAU,
    positions::HAMMING,
    edit_path::LEVENSHTEIN_PATH,
    weighted_edit::WEIGHTED_EDIT,
    subsequence::INDEL,
    subsequence::LCS,
    positions::PREFIX,
    lacp::LACP,
    alignment::NEEDLEMAN_WUNSCH,
    alignment::SMITH_WATERMAN,
    cross_correlation::CROSS_CORRELATION,
    jaro::JARO,
    jaro::JARO_WINKLER,
    ngram_alignment::NGRAM_SIM,
    ngram_alignment::BI_SIM,
    ngram_alignment::TRI_SIM,
    ngram_alignment::NGRAM_DIST,
    ngram_alignment::BI_DIST,
    ngram_alignment::TRI_DIST,
    gram_overlap::JACCARD,
    gram_overlap::COSINE,
    gram_overlap::OVERLAP,
    gram_overlap::DICE,
    xxdice::XXDICE,
    gram_overlap::QGRAM,
    trigram::TRIGRAM,
    tfidf::NGRAM_TFIDF,
    tfidf::TFIDF,
    soft_tfidf::SOFT_TFIDF,
    word_overlap::TOKEN_JACCARD,
    word_overlap::MONGE_ELKAN,
    token_ratios::TOKEN_SORT,
    token_ratios::TOKEN_SET,
    phonetic::SOUNDEX,
    phonetic::METAPHONE,
    phonetic::DOUBLE_METAPHONE,
    phonetic::NYSIIS,
    phonetic::COLOGNE,
    phonetic::DAITCH_MOKOTOFF,
    sound_edits::EDITEX,
    sound_edits::IPA,
    crate::metrics::typos::WORDS,
    blend::BLEND,
];

pub(crate) type Built = Result<Arc<dyn Metric>, SpecError>;

/// A built-in metric.
#[derive(Clone, Copy, Debug)]
pub struct Definition {
    /// Its name.
    pub name: &'static str,
    /// What it measures, and what it is good for.
    pub summary: &'static str,
    /// Its settings.
    pub parameters: &'static [Parameter],
    pub(crate) build: fn(&Arguments<'_>) -> Built,
}

impl Definition {
    /// How a search by it finds candidates, with its default settings.
    pub fn served(&self) -> Served {
        metric(self.name).map_or(Served::Scan, |metric| Served::of(&*metric))
    }
}

/// Every built-in metric.
pub fn definitions() -> &'static [Definition] {
    DEFINITIONS
}

/// The metric that `spec` names, such as `osa` or `jaccard:n=2`.
pub fn metric(spec: &str) -> Result<Arc<dyn Metric>, SpecError> {
    let (name, given) = spec.split_once(':').unwrap_or((spec, ""));
    let name = name.trim();
    let Some(definition) = DEFINITIONS.iter().find(|definition| definition.name == name) else {
        return Err(SpecError::unknown("metric", name, DEFINITIONS.iter().map(|definition| definition.name)));
    };
    (definition.build)(&Arguments::parse(name, definition.parameters, given)?)
}
