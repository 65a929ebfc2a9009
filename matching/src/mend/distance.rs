//! How far apart two words are.

use std::sync::{Arc, LazyLock};

use nearish_similarity::Metric;

/// Anything longer is no word.
pub(super) const WORD_CHARS: usize = 48;

static OSA: LazyLock<Arc<dyn Metric>> = LazyLock::new(|| nearish_similarity::metric("osa").expect("it is built in"));

/// In any case. `None` if either is too long.
pub(super) fn edits(written: &str, meant: &str) -> Option<u32> {
    let letters = |word: &str| Vec::from_iter(word.chars().flat_map(char::to_lowercase).take(WORD_CHARS + 1));
    let (written, meant) = (letters(written), letters(meant));
    (written.len().max(meant.len()) <= WORD_CHARS).then(|| OSA.compare(&written, &meant).raw as u32)
}

/// Whether a third of the longer is left after so many edits.
pub(super) fn is_recognisable(written: &str, meant: &str, edits: u32) -> bool {
    3 * edits as usize <= 2 * written.chars().count().max(meant.chars().count())
}
