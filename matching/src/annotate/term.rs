//! A term that the scan has come to, and the places where it fits.

use std::{cmp::Ordering, ops::Range, rc::Rc};

use nearish_index::Hit;
use nearish_similarity::{Folder, phrase::Stem};

use super::{Heuristic, text::Text};

/// How many other records a mention names.
pub(super) const MOST_ALTERNATIVES: usize = 10;

pub(super) struct Term {
    pub hit: Hit<'static>,
    pub text: Text,
    /// Of each word.
    pub stems: Vec<Stem>,
    /// How many characters its words have together.
    pub letters: usize,
}

impl Term {
    pub fn new(hit: Hit<'static>, folder: &Folder) -> Self {
        let text = Text::new(&hit.text, folder);
        let words = || (0..text.len()).map(|word| text.letters(word));
        let (stems, letters) = (words().map(Stem::of).collect(), words().map(<[char]>::len).sum());
        Self { hit, text, stems, letters }
    }
}

/// A term that some words of the text may mean.
#[derive(Clone)]
pub(super) struct Sense {
    pub term: Rc<Term>,
    /// In the original text.
    pub span: Range<usize>,
    pub score: f64,
    /// Whether both are acronyms, or neither is.
    pub same_capitals: bool,
    pub heuristics: Vec<Heuristic>,
}

impl Sense {
    /// By what the text itself shows. The better is less.
    pub fn by_fit(&self, other: &Self) -> Ordering {
        other.score.total_cmp(&self.score).then(other.same_capitals.cmp(&self.same_capitals))
    }

    /// As a search settles ties: by weight, then preferred terms, then id.
    pub fn by_rank(&self, other: &Self) -> Ordering {
        let (a, b) = (&self.term.hit, &other.term.hit);
        let merit = |hit: &Hit<'_>| (hit.weight, hit.text == hit.label);
        self.by_fit(other).then_with(|| merit(b).cmp(&merit(a))).then_with(|| (&a.id, &a.text).cmp(&(&b.id, &b.text)))
    }
}

/// Some words of the text, with the records that fit them best.
pub(super) struct Candidate {
    pub words: Range<usize>,
    /// At least one, and one for each record, best first. They fit equally well.
    pub senses: Vec<Sense>,
}

impl Candidate {
    /// There must be at least one sense.
    pub fn new(words: Range<usize>, mut found: Vec<Sense>) -> Self {
        found.sort_by(Sense::by_rank);
        let mut senses: Vec<Sense> = Vec::with_capacity(1);
        for sense in found {
            if senses.len() > MOST_ALTERNATIVES || senses.first().is_some_and(|best| best.by_fit(&sense).is_lt()) {
                break;
            }
            if senses.iter().all(|kept| kept.term.hit.id != sense.term.hit.id) {
                senses.push(sense);
            }
        }
        Self { words, senses }
    }
}
