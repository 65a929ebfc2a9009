//! Looks up a query's words, and passes over those that are too common.

use nearish_similarity::sequence::{Anchor, Words};

use super::{Subject, judge::Judge, seeded::Seeded};
use crate::{Result, derived::Code, prefetch};

/// So many words are looked up together, so that their cache misses overlap.
const BATCH: usize = 64;

/// By default a word is too common once it is here so often, and so many times as often as an average word.
const FEWEST_REPEATS: usize = 2000;
const TIMES_THE_AVERAGE: usize = 50;

/// Where so many letters of a query have only words that are too common, the rarest is followed all the same, unless it
/// is hopeless. Otherwise a thousand copies of one genome would hide each other.
const RESCUE_LETTERS: usize = 48;
const HOPELESS_REPEATS: usize = 1 << 20;

/// The anchors of one strand, and whether repeats may have hidden others.
pub(super) fn anchors<L: Code>(search: &Seeded<'_, L>) -> Result<(Vec<(Subject, Anchor)>, bool)> {
    let Seeded { scope, seeding, query, letters, most_repeats, .. } = *search;
    let words = Words::of(scope.alphabet);
    // Some words of any language are a thousand times as common as the average.
    let kinds = if L::WIDE { 4096 } else { words.keys() as usize * words.stride };
    let usual = FEWEST_REPEATS.max(TIMES_THE_AVERAGE * letters as usize / kinds);
    let most_repeats = most_repeats.map_or(usual, |most| most as usize);
    let judge = Judge::new(search)?;
    let mut seeds = Seeds { search, words, judge, most_repeats, followed: 0, rarest: None, capped: false };

    let mut places = seeding.places(query.len()).peekable();
    let (mut keys, mut places_of_keys, mut lists) = (Vec::new(), Vec::new(), Vec::new());
    while places.peek().is_some() && !seeds.judge.is_spent() {
        keys.clear();
        places_of_keys.clear();
        lists.clear();
        while let Some(place) = places.next_if(|_| keys.len() < BATCH) {
            seeding.keys(&query[place..], &mut keys);
            places_of_keys.resize(keys.len(), place);
        }
        for (_, sequences) in &scope.parts {
            keys.iter().for_each(|&key| sequences.prefetch_list(key));
        }
        for &key in &keys {
            for (_, sequences) in &scope.parts {
                let list = sequences.places(key)?;
                prefetch(list.as_ptr());
                prefetch(list.as_ptr_range().end.wrapping_sub(1));
                lists.push(list);
            }
        }
        for ((&key, &place), lists) in keys.iter().zip(&places_of_keys).zip(lists.chunks(scope.parts.len().max(1))) {
            seeds.take(key, place, lists)?;
        }
        scope.cancel.check()?;
    }
    seeds.rescue()?;
    seeds.judge.flush()?;
    let capped = seeds.capped || seeds.judge.is_spent();
    Ok((seeds.judge.anchors, capped))
}

struct Seeds<'a, L> {
    search: &'a Seeded<'a, L>,
    words: Words,
    judge: Judge<'a, L>,
    most_repeats: usize,
    /// Where in the query a word was last followed.
    followed: usize,
    /// The rarest word since then that was too common: its count, place and key.
    rarest: Option<(usize, usize, u32)>,
    capped: bool,
}

impl<L: Code> Seeds<'_, L> {
    #[inline(always)]
    fn take(&mut self, key: u32, place: usize, lists: &[&[u32]]) -> Result<()> {
        let listed: usize = lists.iter().map(|list| list.len()).sum();
        let count = if listed > self.most_repeats { self.count(key, lists)? } else { listed };
        if count > self.most_repeats {
            self.capped = true;
            self.rarest = self.rarest.into_iter().chain([(count, place, key)]).min();
        } else {
            self.judge.add(key, place, lists)?;
            // A word that is nowhere, such as one with a misread letter, rescues nothing.
            if self.rarest.is_some() && self.count(key, lists)? > 0 {
                self.rarest = None;
            }
        }
        if self.rarest.is_none() {
            self.followed = place;
        } else if place >= self.followed + RESCUE_LETTERS {
            self.rescue()?;
            self.followed = place;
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
            for at in list.iter().map(|&at| at as usize) {
                if count > HOPELESS_REPEATS.max(self.most_repeats) {
                    return Ok(count);
                }
                let has_word = sequences.has_word::<L>(self.words, key, sequences.codes(at..at + self.words.length)?);
                let is_live = view.deleted.is_empty() || !view.deleted.contains(sequences.record_at(at)?);
                count += usize::from(has_word && is_live);
            }
        }
        Ok(count)
    }

    fn rescue(&mut self) -> Result<()> {
        match self.rarest.take() {
            Some((..=HOPELESS_REPEATS, place, key)) if self.search.most_repeats.is_none() => {
                let lists = self.search.scope.parts.iter().map(|(_, sequences)| sequences.places(key));
                self.judge.add(key, place, &lists.collect::<Result<Vec<_>>>()?)
            }
            _ => Ok(()),
        }
    }
}
