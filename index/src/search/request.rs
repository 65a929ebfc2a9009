//! What a search asks for.

use std::sync::Arc;

use nearish_similarity::Metric;

use crate::{Error, Result, error::unknown, part::View};

/// A way to find the keys that are worth scoring. It changes the speed, never the hits.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Generator {
    /// The fastest that can serve the search.
    #[default]
    Auto,
    /// Score every key.
    Scan,
    /// Score only the keys that share enough grams with the query.
    Ngram,
    /// Look up the query with each letter, or each third, left out. For one edit.
    Neighbourhood,
    /// Walk a tree of distances. For true metrics, and through Damerau's for any edit metric.
    BkTree,
    /// Score only the keys that have the query's words, or near ones. For metrics of words.
    Words,
    /// Score only the keys that have a word which sounds like one of the query's. For phonetic metrics.
    Phonetic,
}

/// What counts as a hit. One request serves any number of queries.
#[derive(Clone)]
#[non_exhaustive]
pub struct Search {
    /// How terms are scored.
    pub metric: Arc<dyn Metric>,
    /// The most records to return, or `None` for all.
    pub limit: Option<usize>,
    /// The lowest score to return. A score equal to it is kept.
    pub min_score: Option<f64>,
    /// The most edits that a hit may be from the query. Needs an edit metric.
    pub max_edits: Option<u32>,
    /// How candidates are found.
    pub generator: Generator,
    /// Compare only terms in these fields. Empty for all.
    pub fields: Vec<String>,
    /// Compare only terms in these languages. Empty for all.
    pub languages: Vec<String>,
    /// Attribute names and values. Of the filters on one name any may pass, and every name must.
    pub filters: Vec<(String, String)>,
    /// Compare only terms of at least this many characters, as written.
    pub min_length: Option<usize>,
    /// Compare only terms of at most this many.
    pub max_length: Option<usize>,
    /// Compare only terms that have the query's numbers, so that `type 1` cannot match `type 2`.
    pub same_numbers: bool,
    /// Scores again the records that `metric` finds best. `min_score` then applies to this one. The hits are not exact.
    pub rerank: Option<Arc<dyn Metric>>,
    /// How many records are scored again, unless more hits are asked for. Default: 100, or the metric's own choice.
    pub rerank_depth: Option<usize>,
    /// Whether to time the stages.
    pub explain: bool,
    /// Whether a field or attribute that no record has is let pass, as another shard may have it.
    pub trusts_names: bool,
}

impl Search {
    pub(super) const RERANK_DEPTH: usize = 100;

    /// The ten best records by this metric.
    pub fn new(metric: Arc<dyn Metric>) -> Self {
        Self {
            metric,
            limit: Some(10),
            min_score: None,
            max_edits: None,
            generator: Generator::Auto,
            fields: Vec::new(),
            languages: Vec::new(),
            filters: Vec::new(),
            min_length: None,
            max_length: None,
            same_numbers: false,
            rerank: None,
            rerank_depth: None,
            explain: false,
            trusts_names: false,
        }
    }

    pub(crate) fn validate(&self, views: &[View]) -> Result<()> {
        let invalid = |message: &str| Err(Error::Invalid(message.into()));
        if let Some(score) = self.min_score.filter(|score| !(0.0..=1.0).contains(score)) {
            return invalid(&format!("min_score must be from 0 to 1, not {score}"));
        }
        if self.limit == Some(0) {
            return invalid("a limit must be at least 1");
        }
        if self.max_edits.is_some() && self.metric.score_at_edits(1, 1, 0).is_none() {
            return invalid("max_edits needs an edit metric, such as levenshtein, osa, damerau or indel");
        }
        if let Some((least, most)) = self.min_length.zip(self.max_length).filter(|(least, most)| least > most) {
            return invalid(&format!("min_length is {least}, which is over the max_length of {most}"));
        }
        if self.rerank_depth == Some(0) {
            return invalid("rerank_depth must be at least 1");
        }
        if views.is_empty() || self.trusts_names {
            return Ok(());
        }
        // A slip in a name would otherwise look like a search with no hits.
        let keys = || views.iter().map(|view| &view.part.keys);
        check_names("field", self.fields.iter(), keys().flat_map(|keys| keys.fields()).map(|field| &field.name))?;
        check_names("attribute", self.filters.iter().map(|(name, _)| name), keys().flat_map(|keys| keys.attributes()))
    }

    /// The least score that is a hit.
    pub(super) fn floor(&self, metric: &dyn Metric) -> f64 {
        let asked = self.min_score.unwrap_or(0.0) - super::SLACK;
        if metric.is_selective() { asked.max(f64::MIN_POSITIVE) } else { asked }
    }

    pub(super) fn wants_field(&self, name: &str) -> bool {
        self.fields.is_empty() || self.fields.iter().any(|field| field == name)
    }
}

/// Fails on the first name of a field or attribute that is not in use.
pub fn check_names<'a>(
    what: &str,
    mut asked: impl Iterator<Item = &'a String>,
    in_use: impl Iterator<Item = &'a String> + Clone,
) -> Result<()> {
    let Some(name) = asked.find(|name| !in_use.clone().any(|used| used == *name)) else { return Ok(()) };
    let valid: std::collections::BTreeSet<&str> = in_use.map(String::as_str).filter(|name| !name.is_empty()).collect();
    Err(Error::Invalid(unknown(what, name, valid)))
}
