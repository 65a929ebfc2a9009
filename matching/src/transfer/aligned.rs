//! A passage, character by character.

use std::ops::Range;

use nearish_index::{Cancel, Result};
use nearish_similarity::transfer::{Dictionary, glcs};

use super::{
    SIDES, SOURCE, TARGET,
    follow::LONGEST_WORD,
    passage::Passage,
    text::{Break, Text},
};

/// A passage is cut into pieces this many letters apart, and at least as far from a difference, which leaves the LCS
/// room to say where that difference lies.
const MARGIN: usize = 8;

/// Where differences come thick, a piece is cut in any run once it has this many letters.
const LONG_PIECE: usize = 64;

/// The most cells of one LCS table. Only long stretches with no letters come near it.
const MOST_CELLS: usize = 1 << 20;

/// The most spaces and marks of punctuation beyond its last word that a passage takes in.
const FRINGE: usize = 64;

/// A passage that ends this few letters from the end of a text is taken to reach it.
const LAST_LETTERS: usize = 16;

pub(super) struct Aligned {
    /// The source's characters from the passage's first equal letter to its last.
    pub core: Range<usize>,
    /// The characters of each side that were compared: also the rest of the outer words, and the punctuation beyond.
    pub extent: [Range<usize>; 2],
    /// Whether stray marks are to be expected in it.
    pub is_misread: bool,
    /// Whether the source has kept its punctuation there.
    pub is_punctuated: bool,
    /// For each of them in the source, its characters in the target. It is empty if there are none.
    images: Vec<Range<u32>>,
}

impl Aligned {
    pub(super) fn new(texts: [&Text; 2], passage: &Passage, dictionary: &Dictionary, cancel: &Cancel) -> Result<Self> {
        let (first, last) = (widen(texts, passage.start(), false), widen(texts, passage.end(), true));
        let extent = SIDES.map(|side| {
            let (text, first, last) = (texts[side], first[side], last[side]);
            let after_previous = if first == 0 { 0 } else { text.origin(first).min(text.origin(first - 1) + 1) };
            let end = text.origin(last).clamp(text.origin(last - 1) + 1, text.origin(last - 1) + FRINGE);
            after_previous.max(text.origin(first).saturating_sub(FRINGE))..end
        });
        let core = texts[SOURCE].chars_of(passage.extent(SOURCE));
        let is_punctuated = texts[SOURCE].chars[extent[SOURCE].clone()].iter().any(|next| matches!(next, ',' | '.'));
        let mut aligned = Self {
            core,
            is_misread: passage.is_misread(),
            is_punctuated,
            images: vec![0..0; extent[SOURCE].len()],
            extent,
        };
        let mut from = SIDES.map(|side| aligned.extent[side].start);
        let end = SIDES.map(|side| aligned.extent[side].end);
        for to in cuts(texts, passage).into_iter().chain([end]) {
            let [a, b] = SIDES.map(|side| &texts[side].chars[from[side]..to[side]]);
            if a == b {
                aligned.copy(from, a.len());
            } else {
                cancel.check()?;
                aligned.compare(from, a, b, dictionary);
            }
            from = to;
        }
        Ok(aligned)
    }

    /// The target's characters for this one of the source.
    pub(super) fn image(&self, at: usize) -> Option<Range<usize>> {
        let image = self.images.get(at.checked_sub(self.extent[SOURCE].start)?)?;
        (!image.is_empty()).then_some(image.start as usize..image.end as usize)
    }

    fn compare(&mut self, from: [usize; 2], a: &[char], b: &[char], dictionary: &Dictionary) {
        if a.len().saturating_mul(b.len()) > MOST_CELLS {
            // Its letters are at its ends, so those are compared, and what lies between has no place.
            let [m, n] = [a, b].map(|side| (side.len() / 2).min(MOST_CELLS.isqrt()));
            self.compare(from, &a[..m], &b[..n], dictionary);
            let tails = [from[SOURCE] + a.len() - m, from[TARGET] + b.len() - n];
            return self.compare(tails, &a[a.len() - m..], &b[b.len() - n..], dictionary);
        }
        let offset = from[SOURCE] - self.extent[SOURCE].start;
        for [x, y] in glcs(a, b, dictionary) {
            let image = (from[TARGET] + y.start) as u32..(from[TARGET] + y.end) as u32;
            self.images[offset..][x].fill(image);
        }
    }

    fn copy(&mut self, from: [usize; 2], length: usize) {
        let offset = from[SOURCE] - self.extent[SOURCE].start;
        for (image, at) in self.images[offset..][..length].iter_mut().zip(from[TARGET] as u32..) {
            *image = at..at + 1;
        }
    }
}

/// The characters at which both sides are surely in step.
fn cuts(texts: [&Text; 2], passage: &Passage) -> Vec<[usize; 2]> {
    let (mut cuts, mut last) = (Vec::new(), passage.start()[SOURCE]);
    for run in &passage.runs {
        for offset in 0..run.length {
            let at = run.start.map(|start| start + offset);
            let is_inside = offset >= MARGIN && offset + MARGIN <= run.length;
            let is_due = at[SOURCE] >= last + if is_inside { MARGIN } else { LONG_PIECE };
            if is_due
                && (is_inside || offset == run.length / 2)
                && SIDES.iter().all(|&side| texts[side].starts_spelling(at[side]))
            {
                cuts.push(SIDES.map(|side| texts[side].origin(at[side])));
                last = at[SOURCE];
            }
        }
    }
    cuts
}

/// Moves a passage's end out to the end of its word. If a text has only a few letters more, it takes those in, and as
/// many words of the other.
fn widen(texts: [&Text; 2], end: [usize; 2], forward: bool) -> [usize; 2] {
    let left = SIDES.map(|side| if forward { texts[side].len() - end[side] } else { end[side] });
    let word_ends = |side: usize, most: usize| {
        let places =
            (0..=left[side].min(most)).map(move |step| if forward { end[side] + step } else { end[side] - step });
        places.filter(move |&at| texts[side].breaks[at] > Break::None)
    };
    let nearly_done = SIDES.into_iter().filter(|&side| left[side] <= LAST_LETTERS);
    let words = nearly_done.map(|side| word_ends(side, LAST_LETTERS).count()).max().unwrap_or(1);
    SIDES.map(|side| word_ends(side, LONGEST_WORD).take(words).last().unwrap_or(end[side]))
}
