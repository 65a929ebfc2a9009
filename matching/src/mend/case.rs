//! Gives a correction the case of the word that it replaces.

pub(super) fn is_capitals(word: &str) -> bool {
    let count = |is_cased: fn(char) -> bool| word.chars().filter(|&letter| is_cased(letter)).count();
    count(char::is_uppercase) > 1 + 2 * count(char::is_lowercase)
}

/// As in `mRNA` or `McDonald`.
pub(super) fn has_inner_capital(word: &str) -> bool {
    word.contains(char::is_lowercase) && word.chars().skip(1).any(char::is_uppercase)
}

pub(super) fn recased(term: &str, written: &str, opens_sentence: bool) -> String {
    if has_inner_capital(term) && written.contains(char::is_lowercase) {
        return term.into();
    }
    if is_capitals(written) {
        return term.to_uppercase();
    }
    let lower = term.to_lowercase();
    // OCR reads l as I, which then says nothing of the case.
    let is_misread = written.starts_with('I') && term.starts_with('l') && !opens_sentence;
    let is_capitalised = match written.chars().next() {
        Some(first) if first.is_alphabetic() => first.is_uppercase() && !is_misread,
        _ => opens_sentence,
    };
    let mut letters = lower.chars();
    match letters.next() {
        Some(first) if is_capitalised => first.to_uppercase().chain(letters).collect(),
        _ => lower,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_correction_takes_the_written_case() {
        for (term, written, expected) in [
            ("The", "tlie", "the"),
            ("the", "Tlie", "The"),
            ("birds", "BlRDS", "BIRDS"),
            ("mRNA", "mRNAA", "mRNA"),
            ("McDonald", "Mcdonlad", "McDonald"),
            ("last", "Iast", "last"),
            ("like", "1ike", "like"),
            ("élan", "Éaln", "Élan"),
        ] {
            assert_eq!(recased(term, written, false), expected);
        }
    }
}
