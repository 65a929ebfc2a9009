//! The longest common subsequence, by the bit-vector recurrence of Crochemore and others (2001).

use super::{Pattern, Symbol, Words};

#[inline(always)]
pub(crate) fn common_subsequence<W: Words, T: Symbol>(pattern: &Pattern, term: &[T]) -> usize {
    let mut unused = W::filled(pattern, !0);
    let unused = unused.as_mut();
    for &symbol in term {
        let mut carry = false;
        for (&equal, word) in pattern.row(symbol, unused.len()).iter().zip(unused.iter_mut()) {
            let sum;
            (sum, carry) = word.carrying_add(*word & equal, carry);
            *word = sum | (*word & !equal);
        }
    }
    unused.iter().map(|word| word.count_zeros() as usize).sum()
}
