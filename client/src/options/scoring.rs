//! The options of comparing texts and evaluating metrics.

use nearish_proto::v1;

use crate::Folding;

/// How to score pairs of texts.
#[derive(Clone, Debug, Default, PartialEq)]
#[must_use]
pub struct CompareOptions(pub(crate) v1::CompareRequest);

impl CompareOptions {
    /// The defaults.
    pub fn new() -> Self {
        Self::default()
    }

    /// Scores by this metric. Default: `osa`, or in a collection, `blend`.
    pub fn metric(mut self, metric: impl Into<String>) -> Self {
        self.0.metric = metric.into();
        self
    }

    /// Ignores these differences. A collection has its own folding, and refuses another.
    pub fn fold(mut self, fold: Folding) -> Self {
        self.0.set_fold(fold);
        self
    }
}

/// What to measure. With nothing set: one metric of each family.
#[derive(Clone, Debug, Default, PartialEq)]
#[must_use]
pub struct EvaluateOptions(pub(crate) v1::EvaluateStart);

impl EvaluateOptions {
    /// The defaults.
    pub fn new() -> Self {
        Self::default()
    }

    /// Measures this metric, as a search names it. Call it again for another.
    pub fn metric(mut self, metric: impl Into<String>) -> Self {
        self.0.metrics.push(metric.into());
        self
    }

    /// In a collection: how many hits a search may have, the k of recall at k. Default: 10.
    pub fn limit(mut self, limit: u32) -> Self {
        self.0.limit = Some(limit);
        self
    }

    /// In a collection: whether to learn a blend, which is stored unless it does worse on held-out examples.
    pub fn fit(mut self, fit: bool) -> Self {
        self.0.fit = fit;
        self
    }

    /// In judged pairs: ignores these differences.
    pub fn fold(mut self, fold: Folding) -> Self {
        self.0.set_fold(fold);
        self
    }
}
