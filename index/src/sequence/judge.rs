//! Keeps the seeds that extend well without gaps. They wait in a batch, so that their cache misses overlap.

use std::collections::HashMap;

use nearish_similarity::sequence::{Anchor, Anchorer, Flanks, MARGIN, Words};

use super::{Subject, seeded::Seeded};
use crate::{Result, derived::Code, prefetch};

const BATCH: usize = 2048;
const AHEAD: usize = 48;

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

pub(super) struct Judge<'a, L> {
    search: &'a Seeded<'a, L>,
    words: Words,
    anchorer: Anchorer<'a, L>,
    /// With each part's packed codes.
    flanks: Option<(Flanks, Vec<&'a [u8]>)>,
    batch: Vec<Seed>,
    /// By part and diagonal, where in the query the last extension ended.
    extended: HashMap<u64, u32>,
    work: usize,
    pub anchors: Vec<(Subject, Anchor)>,
}

impl<'a, L: Code> Judge<'a, L> {
    pub fn new(search: &'a Seeded<'a, L>) -> Result<Self> {
        let anchorer = Anchorer::new(search.scheme, search.seeding, search.query, search.floor);
        let packed = search.scope.parts.iter().map(|(_, sequences)| sequences.packed()).collect::<Result<_>>()?;
        Ok(Self {
            search,
            words: Words::of(search.scope.alphabet),
            flanks: anchorer.flanks().map(|flanks| (flanks, packed)),
            anchorer,
            batch: Vec::with_capacity(2 * BATCH),
            extended: HashMap::new(),
            work: 0,
            anchors: Vec::new(),
        })
    }

    /// Whether it has stopped looking at seeds.
    pub fn is_spent(&self) -> bool {
        self.work > MOST_WORK || self.anchors.len() >= MOST_ANCHORS
    }

    /// Takes each part's list for a key that was looked up at this place of the query.
    #[inline(always)]
    pub fn add(&mut self, key: u32, place: usize, lists: &[&[u32]]) -> Result<()> {
        for (part, list) in (0..).zip(lists) {
            for list in list.chunks(BATCH) {
                self.batch.extend(list.iter().map(|&at| Seed { key, part, place: place as u32, at }));
                if self.batch.len() >= BATCH {
                    self.flush()?;
                }
            }
        }
        Ok(())
    }

    /// Judges the seeds that wait.
    pub fn flush(&mut self) -> Result<()> {
        let (mut batch, parts) = (std::mem::take(&mut self.batch), &self.search.scope.parts);
        if let Some((flanks, packed)) = &self.flanks {
            let mut kept = 0;
            for number in 0..batch.len() {
                if let Some(later) = batch.get(number + AHEAD) {
                    let word = packed[later.part as usize].as_ptr().wrapping_add(later.at as usize / 4);
                    prefetch(word.wrapping_sub(MARGIN / 4));
                    prefetch(word.wrapping_add(10));
                }
                let seed = batch[number];
                batch[kept] = seed;
                kept += usize::from(flanks.pass(seed.place as usize, packed[seed.part as usize], seed.at as usize));
            }
            batch.truncate(kept);
        }
        let length = self.words.length;
        let fetch = |seed: &Seed| parts[seed.part as usize].1.prefetch_around::<L>(seed.at as usize, length);
        batch.iter().take(AHEAD).for_each(fetch);
        for (number, &seed) in batch.iter().enumerate() {
            batch.get(number + AHEAD).inspect(|later| fetch(later));
            let (sequences, at) = (&parts[seed.part as usize].1, seed.at as usize);
            let start = at.checked_sub(MARGIN).ok_or_else(|| sequences.malformed())?;
            let around = sequences.codes(start..at + length + MARGIN)?;
            if self.anchorer.is_promising(seed.place as usize, around)
                && sequences.has_word(self.words, seed.key, &around[MARGIN..])
            {
                self.extend(seed)?;
            }
        }
        batch.clear();
        self.batch = batch;
        self.search.scope.cancel.check()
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
        if at < bounds.start || at + self.words.length > bounds.end {
            return Err(sequences.malformed());
        }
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
