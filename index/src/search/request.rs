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
}

impl Search {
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
        if self.generator == Generator::Ngram && self.metric.grams().is_empty() {
            return invalid(
                "the ngram generator cannot serve this metric exactly: shared grams do not bound its score",
            );
        }
        if views.is_empty() {
            return Ok(());
        }
        // A slip in a name would otherwise look like a search with no hits.
        let keys = || views.iter().map(|view| &view.part.keys);
        known("field", self.fields.iter(), keys().flat_map(|keys| keys.fields()).map(|field| &field.name))?;
        known("attribute", self.filters.iter().map(|(name, _)| name), keys().flat_map(|keys| keys.attributes()))
    }

    pub(super) fn plan(&self) -> Generator {
        match self.generator {
            Generator::Auto if self.metric.grams().is_empty() => Generator::Scan,
            Generator::Auto => Generator::Ngram,
            chosen => chosen,
        }
    }

    pub(super) fn wants_field(&self, name: &str) -> bool {
        self.fields.is_empty() || self.fields.iter().any(|field| field == name)
    }
}

fn known<'a>(
    what: &str,
    mut asked: impl Iterator<Item = &'a String>,
    in_use: impl Iterator<Item = &'a String> + Clone,
) -> Result<()> {
    let Some(name) = asked.find(|name| !in_use.clone().any(|used| used == *name)) else { return Ok(()) };
    let valid: std::collections::BTreeSet<&str> = in_use.map(String::as_str).filter(|name| !name.is_empty()).collect();
    Err(Error::Invalid(unknown(what, name, valid)))
}
