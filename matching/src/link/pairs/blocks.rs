//! Finds candidate pairs with no rules from the user.
//!
//! A block is the rows that share a cue, or have cues one edit apart, or share the common values of two columns. The
//! smallest blocks are taken for as long as a budget lasts, so the work is linear however the values repeat.

use fearless_simd::Level;
use nearish_index::{Cancel, Cues, Result};
use rayon::prelude::*;

use super::{
    BLANK, Rows,
    sketch::{Likest, Sketches},
};
use crate::link::RIGHT;

/// How many pairs of sketches are compared for each row, and at the least in all.
const SKETCHES_PER_ROW: f64 = 500.0;
const FEWEST_SKETCHES: f64 = 5e7;

/// How many rows each row keeps: more in a small table, where they cost nothing.
const KEPT_IN_ALL: usize = 300_000;
const KEPT: [usize; 2] = [5, 128];

/// So many of the columns with common values are taken two at a time.
const MOST_COMMON_COLUMNS: usize = 5;

/// Where even two common values leave a larger block, its rows meet their neighbours in runs of this length.
const RUN: usize = 64;

/// Each thread keeps its own best rows, so more would cost memory.
const MOST_THREADS: usize = 8;

/// Loads are counted in powers of two.
const LOADS: usize = 33;

struct Blocks<'a> {
    rows: &'a Rows,
    cues: &'a Cues,
    /// How many rows of each side have each cue.
    sizes: Vec<[u32; 2]>,
}

/// In order, the pairs that are worth comparing in full.
pub(in crate::link) fn candidates(rows: &Rows, cues: &Cues, cancel: &Cancel) -> Result<Vec<[u32; 2]>> {
    let size = |cue| {
        let all = cues.records(cue)?;
        let count = |bound: u32| all.partition_point(|&row| row < bound) as u32;
        Ok(rows.sides.clone().map(|side| count(side.end) - count(side.start)))
    };
    let blocks = Blocks { rows, cues, sizes: (0..cues.count()).into_par_iter().map(size).collect::<Result<_>>()? };
    let (most_load, sketches, level) = (blocks.most_load()?, Sketches::new(rows), Level::new());
    let column_pairs = blocks.common_column_pairs(most_load);
    let (keep, threads) =
        ((KEPT_IN_ALL / rows.active().max(1)).clamp(KEPT[0], KEPT[1]), rayon::current_num_threads().min(MOST_THREADS));

    let work = |thread: usize| {
        let (mut likest, mut block, mut place) = (Likest::new(rows, &sketches, keep), Vec::new(), 0);
        blocks.each(|members, size| {
            place += 1;
            if place % threads == thread && (1..=most_load).contains(&blocks.load(size)) {
                block.clear();
                for cue in members {
                    block.extend(cues.records(cue)?);
                }
                if !rows.is_one_table() {
                    block.sort_unstable();
                }
                likest.add(level, &block);
                if block.len() > RUN || place % 1024 < threads {
                    cancel.check()?;
                }
            }
            Ok(())
        })?;
        for &columns in column_pairs.iter().skip(thread).step_by(threads) {
            cancel.check()?;
            blocks.each_shared(columns, most_load, &sketches, |block| likest.add(level, block));
        }
        Ok(likest)
    };
    let all = (0..threads).into_par_iter().map(work).collect::<Result<Vec<_>>>()?;
    let mut pairs = all.into_iter().reduce(Likest::join).map_or(Vec::new(), |likest| likest.pairs().collect());
    pairs.par_sort_unstable();
    pairs.dedup();
    Ok(pairs)
}

impl Blocks<'_> {
    /// How many rows a row of the larger side meets in a block of this size.
    fn load(&self, size: [u32; 2]) -> u32 {
        size[0].min(size[1]).saturating_sub(self.rows.is_one_table().into())
    }

    /// Hands over the cues of each block, and its size.
    fn each(&self, mut take: impl FnMut(&mut dyn Iterator<Item = u32>, [u32; 2]) -> Result<()>) -> Result<()> {
        (0..).zip(&self.sizes).try_for_each(|(cue, &size)| take(&mut [cue].into_iter(), size))?;
        self.cues.neighbourhoods()?.try_for_each(|mut members| {
            let sizes = members.clone().map(|cue| self.sizes[cue as usize]);
            take(&mut members, sizes.fold([0, 0], |sum, size| [0, 1].map(|side| size[side].saturating_add(sum[side]))))
        })
    }

    /// The greatest load that the budget allows.
    fn most_load(&self) -> Result<u32> {
        let mut costs = [0.0; LOADS];
        self.each(|_, size| {
            let power = u32::BITS - self.load(size).leading_zeros();
            costs[power as usize] += self.rows.pairs_among(size.map(|rows| rows as usize));
            Ok(())
        })?;
        let mut budget = FEWEST_SKETCHES.max(SKETCHES_PER_ROW * self.rows.active() as f64);
        let afforded = costs.iter().take_while(|&cost| {
            budget -= cost;
            budget >= 0.0
        });
        Ok(((1_u64 << (afforded.count().max(4) - 1)) - 1) as u32)
    }

    /// The columns with the least common of the common values: two at a time, and each alone.
    fn common_column_pairs(&self, most_load: u32) -> Vec<[usize; 2]> {
        let commonness = |column: usize| {
            let others = self.rows.values[column].iter().map(|value| u64::from(value.others));
            let common = others.filter(|&others| others > u64::from(most_load));
            let (rows, pairs) = common.fold((0, 0), |(rows, pairs), others| (rows + others, pairs + others * others));
            Some((pairs.checked_div(rows)?, column))
        };
        let mut columns = Vec::from_iter((0..self.rows.width()).filter_map(commonness));
        columns.sort_unstable();
        columns.truncate(MOST_COMMON_COLUMNS);
        let pairs = (0..columns.len()).flat_map(|a| (a + 1..columns.len()).map(move |b| [a, b]));
        pairs.chain(columns.first().map(|_| [0, 0])).map(|pair| pair.map(|place| columns[place].1)).collect()
    }

    /// Hands over the blocks of rows that share common values in both columns.
    fn each_shared(&self, columns: [usize; 2], most_load: u32, sketches: &Sketches, mut take: impl FnMut(&[u32])) {
        let rows = self.rows;
        let are_common =
            columns.map(|column| Vec::from_iter(rows.values[column].iter().map(|value| value.others > most_load)));
        let key = |row: u32| {
            let [a, b] = columns.map(|column| rows.cell(row, column));
            let is_common = a != BLANK && b != BLANK && are_common[0][a as usize] && are_common[1][b as usize];
            is_common.then_some((u64::from(a) << 32 | u64::from(b), row))
        };
        let mut keyed = Vec::from_iter((0..rows.sides[RIGHT].end).filter_map(key));
        keyed.sort_unstable();
        let mut block = Vec::new();
        for sharing in keyed.chunk_by(|a, b| a.0 == b.0).filter(|sharing| sharing.len() > 1) {
            block.clear();
            block.extend(sharing.iter().map(|&(_, row)| row));
            if block.len() > RUN {
                block.sort_by_cached_key(|&row| (sketches.of(row)[0][0], sketches.of(row)[0][1]));
            }
            for run in block.chunks_mut(RUN) {
                run.sort_unstable();
                take(run);
            }
        }
    }
}
