//! Looks up a query's words, and keeps the seeds that extend well without gaps.
//!
//! Each step works through a batch and prefetches for the next, since nearly every read is a cache miss.

use std::collections::HashMap;

use nearish_similarity::sequence::{Anchor, Anchorer, MARGIN, Words};

use super::{Subject, seeded::Seeded};
use crate::{Result, derived::Code, prefetch};

const BATCH_WORDS: usize = 128;
const BATCH_SEEDS: usize = 256;

/// By default a word is too common once it is here so often, and so many times as often as an average word.
const FEWEST_REPEATS: usize = 2000;
const TIMES_THE_AVERAGE: usize = 50;

/// Where so many letters of a query have only words that are too common, the rarest is followed all the same, unless it
/// is hopeless. Otherwise a thousand copies of one genome would hide each other.
const RESCUE_LETTERS: usize = 48;
const HOPELESS_REPEATS: usize = 1 << 20;

/// These bound the memory and the time of a query that is all repeats. Work is in letters compared.
const MOST_ANCHORS: usize = 1_000_000;
const MOST_WORK: usize = 1 << 31;
const WORK_OF_A_SEED: usize = 16;

#[derive(Clone, Copy)]
struct Seed {
    key: u32,
    part: u32,
    /// In the query.
    place: u32,
    /// Among the part's codes.
    at: u32,
}

pub(super) struct Seeds<'a, L> {
    search: &'a Seeded<'a, L>,
    words: Words,
    anchorer: Anchorer<'a, L>,
    most_repeats: usize,
    /// Where in the query a word was last followed.
    followed: usize,
    /// The rarest word since then that was too common: its count, place and key.
    rarest: Option<(usize, usize, u32)>,
    batch: Vec<Seed>,
    /// By part and diagonal, where in the query the last extension ended.
    extended: HashMap<u64, u32>,
    work: usize,
    pub anchors: Vec<(Subject, Anchor)>,
    pub capped: bool,
}

impl<'a, L: Code> Seeds<'a, L> {
    pub fn find(search: &'a Seeded<'a, L>) -> Result<Self> {
        let Seeded { scope, scheme, seeding, query, floor, letters, most_repeats } = *search;
        let words = Words::of(scope.alphabet);
        // Some words of any language are a thousand times as common as the average.
        let kinds = if L::WIDE { 4096 } else { words.keys() as usize * words.stride };
        let usual = FEWEST_REPEATS.max(TIMES_THE_AVERAGE * letters as usize / kinds);
        let mut seeds = Self {
            search,
            words,
            anchorer: Anchorer::new(scheme, seeding, query, floor),
            most_repeats: most_repeats.map_or(usual, |most| most as usize),
            followed: 0,
            rarest: None,
            batch: Vec::with_capacity(BATCH_SEEDS),
            extended: HashMap::new(),
            work: 0,
            anchors: Vec::new(),
            capped: false,
        };
        let (mut places, mut keys, mut places_of_keys) =
            (seeding.places(query.len()).peekable(), Vec::new(), Vec::new());
        while places.peek().is_some() && !seeds.is_spent() {
            scope.cancel.check()?;
            keys.clear();
            places_of_keys.clear();
            while let Some(place) = places.next_if(|_| keys.len() < BATCH_WORDS) {
                seeding.keys(&query[place..], &mut keys);
                places_of_keys.resize(keys.len(), place);
            }
            seeds.look_up(&keys, &places_of_keys)?;
        }
        seeds.rescue()?;
        seeds.judge_batch()?;
        seeds.capped |= seeds.is_spent();
        Ok(seeds)
    }

    fn is_spent(&self) -> bool {
        self.work > MOST_WORK || self.anchors.len() >= MOST_ANCHORS
    }

    fn look_up(&mut self, keys: &[u32], places: &[usize]) -> Result<()> {
        let parts = &self.search.scope.parts;
        for (_, sequences) in parts {
            keys.iter().for_each(|&key| sequences.prefetch_list(key));
        }
        let mut lists = Vec::with_capacity(keys.len() * parts.len());
        for &key in keys {
            for (_, sequences) in parts {
                let list = sequences.places(key)?;
                prefetch(list.as_ptr());
                lists.push(list);
            }
        }
        for ((&key, &place), lists) in keys.iter().zip(places).zip(lists.chunks(parts.len().max(1))) {
            let listed: usize = lists.iter().map(|list| list.len()).sum();
            let count = if listed > self.most_repeats { self.count(key, lists)? } else { listed };
            if count > self.most_repeats {
                self.capped = true;
                self.rarest = self.rarest.into_iter().chain([(count, place, key)]).min();
            } else {
                self.follow(key, place, lists)?;
                // A word that is nowhere, such as one with a misread letter, rescues nothing.
                if listed > 0 && self.rarest.is_some() && self.count(key, lists)? > 0 {
                    (self.followed, self.rarest) = (place, None);
                }
            }
            if self.rarest.is_none() {
                self.followed = place;
            } else if place >= self.followed + RESCUE_LETTERS {
                self.rescue()?;
            }
        }
        Ok(())
    }

    /// How often the live sequences have a word, which must not depend on how they are split into parts.
    #[cold]
    fn count(&self, key: u32, lists: &[&[u32]]) -> Result<usize> {
        let mut count = 0;
        for ((view, sequences), list) in self.search.scope.parts.iter().zip(lists) {
            if view.deleted.is_empty() && sequences.has_list_for_each_key() {
                count += list.len();
                continue;
            }
            for at in list.iter().map(|&at| at as usize).take(HOPELESS_REPEATS.max(self.most_repeats) * 2) {
                let has_word = sequences.has_word::<L>(self.words, key, sequences.codes(at..at + self.words.length)?);
                count += usize::from(
                    has_word && (view.deleted.is_empty() || !view.deleted.contains(sequences.record_at(at)?)),
                );
            }
        }
        Ok(count)
    }

    fn rescue(&mut self) -> Result<()> {
        match self.rarest.take() {
            Some((..=HOPELESS_REPEATS, place, key)) if self.search.most_repeats.is_none() => {
                let lists = self.search.scope.parts.iter().map(|(_, sequences)| sequences.places(key));
                self.follow(key, place, &lists.collect::<Result<Vec<_>>>()?)
            }
            _ => Ok(()),
        }
    }

    #[inline(always)]
    fn follow(&mut self, key: u32, place: usize, lists: &[&[u32]]) -> Result<()> {
        for ((part, (_, sequences)), list) in (0..).zip(&self.search.scope.parts).zip(lists) {
            for &at in *list {
                sequences.prefetch_around::<L>(at as usize, self.words.length);
                self.batch.push(Seed { key, part, place: place as u32, at });
                if self.batch.len() == BATCH_SEEDS {
                    self.judge_batch()?;
                }
            }
        }
        Ok(())
    }

    fn judge_batch(&mut self) -> Result<()> {
        let mut batch = std::mem::take(&mut self.batch);
        for seed in batch.drain(..) {
            let (sequences, at) = (&self.search.scope.parts[seed.part as usize].1, seed.at as usize);
            let around = sequences.codes(at.saturating_sub(MARGIN)..at + self.words.length + MARGIN)?;
            if self.anchorer.is_promising(seed.place as usize, around)
                && sequences.has_word(self.words, seed.key, &around[MARGIN..])
            {
                self.extend(seed)?;
            }
        }
        self.batch = batch;
        Ok(())
    }

    fn extend(&mut self, Seed { part, place, at, .. }: Seed) -> Result<()> {
        if self.is_spent() {
            return Ok(());
        }
        self.work += WORK_OF_A_SEED;
        let ended = self.extended.entry(u64::from(part) << 32 | u64::from(at.wrapping_sub(place))).or_default();
        if place < *ended {
            return Ok(());
        }
        let ((view, sequences), place, at) = (&self.search.scope.parts[part as usize], place as usize, at as usize);
        let record = sequences.record_at(at)?;
        let bounds = sequences.bounds(record)?;
        let diagonal = bounds.start.max(at.saturating_sub(place))..bounds.end.min(at + self.search.query.len() - place);
        if view.deleted.contains(record) {
            *ended = (place + diagonal.end - at) as u32;
            return Ok(());
        }
        let (anchor, stretch) = self.anchorer.anchor(place, sequences.codes(diagonal.clone())?, at - diagonal.start);
        (*ended, self.work) = (stretch.end as u32, self.work + stretch.len());
        if stretch.len() > 1 << 12 {
            self.search.scope.cancel.check()?;
        }
        let subject = anchor.subject + diagonal.start - bounds.start;
        self.anchors.push((Subject { part, record }, Anchor { subject, ..anchor }));
        Ok(())
    }
}
