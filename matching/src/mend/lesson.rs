//! Learns from clean texts and their noisy twins.

use std::collections::BTreeMap;

use nearish_index::{Cancel, Error, Result};

use super::{
    model::TextModel,
    tokens::{LINE_ENDS, ends_in_hyphen, is_letter_or_digit, tokens, unbroken, word_key},
    twins::pair_words,
};
use crate::Misspelling;

/// Of the shorter twin's words, at least one in so many must have a partner. Unrelated texts share fewer.
const WORDS_PER_PARTNER: usize = 2;

const BYTE_ORDER_MARK: char = '\u{feff}';

/// Texts that were read so far.
#[derive(Default)]
pub struct TextLesson {
    model: TextModel,
    /// How often each word was written for each.
    pairs: BTreeMap<(String, String), u64>,
}

impl TextLesson {
    /// Counts a right text's neighbours and, with its twin, the errors. It fails if the two are not twins.
    pub fn add(&mut self, clean: &str, noisy: Option<&str>, cancel: &Cancel) -> Result<()> {
        for (text, side) in [(Some(clean), "clean"), (noisy, "noisy")] {
            if text.is_some_and(|text| !text.contains(char::is_alphabetic)) {
                return Err(Error::Invalid(format!("the {side} text has no words")));
            }
        }
        let (clean, noisy) =
            (clean.trim_start_matches(BYTE_ORDER_MARK), noisy.map(|text| text.trim_start_matches(BYTE_ORDER_MARK)));
        self.count_neighbours(clean, cancel)?;
        noisy.map_or(Ok(()), |noisy| self.count_errors(noisy, clean, cancel))
    }

    /// The model, and the twins' words, right and wrong, for an [`ErrorModel`](crate::ErrorModel) to learn from.
    pub fn finish(self) -> (TextModel, Vec<Misspelling>) {
        let pair = |((input, expected), count)| Misspelling { input, expected, count, confidence: String::new() };
        (self.model, self.pairs.into_iter().map(pair).collect())
    }

    fn count_neighbours(&mut self, clean: &str, cancel: &Cancel) -> Result<()> {
        let (tokens, mut at, mut previous) = (tokens(clean), 0, None);
        while let Some(token) = tokens.get(at) {
            cancel.check()?;
            let whole = unbroken(&tokens, at).filter(|_| tokens[at + 2].gap.contains(LINE_ENDS));
            let key = whole.as_deref().map_or_else(|| token.key(), word_key);
            // Only a word that was seen whole shows that the hyphen is not a compound's.
            self.model.broken += u64::from(whole.is_some() && self.model.has(&key));
            self.model.words += u64::from(token.is_word);
            let id = self.model.count(key, 1);
            if let Some(previous) = previous.replace(id) {
                self.model.count_pair(previous, id, 1);
            }
            at += if whole.is_some() { 3 } else { 1 };
        }
        Ok(())
    }

    fn count_errors(&mut self, noisy: &str, clean: &str, cancel: &Cancel) -> Result<()> {
        let [noisy, clean] = [noisy, clean].map(|text| Vec::from_iter(text.split_whitespace()));
        let mut partners = 0;
        pair_words(&noisy, &clean, cancel, |noisy, clean| {
            partners += clean.len();
            self.count_pair(noisy, clean);
        })?;
        let (shorter, words) = (noisy.len().min(clean.len()), clean.len());
        if partners * WORDS_PER_PARTNER < shorter {
            return Err(Error::Invalid(format!(
                "the texts are not twins: only {partners} of the clean one's {words} words have a partner"
            )));
        }
        self.model.pairing.unpaired += (words - partners) as u64;
        Ok(())
    }

    fn count_pair(&mut self, noisy: &[&str], clean: &[&str]) {
        let (written, meant) = (noisy.join(" "), clean.join(" "));
        let (written, meant) = without_shared_marks(&written, &meant);
        // A space beside a mark, or after a hyphen, is a matter of layout.
        let is_piece = |piece: &&str| piece.contains(char::is_alphabetic);
        let is_layout = |side: &[&str]| side.len() > 1 && (ends_in_hyphen(side[0]) || !side.iter().all(is_piece));
        if !is_piece(&meant) || written.is_empty() || is_layout(noisy) || is_layout(clean) {
            return;
        }
        let pairing = &mut self.model.pairing;
        pairing.paired += clean.len() as u64;
        pairing.wrong += u64::from(word_key(written) != word_key(meant));
        pairing.split += u64::from(noisy.len() > 1);
        pairing.joined += u64::from(clean.len() > 1);
        *self.pairs.entry((written.into(), meant.into())).or_default() += 1;
    }
}

/// A mark that the noisy word alone has may stand for a letter, so it stays.
fn without_shared_marks<'a>(written: &'a str, meant: &'a str) -> (&'a str, &'a str) {
    let is_mark = |character| !is_letter_or_digit(character);
    let opens = meant.starts_with(is_mark);
    let written = if opens { written.trim_start_matches(is_mark) } else { written };
    let ending = &meant[meant.trim_end_matches(is_mark).len()..];
    (written.strip_suffix(ending).unwrap_or_else(|| written.trim_end_matches(is_mark)), meant.trim_matches(is_mark))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Pairing;

    #[test]
    fn twins_give_bare_words_right_and_wrong() {
        let mut lesson = TextLesson::default();
        let (noisy, clean) = ("\"Tlie ver}', exam-\nple 12 ofit bi rd.", "\"The very, example 12 of it bird.");
        lesson.add(clean, Some(noisy), &Cancel::default()).unwrap();
        let (model, pairs) = lesson.finish();
        let pairs = Vec::from_iter(pairs.iter().map(|pair| format!("{}>{}", pair.input, pair.expected)));
        assert_eq!(pairs, ["Tlie>The", "bi rd>bird", "ofit>of it", "ver}'>very"]);
        assert_eq!(model.pairing(), Pairing { paired: 5, wrong: 4, split: 1, joined: 1, unpaired: 0 });
    }

    #[test]
    fn the_way_that_a_twin_was_saved_is_no_error() {
        let mut lesson = TextLesson::default();
        lesson.add("The café\nshut", Some("\u{feff}The cafe\u{301}\r\nshut"), &Cancel::default()).unwrap();
        assert_eq!(lesson.finish().0.pairing(), Pairing { paired: 3, ..Pairing::default() });
    }
}
