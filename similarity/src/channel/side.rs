//! A few letters in one number.

/// Four did no better.
pub(super) const LONGEST: usize = 3;
const BITS: usize = 21;

/// They stand before and after a word, so that a rule can say where it applies.
pub(super) const START: u32 = char::MAX as u32 + 2;
pub(super) const END: u32 = START + 1;

/// A word's letters, each one more than its character so that none is 0, between the marks.
pub(super) fn mark(word: &[char], marked: &mut Vec<u32>) {
    marked.clear();
    marked.extend([START].into_iter().chain(word.iter().map(|&letter| u32::from(letter) + 1)).chain([END]));
}

/// One side of a rule.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Side(u64);

impl Side {
    #[inline]
    pub fn of(letters: &[u32]) -> Self {
        Self(letters.iter().fold(0, |side, &letter| side << BITS | u64::from(letter)))
    }

    pub fn len(self) -> usize {
        (64 - self.0.leading_zeros() as usize).div_ceil(BITS)
    }

    fn letters(self) -> impl DoubleEndedIterator<Item = u32> {
        (0..self.len()).rev().map(move |place| (self.0 >> (place * BITS)) as u32 & ((1 << BITS) - 1))
    }

    /// How many letters two sides share at the start, and then at the end.
    pub fn shared_ends(self, other: Self) -> [u8; 2] {
        let first = self.letters().zip(other.letters()).take_while(|(a, b)| a == b).count();
        let last = self.letters().rev().zip(other.letters().rev()).take_while(|(a, b)| a == b).count();
        [first as u8, last.min(self.len().min(other.len()) - first) as u8]
    }

    /// Without the marks.
    pub fn text(self) -> String {
        self.letters().filter_map(|letter| char::from_u32(letter - 1)).collect()
    }

    /// From letters in which `^` and `$` are the marks.
    pub fn parse(text: &str) -> Self {
        let letter = |character| match character {
            '^' => START,
            '$' => END,
            _ => u32::from(character) + 1,
        };
        Self::of(&Vec::from_iter(text.chars().map(letter)))
    }

    pub fn to_hex(self) -> String {
        format!("{:x}", self.0)
    }

    pub fn from_hex(hex: &str) -> Option<Self> {
        let side = Self(u64::from_str_radix(hex, 16).ok()?);
        (side.len() <= LONGEST && side.letters().all(|letter| letter > 0)).then_some(side)
    }
}
