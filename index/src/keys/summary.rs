//! A summary above the rows: for each run of four letters, a bit for each group of 64 keys in which some key has it.
//!
//! Neighbouring keys are alike, so a group has few of the runs. An edit destroys at most five that follow one another,
//! so a group can be passed over unless a few such windows cover all of the query's runs that it lacks.

use super::{BLOCK_KEYS, Bucket, Keys, grams};
use crate::{
    Result,
    storage::{BlockWriter, Section},
};

/// Runs share rows by their hashes. With this many, about one bit in eight is set for keys of thirty letters.
const ROWS: usize = 8192;

/// A reader takes this many blocks at once, a byte for each.
pub(crate) const SUMMARY_STEP: usize = 64;

/// How many runs in a row one edit can destroy: a swap touches two letters.
pub(crate) const RUNS_PER_EDIT: usize = 5;

/// Hands over the row of each run of four, in order, with three pads before the text and one after.
#[inline(always)]
pub(crate) fn summary_rows(text: &[char], mut take: impl FnMut(usize)) {
    // Sixteen bits of each letter: more would only tell apart a few that share rows anyway.
    let mut run = u64::MAX;
    for letter in text.iter().map(|&letter| letter as u16).chain([u16::MAX]) {
        run = run << 16 | u64::from(letter);
        take(grams::slot(((run ^ run >> 29).wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 32) as u32, ROWS));
    }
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
                summary_rows(text, |row| block[row] |= 1 << (key / 64));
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
        out.append(&[0; SUMMARY_STEP])?;
        section.len = out.position() - section.start;
        Ok(section)
    }
}

impl Keys {
    /// A byte for each block of a summarised bucket, with a bit for each group. Bytes past the last block mean nothing.
    #[inline]
    pub fn summary_row(&self, bucket: &Bucket, first_block: usize, row: usize) -> Result<&[[u8; SUMMARY_STEP]]> {
        let section = self.directory.summary;
        let start = row * ((section.len - SUMMARY_STEP) / ROWS) + first_block;
        Ok(self.file.items::<u8>(section, start..start + bucket.blocks().next_multiple_of(SUMMARY_STEP))?.as_chunks().0)
    }
}
