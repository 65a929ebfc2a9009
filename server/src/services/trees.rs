//! BK-trees that a request asks for, by the names of their metrics.

use std::sync::Arc;

use nearish_index::Collection;
use nearish_similarity::Metric;

use crate::{
    scoring::Scoring,
    status::{Failure, Result},
};

/// The metric that `spec` names, if a tree can serve it.
pub(super) fn tree_metric(scoring: &Scoring, spec: &str) -> Result<Arc<dyn Metric>> {
    if spec.trim().is_empty() {
        return Err(Failure::invalid("a BK-tree needs a metric, such as damerau"));
    }
    let metric = scoring.resolve(spec, None)?.metric;
    Collection::check_tree(&metric).map_err(|error| Failure::from(error).of_metric(spec))?;
    Ok(metric)
}
