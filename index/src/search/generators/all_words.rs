//! The word generator for metrics that need every word of the query.
//!
//! Fewer typos always score higher, so it allows none, then one a word, and so on, until the top cannot change. Shorter
//! terms score higher too, and keys are numbered by length, so each pass stops early where hits are many.

use std::ops::Range;

use super::KeySet;
use crate::{
    Result,
    derived::{Typos, Words},
    search::{Scope, admit::Target, probe::Probe},
};

/// Costs in nanoseconds, about: to open a word's postings, to read one, and to score a key.
const WORD_COST: usize = 120;
const POSTING_COST: usize = 2;
const KEY_COST: usize = 200;
/// To find a word's near words, by the typos allowed.
const LOOKUP_COST: [usize; 3] = [1_000, 30_000, 600_000];

const BATCH: usize = 32;

pub(in crate::search) struct Wanted<'q> {
    pub words: &'q [(Vec<char>, usize)],
    pub prefix: bool,
    pub ceiling: &'q dyn Fn(usize, usize) -> f64,
}

/// The words that may stand for one of the query's.
struct Expansion {
    runs: Vec<Range<u32>>,
    keys: usize,
    cost: usize,
}

pub(in crate::search) fn search<'a>(
    scope: &Scope<'_>,
    probe: &mut Probe<'a>,
    target: &Target<'a>,
    wanted: &Wanted<'_>,
) -> Result<()> {
    if wanted.words.is_empty() {
        let length = probe.query.len();
        return target
            .fields()
            .flatten()
            .filter(|bucket| bucket.length == length)
            .try_for_each(|bucket| probe.scan(target, bucket));
    }
    let index = target.view.part.words(scope.need())?;
    let mut pass = Pass { target, wanted, seen: KeySet::new(target.keys.len()), typos: 0 };
    let most = wanted.words.iter().map(|(_, most)| *most).max().unwrap_or(0);
    // Past two typos a word, passes cost more than they save.
    for allowed in (0..most.min(LOOKUP_COST.len())).chain([most]) {
        if (wanted.ceiling)(pass.typos, 0) < probe.top.floor() {
            break;
        }
        pass.run(probe, &index, allowed)?;
        pass.typos = allowed + 1;
    }
    Ok(())
}

struct Pass<'p, 'a> {
    target: &'p Target<'a>,
    wanted: &'p Wanted<'p>,
    seen: KeySet,
    /// Every term with fewer typos has been dealt with.
    typos: usize,
}

impl<'a> Pass<'_, 'a> {
    fn run(&mut self, probe: &mut Probe<'a>, index: &Words, allowed: usize) -> Result<()> {
        let prefix = self.wanted.prefix;
        let mut words = Vec::from_iter(self.wanted.words.iter().map(|(word, most)| Typos {
            word,
            most: allowed.min(*most),
            prefix,
        }));
        words.sort_by_key(|word| (word.most, usize::MAX - word.word.len()));
        let mut expansions: Vec<Expansion> = Vec::new();
        for word in words {
            let cheapest = expansions.iter().map(|expansion| expansion.cost + KEY_COST * expansion.keys).min();
            if cheapest.is_some_and(|cost| cost < LOOKUP_COST[word.most.min(LOOKUP_COST.len() - 1)]) {
                break;
            }
            probe.check()?;
            let runs = index.near(word)?;
            let keys = runs.iter().map(|run| index.occurrences(run)).sum::<Result<usize>>()?;
            let cost = POSTING_COST * keys + WORD_COST * runs.iter().map(Range::len).sum::<usize>();
            expansions.push(Expansion { runs, keys, cost });
        }
        expansions.sort_by_key(|expansion| expansion.cost + POSTING_COST * expansion.keys);
        let Some((first, others)) = expansions.split_first().filter(|(first, _)| first.keys > 0) else { return Ok(()) };

        // A letter or two start a great many words, but then the shortest keys soon fill the top.
        let budget = first.cost / KEY_COST;
        if budget > 1000 && self.score_shortest(probe, budget)? {
            return Ok(());
        }
        let mut keys = self.keys_with(index, first)?.keys();
        for other in others {
            if other.cost < KEY_COST * keys.len() {
                let with = self.keys_with(index, other)?;
                keys.retain(|&key| with.contains(key));
            }
        }
        for buckets in self.target.fields() {
            let Some((first, last)) = buckets.first().zip(buckets.last()) else { continue };
            let at = |number: u32| keys.partition_point(|&key| key < number);
            self.score(probe, keys[at(first.numbers().start)..at(last.numbers().end)].iter().copied())?;
        }
        Ok(())
    }

    fn keys_with(&self, index: &Words, expansion: &Expansion) -> Result<KeySet> {
        let mut set = KeySet::new(self.target.keys.len());
        index.keys_with(&expansion.runs, |keys| keys.iter().for_each(|&key| set.insert(key)))?;
        Ok(set)
    }

    /// Scores up to `budget` of each field's shortest keys that could match. Gives whether no other key can be a hit.
    fn score_shortest(&mut self, probe: &mut Probe<'a>, budget: usize) -> Result<bool> {
        let shortest: usize = self.wanted.words.iter().map(|(word, most)| word.len().saturating_sub(*most)).sum();
        let mut settled = true;
        for buckets in self.target.fields() {
            let keys = buckets.iter().filter(|bucket| bucket.length >= shortest).flat_map(|bucket| bucket.numbers());
            settled &= self.score(probe, keys.take(budget))?;
        }
        Ok(settled)
    }

    /// Scores keys of one field, in order. Gives whether it stopped because they had become too long.
    fn score(&mut self, probe: &mut Probe<'a>, mut keys: impl Iterator<Item = u32>) -> Result<bool> {
        let mut batch = Vec::with_capacity(BATCH);
        loop {
            batch.clear();
            batch.extend(keys.by_ref().filter(|&key| !self.seen.contains(key)).take(BATCH));
            let Some(&first) = batch.first() else { return Ok(false) };
            if (self.wanted.ceiling)(self.typos, self.target.keys.bucket_of(first)?.length) < probe.top.floor() {
                return Ok(true);
            }
            batch.iter().for_each(|&key| self.seen.insert(key));
            probe.score_keys(self.target, &batch)?;
        }
    }
}
