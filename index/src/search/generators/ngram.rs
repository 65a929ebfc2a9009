//! The n-gram generator: walks the rows of each bucket that could hold a hit.

use std::ops::Range;

use fearless_simd::Level;

use super::{
    groups::Groups,
    sieve::{Sieve, best_first},
    walk::Walk,
};
use crate::{
    Result,
    keys::Bucket,
    search::{admit::Target, probe::Probe},
};

/// Candidates wait until there are so many: enough to fill the lanes and hide their cache misses, and few enough that
/// the floor is never far behind.
const BATCH: usize = 128;

const HIGH_FLOOR: f64 = 0.75;
const FEW_BLOCKS: usize = 16;

pub(in crate::search) struct Ngram<'a> {
    level: Level,
    sieves: Vec<Sieve<'a>>,
    /// The part for which the sieves are ranked, and the bucket whose rows they have.
    ranked_for: Option<u32>,
    fetched_for: Option<usize>,
    groups: Groups<'a>,
    picks: Vec<u32>,
}

impl<'a> Ngram<'a> {
    pub fn new(level: Level) -> Self {
        Self {
            level,
            sieves: Vec::new(),
            ranked_for: None,
            fetched_for: None,
            groups: Groups::new(level),
            picks: Vec::new(),
        }
    }

    pub fn search(&mut self, probe: &mut Probe<'a>, target: &Target<'a>) -> Result<()> {
        let (search, metric, n) = (probe.search, probe.metric, probe.query.len());
        let reach = search.max_edits.map_or(usize::MAX, |edits| edits as usize);
        // Keys that start like the query are likeliest to raise the floor, and only they can earn a prefix's bonus. So
        // in every bucket the block where the query would sort goes first, before any other block of any bucket.
        let homes_first = search.limit.is_some() && reach > 2 || metric.prefix_reach() > 0;
        // Under a high floor, a second visit to a small bucket costs more than it saves.
        let has_high_floor = search.min_score >= Some(HIGH_FLOOR) && metric.prefix_reach() == 0;
        let fewest_blocks = if has_high_floor { FEW_BLOCKS } else { 1 };
        for buckets in target.fields() {
            let mut started = Vec::new();
            for (bucket, best) in best_first(buckets, |bucket| bucket.length, metric, metric.grams()[0], n, reach) {
                if best < probe.top.floor() {
                    break;
                } else if !bucket.has_rows() {
                    probe.scan(target, bucket)?;
                } else if homes_first && bucket.blocks() > fewest_blocks {
                    let home = target.keys.home_block(bucket, probe.query)?;
                    self.groups.keep_all(bucket);
                    self.sweep(probe, target, bucket, home..home + 1, metric.prefix_reach())?;
                    started.push((bucket, best, home));
                } else {
                    self.groups.find(probe, target.keys, bucket)?;
                    self.sweep(probe, target, bucket, 0..bucket.blocks(), metric.prefix_reach())?;
                }
            }
            for (bucket, best, home) in started {
                if best >= probe.top.floor() {
                    self.finish(probe, target, bucket, home)?;
                }
            }
        }
        Ok(())
    }

    /// Searches all of a bucket's blocks but `home`.
    fn finish(&mut self, probe: &mut Probe<'a>, target: &Target<'a>, bucket: &Bucket, home: usize) -> Result<()> {
        self.groups.find(probe, target.keys, bucket)?;
        let start = &probe.query[..probe.metric.prefix_reach().min(probe.query.len())];
        let prefix_of = |key: usize| -> Result<usize> {
            Ok(if start.is_empty() {
                0
            } else {
                target.keys.text(bucket, key)?.zip(start).take_while(|(a, b)| a == *b).count()
            })
        };
        // The prefix that a block can share with the query only shrinks on the way from home.
        let (mut low, mut high) = (home, home + 1);
        while high < bucket.blocks()
            && let prefix @ 1.. = prefix_of(bucket.block(high).start)?
        {
            self.sweep(probe, target, bucket, high..high + 1, prefix)?;
            high += 1;
        }
        while low > 0
            && let prefix @ 1.. = prefix_of(bucket.block(low - 1).end - 1)?
        {
            self.sweep(probe, target, bucket, low - 1..low, prefix)?;
            low -= 1;
        }
        self.sweep(probe, target, bucket, high..bucket.blocks(), 0)?;
        self.sweep(probe, target, bucket, 0..low, 0)
    }

    /// Searches some blocks, whose keys share at most `prefix` letters with the query.
    fn sweep(
        &mut self,
        probe: &mut Probe<'a>,
        target: &Target<'a>,
        bucket: &Bucket,
        mut blocks: Range<usize>,
        prefix: usize,
    ) -> Result<()> {
        if self.groups.alive[blocks.clone()].iter().all(|&groups| groups == 0) {
            return Ok(());
        }
        self.rank(probe, target)?;
        let (metric, n, m) = (probe.metric, probe.query.len(), bucket.length);
        let edits_floor = probe.edits_floor(m);
        let mut planned = None;
        while !blocks.is_empty() {
            let floor = probe.top.floor().max(edits_floor);
            if planned.replace(floor) != Some(floor)
                && !self.sieves.iter_mut().all(|sieve| sieve.plan(metric, n, m, prefix, floor))
            {
                break;
            }
            if self.fetched_for.replace(bucket.first_key) != Some(bucket.first_key) {
                for sieve in &mut self.sieves {
                    let grams = sieve.grams;
                    sieve.fetch(|rank| target.keys.row(bucket, grams, rank))?;
                }
            }
            let walk = Walk { sieves: &self.sieves, alive: &self.groups.alive, keys: bucket.keys, enough: BATCH };
            let read = walk.run(self.level, &mut blocks, &mut self.picks);
            probe.explain.filter_bytes += read as u64;
            probe.spend(read / 64)?;
            probe.score(target, bucket, &self.picks, edits_floor)?;
        }
        Ok(())
    }

    fn rank(&mut self, probe: &Probe<'a>, target: &Target<'a>) -> Result<()> {
        if self.sieves.is_empty() {
            self.sieves.extend(probe.metric.grams().iter().map(|&grams| Sieve::new(grams, probe.query)));
        }
        if self.ranked_for.replace(target.place) != Some(target.place) {
            self.fetched_for = None;
            for sieve in &mut self.sieves {
                sieve.rank(target.keys.ranks(sieve.grams)?);
            }
        }
        Ok(())
    }
}
