//! Scores pairs of texts, on their own or as a collection would.

use std::{fmt, sync::Arc};

use nearish_index::{Cancel, Collection, Database, limits::TEXT_CHARS};
use nearish_proto::v1::{CompareRequest, CompareResponse, Comparison, Folding, Pair};
use nearish_similarity::{Folder, Metric};

use super::search::{check_count, check_length};
use crate::{
    convert::folding_from_wire,
    scoring::{EDIT_METRIC, Scoring},
    status::{Failure, Result},
};

pub(super) fn compare(
    database: &Database,
    scoring: &Scoring,
    request: &CompareRequest,
    cancel: &Cancel,
) -> Result<CompareResponse> {
    if !request.collection.is_empty() {
        let collection = database.collection(&request.collection)?;
        return compare_in(&collection, scoring, request, cancel, |metric, work| collection.compare(metric, work));
    }
    check_count("pairs", request.pairs.len())?;
    let spec = if request.metric.trim().is_empty() { EDIT_METRIC } else { &request.metric };
    let metric = scoring.resolve(spec, None)?.metric;
    let folder = Folder::new(folding_from_wire("fold", request.fold)?);
    Ok(CompareResponse { comparisons: score_all(&request.pairs, &folder, &*metric, cancel)? })
}

type Scores = Result<Vec<Comparison>>;

/// `with_counts` does the work with the metric as the collection's token counts make it.
pub(crate) fn compare_in(
    collection: &Collection,
    scoring: &Scoring,
    request: &CompareRequest,
    cancel: &Cancel,
    with_counts: impl FnOnce(&Arc<dyn Metric>, &dyn Fn(&Folder, &dyn Metric) -> Scores) -> nearish_index::Result<Scores>,
) -> Result<CompareResponse> {
    check_count("pairs", request.pairs.len())?;
    if request.fold != i32::from(Folding::Unspecified) {
        return Err(Failure::invalid("fold must be unset with a collection, which has its own"));
    }
    let metric = scoring.resolve(&request.metric, Some(collection))?.metric;
    let comparisons = with_counts(&metric, &|folder, metric| score_all(&request.pairs, folder, metric, cancel))??;
    Ok(CompareResponse { comparisons })
}

fn score_all(pairs: &[Pair], folder: &Folder, metric: &dyn Metric, cancel: &Cancel) -> Scores {
    let mut comparisons = Vec::with_capacity(pairs.len());
    for (at, pair) in pairs.iter().enumerate() {
        cancel.check()?;
        let a = fold(folder, format_args!("pairs[{at}].a"), &pair.a)?;
        let b = fold(folder, format_args!("pairs[{at}].b"), &pair.b)?;
        let score = metric.compare(&a, &b);
        if let Some(failure) = metric.failure() {
            return Err(Failure::invalid(failure));
        }
        comparisons.push(Comparison { score: score.score, raw: score.raw });
    }
    Ok(comparisons)
}

/// Folding can make 18 characters of one, so the limit holds after it too.
fn fold(folder: &Folder, field: fmt::Arguments<'_>, text: &str) -> Result<Vec<char>> {
    check_length(field, text)?;
    let folded = folder.fold(text);
    match folded.len() {
        ..=TEXT_CHARS => Ok(folded),
        chars => Err(Failure::invalid(format!("{field} folds to {chars} characters, and the limit is {TEXT_CHARS}"))),
    }
}
