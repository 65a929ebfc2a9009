//! Settles where one passage ends and the next starts.

use std::cmp::Reverse;

use super::{
    SOURCE, TARGET,
    passage::{Passage, Run},
    text::Text,
};

/// The most letters by which a seam is moved.
const SLIDE: usize = 256;

/// Passages in the same order, with at most this many letters between them on both sides, are one.
const BRIDGE: usize = 64;

/// The passages in the source's order, joined where they are close.
pub(super) fn settle(texts: [&Text; 2], mut passages: Vec<Passage>) -> Vec<Passage> {
    for side in [TARGET, SOURCE] {
        passages.sort_by_key(|passage| passage.start()[side]);
        for at in 1..passages.len() {
            let (earlier, later) = passages.split_at_mut(at);
            if let Some(last) = earlier[at - 1].runs.last_mut() {
                slide(texts, side, last, &mut later[0].runs[0]);
            }
        }
    }
    passages.dedup_by(|next, passage| {
        let is_close = passage.is_followed_by(next, BRIDGE);
        if is_close {
            passage.runs.append(&mut next.runs);
        }
        is_close
    });
    passages
}

/// Where both runs could have some letters of this side, as when a sentence that is left out starts like the next one,
/// cuts them at the strongest break.
fn slide(texts: [&Text; 2], side: usize, earlier: &mut Run, later: &mut Run) {
    let letters = texts.map(|text| &text.letters[..]);
    let (end, start, other) = (earlier.end(), later.start, 1 - side);
    let lowest = Run::around(letters, start, SLIDE).start[side].max(earlier.start[side] + 1);
    let highest = Run::around(letters, end, SLIDE).end()[side].min(later.end()[side] - 1);
    let strength = |&cut: &usize| {
        let across = [end, start].map(|at| texts[other].breaks[at[other] + cut - at[side]] as u8);
        (2 * texts[side].breaks[cut] as u8 + across[0] + across[1], Reverse(cut.abs_diff(end[side])))
    };
    if let Some(cut) = (lowest..=highest).max_by_key(strength) {
        earlier.length = cut - earlier.start[side];
        *later = Run { start: start.map(|at| at + cut - start[side]), length: later.end()[side] - cut };
    }
}
