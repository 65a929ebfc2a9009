//! Jaro's matching, with the window and the letters already taken as bit masks.

use super::{Pattern, Symbol, Words};

/// How many letters match, and how many of those are out of order. Gives up if `hopeful` rejects the first figure.
#[inline(always)]
pub(crate) fn jaro_matches<W: Words, T: Symbol>(
    pattern: &Pattern,
    term: &[T],
    window: usize,
    hopeful: impl Fn(usize) -> bool,
) -> Option<(usize, usize)> {
    let term = &term[..term.len().min(pattern.len() + window)];
    let mut taken = W::filled(pattern, 0);
    let taken = taken.as_mut();
    let (mut short, mut long) = ([0u64; 4], Vec::new());
    let matched: &mut [u64] = if term.len() <= 64 * short.len() {
        &mut short
    } else {
        long.resize(term.len().div_ceil(64), 0);
        &mut long
    };

    for (j, &symbol) in term.iter().enumerate() {
        let (start, end) = (j.saturating_sub(window), j + window + 1);
        let mut wanted = !0;
        for (word, &equal) in pattern.row(symbol, taken.len()).iter().enumerate() {
            let near = below(end.saturating_sub(64 * word)) & !below(start.saturating_sub(64 * word));
            let free = equal & near & wanted & !taken[word];
            taken[word] |= free & free.wrapping_neg();
            wanted &= u64::from(free != 0).wrapping_sub(1);
        }
        matched[j / 64] |= (!wanted & 1) << (j % 64);
    }

    let matches = taken.iter().map(|word| word.count_ones() as usize).sum();
    hopeful(matches)
        .then(|| (matches, ones(taken).zip(ones(matched)).filter(|&(i, j)| !pattern.matches(i, term[j])).count()))
}

/// A word with its lowest `bits` set.
#[inline(always)]
fn below(bits: usize) -> u64 {
    if bits >= 64 { !0 } else { (1 << bits) - 1 }
}

#[inline(always)]
fn ones(words: &[u64]) -> impl Iterator<Item = usize> {
    let (mut place, mut rest) = (0, words[0]);
    std::iter::from_fn(move || {
        while rest == 0 {
            place += 1;
            rest = *words.get(place)?;
        }
        let bit = rest.trailing_zeros() as usize;
        rest &= rest - 1;
        Some(64 * place + bit)
    })
}
