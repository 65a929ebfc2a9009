//! Search: a generator finds candidates, the metric scores them, and the score to beat flows back to the generator.

mod admit;
mod matches;
mod ngram;
mod probe;
mod request;
mod top;
mod walk;

use std::sync::Arc;

use fearless_simd::Level;
pub use matches::{Explain, Hit, Matches};
use nearish_similarity::Folder;
pub use request::{Generator, Search};

use crate::{Cancel, Error, Result, limits, part::View};

/// Scores are doubles, in which 1 - 1/5 may fall short of 0.8. A score this close under a floor reaches it.
const SLACK: f64 = 1e-9;

/// Answers a query from these parts. The request must have passed [`Search::validate`].
pub(crate) fn run(
    views: &Arc<[View]>,
    folder: &Folder,
    query: &str,
    search: &Search,
    level: Level,
    cancel: &Cancel,
) -> Result<Matches> {
    if query.len() > limits::TEXT_CHARS && query.chars().count() > limits::TEXT_CHARS {
        let (length, limit) = (query.chars().count(), limits::TEXT_CHARS);
        return Err(Error::Invalid(format!("the query has {length} characters, and the limit is {limit}")));
    }
    cancel.check()?;
    let generator = search.plan();
    let folded = folder.fold(query);
    let mut probe = probe::Probe::new(query, &folded, search, views, cancel);
    if !query.trim().is_empty() {
        let mut ngram = ngram::Ngram::new(level, search.metric.grams(), &folded);
        for place in 0..views.len() {
            let Some(target) = admit::Target::new(views, place, search)? else { continue };
            for field in target.keys.fields().iter().filter(|field| search.wants_field(&field.name)) {
                let buckets = target.keys.buckets(field);
                probe.explain.keys += target.keys.keys_in(field) as u64;
                match generator {
                    Generator::Ngram => ngram.search(&mut probe, &target, buckets)?,
                    _ => buckets.iter().try_for_each(|bucket| probe.scan(&target, bucket))?,
                }
            }
        }
    }
    let explain = Explain { generator, ..probe.explain };
    let (found, more) = probe.top.finish();
    Ok(Matches::new(views.clone(), found, more, explain))
}
