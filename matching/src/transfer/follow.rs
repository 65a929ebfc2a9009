//! Grows a run into a passage, both ways, for as long as the texts soon fall into step again.

use nearish_index::{Cancel, Result};

use super::{
    SIDES, SOURCE,
    grams::LONGEST_GRAM,
    passage::{Passage, Run, cost},
    text::{Break, Text},
};

/// The most letters that a difference inside a passage has on either side.
pub(super) const REACH: usize = 40;

/// How far the score may fall below its best before the passage is taken to have ended there.
const DROP: isize = 32;

/// A run this long that has a unique gram shows where its letters belong.
const TELLING_RUN: usize = 24;

/// The most letters that one misreading covers.
const LONGEST_SLIP: usize = 4;

/// A word longer than this is more likely text that has lost its spaces.
pub(super) const LONGEST_WORD: usize = 24;

pub(super) fn follow(texts: [&Text; 2], seed: Run, cancel: &Cancel) -> Result<Passage> {
    let mut runs = Walk::<false> { texts, from: seed.start }.runs(seed.length, cancel)?;
    runs.reverse();
    runs.push(seed);
    runs.extend(Walk::<true> { texts, from: seed.end() }.runs(seed.length, cancel)?);
    Ok(without_stray_ends(texts[SOURCE], Passage { runs }))
}

/// Unrelated words often share a letter or two, so a passage must have most of a word to end in it.
fn without_stray_ends(source: &Text, passage: Passage) -> Passage {
    let word_around = |at: usize| {
        let is_break = |at: &usize| source.breaks[*at] > Break::None;
        Some(((0..=at).rev().take(LONGEST_WORD).find(is_break)?, (at..).take(LONGEST_WORD).find(is_break)?))
    };
    let (start, end) = (passage.start()[SOURCE], passage.end()[SOURCE]);
    let start = word_around(start).filter(|(from, to)| to - start <= start - from).map_or(start, |word| word.1);
    let end = word_around(end).filter(|(from, to)| end - from <= to - end).map_or(end, |word| word.0);
    passage.within(SOURCE, start..end).unwrap_or(passage)
}

/// One way from a place. Its offsets count letters from there.
struct Walk<'a, const FORWARD: bool> {
    texts: [&'a Text; 2],
    from: [usize; 2],
}

impl<const FORWARD: bool> Walk<'_, FORWARD> {
    fn runs(&self, credit: usize, cancel: &Cancel) -> Result<Vec<Run>> {
        let (mut runs, mut at) = (Vec::new(), [0, 0]);
        let (mut score, mut best, mut kept) = (credit as isize, credit as isize, 0);
        // A slip in one copy matches elsewhere too, so such a match counts only if the next difference bears it out.
        let mut before_doubt = usize::MAX;
        while score > 0.max(best - DROP) {
            let Some((skipped, length)) = self.next_run(at, REACH.min(2 * score as usize)) else { break };
            // Or a walk through records of one pattern would go on out of step after one that is left out.
            match runs_elsewhere(self.texts, self.place(at), TELLING_RUN, cancel)? {
                [0, 0] => before_doubt = usize::MAX,
                [0, _] | [_, 0] if self.is_slip(at, skipped) => before_doubt = kept,
                [0, _] | [_, 0] => break,
                _ => {
                    kept = kept.min(before_doubt);
                    break;
                }
            }
            let near = SIDES.map(|side| at[side] + skipped[side]);
            at = near.map(|near| near + length);
            runs.push(Run { start: self.place(if FORWARD { near } else { at }), length });
            score += length as isize - cost(skipped);
            if score >= best {
                (best, kept) = (score, runs.len());
            }
            cancel.check()?;
        }
        runs.truncate(kept);
        Ok(runs)
    }

    /// Whether a difference is short, and is not one number for another.
    fn is_slip(&self, at: [usize; 2], skipped: [usize; 2]) -> bool {
        let ends = [at, SIDES.map(|side| at[side] + skipped[side])].map(|offset| self.place(offset));
        let has_digit = |side: usize| {
            let [from, to] = ends.map(|end| end[side]);
            self.texts[side].letters[from.min(to)..from.max(to)].iter().any(u8::is_ascii_digit)
        };
        skipped.iter().all(|&length| length <= LONGEST_SLIP) && !SIDES.into_iter().all(has_digit)
    }

    fn place(&self, offset: [usize; 2]) -> [usize; 2] {
        SIDES.map(|side| if FORWARD { self.from[side] + offset[side] } else { self.from[side] - offset[side] })
    }

    /// The nearest run that is too long to be chance: how many letters come before it, and its length.
    fn next_run(&self, at: [usize; 2], reach: usize) -> Option<([usize; 2], usize)> {
        let place = self.place(at);
        let [a, b] = SIDES.map(|side| {
            let (before, after) = self.texts[side].letters.split_at(place[side]);
            if FORWARD { after } else { before }
        });
        let letter = |letters: &[u8], at: usize| letters[if FORWARD { at } else { letters.len() - 1 - at }];
        let most = [reach.min(a.len().checked_sub(1)?), reach.min(b.len().checked_sub(1)?)];
        for distance in 1..=most[0] + most[1] {
            let needed = match distance {
                ..=4 => 3,
                5..=12 => 4,
                13..=24 => 6,
                _ => 8,
            };
            let mut best = ([0, 0], needed - 1);
            for i in distance.saturating_sub(most[1])..=distance.min(most[0]) {
                let j = distance - i;
                if letter(a, i) == letter(b, j) {
                    let room = (a.len() - i).min(b.len() - j);
                    let length = (1..room).find(|k| letter(a, i + k) != letter(b, j + k)).unwrap_or(room);
                    if length > best.1 {
                        best = ([i, j], length);
                    }
                }
            }
            if best.1 >= needed {
                return Some(best);
            }
        }
        None
    }
}

/// For each side, the length of a unique match that its letters across a difference have at another place, or 0. It
/// is followed for at most `most` letters each way.
pub(super) fn runs_elsewhere(
    texts: [&Text; 2],
    difference: [usize; 2],
    most: usize,
    cancel: &Cancel,
) -> Result<[usize; 2]> {
    let mut longest = [0, 0];
    for (side, lead) in SIDES.into_iter().flat_map(|side| [(side, 4), (side, LONGEST_GRAM - 4)]) {
        let (own, other) = (texts[side], texts[1 - side]);
        let Some(start) = difference[side].checked_sub(lead) else { continue };
        let Some(gram) = own.letters.get(start..start + LONGEST_GRAM) else { continue };
        let Some(place) = other.only_place(gram, cancel)? else { continue };
        let length = Run::around([&own.letters, &other.letters], [start, place], most).length;
        if length >= TELLING_RUN && own.only_place(gram, cancel)?.is_some() {
            longest[side] = longest[side].max(length);
        }
    }
    Ok(longest)
}
