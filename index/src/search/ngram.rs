//! The n-gram generator: turns the score to beat into a number of grams that a key may lack, and walks the rows.

use fearless_simd::Level;
use nearish_similarity::{Evidence, Grams, Metric};

use super::{
    admit::Target,
    probe::Probe,
    walk::{self, Row, Sieve},
};
use crate::{
    Result,
    keys::{ABSENT, Bucket, grams},
};

/// The query's grams of one kind.
struct Family<'a> {
    grams: Grams,
    hashes: Vec<u32>,
    /// The part for which `ranks` holds, and the ranks there, rarest first, of the grams that it has.
    ranked_for: Option<u32>,
    ranks: Vec<u16>,
    sieve: Sieve<'a>,
}

pub(super) struct Ngram<'a> {
    level: Level,
    families: Vec<Family<'a>>,
    picks: Vec<u32>,
}

impl<'a> Ngram<'a> {
    pub fn new(level: Level, kinds: &[Grams], query: &[char]) -> Self {
        let family = |&grams: &Grams| {
            let mut hashes = Vec::with_capacity(query.len() + 2);
            grams::each(grams, query, |hash| hashes.push(hash));
            Family { grams, hashes, ranked_for: None, ranks: Vec::new(), sieve: Sieve::default() }
        };
        Self { level, families: kinds.iter().map(family).collect(), picks: Vec::new() }
    }

    /// Searches buckets, given in order of length, from the query's length outwards while they could hold a hit.
    pub fn search(&mut self, probe: &mut Probe<'a>, target: &Target<'a>, buckets: &[Bucket]) -> Result<()> {
        let (metric, n) = (&*probe.search.metric, probe.query.len());
        let (shorter, longer) = buckets.split_at(buckets.partition_point(|bucket| bucket.length < n));
        let reach = probe.search.max_edits.map_or(usize::MAX, |edits| edits as usize);
        let grams = self.families[0].grams;
        let with_best = |bucket: &'_ Bucket| {
            let common = n.min(bucket.length);
            let evidence =
                Evidence { query_len: n, term_len: bucket.length, grams, shared: grams.count(common), prefix: common };
            (n.abs_diff(bucket.length) <= reach).then(|| metric.ceiling(&evidence))
        };
        let mut down = shorter.iter().rev().map_while(|bucket| Some((bucket, with_best(bucket)?))).peekable();
        let mut up = longer.iter().map_while(|bucket| Some((bucket, with_best(bucket)?))).peekable();
        loop {
            let best_down = down.peek().map_or(-1.0, |next| next.1);
            match up.next_if(|next| next.1 >= best_down).or_else(|| down.next()) {
                Some((bucket, best)) if best >= probe.top.floor() && bucket.has_rows() => {
                    self.search_bucket(probe, target, bucket)?
                }
                Some((bucket, best)) if best >= probe.top.floor() => probe.scan(target, bucket)?,
                _ => return Ok(()),
            }
        }
    }

    fn search_bucket(&mut self, probe: &mut Probe<'a>, target: &Target<'a>, bucket: &Bucket) -> Result<()> {
        for family in &mut self.families {
            family.fetch_rows(target, bucket)?;
        }
        let metric = &*probe.search.metric;
        // Keys that start like the query are likeliest to raise the floor, and only they can earn a prefix's bonus.
        let ordered = probe.search.limit.is_some() || metric.prefix_reach() > 0;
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
        let (metric, query) = (&*probe.search.metric, probe.query);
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
                && !self
                    .families
                    .iter_mut()
                    .all(|family| family.plan(metric, query.len(), bucket.length, prefix, floor))
            {
                return Ok(());
            }
            probe.spend(32)?;
            let alive =
                walk::survivors(self.level, self.families.iter().map(|family| &family.sieve), block, keys.len());
            if alive != [0; 8] {
                walk::list(alive, &mut self.picks);
                probe.score(target, bucket, block, &self.picks, edits_floor)?;
            }
        }
        Ok(())
    }
}

impl<'a> Family<'a> {
    fn fetch_rows(&mut self, target: &Target<'a>, bucket: &Bucket) -> Result<()> {
        if self.ranked_for.replace(target.place) != Some(target.place) {
            let table = target.keys.ranks(self.grams)?;
            self.ranks.clear();
            self.ranks.extend(self.hashes.iter().map(|&hash| table[grams::slot(hash, table.len())]));
            self.ranks.retain(|&rank| rank != ABSENT);
            self.ranks.sort_unstable_by(|a, b| b.cmp(a));
        }
        self.sieve.rows.clear();
        for &rank in &self.ranks {
            let row: Row<'a> = target.keys.row(bucket, self.grams, rank)?;
            self.sieve.rows.push(row);
        }
        Ok(())
    }

    /// Sets how many rows a key may miss and still reach `floor`. Gives `false` if no key can.
    fn plan(&mut self, metric: &dyn Metric, query_len: usize, term_len: usize, prefix: usize, floor: f64) -> bool {
        let grams = self.grams;
        let reaches = |shared| metric.ceiling(&Evidence { query_len, term_len, grams, shared, prefix }) >= floor;
        let (mut low, mut high) = (0, self.ranks.len().min(grams.count(term_len)));
        if !reaches(high) {
            return false;
        }
        while low < high {
            let middle = low.midpoint(high);
            (low, high) = if reaches(middle) { (low, middle) } else { (middle + 1, high) };
        }
        self.sieve.allowed = self.ranks.len() - low;
        true
    }
}
