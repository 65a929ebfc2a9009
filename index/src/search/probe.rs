//! One query under way: scores the keys that a generator picks, and offers their terms to the top.

use fearless_simd::Level;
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
const WORK_BETWEEN_CHECKS: usize = 1 << 16;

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
    level: Level,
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
            level: scope.level,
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

    /// For an edit metric: the most edits that a hit of this length can have, if that is at most `reach`.
    pub fn edits_within(&self, length: usize, reach: usize) -> Option<usize> {
        let is_too_many = |edits: usize| {
            let score = self.metric.score_at_edits(self.query.len(), length, edits)?;
            Some(score < self.top.floor() || self.search.max_edits.is_some_and(|most| edits > most as usize))
        };
        (0..=reach).find(|edits| is_too_many(edits + 1) == Some(true))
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
        let (mut picks, floor) = (std::mem::take(&mut self.picks), self.edits_floor(bucket.length));
        for keys in (0..bucket.blocks()).map(|block| bucket.block(block)) {
            picks.clear();
            picks.extend(keys.start as u32..keys.end as u32);
            self.score(target, bucket, &picks, floor)?;
        }
        self.picks = picks;
        Ok(())
    }

    /// Scores the keys with these numbers in the part, which are in order.
    pub fn score_keys(&mut self, target: &Target<'a>, mut keys: &[u32]) -> Result<()> {
        let mut picks = std::mem::take(&mut self.picks);
        while let Some(&first) = keys.first() {
            let bucket = target.keys.bucket_of(first)?;
            picks.clear();
            picks.extend(
                keys.iter()
                    .map(|key| key.wrapping_sub(bucket.first_key as u32))
                    .take_while(|&pick| (pick as usize) < bucket.keys),
            );
            keys = &keys[picks.len()..];
            if target.wants_key(first) {
                self.score(target, bucket, &picks, self.edits_floor(bucket.length))?;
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

    /// Scores some keys of a bucket, numbered from its start and in order.
    pub fn score(&mut self, target: &Target<'a>, bucket: &Bucket, picks: &[u32], edits_floor: f64) -> Result<()> {
        self.explain.candidates += picks.len() as u64;
        let cost = 1 + bucket.length * (1 + self.query.len() / 64);
        let mut scored = std::mem::take(&mut self.scored);
        for picks in picks.chunks((WORK_BETWEEN_CHECKS / cost).clamp(1, BLOCK_KEYS).next_power_of_two()) {
            self.spend(picks.len() * cost)?;
            let floor = self.top.floor().max(edits_floor);
            if bucket.wide {
                for &pick in picks {
                    self.text.clear();
                    self.text.extend(target.keys.text(bucket, pick as usize)?);
                    scored.extend(self.scorer.score(&self.text, floor).map(|score| (pick, score)));
                }
            } else {
                self.scorer.score_coded(&target.keys.coded(bucket, picks, self.level)?, picks, floor, &mut scored);
            }
            self.offer_all(target, bucket, &mut scored)?;
        }
        self.scored = scored;
        Ok(())
    }

    fn offer_all(&mut self, target: &Target<'a>, bucket: &Bucket, scored: &mut Vec<(u32, Score)>) -> Result<()> {
        self.explain.scored_over_floor += scored.len() as u64;
        // The best go first, so that the rest fall under the floor before their terms are looked up.
        let best = self.search.limit.map_or(scored.len(), |limit| scored.len().min(limit.saturating_mul(2)));
        if best < scored.len() {
            scored.select_nth_unstable_by(best, |a, b| b.1.score.total_cmp(&a.1.score));
        }
        let (best, rest) = scored.split_at(best);
        best.iter().for_each(|&(pick, _)| target.keys.prefetch_runs(bucket.first_key + pick as usize));
        for scored in [best, rest] {
            for &(pick, score) in scored {
                if score.score >= self.top.floor() {
                    self.offer(target, bucket, pick as usize, score)?;
                }
            }
            self.top.settle();
        }
        scored.clear();
        Ok(())
    }

    fn offer(&mut self, target: &Target<'a>, bucket: &Bucket, key: usize, score: Score) -> Result<()> {
        // A score of 0 meets the floor of any number of edits, so those are checked as well.
        if self.search.max_edits.is_some_and(|most| score.raw > f64::from(most)) {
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
