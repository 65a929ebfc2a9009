//! A scan with the `rapidfuzz` crate, over the terms whose length is near enough.

use anyhow::Result;
use bench_harness::{Timed, text};
use rapidfuzz::distance::osa;

use crate::Within;

pub fn time(task: &Within) -> Result<Timed> {
    let (corpus, edits) = (text(&task.corpus)?, usize::from(task.edits));
    let terms: Vec<&str> = corpus.lines().collect();
    let cutoff = osa::Args::default().score_cutoff(edits);
    task.workload.warm_up_and_time(
        |query| {
            let scorer = osa::BatchComparator::new(query.bytes());
            let near = terms.iter().filter(|term| term.len().abs_diff(query.len()) <= edits);
            Ok(Vec::from_iter(near.filter_map(|term| Some((term, scorer.distance_with_args(term.bytes(), &cutoff)?)))))
        },
        |found| Ok(found.into_iter().map(|(term, edits)| (term.to_string(), edits as f64)).collect()),
    )
}
