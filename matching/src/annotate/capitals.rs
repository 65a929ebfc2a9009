//! Where case matters even though the collection folds it: "AIDS" is not "aids", nor "WAS" "was".

use super::{
    english,
    judge::{Passage, Said},
    readings::Change,
    term::Term,
    text::Gap,
};

/// Up to this length, a term in capitals is an acronym.
const SURE_ACRONYM: usize = 4;

/// Up to this length it is one unless its record is all in capitals, as whole dictionaries are.
const LONGEST_ACRONYM: usize = 7;

/// Whether capitals do more here than start a word.
fn has_inner_capital(written: &[char]) -> bool {
    written.iter().skip(1).any(|letter| letter.is_uppercase())
}

fn has_capital(written: &[char]) -> bool {
    written.iter().any(|letter| letter.is_uppercase())
}

pub(super) fn is_acronym(term: &Term) -> bool {
    let written = term.text.original();
    let is_short = term.letters <= SURE_ACRONYM
        || term.letters <= LONGEST_ACRONYM && term.hit.label.chars().any(char::is_lowercase);
    let is_word = |word| term.text.written(&(word..word + 1)).iter().filter(|letter| letter.is_lowercase()).count() > 2;
    is_short
        && has_inner_capital(written)
        && !written.iter().any(|character| character.is_whitespace())
        && !(0..term.text.len()).any(is_word)
}

/// Whether the passage has the capitals that a short term needs.
pub(super) fn term_fits(passage: &Passage<'_>, term: &Term) -> bool {
    let written = passage.text.written(&passage.words);
    if is_acronym(term) {
        let is_guess = |said: &Said<'_>| said.change != Change::None;
        let has_digit = written.iter().any(|character| character.is_numeric());
        // A last s is a plural only in the text, and only in small letters: "CADs" is, "AIDS" and "CADS" are not.
        let wanted = term.text.original();
        let ends_alike =
            match passage.said.iter().map(|said| said.spelling.letters.len()).sum::<usize>().cmp(&term.letters) {
                std::cmp::Ordering::Less => wanted.last() == Some(&'s'),
                std::cmp::Ordering::Equal => written.last() != Some(&'s') || wanted.last() != Some(&'S'),
                std::cmp::Ordering::Greater => written.last() == Some(&'s'),
            };
        // With a digit it can be no common word.
        return (has_inner_capital(written) || has_digit) && ends_alike && !passage.said.iter().any(is_guess);
    }
    // Such as the symbols of the elements.
    let is_symbol = term.letters <= 2 || term.text.len() == 1 && english::is_grammar(term.text.letters(0));
    !is_symbol || !has_capital(term.text.original()) || written == term.text.written(&(0..term.text.len()))
}

/// Whether a word of the passage may stand for this one of the term.
pub(super) fn word_fits(passage: &Passage<'_>, said: &Said<'_>, term: &Term, word: usize) -> bool {
    let (text, wanted) = (passage.text, term.text.written(&(word..word + 1)));
    let written = text.written(&(said.word..said.word + 1));
    let stands_out = |word: &[char], among: &[char]| {
        word.len() <= LONGEST_ACRONYM && has_inner_capital(word) && among.iter().any(|letter| letter.is_lowercase())
    };
    if matches!(said.change, Change::Typo(_)) {
        let is_code = text.is_glued(said.word) || text.is_glued(said.word + 1);
        let around = text.written(&(said.word.saturating_sub(1)..text.len().min(said.word + 2)));
        let is_short_capitals = written.len() <= SURE_ACRONYM && has_inner_capital(written);
        return !(is_code
            || is_short_capitals
            || stands_out(written, around)
            || stands_out(wanted, term.text.original()));
    }
    // "Hepatitis A" is not in "hepatitis a week ago", nor "WAS protein" in "it was protein".
    let is_name =
        stands_out(wanted, term.text.original()) || word > 0 && wanted == ['A'] && word + 1 == term.text.len();
    let is_grammar =
        said.change == Change::None && !has_capital(written) && english::is_grammar(&said.spelling.letters);
    !(is_name && is_grammar && text.gap_before(said.word + 1) == Gap::Space)
}

/// Whether both are written as acronyms, or neither is.
pub(super) fn agree(passage: &Passage<'_>, term: &Term) -> bool {
    term.text.len() > 1
        || term.letters > LONGEST_ACRONYM
        || has_inner_capital(passage.text.written(&passage.words)) == has_inner_capital(term.text.original())
}
