//! Counts shared n-grams by shift-and, with no hashing.

use super::{Pattern, Symbol, Words};

pub(crate) const LONGEST_GRAM: usize = 8;

/// The overlap of two multisets of grams of `size`: the pattern's, and those of the term with `pads` at each end.
#[inline(always)]
pub(crate) fn shared_grams<W: Words, T: Symbol>(pattern: &Pattern, term: &[T], size: usize, pads: usize) -> usize {
    // ends[k] marks where the term's last k + 1 symbols end in the pattern.
    let mut ends: [W; LONGEST_GRAM] = std::array::from_fn(|_| W::filled(pattern, 0));
    let mut used = W::filled(pattern, 0);
    for _ in 0..pads {
        step(pattern, Pattern::PAD, &mut ends[..size], used.as_mut());
    }
    for &symbol in term {
        step(pattern, symbol, &mut ends[..size], used.as_mut());
    }
    for _ in 0..pads {
        step(pattern, Pattern::PAD, &mut ends[..size], used.as_mut());
    }
    used.as_ref().iter().map(|word| word.count_ones() as usize).sum()
}

/// Takes in one symbol, and uses up one of the pattern's grams that equals the gram it completes.
#[inline(always)]
fn step<W: Words>(pattern: &Pattern, symbol: impl Symbol, ends: &mut [W], used: &mut [u64]) {
    let equal = pattern.row(symbol, used.len());
    for k in (1..ends.len()).rev() {
        let mut carry = 0;
        for (word, &equal) in equal.iter().enumerate() {
            let shorter = ends[k - 1].as_ref()[word];
            ends[k].as_mut()[word] = (shorter << 1 | carry) & equal;
            carry = shorter >> 63;
        }
    }
    ends[0].as_mut().copy_from_slice(equal);
    let mut wanted = !0;
    for (used, &end) in used.iter_mut().zip(ends[ends.len() - 1].as_ref()) {
        let free = end & wanted & !*used;
        *used |= free & free.wrapping_neg();
        wanted &= u64::from(free != 0).wrapping_sub(1);
    }
}
