//! Scores pairs of texts, on their own or as a collection would.

use std::fmt;

use nearish_index::{Cancel, Database, limits::TEXT_CHARS};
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
    check_count("pairs", request.pairs.len())?;
    let score_all = |folder: &Folder, metric: &dyn Metric| score_all(&request.pairs, folder, metric, cancel);
    let comparisons = if request.collection.is_empty() {
        let spec = if request.metric.trim().is_empty() { EDIT_METRIC } else { &request.metric };
        let metric = scoring.resolve(spec, None)?.metric;
        score_all(&Folder::new(folding_from_wire("folding", request.folding)?), &*metric)?
    } else if request.folding == i32::from(Folding::Unspecified) {
        let collection = database.collection(&request.collection)?;
        collection.compare(&scoring.resolve(&request.metric, Some(&collection))?.metric, score_all)??
    } else {
        return Err(Failure::invalid("folding must be unset with a collection, which has its own"));
    };
    Ok(CompareResponse { comparisons })
}

fn score_all(pairs: &[Pair], folder: &Folder, metric: &dyn Metric, cancel: &Cancel) -> Result<Vec<Comparison>> {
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
