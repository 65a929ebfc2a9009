//! The letters of sequences, and their codes.

use std::fmt::Debug;

/// How many separators must stand before and after a stored sequence, so that a look around a seed sees no neighbour.
pub const MARGIN: usize = 16;

/// How many codes a narrow letter can have.
pub(super) const CODES: usize = 32;

/// In order of code. The plain letters, of which seeds are made, come first.
const DNA: &[u8] = b"ACGTRYSWKMBDHVN";
const PROTEIN: &[u8] = b"ARNDCQEGHILKMFPSTWYVBJZX*UO";

/// The bases that each code of DNA stands for: a bit each for A, C, G and T.
const BASES: [u8; 15] = [1, 2, 4, 8, 5, 10, 6, 9, 12, 3, 14, 13, 11, 7, 15];

const NO_CODE: u8 = u8::MAX;

const fn codes_of(letters: &[u8]) -> [u8; 256] {
    let (mut codes, mut code) = ([NO_CODE; 256], 0);
    while code < letters.len() {
        codes[letters[code] as usize] = code as u8;
        codes[letters[code].to_ascii_lowercase() as usize] = code as u8;
        code += 1;
    }
    codes
}

static PROTEIN_CODES: [u8; 256] = codes_of(PROTEIN);
static DNA_CODES: [u8; 256] = {
    let mut codes = codes_of(DNA);
    (codes[b'U' as usize], codes[b'u' as usize]) = (3, 3);
    codes
};

/// What a sequence is written in.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Alphabet {
    /// DNA or RNA, with the IUPAC ambiguity codes.
    Dna,
    /// Amino acids: A to Z, and `*`.
    Protein,
    /// Any characters.
    Text,
}

impl Alphabet {
    /// `dna`, `protein` or `text`.
    pub fn name(self) -> &'static str {
        match self {
            Self::Dna => "dna",
            Self::Protein => "protein",
            Self::Text => "text",
        }
    }

    /// The alphabet with this [`name`](Self::name).
    pub fn named(name: &str) -> Option<Self> {
        [Self::Dna, Self::Protein, Self::Text].into_iter().find(|alphabet| alphabet.name() == name)
    }

    /// Whether a text reads as DNA: it has only such letters, and three in four are plain bases or N. Words such as
    /// "standard" are made of ambiguity codes.
    pub fn is_dna(text: &str) -> bool {
        let usual = text.bytes().filter(|letter| b"ACGTUN".contains(&letter.to_ascii_uppercase())).count();
        Self::Dna.stray(text).is_none() && usual * 4 >= text.len() * 3
    }

    fn codes(self) -> &'static [u8; 256] {
        if self == Self::Dna { &DNA_CODES } else { &PROTEIN_CODES }
    }

    /// The first character that is no letter of this alphabet, with its place.
    pub fn stray(self, text: &str) -> Option<(usize, char)> {
        if self == Self::Text {
            return None;
        }
        let codes = self.codes();
        let place = text.bytes().position(|letter| codes[usize::from(letter)] == NO_CODE)?;
        Some((place, text[place..].chars().next()?))
    }

    /// The codes of some DNA or protein. `None` if it has a [`stray`](Self::stray) character, or is text.
    pub fn encode(self, text: &str) -> Option<Vec<u8>> {
        let table = self.codes();
        let codes: Vec<u8> = text.bytes().map(|letter| table[usize::from(letter)]).collect();
        (self != Self::Text && !codes.contains(&NO_CODE)).then_some(codes)
    }

    /// The character of a code. DNA and protein read back in upper case, and U as T.
    pub fn decode(self, letter: impl Letter) -> char {
        let named = |letters: &[u8]| letters.get(letter.code() as usize).map(|&letter| char::from(letter));
        let character = match self {
            Self::Dna => named(DNA),
            Self::Protein => named(PROTEIN),
            Self::Text => char::from_u32(letter.code()),
        };
        character.unwrap_or(char::REPLACEMENT_CHARACTER)
    }

    pub(super) fn letters(self) -> &'static [u8] {
        if self == Self::Dna { DNA } else { PROTEIN }
    }

    /// How many of the first codes stand for one known letter each.
    pub(super) fn plain(self) -> u32 {
        match self {
            Self::Dna => 4,
            Self::Protein => 20,
            Self::Text => u32::from(char::MAX) + 1,
        }
    }

    /// Whether two letters agree. An unknown base agrees with nothing, not even with another.
    #[inline(always)]
    pub(super) fn agree<L: Letter>(self, a: L, b: L) -> bool {
        a == b && (self != Self::Dna || a.code() < 4)
    }

    /// Whether a pattern's letter allows a subject's: an ambiguity code allows each base that it stands for.
    #[inline(always)]
    pub fn allows<L: Letter>(self, pattern: L, subject: L) -> bool {
        if self != Self::Dna {
            return pattern == subject;
        }
        subject.code() < 4 && bases(pattern.code() as usize) >> subject.code() & 1 == 1
    }
}

#[inline(always)]
pub(super) fn bases(code: usize) -> u8 {
    BASES.get(code).copied().unwrap_or(0)
}

/// The other strand of some codes of DNA.
pub fn reverse_complement(codes: &[u8]) -> Vec<u8> {
    let complement = |code: usize| BASES.iter().position(|&other| other == bases(code).reverse_bits() >> 4);
    let complements: [u8; CODES] = std::array::from_fn(|code| complement(code).unwrap_or(code) as u8);
    codes.iter().rev().map(|&code| complements[usize::from(code) % CODES]).collect()
}

/// A code: a byte for DNA and protein, and a Unicode scalar value for text.
pub trait Letter: Copy + Ord + Debug + Send + Sync + 'static {
    /// Whether this is text, which has too many letters for a matrix.
    const WIDE: bool;
    /// Stands between stored sequences.
    const SEPARATOR: Self;
    /// Stands around a query. It differs from the separator, so that the two never agree.
    const PAD: Self;

    /// The code as a number.
    fn code(self) -> u32;

    /// As a byte under 32. Letters of text share theirs with others.
    fn class(self) -> u8;

    /// Narrow letters as the bytes that they are.
    fn narrow(letters: &[Self]) -> Option<&[u8]>;
}

impl Letter for u8 {
    const WIDE: bool = false;
    const SEPARATOR: Self = 31;
    const PAD: Self = 30;

    #[inline(always)]
    fn code(self) -> u32 {
        self.into()
    }

    #[inline(always)]
    fn class(self) -> u8 {
        self % CODES as u8
    }

    #[inline(always)]
    fn narrow(letters: &[Self]) -> Option<&[u8]> {
        Some(letters)
    }
}

impl Letter for u32 {
    const WIDE: bool = true;
    const SEPARATOR: Self = Self::MAX;
    const PAD: Self = Self::MAX - 1;

    #[inline(always)]
    fn code(self) -> u32 {
        self
    }

    #[inline(always)]
    fn class(self) -> u8 {
        if self == Self::SEPARATOR { u8::SEPARATOR } else { (self % u32::from(u8::SEPARATOR)) as u8 }
    }

    #[inline(always)]
    fn narrow(_: &[Self]) -> Option<&[u8]> {
        None
    }
}
