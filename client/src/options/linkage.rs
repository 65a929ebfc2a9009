//! The options of linking tables and resolving entities.

use nearish_proto::v1;

use crate::Label;

/// How to link or dedupe, and what to report. With nothing set, a model is learned from the tables.
#[derive(Clone, Debug, Default, PartialEq)]
#[must_use]
pub struct LinkOptions {
    pub(crate) wire: v1::LinkOptions,
    pub(crate) labels: Vec<Label>,
}

impl LinkOptions {
    /// The defaults.
    pub fn new() -> Self {
        Self::default()
    }

    /// Uses the content of a model's file as it is.
    pub fn model(mut self, model: impl Into<String>) -> Self {
        self.wire.model = Some(model.into());
        self
    }

    /// Adds pairs of ids that are known to be the same, or not.
    pub fn labels(mut self, labels: impl IntoIterator<Item = Label>) -> Self {
        self.labels.extend(labels);
        self
    }

    /// For a link: whether each row has at most one partner. By default that is inferred.
    pub fn one_to_one(mut self, one_to_one: bool) -> Self {
        self.wire.one_to_one = Some(one_to_one);
        self
    }

    /// The least probability of a match, if not the model's.
    pub fn match_at(mut self, match_at: f64) -> Self {
        self.wire.match_at = Some(match_at);
        self
    }

    /// The least probability of a pair to review, if not the model's.
    pub fn review_at(mut self, review_at: f64) -> Self {
        self.wire.review_at = Some(review_at);
        self
    }

    /// Does not compare this column. Call it again for another.
    pub fn ignore(mut self, column: impl Into<String>) -> Self {
        self.wire.ignore.push(column.into());
        self
    }

    /// Whether a dedupe gives the matched pairs too. A link always does.
    pub fn pairs(mut self, pairs: bool) -> Self {
        self.wire.pairs = pairs;
        self
    }

    /// Whether to give the pairs to review.
    pub fn review(mut self, review: bool) -> Self {
        self.wire.review = review;
        self
    }

    /// Whether each pair's verdict has its evidence.
    pub fn evidence(mut self, evidence: bool) -> Self {
        self.wire.evidence = evidence;
        self
    }

    /// Gives this many of the most doubtful pairs, up to 100, with their evidence.
    pub fn doubtful(mut self, doubtful: u32) -> Self {
        self.wire.doubtful = doubtful;
        self
    }
}

/// How to find a collection's entities. With nothing set, a model is learned from its records.
#[derive(Clone, Debug, Default, PartialEq)]
#[must_use]
pub struct BuildOptions(pub(crate) v1::BuildEntitiesRequest);

impl BuildOptions {
    /// The defaults.
    pub fn new() -> Self {
        Self::default()
    }

    /// Uses the content of a model's file as it is.
    pub fn model(mut self, model: impl Into<String>) -> Self {
        self.0.model = model.into();
        self
    }

    /// Adds pairs of ids that are known to be the same, or not. They become verdicts.
    pub fn labels(mut self, labels: impl IntoIterator<Item = Label>) -> Self {
        self.0.labels.extend(labels);
        self
    }

    /// Does not compare this column. Call it again for another.
    pub fn ignore(mut self, column: impl Into<String>) -> Self {
        self.0.ignore.push(column.into());
        self
    }
}

/// What to report of a record that is matched or resolved.
#[derive(Clone, Debug, Default, PartialEq)]
#[must_use]
pub struct MatchOptions {
    pub(crate) limit: Option<u32>,
}

impl MatchOptions {
    /// The defaults.
    pub fn new() -> Self {
        Self::default()
    }

    /// Gives at most this many candidates, and not 0. Default: 5.
    pub fn limit(mut self, limit: u32) -> Self {
        self.limit = Some(limit);
        self
    }
}
