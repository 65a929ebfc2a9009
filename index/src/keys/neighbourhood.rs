//! The neighbourhood of each key: two texts within one edit are equal once each loses at most one letter. A long key
//! would have too many such variants, and has three instead, each without one third.
//!
//! Each variant's hash picks a slot. A slot's entries hold a key's number, and more bits of the hash to skip strangers.

use xxhash_rust::xxh3::xxh3_64_with_seed;

use super::{Keys, grams};
use crate::{
    Result,
    storage::{BlockWriter, Section},
};

/// The longest key that has a variant for each letter.
const LONGEST_KEY: usize = 16;
const PIECES: usize = 3;
/// A query looks up its own variants for short keys, and pieces for each of three lengths.
const MOST_PROBES: usize = LONGEST_KEY + 2 + 3 * PIECES;

const ENTRIES_PER_SLOT: usize = 4;

/// Hands over the hash of the text, and of each distinct text that is one letter shorter.
#[inline]
fn variants(text: &[char], mut take: impl FnMut(u64)) {
    const BASE: u64 = 0x9e37_79b9_7f4a_7c15;
    let mix = |hash: u64| (hash ^ hash >> 31).wrapping_mul(0xd6e8_feb8_6659_fd93);
    let mut before = [1u64; LONGEST_KEY + 2];
    for (place, &letter) in text.iter().enumerate() {
        before[place + 1] = before[place].wrapping_mul(BASE).wrapping_add(letter.into());
    }
    take(mix(before[text.len()]));
    let (mut after, mut power) = (0u64, 1u64);
    for (place, letter) in text.iter().enumerate().rev() {
        if text.get(place + 1) != Some(letter) {
            take(mix(before[place].wrapping_mul(power).wrapping_add(after)));
        }
        after = after.wrapping_add(power.wrapping_mul((*letter).into()));
        power = power.wrapping_mul(BASE);
    }
}

/// Hands over what a key of `length` would keep without each of its pieces, if the text is that key with an edit there.
#[inline]
fn remainders(text: &[char], length: usize, mut take: impl FnMut(u64)) {
    for piece in 0..PIECES {
        // Pieces overlap by a letter, so that a swap is within one.
        let (before, after) = (piece * length / PIECES, (length - (piece + 1) * length / PIECES).saturating_sub(1));
        let kept = [&text[..before], &text[text.len() - after..]];
        let seed = (length * PIECES + piece) as u64;
        take(kept.iter().fold(seed, |seed, letters| xxh3_64_with_seed(bytemuck::cast_slice(letters), seed)));
    }
}

/// Hands over hashes of which any text within one edit has one too, be it as a key or as a query.
#[inline]
pub(crate) fn probes(query: &[char], mut take: impl FnMut(u64)) {
    if query.len() <= LONGEST_KEY + 1 {
        variants(query, &mut take);
    }
    for length in query.len().saturating_sub(1).max(LONGEST_KEY + 1)..=query.len() + 1 {
        remainders(query, length, &mut take);
    }
}

/// The bits of an entry that hold the key's number, in a part with so many terms.
fn key_mask(terms: u64) -> u32 {
    (terms.next_power_of_two() - 1) as u32
}

pub(super) struct Sections {
    /// Where each slot's entries start.
    pub starts: Section,
    pub entries: Section,
}

pub(super) struct NeighbourhoodBuilder {
    mask: u32,
    /// The half of each hash that picks the slot, and the entry.
    entries: Vec<(u32, u32)>,
}

impl NeighbourhoodBuilder {
    pub fn new(terms: u64) -> Self {
        Self { mask: key_mask(terms), entries: Vec::new() }
    }

    pub fn add(&mut self, key: usize, text: &[char]) {
        let add = |hash: u64| self.entries.push(((hash >> 32) as u32, hash as u32 & !self.mask | key as u32));
        if text.len() <= LONGEST_KEY { variants(text, add) } else { remainders(text, text.len(), add) }
    }

    pub fn write(self, out: &mut BlockWriter) -> Result<Sections> {
        let slots = 1 + self.entries.len() / ENTRIES_PER_SLOT;
        let mut starts = vec![0u32; slots + 1];
        self.entries.iter().for_each(|&(hash, _)| starts[grams::slot(hash, slots)] += 1);
        (1..=slots).for_each(|slot| starts[slot] += starts[slot - 1]);
        let mut entries = vec![0; self.entries.len()];
        for (hash, entry) in self.entries {
            let start = &mut starts[grams::slot(hash, slots)];
            *start -= 1;
            entries[*start as usize] = entry;
        }
        Ok(Sections { starts: out.section(&starts)?, entries: out.section(&entries)? })
    }
}

impl Keys {
    /// In order, the numbers of the keys within one edit of a query, and some others. Gives `false`, and none, if it
    /// would have to read more than `most` entries: thousands of keys may differ in just one piece.
    pub fn neighbours(&self, query: &[char], most: usize, found: &mut Vec<u32>) -> Result<bool> {
        let (sections, mask) = (&self.directory.neighbourhood, key_mask(self.terms()));
        let (mut hashes, mut count) = ([0; MOST_PROBES], 0);
        probes(query, |hash| {
            self.file.prefetch::<u32>(sections.starts, grams::slot((hash >> 32) as u32, sections.starts.len / 4 - 1));
            hashes[count] = hash;
            count += 1;
        });
        // Each step is done for all variants before the next, so that their cache misses overlap.
        let mut spans = [[0u32; 2]; MOST_PROBES];
        for (span, hash) in spans.iter_mut().zip(&hashes[..count]) {
            let slot = grams::slot((hash >> 32) as u32, sections.starts.len / 4 - 1);
            span.copy_from_slice(self.file.items(sections.starts, slot..slot + 2)?);
        }
        let mut lists: [&[u32]; MOST_PROBES] = [&[]; MOST_PROBES];
        for (list, [start, end]) in lists.iter_mut().zip(&spans[..count]) {
            *list = self.file.items(sections.entries, *start as usize..*end as usize)?;
            crate::prefetch(list.as_ptr());
        }
        found.clear();
        if lists[..count].iter().map(|list| list.len()).sum::<usize>() > most {
            return Ok(false);
        }
        for (list, &hash) in lists.iter().zip(&hashes[..count]) {
            found.extend(list.iter().filter(|&&entry| (entry ^ hash as u32) & !mask == 0).map(|entry| entry & mask));
        }
        found.sort_unstable();
        found.dedup();
        found.iter().for_each(|&key| self.prefetch_key(key));
        Ok(true)
    }
}
