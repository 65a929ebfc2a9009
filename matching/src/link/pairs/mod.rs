//! The pairs of rows that are worth a look, each compared column by column.

mod blocks;
mod rows;
mod sketch;

use nearish_index::{Cancel, Result};
use rayon::prelude::*;

pub(super) use self::{
    blocks::candidates,
    rows::{BLANK, Rows},
};
use super::{reading::Comparer, scales::Agreement};

const PAIRS_PER_TASK: usize = 4096;

/// So many rows or pairs are brought into the cache at a time.
const TOUCHED: usize = 32;

/// Pairs of rows, and how each agrees.
pub(super) struct Compared {
    pub pairs: Vec<[u32; 2]>,
    agreements: Vec<Agreement>,
    pub width: usize,
}

impl Compared {
    pub fn new(rows: &Rows, comparer: &Comparer, pairs: Vec<[u32; 2]>, cancel: &Cancel) -> Result<Self> {
        let width = rows.width();
        let mut agreements = vec![Agreement::default(); pairs.len() * width];
        let tasks = agreements.par_chunks_mut(PAIRS_PER_TASK * width).zip(pairs.par_chunks(PAIRS_PER_TASK));
        tasks.try_for_each(|(out, pairs)| {
            for (out, pairs) in out.chunks_mut(TOUCHED * width).zip(pairs.chunks(TOUCHED)) {
                rows.touch(pairs.as_flattened().iter().copied());
                out.chunks_mut(width).zip(pairs).for_each(|(out, &pair)| rows.compare(comparer, pair, out));
            }
            cancel.check()
        })?;
        Ok(Self { pairs, agreements, width })
    }

    #[inline]
    pub fn get(&self, place: usize) -> &[Agreement] {
        &self.agreements[place * self.width..][..self.width]
    }

    pub fn iter(&self) -> impl Iterator<Item = &[Agreement]> {
        self.agreements.chunks(self.width)
    }

    pub fn par_iter(&self) -> impl IndexedParallelIterator<Item = &[Agreement]> {
        self.agreements.par_chunks(self.width)
    }
}
