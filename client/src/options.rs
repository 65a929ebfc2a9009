//! The options of a search.

use nearish_proto::v1;

use crate::Generator;

/// What counts as a hit, and what to report. With nothing set: the ten best hits by the server's default metric.
///
/// ```
/// use nearish_client::SearchOptions;
///
/// let options = SearchOptions::new().metric("jaro-winkler").min_score(0.9).filter("source", "MeSH").limit(5);
/// ```
#[derive(Clone, Debug, Default, PartialEq)]
#[must_use]
pub struct SearchOptions(pub(crate) v1::SearchOptions);

impl SearchOptions {
    /// The defaults.
    pub fn new() -> Self {
        Self::default()
    }

    /// Scores by this metric: a name with optional parameters, such as `jaro-winkler` or `jaccard:n=3`.
    pub fn metric(mut self, metric: impl Into<String>) -> Self {
        self.0.metric = metric.into();
        self
    }

    /// Returns at most this many records; 0 for all.
    pub fn limit(mut self, limit: u32) -> Self {
        self.0.limit = Some(limit);
        self
    }

    /// Keeps only hits with this score, from 0 to 1, or a higher one.
    pub fn min_score(mut self, min_score: f64) -> Self {
        self.0.min_score = Some(min_score);
        self
    }

    /// Keeps only hits within this many edits. Needs an edit metric.
    pub fn max_edits(mut self, max_edits: u32) -> Self {
        self.0.max_edits = Some(max_edits);
        self
    }

    /// Finds candidates in this way. It changes the speed, never the hits.
    pub fn generator(mut self, generator: Generator) -> Self {
        self.0.set_generator(generator);
        self
    }

    /// Compares only terms in this field. Call it again to allow another.
    pub fn field(mut self, field: impl Into<String>) -> Self {
        self.0.fields.push(field.into());
        self
    }

    /// Compares only terms in this language. Call it again to allow another.
    pub fn language(mut self, language: impl Into<String>) -> Self {
        self.0.languages.push(language.into());
        self
    }

    /// Keeps only records with this attribute. Of the filters on one name any may pass, and every name must.
    pub fn filter(mut self, name: impl Into<String>, value: impl Into<String>) -> Self {
        self.0.filters.push(v1::Filter { name: name.into(), value: value.into() });
        self
    }

    /// Whether each result says how the search was done.
    pub fn explain(mut self, explain: bool) -> Self {
        self.0.explain = explain;
        self
    }

    /// Whether each hit says where it differs from the query.
    pub fn include_differences(mut self, include: bool) -> Self {
        self.0.include_differences = include;
        self
    }

    /// Whether each hit carries its whole record.
    pub fn include_records(mut self, include: bool) -> Self {
        self.0.include_records = include;
        self
    }
}

impl From<v1::SearchOptions> for SearchOptions {
    fn from(options: v1::SearchOptions) -> Self {
        Self(options)
    }
}
