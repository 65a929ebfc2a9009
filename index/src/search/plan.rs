//! The planner: which generator serves a query, and why; or why the one that was asked for cannot.

use std::sync::Arc;

use nearish_similarity::{Grams, Metric, Near, WordQuery, metric};

use super::{Generator, Search};
use crate::{Error, Result, storage::Blobs};

pub(super) enum Plan {
    Scan,
    Ngram,
    TrigramSets,
    Neighbourhood,
    /// With the tree's own metric.
    Tree(Arc<dyn Metric>),
    Words(WordQuery),
}

impl Plan {
    pub fn generator(&self) -> Generator {
        match self {
            Self::Scan => Generator::Scan,
            Self::Ngram | Self::TrigramSets => Generator::Ngram,
            Self::Neighbourhood => Generator::Neighbourhood,
            Self::Tree(_) => Generator::BkTree,
            Self::Words(WordQuery::Any { clauses, .. })
                if clauses.iter().any(|c| matches!(c.near, Near::Sounds(_))) =>
            {
                Generator::Phonetic
            }
            Self::Words(_) => Generator::Words,
        }
    }
}

/// The blob whose presence says that a collection wants a tree of this distance.
pub(crate) fn tree_blob(distance: &str) -> String {
    format!("bk-tree/{distance}")
}

/// The true metric whose tree serves this one: its own, or for any edit metric Damerau's, which never counts more.
pub(crate) fn tree_metric(own: &Arc<dyn Metric>, blobs: &Blobs) -> Result<Arc<dyn Metric>> {
    let is_wanted = |name: &str| blobs.get(&tree_blob(name)).is_some();
    let counts_edits = own.score_at_edits(1, 1, 0).is_some();
    match own.true_metric() {
        Some(name) if is_wanted(name) || !(counts_edits && is_wanted("damerau")) => Ok(own.clone()),
        _ if counts_edits => Ok(metric("damerau")?),
        _ => Err(refusal("bk-tree", "the metric is no true distance, so the triangle rule would lose hits")),
    }
}

fn refusal(generator: &str, reason: &str) -> Error {
    Error::Invalid(format!("the {generator} generator cannot serve this search exactly: {reason}"))
}

/// `metric` is the search's, with the collection's counts.
pub(super) fn plan(
    search: &Search,
    metric: &dyn Metric,
    query: &[char],
    blobs: &Blobs,
) -> Result<(Plan, &'static str)> {
    const ASKED: &str = "it was asked for";
    let by_grams = || match metric.grams() {
        [] => None,
        [Grams::TrigramSet] => Some(Plan::TrigramSets),
        _ => Some(Plan::Ngram),
    };
    let radius = metric
        .radius(query.len(), search.min_score.unwrap_or(0.0))
        .min(search.max_edits.map_or(f64::INFINITY, f64::from));
    let one_edit = metric.score_at_edits(1, 1, 0).is_some() && radius < 1.999;
    Ok(match search.generator {
        Generator::Auto if one_edit => (Plan::Neighbourhood, "hits are within one edit"),
        Generator::Auto => {
            let wanted_tree = || metric.true_metric().filter(|name| blobs.get(&tree_blob(name)).is_some());
            (by_grams().map(|plan| (plan, "shared grams bound the metric")))
                .or_else(|| metric.word_query(query).map(|words| (Plan::Words(words), "shared words bound the metric")))
                .or_else(|| {
                    wanted_tree()
                        .map(|_| (Plan::Tree(search.metric.clone()), "the collection has a tree of the metric"))
                })
                .unwrap_or((Plan::Scan, "no index bounds the metric"))
        }
        Generator::Scan => (Plan::Scan, ASKED),
        Generator::Ngram => {
            (by_grams().ok_or_else(|| refusal("ngram", "shared grams do not bound the metric"))?, ASKED)
        }
        Generator::Neighbourhood if !one_edit => {
            return Err(refusal("neighbourhood", "it needs an edit metric, and hits within one edit"));
        }
        Generator::Neighbourhood => (Plan::Neighbourhood, ASKED),
        Generator::BkTree => (Plan::Tree(tree_metric(&search.metric, blobs)?), ASKED),
        asked @ (Generator::Words | Generator::Phonetic) => {
            // A metric of words may have nothing to look up for a query that has none.
            match (metric.word_query(&['a']).map(|words| Plan::Words(words).generator()), metric.word_query(query)) {
                (served, _) if asked == Generator::Phonetic && served != Some(asked) => {
                    return Err(refusal("phonetic", "the metric does not compare phonetic codes"));
                }
                (None, _) => return Err(refusal("words", "shared words do not bound the metric")),
                (_, Some(words)) => (Plan::Words(words), ASKED),
                (_, None) => (Plan::Scan, "the query has no word to look up"),
            }
        }
    })
}
