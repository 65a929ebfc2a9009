//! Tells a passage that is one copy among several.

use nearish_index::{Cancel, Result};

use super::{SOURCE, TARGET, grams::LONGEST_GRAM, passage::Passage, text::Text};

/// By how much a passage may outscore another copy just because it is misread less. Slips come at random, so their
/// number varies by its square root; this is about three standard deviations. An exact copy owes nothing to luck.
pub(super) fn luck(passage: &Passage) -> isize {
    let flaws = passage.flaws().max(0);
    flaws.min(8 * flaws.isqrt())
}

/// Whether most of the passage's grams are repeated in one text or the other.
pub(super) fn is_repeated(texts: [&Text; 2], passage: &Passage, cancel: &Cancel) -> Result<bool> {
    let mut lead = 0;
    for run in &passage.runs {
        for gram in texts[SOURCE].letters[run.start[SOURCE]..][..run.length].chunks_exact(LONGEST_GRAM) {
            let is_unique =
                texts[SOURCE].only_place(gram, cancel)?.and(texts[TARGET].only_place(gram, cancel)?).is_some();
            lead += if is_unique { -1 } else { 1 };
        }
    }
    Ok(lead > 0)
}
