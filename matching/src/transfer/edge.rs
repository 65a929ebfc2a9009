//! How much of a difference at one end of a span belongs to the span.

use super::text::{is_in_word, letters};

/// The most letters that a word may gain at an end and still be taken whole, such as a plural's or a speck read as one.
pub(super) const GAINED_LETTERS: usize = 3;

/// Marks that no writer puts against a word's start, or its end, so that they are a misreading of the word.
pub(super) const SPECKS_BEFORE: &str = "^\\}].";
pub(super) const SPECKS_AFTER: &str = "^\\{}";

/// The most characters that a misreading sticks to one end of a word.
const MOST_DEBRIS: usize = 6;

/// Whether these characters, which only a misread target has, are part of the word that they touch. Markup never is.
/// Plain punctuation is only if `is_suspect`, as the source may just lack it.
pub(super) fn is_debris(stuck: &[char], is_suspect: bool) -> bool {
    stuck.len() <= MOST_DEBRIS
        && !stuck.iter().any(|next| next.is_whitespace())
        && !(stuck.contains(&'<') && stuck.contains(&'>'))
        && (is_suspect || !stuck.iter().all(|&next| ",.;:!?()".contains(next)))
}

/// The difference at one end of a span. Each part reads outward from the span's outermost character that has a place.
pub(super) struct Edge<'a> {
    /// The rest of the span.
    pub own: &'a [char],
    /// What follows it in the source, up to the next character that has a place.
    pub others: &'a [char],
    /// What the target has for both.
    pub instead: &'a [char],
    pub ends_word: bool,
    pub specks: &'static str,
}

impl Edge<'_> {
    /// How many of the target's characters are the span's.
    pub(super) fn share(&self) -> usize {
        let Self { own, others, instead, ends_word, specks } = *self;
        let word = unspaced_length(instead);
        let spare = word.saturating_sub(unspaced_length(others));
        if own.is_empty() {
            let has_speck = others.is_empty() && instead[..word].iter().any(|&next| specks.contains(next));
            if ends_word && has_speck && word <= GAINED_LETTERS {
                return word;
            }
            let gained = instead[..spare].iter().take_while(|&&next| is_in_word(next) && !next.is_numeric()).count();
            return if ends_word && gained <= GAINED_LETTERS && letters(others) == 0 { gained } else { 0 };
        }
        let is_whole = others.is_empty() && instead.len() <= own.len() + GAINED_LETTERS;
        let share = if is_whole { instead.len() } else { spare.max(word.min(1)) };
        let is_punctuation = instead[..share].iter().all(|next| matches!(next, ',' | '.' | ';' | '(' | ')' | ' '));
        if letters(own) > 0 && is_punctuation {
            0
        } else if share > 2 * own.len() + GAINED_LETTERS || letters(own) == 0 && !is_whole {
            share.min(own.len())
        } else {
            share
        }
    }
}

fn unspaced_length(text: &[char]) -> usize {
    text.iter().take_while(|character| !character.is_whitespace()).count()
}
