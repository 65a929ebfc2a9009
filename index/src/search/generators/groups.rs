//! Reads the summary: which groups of a bucket could hold a key within a few edits of the query.

use fearless_simd::{Level, Simd, dispatch, prelude::*, u8x64};

use crate::{
    Result,
    keys::{Bucket, Keys, RUNS_PER_EDIT, SUMMARY_STEP, summary_rows},
    prefetch,
};

const MOST_EDITS: usize = 4;

#[derive(Default)]
pub(super) struct Groups<'a> {
    row_numbers: Vec<usize>,
    rows: Vec<&'a [[u8; SUMMARY_STEP]]>,
}

impl<'a> Groups<'a> {
    /// The most edits at which the summary is worth reading: more would cover nearly all of the query's runs.
    pub fn reach(query: &[char]) -> Option<usize> {
        (query.len() + 1).checked_sub(3).map(|spare| (spare / RUNS_PER_EDIT).min(MOST_EDITS))
    }

    /// Puts in `alive` a byte for each block, with a bit for each group. Gives the bytes read.
    pub fn find(
        &mut self,
        level: Level,
        keys: &'a Keys,
        bucket: &Bucket,
        query: &[char],
        edits: usize,
        alive: &mut Vec<u8>,
    ) -> Result<usize> {
        let Some(first_block) = bucket.summary else { return Ok(0) };
        if self.row_numbers.is_empty() {
            self.row_numbers.reserve(query.len() + 1);
            summary_rows(query, |row| self.row_numbers.push(row));
            self.rows.reserve(query.len() + 1);
        }
        self.rows.clear();
        for &number in &self.row_numbers {
            let row = keys.summary_row(bucket, first_block, number)?;
            prefetch(row.as_ptr());
            self.rows.push(row);
        }
        let rows = &self.rows[..];
        let mut read = 0;
        for (step, alive) in alive.chunks_mut(SUMMARY_STEP).enumerate() {
            let (groups, rows_read) = dispatch!(level, simd => match edits {
                0 => explained::<_, 1>(simd, rows, step),
                1 => explained::<_, 2>(simd, rows, step),
                2 => explained::<_, 3>(simd, rows, step),
                3 => explained::<_, 4>(simd, rows, step),
                _ => explained::<_, { MOST_EDITS + 1 }>(simd, rows, step),
            });
            alive.copy_from_slice(&groups[..alive.len()]);
            read += rows_read * SUMMARY_STEP;
        }
        Ok(read)
    }
}

/// The groups whose missing runs fewer than `LEVELS` edits can explain, and how many rows it took to tell.
#[inline(always)]
fn explained<S: Simd, const LEVELS: usize>(
    simd: S,
    rows: &[&[[u8; SUMMARY_STEP]]],
    step: usize,
) -> ([u8; SUMMARY_STEP], usize) {
    // For each number of edits, the groups in which so many explain the runs so far; and the same, some runs ago.
    let mut now = [u8x64::splat(simd, !0); LEVELS];
    let mut earlier = [now; RUNS_PER_EDIT];
    for (read, rows) in rows.chunks(RUNS_PER_EDIT).enumerate() {
        for (row, earlier) in rows.iter().zip(&mut earlier) {
            prefetch(row.as_ptr().wrapping_add(step + 1));
            let has = u8x64::from_slice(simd, &row[step]);
            now[0] &= has;
            for edits in 1..LEVELS {
                now[edits] = (now[edits] & has) | earlier[edits - 1];
            }
            *earlier = now;
        }
        if now[LEVELS - 1].simd_eq(0).all_true() {
            return ([0; SUMMARY_STEP], RUNS_PER_EDIT * (read + 1));
        }
    }
    (now[LEVELS - 1].into(), rows.len())
}
