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

    /// Searches as a mode of the LACP spell checker does: `lacp-dynamic`, `lacp-static`, or such as
    /// `lacp-custom:alpha=2,threshold=0.3`. It takes the place of a metric, a floor and lengths.
    pub fn preset(mut self, preset: impl Into<String>) -> Self {
        self.0.preset = preset.into();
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

    /// Keeps only hits within this many edits. The metric is then `osa` unless you name another that counts edits.
    /// With [`prefix`](Self::prefix) or the metric `words`, it is the most typos in each word.
    pub fn max_edits(mut self, max_edits: u32) -> Self {
        self.0.max_edits = Some(max_edits);
        self
    }

    /// Whether to search as you type: each word of the query must begin a word of the term, give or take a typo.
    pub fn prefix(mut self, prefix: bool) -> Self {
        self.0.prefix = prefix;
        self
    }

    /// Scores the best records again by this metric, which then gives the order. The result is not exact.
    pub fn rerank(mut self, metric: impl Into<String>) -> Self {
        self.0.rerank = metric.into();
        self
    }

    /// Scores this many records again, unless the limit asks for more.
    pub fn rerank_depth(mut self, depth: u32) -> Self {
        self.0.rerank_depth = Some(depth);
        self
    }

    /// Finds candidates in this way. It changes the speed, never the hits of a given metric.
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

    /// Compares only terms of at least this many characters, as written.
    pub fn min_length(mut self, length: u32) -> Self {
        self.0.min_length = Some(length);
        self
    }

    /// Compares only terms of at most this many characters, as written.
    pub fn max_length(mut self, length: u32) -> Self {
        self.0.max_length = Some(length);
        self
    }

    /// Whether to compare only terms that have the query's numbers, so that `type 1` cannot match `type 2`.
    pub fn same_numbers(mut self, same_numbers: bool) -> Self {
        self.0.same_numbers = same_numbers;
        self
    }

    /// In a cluster: whether to leave out a shard that has no live replica, and mark the result `partial`, and not fail.
    pub fn allow_partial(mut self, allow_partial: bool) -> Self {
        self.0.allow_partial = allow_partial;
        self
    }

    /// Whether each result says how the search was done.
    pub fn explain(mut self, explain: bool) -> Self {
        self.0.explain = explain;
        self
    }

    /// Whether each hit says where it matches the query, and where it differs.
    pub fn include_spans(mut self, include: bool) -> Self {
        self.0.include_spans = include;
        self
    }

    /// Whether each hit carries its whole record.
    pub fn include_records(mut self, include: bool) -> Self {
        self.0.include_records = include;
        self
    }
}

#[doc(hidden)]
impl From<v1::SearchOptions> for SearchOptions {
    fn from(options: v1::SearchOptions) -> Self {
        Self(options)
    }
}
