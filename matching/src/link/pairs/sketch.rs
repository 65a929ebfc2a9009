//! Ranks the rows of a block by sketches of their trigrams, a few instructions a pair, and keeps each row's best.

use fearless_simd::{Level, dispatch};
use rayon::prelude::*;

use super::{Rows, TOUCHED};
use crate::link::RIGHT;

/// A sketch is some of these: each a cache line.
type Line = [u64; 8];
const LINE_BITS: usize = 512;
const MOST_LINES: usize = 4;

/// Rows that are less alike share no more than the cue that brought them together.
const LEAST_LIKENESS: f32 = 0.04;

/// For each row, a bit for each of its trigrams.
pub(super) struct Sketches {
    lines: Vec<Line>,
    width: usize,
}

#[inline]
fn pieces(rows: &Rows, row: u32, mut take: impl FnMut(u32)) {
    for column in 0..rows.width() {
        rows.value(row, column).pieces((column as u32 + 1).wrapping_mul(0x9e37_79b9), &mut take);
    }
}

impl Sketches {
    pub fn new(rows: &Rows) -> Self {
        let (mut count, sampled) = (0, (0..rows.active() as u32).step_by(1 + rows.active() / 1000));
        sampled.clone().for_each(|row| pieces(rows, row, |_| count += 1));
        let width = (4 * count / sampled.len().max(1)).div_ceil(LINE_BITS).clamp(1, MOST_LINES);
        let mut lines = vec![Line::default(); width * rows.active()];
        lines.par_chunks_mut(TOUCHED * width).enumerate().for_each(|(place, sketches)| {
            let own = (place * TOUCHED) as u32..(place * TOUCHED + sketches.len() / width) as u32;
            rows.touch(own.clone());
            for (row, sketch) in own.zip(sketches.chunks_mut(width)) {
                pieces(rows, row, |hash| {
                    let bit = ((u64::from(hash) * (width * LINE_BITS) as u64) >> 32) as usize;
                    sketch.as_flattened_mut()[bit / 64] |= 1 << (bit % 64);
                });
            }
        });
        Self { lines, width }
    }

    pub fn of(&self, row: u32) -> &[Line] {
        &self.lines[row as usize * self.width..][..self.width]
    }
}

#[inline(always)]
fn shared(a: &[Line], b: &[Line]) -> f32 {
    let line = |(a, b): (&Line, &Line)| a.iter().zip(b).map(|(a, b)| (a & b).count_ones()).sum::<u32>();
    a.iter().zip(b).map(line).sum::<u32>() as f32
}

/// A row of the block at hand.
struct Member {
    row: u32,
    bits: f32,
    scale: f32,
    /// What a likeness must reach to be among its best.
    floor: f32,
}

/// Each row's likest rows so far. They are the same in whatever order the blocks come.
pub(super) struct Likest<'a> {
    sketches: &'a Sketches,
    /// The first row of the right table, or 0 if there is one table.
    split: u32,
    keep: usize,
    /// So many for each row, best first: a likeness over the other row. 0 is none.
    best: Vec<u64>,
    members: Vec<Member>,
    gathered: Vec<Line>,
}

impl<'a> Likest<'a> {
    pub fn new(rows: &Rows, sketches: &'a Sketches, keep: usize) -> Self {
        let (split, best) = (rows.sides[RIGHT].start, vec![0; keep * rows.active()]);
        Self { sketches, split, keep, best, members: Vec::new(), gathered: Vec::new() }
    }

    /// Compares all the pairs of a block. The rows of the left table must come first.
    pub fn add(&mut self, level: Level, block: &[u32]) {
        dispatch!(level, _simd => self.add_inline(block));
    }

    #[inline(always)]
    fn add_inline(&mut self, block: &[u32]) {
        let (mut members, mut gathered) = (std::mem::take(&mut self.members), std::mem::take(&mut self.gathered));
        let width = self.sketches.width;
        members.clear();
        gathered.clear();
        // A loop of bare loads lets their cache misses overlap.
        for &row in block {
            gathered.extend(self.sketches.of(row).iter().copied());
            members.push(Member { row, bits: 0.0, scale: 0.0, floor: self.floor(row) });
        }
        for (member, sketch) in members.iter_mut().zip(gathered.chunks_exact(width)) {
            member.bits = shared(sketch, sketch);
            member.scale = member.bits.max(1.0).sqrt().recip();
        }
        let (lefts, per_bit) = (block.partition_point(|&row| row < self.split), ((width * LINE_BITS) as f32).recip());
        for i in 0..if self.split == 0 { block.len() } else { lefts } {
            let (before, after) = members.split_at_mut(lefts.max(i + 1));
            let (own, sketch) = (&mut before[i], &gathered[i * width..][..width]);
            let others = gathered[gathered.len() - after.len() * width..].chunks_exact(width);
            for (other, theirs) in after.iter_mut().zip(others) {
                // The cosine, less what sketches of these sizes share by chance.
                let likeness = (shared(sketch, theirs) - own.bits * other.bits * per_bit) * (own.scale * other.scale);
                if likeness >= own.floor.min(other.floor) && own.row != other.row {
                    own.floor = self.offer(own.row, entry(likeness, other.row));
                    other.floor = self.offer(other.row, entry(likeness, own.row));
                }
            }
        }
        (self.members, self.gathered) = (members, gathered);
    }

    #[inline(always)]
    fn floor(&self, row: u32) -> f32 {
        f32::from_bits((self.best[(row as usize + 1) * self.keep - 1] >> 32) as u32).max(LEAST_LIKENESS)
    }

    /// Gives the row's new floor.
    fn offer(&mut self, row: u32, entry: u64) -> f32 {
        let best = &mut self.best[row as usize * self.keep..][..self.keep];
        if let Some(place) = best.iter().position(|&known| known <= entry).filter(|&place| best[place] != entry) {
            best.copy_within(place..best.len() - 1, place + 1);
            best[place] = entry;
        }
        self.floor(row)
    }

    pub fn join(mut self, other: Self) -> Self {
        for (row, best) in (0..).zip(other.best.chunks(self.keep)) {
            best.iter().for_each(|&entry| _ = self.offer(row, entry));
        }
        self
    }

    /// Each row with each of its likest, the lesser first.
    pub fn pairs(&self) -> impl Iterator<Item = [u32; 2]> {
        (0..).zip(self.best.chunks(self.keep)).flat_map(|(row, best)| {
            best.iter()
                .take_while(|&&entry| entry != 0)
                .map(move |&entry| [row.min(entry as u32), row.max(entry as u32)])
        })
    }
}

fn entry(likeness: f32, row: u32) -> u64 {
    u64::from(likeness.to_bits()) << 32 | u64::from(row)
}
