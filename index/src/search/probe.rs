//! One query under way: scores the keys that a generator picks, and offers their terms to the top.

use nearish_similarity::{Metric, Score, Scorer};

use super::{
    Explain, Query, SLACK, Scope, Search,
    admit::Target,
    top::{Found, Top},
};
use crate::{
    Cancel, Result,
    keys::{BLOCK_KEYS, Bucket},
};

/// About how many characters are scored between two looks at the clock.
const WORK_BETWEEN_CHECKS: usize = 1 << 14;

pub(super) struct Probe<'a> {
    pub query: &'a [char],
    pub search: &'a Search,
    /// The search's, with the collection's counts.
    pub metric: &'a dyn Metric,
    pub top: Top<'a>,
    pub explain: Explain,
    typed: &'a str,
    needs_ids: bool,
    scorer: Box<dyn Scorer + 'a>,
    cancel: &'a Cancel,
    work: usize,
    scored: Vec<(u32, Score)>,
    text: Vec<char>,
    picks: Vec<u32>,
}

impl<'a> Probe<'a> {
    pub fn new(scope: &Scope<'a>, query: &Query<'a>, search: &'a Search, metric: &'a dyn Metric) -> Self {
        let (Scope { views, cancel, .. }, Query { typed, folded: query }) = (*scope, *query);
        let has_synonyms = views.iter().any(|view| view.part.keys.terms() > view.part.len().into());
        Self {
            query,
            search,
            top: Top::new(search.limit, search.floor(metric), has_synonyms),
            explain: Explain::default(),
            typed,
            needs_ids: views.len() > 1,
            scorer: metric.prepare(query),
            cancel,
            work: 0,
            scored: Vec::new(),
            text: Vec::new(),
            picks: Vec::new(),
            metric,
        }
    }

    /// The least score that the asked edits allow a key of this length.
    pub fn edits_floor(&self, length: usize) -> f64 {
        let most = self.search.max_edits;
        most.and_then(|edits| self.metric.score_at_edits(self.query.len(), length, edits as usize)).unwrap_or(0.0)
            - SLACK
    }

    /// No hit has a larger raw figure, if that is a distance.
    pub fn radius(&self) -> f64 {
        self.metric
            .radius(self.query.len(), self.top.floor())
            .min(self.search.max_edits.map_or(f64::INFINITY, f64::from))
    }

    /// Fails if the answer is no longer wanted.
    pub fn check(&self) -> Result<()> {
        self.cancel.check()
    }

    /// Counts work done, and now and then looks whether it is still wanted.
    #[inline]
    pub fn spend(&mut self, work: usize) -> Result<()> {
        self.work += work;
        if self.work < WORK_BETWEEN_CHECKS {
            return Ok(());
        }
        self.work = 0;
        self.cancel.check()
    }

    /// Scores every key of a bucket.
    pub fn scan(&mut self, target: &Target<'a>, bucket: &Bucket) -> Result<()> {
        static EVERY: [u32; BLOCK_KEYS] = {
            let (mut every, mut key) = ([0; BLOCK_KEYS], 0);
            while key < BLOCK_KEYS {
                every[key] = key as u32;
                key += 1;
            }
            every
        };
        let floor = self.edits_floor(bucket.length);
        (0..bucket.blocks())
            .try_for_each(|block| self.score(target, bucket, block, &EVERY[..bucket.block(block).len()], floor))
    }

    /// Scores the keys with these numbers in the part, which are in order.
    pub fn score_keys(&mut self, target: &Target<'a>, mut keys: &[u32]) -> Result<()> {
        let mut picks = std::mem::take(&mut self.picks);
        while let Some(&first) = keys.first() {
            let bucket = target.keys.bucket_of(first);
            let block = (first as usize - bucket.first_key) / BLOCK_KEYS;
            let (start, size) = ((bucket.first_key + block * BLOCK_KEYS) as u32, bucket.block(block).len() as u32);
            picks.clear();
            picks.extend(keys.iter().map(|key| key - start).take_while(|&pick| pick < size));
            keys = &keys[picks.len()..];
            if target.wants_key(first) {
                self.score(target, bucket, block, &picks, self.edits_floor(bucket.length))?;
            }
        }
        self.picks = picks;
        Ok(())
    }

    /// Offers keys of one bucket that are known to score nothing, by their numbers in the part.
    pub fn offer_zeros(&mut self, target: &Target<'a>, bucket: &Bucket, keys: &[u32]) -> Result<()> {
        self.spend(keys.len())?;
        keys.iter().try_for_each(|&key| self.offer(target, bucket, key as usize - bucket.first_key, Score::default()))
    }

    /// Scores some keys of a block, numbered from its start.
    pub fn score(
        &mut self,
        target: &Target<'a>,
        bucket: &Bucket,
        block: usize,
        picks: &[u32],
        edits_floor: f64,
    ) -> Result<()> {
        self.explain.candidates += picks.len() as u64;
        let keys = bucket.block(block);
        let cost = 1 + bucket.length * (1 + self.query.len() / 64);
        let mut scored = std::mem::take(&mut self.scored);
        for picks in picks.chunks((WORK_BETWEEN_CHECKS / cost).max(1)) {
            self.spend(picks.len() * cost)?;
            let floor = self.top.floor().max(edits_floor);
            if bucket.wide {
                for &pick in picks {
                    self.text.clear();
                    self.text.extend(target.keys.text(bucket, keys.start + pick as usize)?);
                    scored.extend(self.scorer.score(&self.text, floor).map(|score| (pick, score)));
                }
            } else {
                self.scorer.score_coded(&target.keys.coded(bucket, keys.clone())?, picks, floor, &mut scored);
            }
            self.explain.scored_over_floor += scored.len() as u64;
            for (pick, score) in scored.drain(..) {
                self.offer(target, bucket, keys.start + pick as usize, score)?;
            }
            self.top.settle();
        }
        self.scored = scored;
        Ok(())
    }

    fn offer(&mut self, target: &Target<'a>, bucket: &Bucket, key: usize, score: Score) -> Result<()> {
        // A score of 0 meets the floor of any number of edits, so those are checked as well.
        if score.score < self.top.floor() || self.search.max_edits.is_some_and(|most| score.raw > f64::from(most)) {
            return Ok(());
        }
        if target.numbers.is_some() && !target.admits_text(&Vec::from_iter(target.keys.text(bucket, key)?)) {
            return Ok(());
        }
        let part = &target.view.part;
        let is_query =
            bucket.length == self.query.len() && target.keys.text(bucket, key)?.eq(self.query.iter().copied());
        for run in target.keys.runs(bucket.first_key + key)? {
            let as_typed = match run.first() {
                Some(first) if is_query => {
                    part.read(first.record, |view| Some(view.term(first.term() as usize)?.text == self.typed))?
                }
                _ => false,
            };
            for &posting in run {
                if !target.admits(posting)? {
                    continue;
                }
                let (record, term, preferred) = (posting.record, posting.term(), posting.preferred());
                let weight = target.keys.weight(record)?;
                let found = Found { score, as_typed, weight, preferred, part: target.place, record, term };
                if !self.top.offer(found, if self.needs_ids { part.id(record)? } else { &[] }) {
                    break;
                }
            }
        }
        Ok(())
    }
}
