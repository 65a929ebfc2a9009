//! A summary above the rows: for each trigram, a bit for each group of 64 keys in which some key has it.
//!
//! Neighbouring keys are alike, so a group has few of the trigrams, and most groups can be passed over unread.

use nearish_similarity::Grams;

use super::{BLOCK_KEYS, Bucket, Keys, Row, grams};
use crate::{
    Result,
    storage::{BlockWriter, Section},
};

/// Trigrams share rows by their hashes. With this many, about one bit in twelve is set for keys of thirty letters.
const ROWS: usize = 8192;

/// A reader takes this many blocks at once, a byte for each.
const LINE: usize = 64;

/// Whether a summary has a block with this number.
pub(super) fn has_block(summary: Section, block: usize) -> bool {
    block < summary.len.saturating_sub(LINE) / ROWS
}

#[derive(Default)]
pub(super) struct SummaryBuilder {
    /// For each block of each summarised bucket, a byte for each row.
    blocks: Vec<[u8; ROWS]>,
}

impl SummaryBuilder {
    /// Summarises a bucket whose keys lie end to end in `text`, if that pays. Gives the number of its first block.
    pub fn add(&mut self, text: &[char], length: usize) -> Option<usize> {
        let first = self.blocks.len();
        if length == 0 || text.len() < BLOCK_KEYS / 2 * length {
            return None;
        }
        for keys in text.chunks(BLOCK_KEYS * length) {
            let mut block = [0; ROWS];
            for (key, text) in keys.chunks(length).enumerate() {
                grams::each(Grams::Trigrams, text, |hash| block[grams::slot(hash, ROWS)] |= 1 << (key / 64));
            }
            self.blocks.push(block);
        }
        Some(first)
    }

    pub fn write(self, out: &mut BlockWriter) -> Result<Section> {
        if self.blocks.is_empty() {
            return Ok(Section::default());
        }
        let (stride, mut section) = (self.blocks.len(), out.section::<u8>(&[])?);
        // Turned a cache line's worth of rows at a time.
        let mut rows = vec![0; 64 * stride];
        for first in (0..ROWS).step_by(64) {
            for (place, block) in self.blocks.iter().enumerate() {
                block[first..first + 64]
                    .iter()
                    .enumerate()
                    .for_each(|(row, &groups)| rows[row * stride + place] = groups);
            }
            out.append(&rows)?;
        }
        out.append(&[0; LINE])?;
        section.len = out.position() - section.start;
        Ok(section)
    }
}

impl Keys {
    /// A byte for each block of a summarised bucket, with a bit for each group. Bytes past the last block mean nothing.
    #[inline]
    pub fn summary_row(&self, bucket: &Bucket, first_block: usize, trigram: u32) -> Result<Row<'_>> {
        let section = self.directory.summary;
        let start = grams::slot(trigram, ROWS) * ((section.len - LINE) / ROWS) + first_block;
        Ok(self.file.items::<u8>(section, start..start + bucket.blocks().next_multiple_of(LINE))?.as_chunks().0)
    }
}
