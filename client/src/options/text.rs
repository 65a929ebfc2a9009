//! The options of annotating and correcting text.

use nearish_proto::v1;

use crate::CorrectionMethod;

/// What to look for in a text. With nothing set: the longest mentions of any term, despite typos.
#[derive(Clone, Debug, Default, PartialEq)]
#[must_use]
pub struct AnnotateOptions(pub(crate) v1::AnnotateOptions);

impl AnnotateOptions {
    /// The defaults.
    pub fn new() -> Self {
        Self::default()
    }

    /// Whether to keep the mentions that a longer one overlaps.
    pub fn overlaps(mut self, overlaps: bool) -> Self {
        self.0.overlaps = overlaps;
        self
    }

    /// Whether to take no word for a misspelling of another.
    pub fn no_typos(mut self, no_typos: bool) -> Self {
        self.0.no_typos = no_typos;
        self
    }

    /// Finds only records with this attribute. Of the filters on one name any may pass, and every name must.
    pub fn filter(mut self, name: impl Into<String>, value: impl Into<String>) -> Self {
        self.0.filters.push(v1::Filter { name: name.into(), value: value.into() });
        self
    }

    /// Finds only terms in this field, or in another that is named so.
    pub fn field(mut self, field: impl Into<String>) -> Self {
        self.0.fields.push(field.into());
        self
    }

    /// Finds only terms in this language, or in another that is named so.
    pub fn language(mut self, language: impl Into<String>) -> Self {
        self.0.languages.push(language.into());
        self
    }
}

/// How to rank the corrections of a word. With nothing set: the ten likeliest, by Bayes.
#[derive(Clone, Debug, Default, PartialEq)]
#[must_use]
pub struct CorrectOptions(pub(crate) v1::CorrectOptions);

impl CorrectOptions {
    /// The defaults.
    pub fn new() -> Self {
        Self::default()
    }

    /// Scores them in this way.
    pub fn method(mut self, method: CorrectionMethod) -> Self {
        self.0.set_method(method);
        self
    }

    /// Returns at most this many hits; 0 for all that were weighed. Default: 10, or with a cover, all.
    pub fn limit(mut self, limit: u32) -> Self {
        self.0.limit = Some(limit);
        self
    }

    /// For Bayes: returns the fewest hits whose posteriors add up to this probability.
    pub fn cover(mut self, cover: f64) -> Self {
        self.0.cover = Some(cover);
        self
    }

    /// For Bayes: the share of such words that are wrong, over 0 and up to 1. Default: 0.25.
    pub fn error_rate(mut self, error_rate: f64) -> Self {
        self.0.error_rate = Some(error_rate);
        self
    }
}

/// How to mend running text.
#[derive(Clone, Debug, Default, PartialEq)]
#[must_use]
pub struct CorrectTextOptions(pub(crate) v1::CorrectTextRequest);

impl CorrectTextOptions {
    /// The defaults.
    pub fn new() -> Self {
        Self::default()
    }

    /// The share of its words that are wrong. By default that is estimated from the text.
    pub fn error_rate(mut self, error_rate: f64) -> Self {
        self.0.error_rate = Some(error_rate);
        self
    }
}
