//! Running text as words and marks.

use std::ops::Range;

use unicode_normalization::{UnicodeNormalization, char::is_combining_mark};

/// Stands for every number among the neighbours.
const NUMBER: &str = "0";

const APOSTROPHES: [char; 2] = ['\'', '’'];

/// The last two are how typesetters and OCR engines write the hyphen at a line's end.
const HYPHENS: [&str; 4] = ["-", "‐", "\u{ad}", "¬"];

/// The last two also end a page and a paragraph.
pub(super) const LINE_ENDS: [char; 7] = ['\n', '\r', '\u{b}', '\u{85}', '\u{2028}', '\u{c}', '\u{2029}'];

/// A run of letters and digits, or one of other characters. White space is in neither.
#[derive(Clone, Copy, Debug)]
pub(super) struct Token<'a> {
    pub text: &'a str,
    /// In bytes.
    pub start: usize,
    /// The white space before it.
    pub gap: &'a str,
    pub is_word: bool,
    /// Whether it is a mark that ties the words on its two sides into one, as in `well-known` or `j^ears`.
    pub is_tie: bool,
}

impl Token<'_> {
    pub fn end(&self) -> usize {
        self.start + self.text.len()
    }

    pub fn is_hyphen(&self) -> bool {
        HYPHENS.contains(&self.text)
    }

    pub fn is_number(&self) -> bool {
        self.is_word && !self.text.contains(char::is_alphabetic)
    }

    /// What it is counted as among the neighbours.
    pub fn key(&self) -> String {
        match self.is_word {
            true if self.is_number() => NUMBER.into(),
            true => word_key(self.text),
            false => self.text.chars().take(1).chain(self.is_tie.then_some('~')).collect(),
        }
    }
}

pub(super) fn word_key(word: &str) -> String {
    if word.is_ascii() { word.to_ascii_lowercase() } else { word.to_lowercase().replace('’', "'").nfc().collect() }
}

/// An accent, a virama or the like, which belongs to the letter before it. An emoji's selectors are none.
pub(super) fn is_accent(character: char) -> bool {
    !character.is_ascii() && is_combining_mark(character) && !matches!(character, '\u{fe0e}' | '\u{fe0f}' | '\u{20e3}')
}

pub(super) fn is_letter(character: char) -> bool {
    character.is_alphabetic() || is_accent(character)
}

pub(super) fn is_letter_or_digit(character: char) -> bool {
    character.is_alphanumeric() || is_accent(character)
}

/// Whether it ends as `couldn't` and `we'll` do, which dictionaries seldom list.
pub(super) fn is_contraction(word: &str) -> bool {
    word.rsplit_once(APOSTROPHES).is_some_and(|(_, ending)| ending.chars().count() <= 2)
}

pub(super) fn ends_in_hyphen(text: &str) -> bool {
    HYPHENS.iter().any(|hyphen| text.ends_with(hyphen))
}

pub(super) fn tokens(text: &str) -> Vec<Token<'_>> {
    let (mut tokens, mut rest) = (Vec::new(), text);
    loop {
        let (gap, visible) = rest.split_at(rest.len() - rest.trim_start().len());
        let Some(first) = visible.chars().next() else { break };
        let is_word = is_letter_or_digit(first);
        let length = if is_word { word_length(visible) } else { mark_length(visible, gap.is_empty()) };
        tokens.push(Token { text: &visible[..length], start: text.len() - visible.len(), gap, is_word, is_tie: false });
        rest = &visible[length..];
    }
    for at in 1..tokens.len().saturating_sub(1) {
        let [before, mark, after] = [tokens[at - 1], tokens[at], tokens[at + 1]];
        let is_dash = mark.text.contains("--") || mark.text.contains(['—', '–', '…']);
        tokens[at].is_tie =
            before.is_word && !mark.is_word && after.is_word && mark.gap.is_empty() && after.gap.is_empty() && !is_dash;
    }
    tokens
}

/// An apostrophe is within a word, unless it starts a possessive.
fn word_length(text: &str) -> usize {
    let goes_on = |rest: &str| {
        rest.starts_with(is_letter_or_digit)
            || (possessive_length(rest).is_none()
                && rest.strip_prefix(APOSTROPHES).is_some_and(|rest| rest.starts_with(char::is_alphabetic)))
    };
    text.char_indices().map(|(at, _)| at).find(|&at| !goes_on(&text[at..])).unwrap_or(text.len())
}

fn mark_length(text: &str, may_follow_word: bool) -> usize {
    let end = text.find(|character: char| character.is_whitespace() || is_letter_or_digit(character));
    possessive_length(text).filter(|_| may_follow_word).unwrap_or(end.unwrap_or(text.len()))
}

fn possessive_length(text: &str) -> Option<usize> {
    let rest = text.strip_prefix(APOSTROPHES)?.strip_prefix(['s', 'S'])?;
    (!rest.starts_with(is_letter_or_digit)).then_some(text.len() - rest.len())
}

/// The word at `at` and those that are tied to it on the right.
pub(super) fn tied(tokens: &[Token], at: usize) -> Range<usize> {
    let ties = tokens[at + 1..].iter().step_by(2).take_while(|mark| mark.is_tie).count();
    at..at + 1 + 2 * ties
}

/// If the word at `at`, a hyphen and the next word may be one word over two lines: that word.
pub(super) fn unbroken(tokens: &[Token], at: usize) -> Option<String> {
    let [head, hyphen, tail] = tokens.get(at..at + 3)? else { return None };
    let is_break = hyphen.is_hyphen() && hyphen.gap.is_empty() && !tail.gap.is_empty();
    let has_letters = |token: &Token| token.is_word && !token.is_number();
    let fits = has_letters(head) && has_letters(tail) && could_continue(head.text, tail.text);
    let ends_paragraph =
        ['\n', '\r'].iter().any(|&end| tail.gap.matches(end).count() > 1) || tail.gap.contains('\u{2029}');
    (is_break && fits && !ends_paragraph).then(|| [head.text, tail.text].concat())
}

/// Whether the case of two pieces lets them be one word.
pub(super) fn could_continue(head: &str, tail: &str) -> bool {
    let has_lower = |piece: &str| piece.contains(char::is_lowercase);
    !tail.starts_with(char::is_uppercase) || !(has_lower(head) || has_lower(tail))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn text_parts_into_words_and_marks() {
        let keys = |text| Vec::from_iter(tokens(text).iter().map(Token::key)).join(" ");
        assert_eq!(keys("The bird’s £4, isn’t it--well-fed?"), "the bird ’ £ 0 , isn't it - well -~ fed ?");
        assert_eq!(keys(" 'so' cafe\u{301} 3'ears\n"), "' so ' café 3'ears");
        assert_eq!(keys("தமிழ் हिन्दी ❤\u{fe0f}so"), "தமிழ் हिन्दी ❤ so");
    }

    #[test]
    fn only_a_hyphen_before_a_gap_breaks_a_word() {
        let whole = |text| unbroken(&tokens(text), 0);
        assert_eq!(whole("exam-\r\n  ple").as_deref(), Some("example"));
        for text in [
            "exam-ple",
            "exam -\nple",
            "exam-\n\nple",
            "exam-\r\rple",
            "exam-\u{2029}ple",
            "anti-\nEuropean",
            "3-\nfold",
            "exam-",
        ] {
            assert_eq!(whole(text), None, "{text}");
        }
    }
}
