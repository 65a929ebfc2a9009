//! What a model of letters cannot know: that names, codes, units and numbers are seldom slips.

use std::ops::Range;

use super::{
    case::{has_inner_capital, is_capitals},
    distance::{WORD_CHARS, edits, is_recognisable},
    tokens::{Token, is_contraction, is_letter, is_letter_or_digit},
};

// Each is taken from the logarithm of a change's odds.
const CAPITALISED: f64 = 4.0;
const OPENS_SENTENCE: f64 = 1.0;
const OTHER_FORM: f64 = 3.0;
const EACH_EDIT: f64 = 1.0;

const STEM_CHARS: usize = 4;
const ACRONYM_CHARS: usize = 5;
const UNIT_CHARS: usize = 4;

/// Addresses, paths and identifiers have these within or before them.
const CODE_MARKS: [char; 10] = ['@', '#', '$', '%', '&', '=', '\\', '<', ':', '/'];

/// A word in its place.
#[derive(Clone, Copy)]
pub(super) struct Setting<'a> {
    pub written: &'a str,
    pub opens_sentence: bool,
    follows_number: bool,
}

impl<'a> Setting<'a> {
    pub fn new(written: &'a str, before: &[Token]) -> Self {
        let opens_sentence =
            before.last().is_none_or(|token| !token.is_word && token.text.contains(['.', '!', '?', '"', '“']));
        Self { written, opens_sentence, follows_number: before.last().is_some_and(Token::is_number) }
    }

    /// Whether it may be changed at all.
    pub fn is_open(self) -> bool {
        let count = |is_kind: fn(char) -> bool| self.written.chars().filter(|&character| is_kind(character)).count();
        let (letters, digits, length) = (count(char::is_alphabetic), count(char::is_numeric), count(|_| true));
        let has_number = self.written.split(|character: char| !character.is_numeric()).any(|run| run.len() > 1);
        (2..=WORD_CHARS).contains(&length)
            && (digits == 0 || (letters >= 3 && !has_number))
            && !self.written.split(['-', '‐']).any(is_acronym)
            && !(self.follows_number && length <= UNIT_CHARS)
            && !is_contraction(self.written)
    }

    /// How much more evidence any change to it needs.
    pub fn doubt(self) -> f64 {
        match self.written.starts_with(char::is_uppercase) {
            true if self.opens_sentence && !has_inner_capital(self.written) => OPENS_SENTENCE,
            true => CAPITALISED,
            false => 0.0,
        }
    }

    /// How much more evidence this change needs, or `None` if it is not to be made. Both are in lower case.
    pub fn doubt_of(written: &str, term: &str) -> Option<f64> {
        let is_digit_or_mark = |character| !is_letter(character);
        // A digit at either end may stand for a letter, and must not just vanish.
        let (tail, head) = (written.trim_start_matches(is_digit_or_mark), written.trim_end_matches(is_digit_or_mark));
        let keeps_start = tail == written || (term.ends_with(tail) && term != tail);
        let keeps_end = head == written || (term.starts_with(head) && term != head);
        let is_piece = written.split(|character| !is_letter_or_digit(character)).any(|piece| piece == term);
        let edits =
            edits(written, term).filter(|&edits| keeps_start && keeps_end && is_recognisable(written, term, edits))?;
        // A dictionary often has one form of a word and lacks another.
        let shared = written.chars().zip(term.chars()).take_while(|(a, b)| a == b).count();
        let shorter = written.chars().count().min(term.chars().count());
        let has_stem =
            shared >= STEM_CHARS.max(shorter.saturating_sub(2)) || (shorter >= STEM_CHARS && written.ends_with(term));
        let is_other_form = has_stem && written.chars().all(is_letter);
        let doubt = EACH_EDIT * f64::from(edits) + if is_other_form { OTHER_FORM } else { 0.0 };
        (!is_piece).then_some(if edits == 1 && is_swap_or_doubling(written, term) { 0.0 } else { doubt })
    }
}

fn is_acronym(word: &str) -> bool {
    is_capitals(word) && word.chars().count() <= ACRONYM_CHARS && !word.contains(char::is_lowercase)
}

/// Of two words that are one edit apart. Such an edit seldom makes another right word.
fn is_swap_or_doubling(written: &str, term: &str) -> bool {
    let [mut written, mut term] = [written, term].map(|word| Vec::from_iter(word.chars()));
    let is_swap = written.len() == term.len();
    for letters in [&mut written, &mut term] {
        if is_swap { letters.sort_unstable() } else { letters.dedup() }
    }
    written == term
}

/// Whether a bracket within some tied words has its partner just outside them, as in `word(s)` or `(s)he`.
pub(super) fn has_brackets(tokens: &[Token], tied: &Range<usize>) -> bool {
    let before = tokens[..tied.start].last().filter(|_| tokens[tied.start].gap.is_empty());
    let after = tokens.get(tied.end).filter(|mark| mark.gap.is_empty());
    let is_within = |bracket: char| tokens[tied.clone()].iter().any(|mark| mark.text.contains(bracket));
    [('(', ')'), ('[', ']'), ('{', '}')].into_iter().any(|(open, close)| {
        (is_within(open) && after.is_some_and(|mark| mark.text.starts_with(close)))
            || (is_within(close) && before.is_some_and(|mark| mark.text.ends_with(open)))
    })
}

/// Whether some tied words, with the mark that touches their start, are more like an address than prose.
pub(super) fn is_code(tied: &[Token], before: Option<&Token>) -> bool {
    let prefix = before.filter(|mark| !mark.is_word && tied[0].gap.is_empty());
    prefix.is_some_and(|mark| mark.text.ends_with(CODE_MARKS))
        || tied.iter().any(|mark| mark.is_tie && (mark.text.contains(CODE_MARKS) || mark.text.contains(['.', '_'])))
        || tied.windows(2).any(|pair| pair.iter().any(Token::is_number) && pair.iter().any(Token::is_hyphen))
}
