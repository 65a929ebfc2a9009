//! The bit-parallel kernels again, for 32 keys at once: a bucket's keys are of one length, so they run in step.
//!
//! A lane is a byte, so the query is cut into strips of eight characters. They run one after another, each over only
//! the columns near it, and leave what they carry for the next. Where a strip has a key's character takes two byte
//! shuffles, one for each half of its code, and no look-up in memory.

mod edits;
mod jaro;
mod subsequence;

pub(crate) use edits::edit_distances;
use fearless_simd::{Simd, i8x32, prelude::*, u8x16, u8x32, u16x16};
pub(crate) use jaro::jaro_matches;
pub(crate) use subsequence::common_subsequences;

use super::Pattern;
use crate::CodedKeys;

pub(crate) const LANES: usize = 32;
const STRIP: usize = 8;
/// Every figure must fit in a lane, with room for "too many".
const LONGEST: usize = 254;

/// A byte for each key.
pub(crate) type Column = [u8; LANES];

/// For the low and the high half of a code, the strip's characters that have it. Twice, as shuffles go by sixteens.
#[derive(Clone, Default)]
struct Strip {
    low: Column,
    high: Column,
}

impl Strip {
    /// Where the strip has each key's character.
    #[inline(always)]
    fn equal<S: Simd>(&self, simd: S, codes: &Column) -> u8x32<S> {
        let codes = load(simd, codes);
        let shifted: u8x32<S> = (codes.bitcast::<u16x16<S>>() >> 4).bitcast();
        load(simd, &self.low).swizzle_dyn_within_blocks(codes & 15)
            & load(simd, &self.high).swizzle_dyn_within_blocks(shifted & 15)
    }
}

/// What is kept from one group of keys to the next.
#[derive(Default)]
pub(crate) struct Room {
    strips: Vec<Strip>,
    /// The identity of the alphabet for which the strips hold.
    learnt: u64,
    /// The keys' codes, a column to an item.
    codes: Vec<Column>,
    /// What each column hands from one strip to the next.
    carried: Vec<[Column; 3]>,
}

impl Room {
    /// Whether the lanes can take so many keys, and are worth their set-up.
    pub fn suits(pattern: &Pattern, keys: &CodedKeys<'_>, count: usize) -> bool {
        count >= 4 && (1..=LONGEST).contains(&pattern.len()) && (1..=LONGEST).contains(&keys.length)
    }

    /// The pattern must have learnt the keys' alphabet.
    pub fn prepare(&mut self, pattern: &Pattern, keys: &CodedKeys<'_>) {
        if self.learnt != keys.alphabet.identity() {
            self.learnt = keys.alphabet.identity();
            self.strips = vec![Strip::default(); pattern.len().div_ceil(STRIP)];
            pattern.each_code(128 + keys.alphabet.others().len(), |position, code| {
                let Strip { low, high } = &mut self.strips[position / STRIP];
                for half in [0, 16] {
                    low[half + code % 16] |= 1 << (position % STRIP);
                    high[half + code / 16] |= 1 << (position % STRIP);
                }
            });
        }
        if self.carried.len() < keys.length {
            self.codes.resize(keys.length.next_multiple_of(16), [0; LANES]);
            self.carried.resize(self.codes.len(), [[0; LANES]; 3]);
        }
    }
}

/// Up to 32 keys of one length.
#[derive(Clone, Copy)]
pub(crate) struct Group<'a> {
    pub keys: &'a CodedKeys<'a>,
    pub picks: &'a [u32],
}

impl Group<'_> {
    /// Fills in the keys' codes from column `ready` on, sixteen at a time, until `end`. Gives how many are ready then.
    #[inline(always)]
    fn turn<S: Simd>(self, simd: S, codes: &mut [Column], mut ready: usize, end: usize) -> usize {
        while ready < end {
            for (half, picks) in self.picks.chunks(16).enumerate() {
                let mut rows = [u8x16::splat(simd, 0); 16];
                for (lane, row) in rows.iter_mut().enumerate() {
                    // Spare lanes repeat the last key, and columns past a key's end get junk.
                    let start = picks[lane.min(picks.len() - 1)] as usize * self.keys.length + ready;
                    *row = match self.keys.codes.get(start..start + 16) {
                        Some(codes) => u8x16::from_slice(simd, codes),
                        None => u8x16::from_slice(simd, &self.last_codes(start)),
                    };
                }
                for (column, turned) in
                    codes[ready..ready + 16].iter_mut().zip(shuffle(shuffle(shuffle(shuffle(rows)))))
                {
                    turned.store_slice(&mut column[16 * half..][..16]);
                }
            }
            ready += 16;
        }
        ready
    }

    #[cold]
    fn last_codes(self, from: usize) -> [u8; 16] {
        std::array::from_fn(|place| self.keys.codes.get(from + place).copied().unwrap_or(0))
    }

    /// A bit for each lane that has a key.
    #[inline(always)]
    fn used(self) -> u64 {
        (1 << self.picks.len()) - 1
    }

    /// The lanes of `mask` that have a key, each with its key.
    #[inline(always)]
    pub fn chosen(self, mask: u64) -> impl Iterator<Item = (usize, u32)> {
        let mut rest = mask;
        std::iter::from_fn(move || {
            let lane = rest.trailing_zeros() as usize;
            rest &= rest.wrapping_sub(1);
            Some((lane, *self.picks.get(lane)?))
        })
    }
}

/// A perfect shuffle. Four of them turn sixteen rows into sixteen columns.
#[inline(always)]
fn shuffle<S: Simd>(rows: [u8x16<S>; 16]) -> [u8x16<S>; 16] {
    let mut mixed = rows;
    for row in 0..8 {
        (mixed[2 * row], mixed[2 * row + 1]) = (rows[row].zip_low(rows[row + 8]), rows[row].zip_high(rows[row + 8]));
    }
    mixed
}

#[inline(always)]
fn load<S: Simd>(simd: S, column: &Column) -> u8x32<S> {
    u8x32::from_slice(simd, column)
}

/// All ones in the lanes whose top bit is set. To subtract that is to carry the bit in.
#[inline(always)]
fn where_top<S: Simd>(simd: S, lanes: u8x32<S>) -> u8x32<S> {
    lanes.bitcast::<i8x32<S>>().simd_lt(0).select(u8x32::splat(simd, !0), u8x32::splat(simd, 0))
}

/// All ones in the lanes that are 0.
#[inline(always)]
fn where_zero<S: Simd>(simd: S, lanes: u8x32<S>) -> u8x32<S> {
    lanes.simd_eq(0).select(u8x32::splat(simd, !0), u8x32::splat(simd, 0))
}
