//! Finds the passages that two texts may share, from their rarest grams first.

use std::collections::BTreeMap;

use nearish_index::{Cancel, Result};

use super::{
    SOURCE, TARGET,
    follow::follow,
    grams::LONGEST_GRAM,
    passage::{Passage, Run},
    text::{STEPS_PER_CHECK, Text},
};

/// The most places that are tried for one gram.
const MOST_PLACES: usize = 16;

/// A lower score is chance, unless a text is very short.
pub(super) const LEAST_SCORE: isize = 20;

/// The letters of a passage with this score are looked up again only here and there, for other copies.
pub(super) const SURE_SCORE: isize = 128;

/// For how many letters after a repeated gram the search for other copies goes on, as a slip may hide one from it.
const SECOND_LOOK: usize = 8 * LONGEST_GRAM;

/// How many letters apart the grams of a sure passage are looked up for other copies.
const PROBE_STEP: usize = 2 * LONGEST_GRAM;

/// A text of up to this many letters may have no long gram left whole, so short ones are tried too.
const SHORT_TEXT: usize = 256;
const SHORT_GRAM: usize = 4;

pub(super) fn discover(texts: [&Text; 2], cancel: &Cancel) -> Result<Vec<Passage>> {
    let shorter = texts[SOURCE].len().min(texts[TARGET].len());
    if shorter == 0 {
        return Ok(Vec::new());
    }
    let mut search = Search {
        texts,
        least_score: LEAST_SCORE.min(shorter as isize / 3),
        is_settled: vec![false; texts[SOURCE].len()],
        known_runs: BTreeMap::new(),
        followed: 0,
        found: Vec::new(),
    };
    for places in [1..=1, 2..=MOST_PLACES, MOST_PLACES + 1..=usize::MAX] {
        search.try_grams(LONGEST_GRAM.min(shorter), |count| places.contains(&count), cancel)?;
    }
    // The likeliest copies come first, as there may be too many to follow.
    for most_places in [1, MOST_PLACES] {
        search.try_other_copies(most_places, cancel)?;
    }
    let has_most = search.found.iter().any(|passage| 2 * passage.equal_letters() > shorter);
    if (SHORT_GRAM + 1..=SHORT_TEXT).contains(&shorter) && !has_most {
        search.try_grams(SHORT_GRAM, |count| (1..=MOST_PLACES).contains(&count), cancel)?;
    }
    Ok(search.found)
}

struct Search<'a> {
    texts: [&'a Text; 2],
    least_score: isize,
    /// For each letter of the source.
    is_settled: Vec<bool>,
    /// The runs in what is found: each one's `diagonal_place`, and its end in the source.
    known_runs: BTreeMap<(usize, usize), usize>,
    /// How many letters all walks have covered.
    followed: usize,
    found: Vec<Passage>,
}

impl Search<'_> {
    /// Follows the source's grams that have a wanted number of places in the target.
    fn try_grams(&mut self, length: usize, is_wanted: impl Fn(usize) -> bool, cancel: &Cancel) -> Result<()> {
        let [source, target] = self.texts;
        let grams = target.grams(length, cancel)?;
        let mut next = 0;
        for (at, gram) in source.letters.windows(length).enumerate() {
            if at % STEPS_PER_CHECK == 0 {
                cancel.check()?;
            }
            if at < next || self.is_settled[at] {
                continue;
            }
            let places = grams.places(gram);
            if !is_wanted(places.len()) {
                continue;
            }
            for &place in self.likeliest(at, places, MOST_PLACES) {
                if target.letters[place as usize..].starts_with(gram) {
                    self.try_place([at, place as usize], places.len() == 1, cancel)?;
                    next = at + length / 2;
                }
            }
        }
        Ok(())
    }

    /// A gram may be unique only because its other copies are misread, so a sure passage may yet be the wrong one.
    fn try_other_copies(&mut self, most_places: usize, cancel: &Cancel) -> Result<()> {
        let [source, target] = self.texts;
        let limit = self.followed + MOST_PLACES * source.len();
        for (at, gram) in source.letters.windows(LONGEST_GRAM).enumerate().step_by(PROBE_STEP) {
            if !self.is_settled[at] || self.followed > limit {
                continue;
            }
            cancel.check()?;
            for &place in self.likeliest(at, target.grams(LONGEST_GRAM, cancel)?.places(gram), most_places) {
                if target.letters[place as usize..].starts_with(gram) {
                    self.try_place([at, place as usize], false, cancel)?;
                }
            }
        }
        Ok(())
    }

    /// The places that lie most nearly as far through the target as this letter does through the source.
    fn likeliest<'p>(&self, at: usize, places: &'p [u32], most: usize) -> &'p [u32] {
        let expected = (at as u64 * self.texts[TARGET].len() as u64 / self.texts[SOURCE].len() as u64) as u32;
        let middle = places.partition_point(|&place| place < expected);
        let mut near = &places[middle.saturating_sub(most)..places.len().min(middle + most)];
        while let [first, .., last] = near
            && near.len() > most
        {
            near =
                if first.abs_diff(expected) > last.abs_diff(expected) { &near[1..] } else { &near[..near.len() - 1] };
        }
        near
    }

    fn try_place(&mut self, at: [usize; 2], is_unique: bool, cancel: &Cancel) -> Result<()> {
        let key = diagonal_place(at);
        let nearest = self.known_runs.range((key.0, 0)..=key).next_back();
        if nearest.is_some_and(|(_, &end)| at[SOURCE] < end) {
            return Ok(());
        }
        cancel.check()?;
        let seed = Run::around(self.texts.map(|text| &text.letters[..]), at, usize::MAX);
        let passage = follow(self.texts, seed, cancel)?;
        let (score, extent) = (passage.score(), passage.extent(SOURCE));
        self.followed += extent.len();
        if score >= SURE_SCORE {
            let start = if is_unique { extent.start } else { extent.end.min(at[SOURCE] + SECOND_LOOK) };
            self.is_settled[start..extent.end].fill(true);
        }
        if score >= self.least_score {
            let runs = passage.runs.iter().chain([&seed]);
            self.known_runs.extend(runs.map(|run| (diagonal_place(run.start), run.end()[SOURCE])));
            self.found.push(passage);
        }
        Ok(())
    }
}

/// A key by which the places of one run sort together.
fn diagonal_place(at: [usize; 2]) -> (usize, usize) {
    (at[TARGET].wrapping_sub(at[SOURCE]), at[SOURCE])
}
