//! A text, and its bare letters: what is left to compare once spacing, punctuation and spelling variants are gone.

use std::{cell::OnceCell, ops::Range};

use nearish_index::{Cancel, Result};
use nearish_similarity::transfer::{Dictionary, simplify};

use super::grams::{Grams, LONGEST_GRAM};

/// More Greek letters in a row than this are a Greek word, which nobody spells out.
const GREEK_SYMBOLS: usize = 3;

/// A gram whose hash has more places than this is not worth checking for being unique.
const MOST_SHARING: usize = 8;

/// How many steps of a cheap loop go between two looks at the clock.
pub(super) const STEPS_PER_CHECK: usize = 1 << 12;

/// What comes between two letters.
#[derive(Clone, Copy, PartialEq, PartialOrd, Eq, Ord)]
pub(super) enum Break {
    None,
    Word,
    Line,
    Sentence,
}

pub(super) struct Text {
    /// Without case and accents, at the offsets of the original.
    pub chars: Vec<char>,
    /// A byte for each letter and digit. Those beyond ASCII share bytes, which only adds a rare false match.
    pub letters: Vec<u8>,
    /// The break before each letter, and at the end.
    pub breaks: Vec<Break>,
    /// The character at which each letter's spelling starts, and the end.
    origins: Vec<u32>,
    /// The letter at which each sentence or line starts, and the end.
    sentence_starts: Vec<usize>,
    grams: [OnceCell<Grams>; LONGEST_GRAM],
}

impl Text {
    pub(super) fn new(text: &str, dictionary: &Dictionary, cancel: &Cancel) -> Result<Self> {
        let chars = simplify(text);
        let (mut letters, mut breaks, mut origins) = (Vec::new(), Vec::new(), Vec::new());
        let (mut at, mut pending, mut after_stop) = (0, Break::Sentence, false);
        for step in 0.. {
            if step % STEPS_PER_CHECK == 0 {
                cancel.check()?;
            }
            let Some(first) = chars.get(at..=at) else { break };
            let respelled = dictionary
                .plainest(&chars[at..])
                .filter(|(length, plain)| **plain != chars[at..at + length] && !is_in_greek_word(&chars, at));
            let (length, plain) = respelled.as_ref().map_or((1, first), |(length, plain)| (*length, &plain[..]));
            for &character in plain {
                if character.is_alphanumeric() {
                    let code = character as u32;
                    letters.push(if character.is_ascii() { code as u8 } else { (code ^ code >> 7) as u8 | 0x80 });
                    breaks.push(if is_unspaced(character) { pending.max(Break::Word) } else { pending });
                    origins.push(at as u32);
                    (pending, after_stop) = (Break::None, false);
                } else if !is_mark(character) {
                    after_stop |= matches!(character, '.' | '!' | '?');
                    pending = pending.max(match (character, first) {
                        ('。', _) => Break::Sentence,
                        (' ', _) if after_stop => Break::Sentence,
                        (_, ['\n' | '\r']) => Break::Line,
                        _ => Break::Word,
                    });
                }
            }
            at += length;
        }
        breaks.push(Break::Sentence);
        origins.push(chars.len() as u32);
        let sentence_starts = (0..breaks.len()).filter(|&at| breaks[at] >= Break::Line).collect();
        Ok(Self { chars, letters, breaks, origins, sentence_starts, grams: Default::default() })
    }

    pub(super) fn len(&self) -> usize {
        self.letters.len()
    }

    pub(super) fn origin(&self, letter: usize) -> usize {
        self.origins[letter] as usize
    }

    /// From the first of these letters to just after the start of the last.
    pub(super) fn chars_of(&self, letters: Range<usize>) -> Range<usize> {
        self.origin(letters.start)..self.origin(letters.end - 1) + 1
    }

    /// The sentences and lines that have any of these letters.
    pub(super) fn sentences(&self, letters: Range<usize>) -> impl Iterator<Item = Range<usize>> {
        let first = self.sentence_starts.partition_point(|&start| start <= letters.start) - 1;
        self.sentence_starts[first..]
            .windows(2)
            .map(|two| two[0]..two[1])
            .take_while(move |one| one.start < letters.end)
    }

    /// Whether the text can be cut before this letter without cutting a spelling.
    pub(super) fn starts_spelling(&self, letter: usize) -> bool {
        letter == 0 || self.origins[letter - 1] != self.origins[letter]
    }

    /// The index of runs of this many letters, which is made on first use.
    pub(super) fn grams(&self, length: usize, cancel: &Cancel) -> Result<&Grams> {
        let cell = &self.grams[length - 1];
        if let Some(grams) = cell.get() {
            return Ok(grams);
        }
        let grams = Grams::new(&self.letters, length, cancel)?;
        Ok(cell.get_or_init(|| grams))
    }

    /// Where the gram is, if the text has it just once.
    pub(super) fn only_place(&self, gram: &[u8], cancel: &Cancel) -> Result<Option<usize>> {
        let places = self.grams(gram.len(), cancel)?.places(gram);
        if places.len() > MOST_SHARING {
            return Ok(None);
        }
        let mut places = places.iter().map(|&place| place as usize).filter(|&at| self.letters[at..].starts_with(gram));
        Ok(places.next().filter(|_| places.next().is_none()))
    }
}

pub(super) fn letters(text: &[char]) -> usize {
    text.iter().filter(|character| character.is_alphanumeric()).count()
}

/// Whether this is an accent that is written after its letter.
pub(super) fn is_mark(character: char) -> bool {
    matches!(character, '\u{300}'..='\u{36f}' | '\u{3099}' | '\u{309a}' | '\u{fe00}'..='\u{fe0f}')
}

/// Whether this is a letter of a script that puts spaces between its words.
pub(super) fn is_in_word(character: char) -> bool {
    character.is_alphanumeric() && !is_unspaced(character)
}

fn is_unspaced(character: char) -> bool {
    matches!(character, '\u{e00}'..='\u{109f}' | '\u{1780}'..='\u{17ff}' | '\u{2e80}'..='\u{9fff}' | '\u{20000}'..)
}

fn is_in_greek_word(chars: &[char], at: usize) -> bool {
    let is_greek = |character: &&char| matches!(character, 'α'..='ω');
    let after = chars[at..].iter().take(GREEK_SYMBOLS + 1).take_while(is_greek).count();
    after > 0 && after + chars[..at].iter().rev().take(GREEK_SYMBOLS).take_while(is_greek).count() > GREEK_SYMBOLS
}
