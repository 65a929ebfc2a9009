//! Builds the rows of bits that say which keys have which gram.

use std::cmp::Reverse;

use nearish_similarity::Grams;

use super::{BLOCK_KEYS, Bucket, grams};

/// The rank of a gram that no key with rows has.
pub(crate) const ABSENT: u16 = u16::MAX;

/// Enough rows that about one bit in ten is set, for keys of this length.
#[inline(always)]
pub(super) fn row_count(grams: Grams, length: usize) -> usize {
    match grams {
        Grams::Characters => 96 + 4 * length,
        Grams::Bigrams => (8 * length).clamp(128, 2048),
        Grams::Trigrams | Grams::TrigramSet => (16 * length).clamp(128, 8192),
    }
}

/// Ranks the grams of one kind, and lays out rows by those ranks.
pub(super) struct RowBuilder {
    grams: Grams,
    counts: Vec<u32>,
    ranks: Vec<u16>,
    ranked: u16,
}

impl RowBuilder {
    /// `characters` is the total length of the keys that will have rows.
    pub fn new(grams: Grams, characters: usize) -> Self {
        let slots = (4 * characters).min(if grams == Grams::Trigrams { 1 << 16 } else { 1 << 14 });
        Self { grams, counts: vec![0; slots], ranks: vec![ABSENT; slots], ranked: 0 }
    }

    pub fn sample(&mut self, key: &[char]) {
        let slots = self.counts.len();
        grams::each(self.grams, key, |hash| self.counts[grams::slot(hash, slots)] += 1);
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

    /// The rows of a bucket whose keys lie end to end in `text`.
    pub fn rows(&mut self, text: &[char], length: usize) -> Vec<u64> {
        let (rows, stride, slots) =
            (row_count(self.grams, length), Bucket::stride(text.len() / length), self.ranks.len());
        // A reader takes a whole block of even the last row.
        let mut words = vec![0; rows * stride + 8];
        // A block's bits are gathered side by side, where they stay in the cache.
        let mut lines = vec![[0u64; 8]; rows];
        for (block, text) in text.chunks(BLOCK_KEYS * length).enumerate() {
            for (key, text) in text.chunks(length).enumerate() {
                grams::each(self.grams, text, |hash| {
                    let rank = self.rank(grams::slot(hash, slots));
                    lines[Bucket::row_of(rank, rows)][key / 64] |= 1 << (key % 64);
                });
            }
            let width = stride.min(8);
            for (row, line) in lines.iter_mut().enumerate() {
                words[row * stride + 8 * block..][..width].copy_from_slice(&std::mem::take(line)[..width]);
            }
        }
        words
    }

    pub fn ranks(&self) -> &[u16] {
        &self.ranks
    }
}
