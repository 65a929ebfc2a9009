//! Tells a slip of a word from another word.

use std::sync::LazyLock;

use nearish_similarity::channel::{Channel, Tally};

use super::follow::LONGEST_WORD;

/// The most that likely slips cost, for each letter of a word and for each of its ends.
pub(super) const SLIP_COST: f32 = 2.0;

/// The same, where other words are misread too.
pub(super) const MISREAD_SLIP_COST: f32 = 2.5;

/// Whether the built-in keyboard, sound and OCR slips readily make one word of the other.
pub(super) fn is_slip(was: &[char], is: &[char], cost: f32) -> bool {
    static SLIPS: LazyLock<Channel> = LazyLock::new(|| Channel::new(&Tally::default(), Channel::LONGEST_RULE));
    was.len().max(is.len()) <= LONGEST_WORD && SLIPS.reader(is, &[]).cost(was) <= cost * (was.len() + 2) as f32
}
