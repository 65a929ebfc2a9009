//! The n-gram generator for metrics of trigram sets.

use nearish_similarity::Grams;

use super::{
    sieve::{Sieve, best_first},
    walk,
};
use crate::{
    Result,
    derived::TrigramSets,
    keys::BLOCK_KEYS,
    search::{Scope, admit::Target, probe::Probe},
};

pub(in crate::search) fn search<'a>(scope: &Scope<'_>, probe: &mut Probe<'a>, target: &Target<'a>) -> Result<()> {
    let shelf = &target.view.part.shelf;
    let sets = shelf.get::<TrigramSets>(target.keys, TrigramSets::NAME, scope.scratch, |out| {
        TrigramSets::build(target.keys, out)
    })?;
    let mut sieve = Sieve::new(Grams::TrigramSet, probe.query);
    sieve.rank(sets.ranks()?);
    let (metric, size) = (probe.metric, sieve.hashes.len());
    let mut picks = Vec::new();
    for (bucket, best) in best_first(&sets.buckets, |bucket| bucket.size, metric, Grams::TrigramSet, size, usize::MAX) {
        if best < probe.top.floor() {
            break;
        }
        if !bucket.has_rows() {
            probe.score_keys(target, sets.members(bucket, 0..bucket.len())?)?;
            continue;
        }
        sieve.fetch(|rank| sets.row(bucket, rank))?;
        let mut planned = None;
        for (block, first) in (0..bucket.len()).step_by(BLOCK_KEYS).enumerate() {
            let (floor, end) = (probe.top.floor(), bucket.len().min(first + BLOCK_KEYS));
            if planned.replace(floor) != Some(floor) && !sieve.plan(metric, size, bucket.size, 0, floor) {
                break;
            }
            probe.spend(32)?;
            let alive = walk::survivors(scope.level, std::slice::from_ref(&sieve), block, end - first);
            if alive != [0; 8] {
                walk::list(&alive, &mut picks);
                let members = sets.members(bucket, first..end)?;
                picks.iter_mut().for_each(|pick| *pick = members[*pick as usize]);
                probe.score_keys(target, &picks)?;
            }
        }
    }
    Ok(())
}
