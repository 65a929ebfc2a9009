//! The filter's inner loop: counts, for 512 keys at once, how many of the query's rows each one misses.
//!
//! Each key has a binary counter, spread over bit planes, that starts so that it overflows at one miss too many.

use fearless_simd::{Level, Simd, dispatch, prelude::*, u64x8};

use super::sieve::Sieve;

/// Which of a block's `keys` pass every sieve.
pub(super) fn survivors(level: Level, sieves: &[Sieve<'_>], block: usize, keys: usize) -> [u64; 8] {
    dispatch!(level, simd => sift(simd, sieves, block, keys))
}

#[inline(always)]
fn sift<S: Simd>(simd: S, sieves: &[Sieve<'_>], block: usize, keys: usize) -> [u64; 8] {
    let mut dead = u64x8::splat(simd, 0);
    if keys < 512 {
        let past_end = |word: usize| (!0u64).checked_shl(keys.saturating_sub(64 * word) as u32).unwrap_or(0);
        dead = u64x8::from_slice(simd, &std::array::from_fn::<u64, 8, _>(past_end));
    }
    for sieve in sieves {
        dead = match sieve.allowed {
            allowed if allowed >= sieve.rows.len() => continue,
            0..4 => count::<S, 2>(simd, sieve, block, dead),
            4..8 => count::<S, 3>(simd, sieve, block, dead),
            8..16 => count::<S, 4>(simd, sieve, block, dead),
            16..32 => count::<S, 5>(simd, sieve, block, dead),
            32..256 => count::<S, 8>(simd, sieve, block, dead),
            _ => count::<S, 24>(simd, sieve, block, dead),
        };
        if all_set(dead) {
            return [0; 8];
        }
    }
    (!dead).into()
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

#[inline(always)]
fn count<S: Simd, const PLANES: usize>(simd: S, sieve: &Sieve<'_>, block: usize, mut dead: u64x8<S>) -> u64x8<S> {
    let start = (1 << PLANES) - 1 - sieve.allowed as u64;
    let mut planes = [u64x8::splat(simd, 0); PLANES];
    for (bit, plane) in planes.iter_mut().enumerate() {
        *plane = u64x8::splat(simd, (start >> bit & 1).wrapping_neg());
    }
    // Four rows at a time ripple one carry through the upper planes, not four.
    for (step, rows) in sieve.rows.chunks(4).enumerate() {
        let mut misses = [u64x8::splat(simd, 0); 4];
        for (place, missed) in misses.iter_mut().enumerate() {
            if let Some(row) = rows.get(place) {
                *missed = !u64x8::from_slice(simd, &row[block]);
            }
        }
        let (first, second, mut carry);
        (planes[0], first) = add(planes[0], misses[0], misses[1]);
        (planes[0], second) = add(planes[0], misses[2], misses[3]);
        (planes[1], carry) = add(planes[1], first, second);
        for plane in &mut planes[2..] {
            (*plane, carry) = (*plane ^ carry, *plane & carry);
        }
        dead |= carry;
        if 4 * step + 4 > sieve.allowed && all_set(dead) {
            break;
        }
    }
    dead
}

/// The places of the set bits, in place of what `places` held.
#[inline]
pub(super) fn list(bits: &[u64], places: &mut Vec<u32>) {
    places.clear();
    for (word, mut rest) in (0..).zip(bits.iter().copied()) {
        while rest != 0 {
            places.push(64 * word + rest.trailing_zeros());
            rest &= rest - 1;
        }
    }
}
