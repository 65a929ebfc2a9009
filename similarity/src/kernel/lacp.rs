//! The longest approximately common prefix, with a mask of the letters already paired in place of two histograms.

use super::{Pattern, Symbol, Words};

/// How far the texts go before `alpha` letters of one have no partner so far in the other.
#[inline(always)]
pub(crate) fn approximate_prefix<W: Words, T: Symbol>(pattern: &Pattern, term: &[T], alpha: usize) -> usize {
    let mut paired = W::filled(pattern, 0);
    let paired = paired.as_mut();
    let shorter = pattern.len().min(term.len());
    let mut common = 0;
    for (place, &symbol) in term[..shorter].iter().enumerate() {
        // The term's k-th `a` pairs with the query's k-th, and the pair counts once both have been passed.
        common += (paired[place / 64] >> (place % 64) & 1) as usize;
        for (word, &equal) in pattern.row(symbol, paired.len()).iter().enumerate() {
            let free = equal & !paired[word];
            if free != 0 {
                paired[word] |= free & free.wrapping_neg();
                common += usize::from(64 * word + free.trailing_zeros() as usize <= place);
                break;
            }
        }
        if place + 1 - common == alpha {
            return place;
        }
    }
    shorter
}
