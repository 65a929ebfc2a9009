//! Grows a run into a passage, both ways, for as long as the texts soon fall into step again.

use nearish_index::{Cancel, Result};

use super::{
    SIDES, SOURCE,
    grams::LONGEST_GRAM,
    passage::{Passage, Run, cost},
    text::{Break, Text},
};

/// The most letters that a difference inside a passage has on either side.
const REACH: usize = 40;

/// How far the score may fall below its best before the passage is taken to have ended there.
const DROP: isize = 32;

/// A run this long that has a unique gram shows where its letters belong.
const TELLING_RUN: usize = 24;

/// A gram whose hash has more places than this is not worth checking for being unique.
const MOST_SHARING: usize = 8;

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
        while score > 0.max(best - DROP) {
            let Some((skipped, length)) = self.next_run(at, REACH.min(2 * score as usize)) else { break };
            if self.belongs_elsewhere(self.place(at), cancel)? {
                break;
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

    /// Whether the letters across a difference have a unique match at another place. Without this, a walk through
    /// records of one pattern would go on out of step after one that is left out.
    fn belongs_elsewhere(&self, difference: [usize; 2], cancel: &Cancel) -> Result<bool> {
        for (side, lead) in SIDES.into_iter().flat_map(|side| [(side, 4), (side, LONGEST_GRAM - 4)]) {
            let (own, other) = (self.texts[side], self.texts[1 - side]);
            let Some(start) = difference[side].checked_sub(lead) else { continue };
            let Some(gram) = own.letters.get(start..start + LONGEST_GRAM) else { continue };
            if let Some(place) = only_place(other, gram, cancel)?
                && Run::around([&own.letters, &other.letters], [start, place], TELLING_RUN).length >= TELLING_RUN
                && only_place(own, gram, cancel)?.is_some()
            {
                return Ok(true);
            }
        }
        Ok(false)
    }
}

fn only_place(text: &Text, gram: &[u8], cancel: &Cancel) -> Result<Option<usize>> {
    let places = text.grams(gram.len(), cancel)?.places(gram);
    if places.len() > MOST_SHARING {
        return Ok(None);
    }
    let mut places = places.iter().map(|&place| place as usize).filter(|&at| text.letters[at..].starts_with(gram));
    Ok(places.next().filter(|_| places.next().is_none()))
}
