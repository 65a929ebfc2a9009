//! Words, their trigrams, and how rare each is. Metrics and indexes must cut text alike, so both do it here.

use unicode_normalization::char::is_combining_mark;

pub(crate) const ROMAN: [&str; 12] = ["i", "ii", "iii", "iv", "v", "vi", "vii", "viii", "ix", "x", "xi", "xii"];

/// Whether the character is part of a word: a letter, a digit or a mark.
#[inline]
pub(crate) fn in_word(character: char) -> bool {
    character.is_alphanumeric() || !character.is_ascii() && is_combining_mark(character)
}

/// The words of a text: its runs of letters, digits and marks.
pub fn words(text: &[char]) -> impl Iterator<Item = &[char]> + Clone {
    text.split(|&character| !in_word(character)).filter(|word| !word.is_empty())
}

/// The numbers in a text, sorted: its runs of digits without leading zeros, and its words that are Roman numerals
/// up to twelve, as digits. Two texts that differ in these seldom mean the same.
pub fn numbers(text: &[char]) -> Vec<String> {
    let digits = text.split(|character| !character.is_numeric()).filter(|run| !run.is_empty());
    let digits = digits.map(|run| run.iter().skip_while(|&&digit| digit == '0').collect());
    let roman = words(text).filter_map(|word| {
        ROMAN.iter().position(|numeral| numeral.chars().eq(word.iter().map(char::to_ascii_lowercase)))
    });
    let mut numbers: Vec<String> = digits.chain(roman.map(|place| (place + 1).to_string())).collect();
    numbers.sort_unstable();
    numbers
}

/// A kind of token whose rarity a [`Corpus`] knows. A token is named by a well-mixed number, which is never 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Tokens {
    /// [`words`].
    Words,
    /// The trigrams of each word, with two spaces before it and one after, as in PostgreSQL.
    Trigrams,
}

impl Tokens {
    /// Hands over each token of the text, repeats too, in order.
    #[inline]
    pub fn each(self, text: &[char], mut take: impl FnMut(u64)) {
        for word in words(text) {
            match self {
                Self::Words => take(Self::of_word(word)),
                Self::Trigrams => {
                    let mut packed = u64::from(' ') << 21 | u64::from(' ');
                    for &letter in word.iter().chain(&[' ']) {
                        packed = (packed << 21 | u64::from(letter)) & (u64::MAX >> 1);
                        take(mix(packed));
                    }
                }
            }
        }
    }

    /// The text's tokens, sorted, once each.
    pub fn distinct(self, text: &[char]) -> Vec<u64> {
        let mut tokens = Vec::with_capacity(text.len() + 1);
        self.each(text, |token| tokens.push(token));
        tokens.sort_unstable();
        tokens.dedup();
        tokens
    }

    /// The token of one word.
    #[inline]
    pub fn of_word(word: &[char]) -> u64 {
        let packed = word.chunks(3).map(|letters| letters.iter().fold(0, |packed, &c| packed << 21 | u64::from(c)));
        packed.fold(0x243f_6a88_85a3_08d3, |hash, letters| mix(hash ^ letters)).max(1)
    }
}

/// One to one, so two trigrams never share a token.
#[inline]
pub(crate) fn mix(number: u64) -> u64 {
    let number = (number ^ number >> 32).wrapping_mul(0x9e37_79b9_7f4a_7c15);
    (number ^ number >> 29).wrapping_mul(0xd6e8_feb8_6659_fd93)
}

/// How often tokens occur in the live terms of a collection.
pub trait Corpus: Send + Sync {
    /// How many terms there are.
    fn terms(&self) -> u64;

    /// How many of them have this token. It may cost a cache miss for each segment.
    fn terms_with(&self, kind: Tokens, token: u64) -> u64;
}
