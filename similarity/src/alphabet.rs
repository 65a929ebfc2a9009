//! One byte a character, for text in any alphabetic script.

use std::sync::atomic::{AtomicU64, Ordering};

use fearless_simd::Level;

/// A code of one byte a character. ASCII stands for itself, and up to 127 other characters follow in sorted order,
/// so that coded texts sort as the texts do.
#[derive(Clone, Debug)]
pub struct Alphabet {
    others: Vec<char>,
    identity: u64,
}

impl Alphabet {
    /// How many characters beyond ASCII fit.
    pub const CAPACITY: usize = 127;

    /// The alphabet of ASCII and the first [`CAPACITY`](Self::CAPACITY) other characters given.
    pub fn new(characters: impl IntoIterator<Item = char>) -> Self {
        static MADE: AtomicU64 = AtomicU64::new(1);
        let mut others: Vec<char> = characters.into_iter().filter(|c| !c.is_ascii()).take(Self::CAPACITY).collect();
        others.sort_unstable();
        others.dedup();
        Self { others, identity: MADE.fetch_add(1, Ordering::Relaxed) }
    }

    /// The characters beyond ASCII, in order of their codes.
    pub fn others(&self) -> &[char] {
        &self.others
    }

    /// The character's code, if it has one.
    #[inline]
    pub fn encode(&self, character: char) -> Option<u8> {
        if character.is_ascii() {
            return Some(character as u8);
        }
        self.others.binary_search(&character).ok().map(|place| 128 + place as u8)
    }

    /// The character with this code; the replacement character if there is none.
    #[inline]
    pub fn decode(&self, code: u8) -> char {
        match code.checked_sub(128) {
            None => code as char,
            Some(place) => self.others.get(place as usize).copied().unwrap_or(char::REPLACEMENT_CHARACTER),
        }
    }

    /// Tells alphabets apart without comparing them. Never 0.
    pub(crate) fn identity(&self) -> u64 {
        self.identity
    }
}

/// Texts of one length, coded and laid end to end.
#[derive(Clone, Copy, Debug)]
pub struct CodedKeys<'a> {
    /// What the bytes stand for.
    pub alphabet: &'a Alphabet,
    /// The length of each text.
    pub length: usize,
    /// The texts.
    pub codes: &'a [u8],
    /// The vector instructions with which to score them.
    pub level: Level,
}

impl<'a> CodedKeys<'a> {
    /// The text with this number.
    #[inline]
    pub fn get(&self, number: u32) -> &'a [u8] {
        &self.codes[number as usize * self.length..][..self.length]
    }
}
