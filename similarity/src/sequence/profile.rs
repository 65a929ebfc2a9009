//! A query's scores against each letter, laid out so that a run of them is one load.

use std::ops::Range;

use super::{Letter, Scheme, alphabet::CODES};

/// What a place outside the query scores: too low to be on any path, and yet far from overflow.
const OUTSIDE: i16 = -16_000;

/// How far past the query's end a row may be read.
const PADDING: usize = 32;

/// Place `p + 1` of a row is for the query's letter `p`.
pub(super) struct Profile<'a, L> {
    scheme: &'a Scheme,
    pub letters: Vec<L>,
    /// Each is made when its letter is first met. Text has too many letters for that, and reuses the first.
    rows: [Vec<i16>; CODES],
}

impl<'a, L: Letter> Profile<'a, L> {
    pub fn new(scheme: &'a Scheme, letters: Vec<L>) -> Self {
        Self { scheme, letters, rows: Default::default() }
    }

    /// Some of the scores beside a subject's letter.
    #[inline(always)]
    pub fn row(&mut self, letter: L, places: Range<usize>) -> &[i16] {
        if L::WIDE {
            let (matched, mismatched) = (i16::from(self.scheme.matrix[0][0]), i16::from(self.scheme.matrix[0][1]));
            let [start, end] = [places.start, places.end].map(|place| place.saturating_sub(1).min(self.letters.len()));
            let row = &mut self.rows[0];
            row.clear();
            row.extend((places.start == 0).then_some(OUTSIDE));
            row.extend(self.letters[start..end].iter().map(|&own| if own == letter { matched } else { mismatched }));
            row.resize(places.len(), OUTSIDE);
            return row;
        }
        let class = usize::from(letter.class());
        if self.rows[class].is_empty() {
            self.rows[class] = self.whole_row(letter);
        }
        &self.rows[class][places]
    }

    #[cold]
    fn whole_row(&self, letter: L) -> Vec<i16> {
        let scores = self.letters.iter().map(|&own| self.scheme.score(own, letter) as i16);
        [OUTSIDE].into_iter().chain(scores).chain([OUTSIDE; PADDING]).collect()
    }
}
