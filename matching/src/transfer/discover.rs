//! Finds the passages that two texts may share, from their rarest grams first.

use std::collections::HashSet;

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

/// The letters of a passage with this score need not be looked up again.
const SURE_SCORE: isize = 128;

/// For how many letters after a repeated gram the search for other copies goes on, as a slip may hide one from it.
const SECOND_LOOK: usize = 8 * LONGEST_GRAM;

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
        known_runs: HashSet::new(),
        found: Vec::new(),
    };
    for places in [1..=1, 2..=MOST_PLACES, MOST_PLACES + 1..=usize::MAX] {
        search.try_grams(LONGEST_GRAM.min(shorter), |count| places.contains(&count), cancel)?;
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
    /// The starts of the runs in what is found.
    known_runs: HashSet<[usize; 2]>,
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
            // Of too many, those are tried that lie about as far through the target as the gram does through the source.
            let expected = at as u64 * target.len() as u64 / source.len() as u64;
            let middle = places.partition_point(|&place| u64::from(place) < expected);
            let first = middle.saturating_sub(MOST_PLACES / 2).min(places.len().saturating_sub(MOST_PLACES));
            for &place in places[first..].iter().take(MOST_PLACES) {
                if target.letters[place as usize..].starts_with(gram) {
                    self.try_place([at, place as usize], places.len() == 1, cancel)?;
                    next = at + length / 2;
                }
            }
        }
        Ok(())
    }

    fn try_place(&mut self, at: [usize; 2], is_unique: bool, cancel: &Cancel) -> Result<()> {
        let seed = Run::around(self.texts.map(|text| &text.letters[..]), at, usize::MAX);
        if self.known_runs.contains(&seed.start) {
            return Ok(());
        }
        cancel.check()?;
        let passage = follow(self.texts, seed, cancel)?;
        let (score, extent) = (passage.score(), passage.extent(SOURCE));
        if score >= SURE_SCORE {
            let start = if is_unique { extent.start } else { extent.end.min(at[SOURCE] + SECOND_LOOK) };
            self.is_settled[start..extent.end].fill(true);
        }
        if score >= self.least_score {
            self.known_runs.extend(passage.runs.iter().chain([&seed]).map(|run| run.start));
            self.found.push(passage);
        }
        Ok(())
    }
}
