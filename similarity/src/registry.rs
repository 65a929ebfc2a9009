//! The built-in metrics, by name.

use std::sync::Arc;

use crate::{
    Metric, Parameter, SpecError,
    metrics::{edits, gram_overlap, jaro, subsequence},
    spec::Arguments,
};

static DEFINITIONS: &[Definition] = &[
    edits::LEVENSHTEIN,
    edits::OSA,
    edits::DAMERAU,
    subsequence::INDEL,
    subsequence::LCS,
    jaro::JARO,
    jaro::JARO_WINKLER,
    gram_overlap::JACCARD,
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
