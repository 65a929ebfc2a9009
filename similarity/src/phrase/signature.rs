//! Hashes of phrases that stay the same when a word is made plural, or when words are moved.

use crate::tokens::{ROMAN, Tokens, mix};

/// What a piece has in common with its English plural, and a Roman numeral up to twelve with its digits.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Stem {
    hash: u64,
    is_filler: bool,
}

impl Stem {
    /// The stem of a folded piece.
    pub fn of(piece: &[char]) -> Self {
        let numeral = || ROMAN.iter().position(|numeral| numeral.chars().eq(piece.iter().copied()));
        let hash = match matches!(piece, ['i' | 'v' | 'x', ..]).then(numeral).flatten() {
            Some(place) => Tokens::of_word(&Vec::from_iter((place + 1).to_string().chars())),
            None => match singular(piece) {
                [root @ .., 'i', 'e'] if root.len() > 1 => Tokens::of_word(&[root, &['y']].concat()),
                // Nothing tells whether the e of a plural is the word's own, as in "aches" and "arches".
                word @ ([.., 'c' | 's', 'h', 'e'] | [.., 's' | 'u', 's', 'e'] | [.., 'x', 'e']) if word.len() > 3 => {
                    Tokens::of_word(&word[..word.len() - 1])
                }
                word => Tokens::of_word(word),
            },
        };
        Self { hash, is_filler: matches!(piece, ['o', 'f'] | ['t', 'h', 'e']) }
    }

    /// Whether it is a word that comes and goes as others are moved: "cancer of the lung" is "lung cancer".
    pub fn is_filler(self) -> bool {
        self.is_filler
    }

    /// The hash under which an index notes that some term with this stem may be reordered.
    pub fn movable(self) -> u32 {
        (mix(!self.hash) >> 32) as u32
    }
}

fn singular(word: &[char]) -> &[char] {
    match word {
        [.., 's' | 'u' | 'i', 's'] => word,
        [root @ .., 's'] if root.len() >= 3 => root,
        _ => word,
    }
}

/// The hashes of some stems, which are added one by one.
#[derive(Clone, Copy, Debug, Default)]
pub struct Signature {
    sequence: u64,
    sum: u64,
    summed: usize,
}

impl Signature {
    /// The most pieces, fillers aside, of a phrase that is found in another order.
    pub const MOST_MOVED: usize = 6;

    /// With one more stem at its end.
    #[must_use]
    pub fn and(self, stem: Stem) -> Self {
        let sequence = mix(self.sequence.rotate_left(23) ^ stem.hash);
        if stem.is_filler {
            return Self { sequence, ..self };
        }
        Self { sequence, sum: self.sum.wrapping_add(stem.hash), summed: self.summed + 1 }
    }

    /// The hash of these stems in this order.
    pub fn in_order(self) -> u32 {
        (self.sequence >> 32) as u32
    }

    /// The hash of these stems in any order, less the fillers. `None` if they are too few or too many to move.
    pub fn in_any_order(self) -> Option<u32> {
        (2..=Self::MOST_MOVED).contains(&self.summed).then(|| (mix(self.sum) >> 32) as u32)
    }

    /// Whether a longer phrase could still be found in another order.
    pub fn has_room(self) -> bool {
        self.summed < Self::MOST_MOVED
    }
}
