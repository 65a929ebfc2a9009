//! The n-gram generator: walks the rows of each bucket that could hold a hit.

use fearless_simd::Level;

use super::{
    sieve::{Sieve, best_first},
    walk,
};
use crate::{
    Result,
    keys::Bucket,
    search::{admit::Target, probe::Probe},
};

pub(in crate::search) struct Ngram<'a> {
    level: Level,
    sieves: Vec<Sieve<'a>>,
    /// The part for which the sieves are ranked.
    ranked_for: Option<u32>,
    picks: Vec<u32>,
}

impl<'a> Ngram<'a> {
    pub fn new(level: Level) -> Self {
        Self { level, sieves: Vec::new(), ranked_for: None, picks: Vec::new() }
    }

    pub fn search(&mut self, probe: &mut Probe<'a>, target: &Target<'a>) -> Result<()> {
        let reach = probe.search.max_edits.map_or(usize::MAX, |edits| edits as usize);
        let (metric, grams) = (probe.metric, probe.metric.grams()[0]);
        for buckets in target.fields() {
            for (bucket, best) in best_first(buckets, |bucket| bucket.length, metric, grams, probe.query.len(), reach) {
                if best < probe.top.floor() {
                    break;
                }
                if bucket.has_rows() { self.search_bucket(probe, target, bucket) } else { probe.scan(target, bucket) }?;
            }
        }
        Ok(())
    }

    fn search_bucket(&mut self, probe: &mut Probe<'a>, target: &Target<'a>, bucket: &Bucket) -> Result<()> {
        if self.sieves.is_empty() {
            self.sieves.extend(probe.metric.grams().iter().map(|&grams| Sieve::new(grams, probe.query)));
        }
        let is_ranked = self.ranked_for.replace(target.place) == Some(target.place);
        for sieve in &mut self.sieves {
            let grams = sieve.grams;
            if !is_ranked {
                sieve.rank(target.keys.ranks(grams)?);
            }
            sieve.fetch(|rank| target.keys.row(bucket, grams, rank))?;
        }
        // Keys that start like the query are likeliest to raise the floor, and only they can earn a prefix's bonus.
        let ordered = probe.search.limit.is_some() || probe.metric.prefix_reach() > 0;
        let home = if ordered { target.keys.home_block(bucket, probe.query)? } else { 0 };
        self.sweep(probe, target, bucket, home, home..bucket.blocks())?;
        self.sweep(probe, target, bucket, home, (0..home).rev())
    }

    /// Searches blocks that lead away from `home`, so that the prefix which they can share with the query only shrinks.
    fn sweep(
        &mut self,
        probe: &mut Probe<'a>,
        target: &Target<'a>,
        bucket: &Bucket,
        home: usize,
        blocks: impl Iterator<Item = usize>,
    ) -> Result<()> {
        let (metric, query) = (probe.metric, probe.query);
        let edits_floor = probe.edits_floor(bucket.length);
        let mut prefix = metric.prefix_reach().min(query.len()).min(bucket.length);
        let mut planned = None;
        for block in blocks {
            let keys = bucket.block(block);
            if prefix > 0 && block != home {
                let nearest = target.keys.text(bucket, if block > home { keys.start } else { keys.end - 1 })?;
                prefix = nearest.zip(&query[..prefix]).take_while(|(a, b)| a == *b).count();
            }
            let floor = probe.top.floor().max(edits_floor);
            if planned.replace((floor, prefix)) != Some((floor, prefix))
                && !self.sieves.iter_mut().all(|sieve| sieve.plan(metric, query.len(), bucket.length, prefix, floor))
            {
                return Ok(());
            }
            probe.spend(32)?;
            let alive = walk::survivors(self.level, &self.sieves, block, keys.len());
            if alive != [0; 8] {
                walk::list(&alive, &mut self.picks);
                probe.score(target, bucket, block, &self.picks, edits_floor)?;
            }
        }
        Ok(())
    }
}
