//! The n-gram generator for metrics of trigram sets.

use nearish_similarity::Grams;

use super::{
    sieve::{Sieve, best_first},
    walk::{EVERY_GROUP, Walk},
};
use crate::{
    Result,
    derived::TrigramSets,
    keys::BLOCK_KEYS,
    search::{Scope, admit::Target, probe::Probe},
};

/// The rows say nearly all that the scorer does, so few candidates are needed to raise the floor.
const BATCH: usize = 16;

pub(in crate::search) fn search<'a>(scope: &Scope<'_>, probe: &mut Probe<'a>, target: &Target<'a>) -> Result<()> {
    let sets = target.view.part.derived::<TrigramSets>(TrigramSets::NAME, scope.need(), || {
        Box::new(|part, _, out| TrigramSets::build(&part.keys, out))
    })?;
    let mut sieve = Sieve::new(Grams::TrigramSet, probe.query);
    sieve.rank(sets.ranks()?);
    let (metric, size) = (probe.metric, sieve.hashes.len());
    let (mut picks, mut alive) = (Vec::new(), Vec::new());
    for (bucket, best) in best_first(&sets.buckets, |bucket| bucket.size, metric, Grams::TrigramSet, size, usize::MAX) {
        if best < probe.top.floor() {
            break;
        }
        if !bucket.has_rows() {
            probe.score_keys(target, sets.members(bucket)?)?;
            continue;
        }
        sieve.fetch(|rank| sets.row(bucket, rank))?;
        let mut blocks = 0..bucket.len().div_ceil(BLOCK_KEYS);
        alive.resize(alive.len().max(blocks.end), EVERY_GROUP);
        while !blocks.is_empty() && sieve.plan(metric, size, bucket.size, 0, probe.top.floor()) {
            let walk = Walk { sieves: std::slice::from_ref(&sieve), alive: &alive, keys: bucket.len(), enough: BATCH };
            let read = walk.run(scope.level, &mut blocks, &mut picks);
            probe.explain.filter_bytes += read as u64;
            probe.spend(read / 64)?;
            for pick in &mut picks {
                *pick = sets.member(bucket, *pick)?;
            }
            probe.score_keys(target, &picks)?;
        }
    }
    Ok(())
}
