//! How a search by a metric finds its candidates.

use std::fmt;

use crate::{Grams, Metric, Near, WordQuery};

/// The best way that a metric offers to avoid trying every term.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Served {
    /// By the characters or n-grams that a term shares with the query.
    Grams,
    /// By the distinct trigrams of their words.
    TrigramSets,
    /// By the words that they share, or nearly.
    Words,
    /// By the phonetic codes of their words.
    Sounds,
    /// By a BK-tree, if the collection has one for it.
    Tree,
    /// By scoring the best records of other metrics. This alone is not exact.
    Reranking,
    /// It offers none.
    Scan,
}

impl Served {
    /// Works it out from what the metric says of itself.
    pub fn of(metric: &dyn Metric) -> Self {
        match (metric.grams(), metric.word_query(&['a'])) {
            _ if !metric.shortlists(&[]).is_empty() => Self::Reranking,
            ([Grams::TrigramSet], _) => Self::TrigramSets,
            ([_, ..], _) => Self::Grams,
            (_, Some(WordQuery::Any { clauses, .. }))
                if clauses.iter().any(|clause| matches!(clause.near, Near::Sounds(_))) =>
            {
                Self::Sounds
            }
            (_, Some(_)) => Self::Words,
            _ if metric.true_metric().is_some() => Self::Tree,
            _ => Self::Scan,
        }
    }
}

impl fmt::Display for Served {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(match self {
            Self::Grams => "n-gram index",
            Self::TrigramSets => "trigram-set index",
            Self::Words => "word index",
            Self::Sounds => "phonetic keys",
            Self::Tree => "BK-tree or scan",
            Self::Reranking => "reranking",
            Self::Scan => "scan",
        })
    }
}
