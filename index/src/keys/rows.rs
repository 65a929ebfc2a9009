//! The rows of bits that say which keys of a bucket have which gram.

use std::cmp::Reverse;

use nearish_similarity::Grams;

use super::{BLOCK_KEYS, grams};
use crate::{
    Result,
    storage::{BlockFile, Section},
};

/// The rank of a gram that no key with rows has.
pub(crate) const ABSENT: u16 = u16::MAX;

/// A bit for each key of a bucket, a block to an item. Bits past the last key mean nothing.
pub(crate) type Row<'a> = &'a [[u8; 64]];

/// Where a bucket's rows for one kind of gram are.
#[derive(Clone, Copy)]
pub(crate) struct Rows {
    section: Section,
    count: usize,
    /// The words from one row to the next.
    stride: usize,
}

impl Rows {
    #[inline(always)]
    pub fn new(section: Section, grams: Grams, length: usize, keys: usize) -> Self {
        // Enough rows that about one bit in ten is set.
        let count = match grams {
            Grams::Characters => 96 + 4 * length,
            Grams::Bigrams => (8 * length).clamp(128, 2048),
            Grams::Trigrams | Grams::TrigramSet => (16 * length).clamp(128, 8192),
        };
        // Long rows start on a cache line.
        Self {
            section,
            count,
            stride: if keys < BLOCK_KEYS { keys.div_ceil(64) } else { keys.div_ceil(BLOCK_KEYS) * 8 },
        }
    }

    /// The commonest grams have half of the rows to themselves.
    #[inline(always)]
    fn place(self, rank: u16) -> usize {
        let (rank, own) = (usize::from(rank), self.count / 2);
        if rank < own { rank } else { own + grams::slot((rank as u32).wrapping_mul(0x9e37_79b9), self.count - own) }
    }

    /// The row of the gram with this rank.
    #[inline(always)]
    pub fn get(self, file: &BlockFile, rank: u16) -> Result<Row<'_>> {
        let start = self.place(rank) * self.stride;
        Ok(file.items::<u8>(self.section, 8 * start..8 * (start + self.stride.max(8)))?.as_chunks().0)
    }
}

/// Ranks the grams of one kind, and lays out rows by those ranks.
pub(crate) struct RowBuilder {
    pub grams: Grams,
    counts: Vec<u32>,
    ranks: Vec<u16>,
    ranked: u16,
}

impl RowBuilder {
    /// A smaller bucket is quicker to score than to filter.
    pub const FEWEST_KEYS: usize = 24;

    /// `total` is how many grams the keys that will have rows have in all.
    pub fn new(grams: Grams, total: usize) -> Self {
        let slots =
            (4 * total).min(if matches!(grams, Grams::Characters | Grams::Bigrams) { 1 << 14 } else { 1 << 16 });
        Self { grams, counts: vec![0; slots], ranks: vec![ABSENT; slots], ranked: 0 }
    }

    pub fn sample(&mut self, hash: u32) {
        let slot = grams::slot(hash, self.counts.len());
        self.counts[slot] += 1;
    }

    /// Ranks the sampled grams by frequency. Others are ranked as they turn up.
    pub fn end_sample(&mut self) {
        let mut seen: Vec<usize> = (0..self.counts.len()).filter(|&slot| self.counts[slot] > 0).collect();
        seen.sort_by_key(|&slot| Reverse(self.counts[slot]));
        for slot in seen {
            self.rank(slot);
        }
    }

    #[inline(always)]
    fn rank(&mut self, slot: usize) -> u16 {
        if self.ranks[slot] == ABSENT {
            self.ranks[slot] = self.ranked;
            self.ranked = (self.ranked + 1).min(ABSENT - 1);
        }
        self.ranks[slot]
    }

    /// The rows of a bucket. `of_key` adds the hashes of a key's grams to a list.
    pub fn rows(&mut self, keys: usize, length: usize, of_key: impl Fn(usize, &mut Vec<u32>)) -> Vec<u64> {
        let rows = Rows::new(Section::default(), self.grams, length, keys);
        // A reader takes a whole block of even the last row.
        let mut words = vec![0; rows.count * rows.stride + 8];
        // A block's bits are gathered side by side, where they stay in the cache.
        let mut lines = vec![[0u64; 8]; rows.count];
        let (mut hashes, slots, width) = (Vec::new(), self.ranks.len(), rows.stride.min(8));
        for (block, first) in (0..keys).step_by(BLOCK_KEYS).enumerate() {
            for key in 0..BLOCK_KEYS.min(keys - first) {
                hashes.clear();
                of_key(first + key, &mut hashes);
                for &hash in &hashes {
                    lines[rows.place(self.rank(grams::slot(hash, slots)))][key / 64] |= 1 << (key % 64);
                }
            }
            for (row, line) in lines.iter_mut().enumerate() {
                words[row * rows.stride + 8 * block..][..width].copy_from_slice(&std::mem::take(line)[..width]);
            }
        }
        words
    }

    pub fn ranks(&self) -> &[u16] {
        &self.ranks
    }
}
