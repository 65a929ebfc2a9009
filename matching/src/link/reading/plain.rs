//! One spelling for each value: without case, accents and the punctuation that people vary.

use std::sync::LazyLock;

use nearish_similarity::{Folder, Folding};

/// What follows in a longer value is not compared.
const LONGEST: usize = 1000;

/// What people and programs write for a missing value. `Na` and `Nan` are names, so they are left to the profile.
const PLACEHOLDERS: [&str; 11] =
    ["n/a", "#n/a", "n.a.", "null", "\\n", "none", "unknown", "missing", "not known", "not available", "<na>"];

/// Words of addresses, each with its usual abbreviation.
#[rustfmt::skip]
const STREET_WORDS: [(&str, &str); 24] = [
    ("street", "st"), ("strasse", "str"), ("road", "rd"), ("avenue", "ave"), ("av", "ave"), ("boulevard", "blvd"),
    ("drive", "dr"), ("lane", "ln"), ("place", "pl"), ("court", "ct"), ("crescent", "cres"), ("close", "cl"),
    ("terrace", "ter"), ("square", "sq"), ("highway", "hwy"), ("parkway", "pkwy"), ("circuit", "cct"), ("circle", "cir"),
    ("apartment", "apt"), ("suite", "ste"), ("way", "way"), ("rue", "rue"), ("via", "via"), ("calle", "calle"),
];
const DIRECTIONS: [(&str, &str); 4] = [("north", "n"), ("south", "s"), ("east", "e"), ("west", "w")];

pub(in crate::link) fn is(text: &[char], word: &str) -> bool {
    text.len() == word.len() && text.iter().copied().eq(word.chars())
}

pub(in crate::link) fn fold(text: &str) -> Vec<char> {
    static FOLDER: LazyLock<Folder> = LazyLock::new(|| Folder::new(Folding::Standard));
    let text = text.trim();
    FOLDER.fold(if text.len() <= LONGEST {
        text
    } else {
        text.char_indices().nth(LONGEST).map_or(text, |(end, _)| &text[..end])
    })
}

pub(in crate::link) fn is_placeholder(folded: &[char]) -> bool {
    PLACEHOLDERS.iter().any(|word| is(folded, word))
}

pub(in crate::link) fn split(read: &[char]) -> impl Iterator<Item = &[char]> + Clone {
    read.split(|&letter| letter == ' ').filter(|word| !word.is_empty())
}

/// Words with single spaces. `O'Neil` is one word, and so is a model number such as `KX-1032`.
pub(in crate::link) fn words(folded: &[char]) -> Vec<char> {
    let mut read: Vec<char> = Vec::with_capacity(folded.len());
    let mut end = 0;
    for word in nearish_similarity::words(folded) {
        let start = end + folded[end..].iter().position(|letter| *letter == word[0]).unwrap_or(0);
        let by_digit = || word[0].is_numeric() || read.last().is_some_and(|last| last.is_numeric());
        let is_joined = match folded[end..start] {
            ['\''] => true,
            ['-' | '.'] => by_digit(),
            _ => false,
        };
        if !read.is_empty() && !is_joined {
            read.push(' ');
        }
        read.extend(word);
        end = start + word.len();
    }
    read
}

pub(in crate::link) fn is_street_word(word: &[char]) -> bool {
    STREET_WORDS.iter().any(|(long, short)| is(word, long) || is(word, short))
}

pub(super) fn address(folded: &[char]) -> Vec<char> {
    let mut read = Vec::with_capacity(folded.len());
    for word in split(&words(folded)) {
        match STREET_WORDS.iter().chain(&DIRECTIONS).find(|(long, _)| is(word, long)) {
            Some((_, short)) => read.extend(short.chars()),
            None => read.extend(word),
        }
        read.push(' ');
    }
    read.pop();
    read
}

/// Letters and digits. A spreadsheet takes zeros from the start of a number and adds `.0`, so neither counts.
pub(in crate::link) fn code(folded: &[char]) -> Vec<char> {
    let whole = folded.strip_suffix(&['.', '0']).filter(|rest| rest.iter().all(char::is_ascii_digit));
    let mut read = Vec::from_iter(nearish_similarity::words(whole.unwrap_or(folded)).flatten().copied());
    if read.iter().all(char::is_ascii_digit) {
        read.drain(..read.iter().take_while(|&&digit| digit == '0').count());
    }
    read
}

/// A quantity, with any sign of a currency or a percentage, and a point or a comma for its fraction.
pub(in crate::link) fn number(folded: &[char]) -> Option<f64> {
    let text = String::from_iter(folded);
    let text = text.trim_matches(|sign| "$€£¥% ".contains(sign));
    if !text.chars().all(|sign| sign.is_ascii_digit() || "-.,".contains(sign)) {
        return None;
    }
    let comma_is_point = text
        .rsplit_once(',')
        .is_some_and(|(before, after)| !after.contains('.') && (after.len() != 3 || before.contains('.')));
    let text = if comma_is_point { text.replace('.', "").replace(',', ".") } else { text.replace(',', "") };
    text.parse().ok().filter(|number: &f64| number.abs() < 1e15)
}
