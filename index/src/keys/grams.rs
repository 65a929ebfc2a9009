//! Cuts a text into grams, and names each by a hash. Equal hashes only add candidates, so they cost no exactness.

use nearish_similarity::{Grams, Tokens};

pub(crate) const KINDS: [Grams; 3] = [Grams::Characters, Grams::Bigrams, Grams::Trigrams];

/// No character has this number.
const PAD: u64 = 0x11_0000;

#[inline(always)]
fn hash(a: u64, b: u64, c: u64) -> u32 {
    let mixed = (a | b << 21 | c << 42).wrapping_mul(0x9e37_79b9_7f4a_7c15);
    ((mixed ^ mixed >> 32).wrapping_mul(0xd6e8_feb8_6659_fd93) >> 32) as u32
}

/// The place of a gram in a table of `slots`.
#[inline(always)]
pub(crate) fn slot(hash: u32, slots: usize) -> usize {
    ((u64::from(hash) * slots as u64) >> 32) as usize
}

/// Hands over each gram's hash, in order. If two texts share `s` grams, `s` of the hashes of one are among the other's.
#[inline(always)]
pub(crate) fn each(grams: Grams, text: &[char], mut take: impl FnMut(u32)) {
    let (mut before_last, mut last) = (PAD, PAD);
    let letters = text.iter().map(|&letter| u64::from(letter));
    match grams {
        // A letter's second occurrence is another gram than its first.
        Grams::Characters => {
            let mut seen = [0u8; 256];
            for class in letters.map(character_class) {
                take(hash(class, seen[class as usize].into(), 0));
                seen[class as usize] = seen[class as usize].saturating_add(1);
            }
        }
        Grams::Bigrams => letters.chain([PAD]).for_each(|letter| {
            take(hash(last.min(letter), last.max(letter), 0));
            last = letter;
        }),
        Grams::TrigramSet => Tokens::Trigrams.distinct(text).into_iter().for_each(|token| take((token >> 32) as u32)),
        Grams::Trigrams => letters.chain([PAD, PAD]).for_each(|letter| {
            take(hash(before_last, last, letter));
            (before_last, last) = (last, letter);
        }),
    }
}

/// ASCII letters have a class each, and so do those of any one other alphabet.
#[inline(always)]
fn character_class(letter: u64) -> u64 {
    if letter < 128 { letter } else { 128 | letter & 127 }
}
