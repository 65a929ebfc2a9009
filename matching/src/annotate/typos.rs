//! How far to trust that one word is a misspelling of another.
//!
//! Nothing here knows the words of the text's language, so it goes by the kind of slip. Two swapped letters seldom
//! make another word; one changed consonant often does, and a changed ending is mostly grammar.

use super::english;

/// No shorter word is ever corrected.
pub(super) const SHORTEST: usize = 4;

/// No shorter word has two typos.
pub(super) const SHORTEST_WITH_TWO: usize = 10;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Typo {
    pub edits: usize,
    /// Whether it is believed even with no other word of the term beside it.
    pub stands_alone: bool,
}

/// `meant` is within two edits of `typed`. `is_word` says that the collection has `typed` too.
pub(super) fn weigh(typed: &[char], meant: &[char], is_word: bool) -> Option<Typo> {
    let before = typed.iter().zip(meant).take_while(|(a, b)| a == b).count();
    let after = typed[before..].iter().rev().zip(meant[before..].iter().rev()).take_while(|(a, b)| a == b).count();
    let is_inside = before > 0 && after > 0;
    let is_deep = before > 1 && after > 0;
    let never = usize::MAX;

    // The edits; whether it is the stuff of variant spellings; and the least length in a phrase, and alone.
    let (edits, is_mild, in_phrase, alone) =
        match (&typed[before..typed.len() - after], &meant[before..meant.len() - after]) {
            ([a, b], [c, d]) if (a, b) == (d, c) => (1, true, 4, if before > 0 { 5 } else { 7 }),
            ([letter], []) | ([], [letter]) if typed[..before].last() == Some(letter) => (1, true, 4, 6),
            (['h'], []) | ([], ['h']) if is_deep => (1, true, 5, 6),
            ([letter], []) | ([], [letter]) if is_inside && is_vowel(*letter) => {
                (1, true, 5, if is_deep { 7 } else { 8 })
            }
            ([_], []) | ([], [_]) if is_inside => (1, false, 5, 8),
            ([], [_]) => (1, false, 6, 9),
            ([_], []) => (1, false, 6, never),
            ([a], [b]) if is_deep && sound_alike(*a, *b) => (1, true, 5, 7),
            ([_], [_]) if is_inside => (1, false, 5, if is_deep { 11 } else { never }),
            ([_], [_]) => (1, false, 7, never),
            _ if is_inside => (2, false, SHORTEST_WITH_TWO, never),
            _ => return None,
        };
    let length = meant.len();
    let is_believed = length >= in_phrase && (!is_word || is_mild && length.max(typed.len()) >= 6);
    (is_believed && !english::are_opposed(typed, meant))
        .then_some(Typo { edits, stands_alone: !is_word && length >= alone })
}

/// Vowels that are hard to tell apart when they are not stressed.
fn sound_alike(a: char, b: char) -> bool {
    let groups = ["aeo", "eiy", "ао", "еиыэя", "ηιυ", "οω"];
    groups.iter().any(|group| group.contains(a) && group.contains(b))
}

fn is_vowel(letter: char) -> bool {
    "aeiouyаеиоуыэюяіαεηιουω".contains(letter)
}
