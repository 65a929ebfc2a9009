//! Which letters each alphabet has, and which alphabet some letters are in.

use nearish_proto::v1::Alphabet;

/// The bases, and the code for any of them.
const BASES: [bool; 256] = either_case(b"ACGTUN");
const DNA: [bool; 256] = either_case(b"ACGTUNRYSWKMBDHV");
const PROTEIN: [bool; 256] = either_case(b"ABCDEFGHIJKLMNOPQRSTUVWXYZ*");

/// About a quarter of a protein's letters are bases. Where this share is, any odd letter is a fault in DNA.
const SURE_SHARE_OF_BASES: f64 = 0.85;

/// No protein of this length has all four bases and nothing else.
const SURELY_DNA_LETTERS: usize = 50;

const fn either_case(letters: &[u8]) -> [bool; 256] {
    let (mut table, mut at) = ([false; 256], 0);
    while at < letters.len() {
        table[letters[at] as usize] = true;
        table[letters[at].to_ascii_lowercase() as usize] = true;
        at += 1;
    }
    table
}

fn has(table: &[bool; 256], character: char) -> bool {
    character.is_ascii() && table[character as usize]
}

pub(crate) fn is_base(character: char) -> bool {
    has(&BASES, character)
}

/// Whether a character only sets letters out: white space, the gap of an alignment, or a digit of a position.
pub(crate) fn is_layout(character: char) -> bool {
    is_space(character) || matches!(character, '-' | '.' | '~' | '0'..='9')
}

fn is_space(character: char) -> bool {
    character.is_whitespace() || character == '\x1a'
}

/// Counts the letters of a sample.
#[derive(Default)]
pub(super) struct Census {
    letters: usize,
    bases: usize,
    beyond_dna: usize,
}

impl Census {
    /// How many letters are enough to judge by.
    const SAMPLE_LETTERS: usize = 1 << 20;

    pub(super) fn add(&mut self, sequence: &str) {
        // X hides repeats in DNA and is any amino acid, so alone it says nothing.
        let letters = sequence.bytes().filter(|byte| byte.is_ascii_alphabetic() && !byte.eq_ignore_ascii_case(&b'X'));
        for letter in letters.take(Self::SAMPLE_LETTERS) {
            self.letters += 1;
            self.bases += usize::from(BASES[usize::from(letter)]);
            self.beyond_dna += usize::from(!DNA[usize::from(letter)]);
        }
    }

    pub(super) fn is_enough(&self) -> bool {
        self.letters >= Self::SAMPLE_LETTERS
    }

    pub(super) fn alphabet(&self) -> Alphabet {
        let is_mostly_bases = self.bases as f64 >= SURE_SHARE_OF_BASES * self.letters as f64;
        if self.beyond_dna == 0 || is_mostly_bases { Alphabet::Dna } else { Alphabet::Protein }
    }
}

pub(super) fn is_surely_dna(sequence: &str) -> bool {
    let has_base = |base: &[u8]| sequence.bytes().any(|letter| base.contains(&letter.to_ascii_uppercase()));
    sequence.len() >= SURELY_DNA_LETTERS
        && sequence.chars().all(is_base)
        && [&b"A"[..], b"C", b"G", b"TU"].into_iter().all(has_base)
}

/// A character that its alphabet lacks, and its place among the letters, from 1.
pub(super) struct Stray(pub(super) char, pub(super) usize);

/// Leaves only the letters of DNA or protein, and gives how many gap marks and digits went with the white space.
pub(super) fn clean(sequence: &mut String, alphabet: Alphabet) -> Result<usize, Stray> {
    let letters = if alphabet == Alphabet::Dna { &DNA } else { &PROTEIN };
    if sequence.bytes().all(|byte| letters[usize::from(byte)]) {
        return Ok(0);
    }
    let mut marks = 0;
    sequence.retain(|character| {
        marks += usize::from(is_layout(character) && !is_space(character));
        !is_layout(character)
    });
    let stray = sequence.char_indices().find(|&(_, character)| !has(letters, character));
    stray.map_or(Ok(marks), |(at, character)| Err(Stray(character, at + 1)))
}
