//! The filter's inner loop: counts, for 512 keys at once, how many of the query's rows each one misses.
//!
//! Each key has a binary counter, spread over bit planes, that starts so that it overflows at one miss too many.

use std::ops::Range;

use fearless_simd::{Level, Simd, dispatch, prelude::*, u8x64, u64x8};

use super::sieve::Sieve;
use crate::{keys::BLOCK_KEYS, prefetch};

/// A block has eight groups of 64 keys.
pub(super) const EVERY_GROUP: u8 = u8::MAX;

/// The rows of the block this many further on are asked for early. The processor follows too few rows by itself.
const AHEAD: usize = 3;

/// A walk over one bucket.
pub(super) struct Walk<'w, 'a> {
    pub sieves: &'w [Sieve<'a>],
    /// For each block, the groups to search.
    pub alive: &'w [u8],
    pub keys: usize,
    /// It pauses after the block that brings this many candidates.
    pub enough: usize,
}

impl Walk<'_, '_> {
    /// Takes blocks from `blocks`, and puts their keys that pass every sieve in `picks`. Gives the bytes read.
    pub fn run(&self, level: Level, blocks: &mut Range<usize>, picks: &mut Vec<u32>) -> usize {
        picks.clear();
        dispatch!(level, simd => self.run_with(simd, blocks, picks))
    }

    #[inline(always)]
    fn run_with<S: Simd>(&self, simd: S, blocks: &mut Range<usize>, picks: &mut Vec<u32>) -> usize {
        let (alive, mut lines) = (&self.alive[..blocks.end], 0);
        let next_from = |block: usize| (block..alive.len()).find(|&block| alive[block] != 0).unwrap_or(alive.len());
        let mut block = next_from(blocks.start);
        let mut ahead = (0..AHEAD).fold(block, |ahead, _| next_from(ahead + 1));
        while block < alive.len() && picks.len() < self.enough {
            let dead = self.sift(simd, block, if ahead < alive.len() { ahead } else { block }, &mut lines);
            if !all_set(dead) {
                list(&<[u64; 8]>::from(!dead), (block * BLOCK_KEYS) as u32, picks);
            }
            (block, ahead) = (next_from(block + 1), next_from(ahead + 1));
        }
        blocks.start = block;
        64 * lines
    }

    /// The keys of a block that fail.
    #[inline(always)]
    fn sift<S: Simd>(&self, simd: S, block: usize, ahead: usize, lines: &mut usize) -> u64x8<S> {
        let (groups, keys) = (self.alive[block], self.keys - block * BLOCK_KEYS);
        let mut dead = u64x8::splat(simd, 0);
        if keys < BLOCK_KEYS || groups != EVERY_GROUP {
            let past_end =
                |group: usize| (!0u64).checked_shl(keys.saturating_sub(64 * group).min(64) as u32).unwrap_or(0);
            let words: [u64; 8] =
                std::array::from_fn(|group| if groups >> group & 1 == 1 { past_end(group) } else { !0 });
            dead = u64x8::from_slice(simd, &words);
        }
        for sieve in self.sieves {
            let (at, stopped) = (Place { block, ahead }, false);
            let mut count = Count { sieve, at, dead, lines, stopped };
            match sieve.allowed {
                _ if !sieve.is_useful => continue,
                0..4 => count.run::<2>(simd),
                4..8 => count.run::<3>(simd),
                8..16 => count.run::<4>(simd),
                16..32 => count.run::<5>(simd),
                32..256 => count.run::<8>(simd),
                _ => count.run::<24>(simd),
            }
            dead = count.dead;
            if count.stopped {
                break;
            }
        }
        dead
    }
}

#[inline(always)]
fn all_set<S: Simd>(bits: u64x8<S>) -> bool {
    let (low, high) = bits.split();
    (low & high).simd_eq(!0).all_true()
}

/// The sum and the carry of three bits.
#[inline(always)]
fn add<S: Simd>(a: u64x8<S>, b: u64x8<S>, c: u64x8<S>) -> (u64x8<S>, u64x8<S>) {
    let odd = a ^ b;
    (odd ^ c, (a & b) | (odd & c))
}

#[derive(Clone, Copy)]
struct Place {
    block: usize,
    ahead: usize,
}

/// One sieve on one block.
struct Count<'c, 'a, S: Simd> {
    sieve: &'c Sieve<'a>,
    at: Place,
    dead: u64x8<S>,
    lines: &'c mut usize,
    /// Whether every key has failed.
    stopped: bool,
}

impl<S: Simd> Count<'_, '_, S> {
    #[inline(always)]
    fn run<const PLANES: usize>(&mut self, simd: S) {
        let start = (1 << PLANES) - 1 - self.sieve.allowed as u64;
        let mut planes = [u64x8::splat(simd, 0); PLANES];
        for (bit, plane) in planes.iter_mut().enumerate() {
            *plane = u64x8::splat(simd, (start >> bit & 1).wrapping_neg());
        }
        // Four rows at a time ripple one carry through the upper planes, not four.
        for (step, rows) in self.sieve.rows.chunks(4).enumerate() {
            let mut misses = [u64x8::splat(simd, 0); 4];
            for (place, missed) in misses.iter_mut().enumerate() {
                if let Some(row) = rows.get(place) {
                    prefetch(row.as_ptr().wrapping_add(self.at.ahead));
                    *missed = !u8x64::from_slice(simd, &row[self.at.block]).bitcast::<u64x8<S>>();
                }
            }
            *self.lines += rows.len();
            let (first, second, mut carry);
            (planes[0], first) = add(planes[0], misses[0], misses[1]);
            (planes[0], second) = add(planes[0], misses[2], misses[3]);
            (planes[1], carry) = add(planes[1], first, second);
            for plane in &mut planes[2..] {
                (*plane, carry) = (*plane ^ carry, *plane & carry);
            }
            self.dead |= carry;
            if 4 * step + 4 > self.sieve.allowed && all_set(self.dead) {
                self.stopped = true;
                return;
            }
        }
    }
}

/// Adds to `places` those of the set bits, counted from `first`.
#[inline(always)]
pub(super) fn list(bits: &[u64], first: u32, places: &mut Vec<u32>) {
    for (word, mut rest) in (0..).zip(bits.iter().copied()) {
        if rest != 0 {
            places.extend((0..rest.count_ones()).map(|_| {
                let place = first + 64 * word + rest.trailing_zeros();
                rest &= rest - 1;
                place
            }));
        }
    }
}
