//! Decides whether some words of a text mean a term that has their signature, and how well.

use std::{ops::Range, rc::Rc};

use nearish_similarity::phrase::Kind;

use super::{
    Heuristic, capitals, english, order,
    readings::{Change, Reading, Spelling, may_close_up},
    term::{Sense, Term},
    text::{Gap, Text},
};

/// A term with no more letters must be spaced as it is written.
const SHORT_TERM: usize = 4;

/// A shorter number is a count or a measure in most texts, and no mention.
const SHORTEST_NUMBER: usize = 4;

/// A lone plural term is found in the singular only from this length: a shingle is not shingles.
const SHORTEST_SINGULAR: usize = 8;

/// A word of the text, as it is read.
pub(super) struct Said<'a> {
    pub spelling: &'a Spelling,
    pub change: Change,
    /// The place of the word that it comes from.
    pub word: usize,
    /// `None` inside a reading.
    pub gap_before: Option<Gap>,
}

/// Some words of the text, read in one way.
pub(super) struct Passage<'a> {
    pub text: &'a Text,
    pub words: Range<usize>,
    pub said: Vec<Said<'a>>,
}

impl Heuristic {
    /// What it takes from a score. A typo costs by its share of the term's letters.
    pub(super) fn cost(self) -> f64 {
        match self {
            Self::Typo | Self::Ambiguous => 0.0,
            Self::Punctuation => 0.01,
            Self::Plural | Self::Numeral => 0.02,
            Self::WordOrder | Self::Abbreviation => 0.05,
        }
    }
}

impl<'a> Passage<'a> {
    pub fn new(text: &'a Text, start: usize, path: &[&'a Reading]) -> Self {
        let (mut said, mut word) = (Vec::with_capacity(path.len()), start);
        let mut after_definition = false;
        for reading in path {
            let gap = text.gap_before(word);
            let gap = if after_definition && gap == Gap::Bracket { Gap::Space } else { gap };
            said.extend(reading.spellings.iter().enumerate().map(|(place, spelling)| Said {
                spelling,
                change: reading.change,
                word,
                gap_before: (place == 0).then_some(gap),
            }));
            word += reading.words;
            after_definition = reading.change == Change::Definition;
        }
        Self { text, words: start..word, said }
    }

    /// `is_moved` says which of the two signatures led to the term.
    pub fn judge(&self, term: &Rc<Term>, is_moved: bool) -> Option<Sense> {
        if term.letters < SHORTEST_NUMBER && (0..term.text.len()).all(|word| term.text.kind(word) == Kind::Number) {
            return None;
        }
        let is_in_order = self.said.iter().map(|said| said.spelling.stem).eq(term.stems.iter().copied());
        let pairs = match (is_moved, is_in_order) {
            (false, true) if self.gaps_fit(term) => Vec::from_iter((0..self.said.len()).map(|place| (place, place))),
            (true, false) => order::pair(self, term)?,
            _ => return None,
        };
        let mut heuristics = Vec::from_iter(is_moved.then_some(Heuristic::WordOrder));
        let mut edits = 0;
        for &(place, word) in &pairs {
            let said = &self.said[place];
            if !capitals::word_fits(self, said, term, word) {
                return None;
            }
            if said.spelling.letters != term.text.letters(word) {
                heuristics.push(self.other_form(place, term, word)?);
            }
            heuristics.push(match said.change {
                Change::None => continue,
                Change::Typo(typo) => {
                    edits += typo.edits;
                    Heuristic::Typo
                }
                Change::Join | Change::Split => Heuristic::Punctuation,
                Change::Expansion | Change::Definition => Heuristic::Abbreviation,
            });
        }
        if edits > 0 && !self.has_anchor() || !capitals::term_fits(self, term) {
            return None;
        }
        let (edges, has_edges) = self.edges(term, is_moved)?;
        let differs = !has_edges || self.text.folded(&self.words) != term.text.folded(&(0..term.text.len()));
        if heuristics.is_empty() && differs {
            heuristics.push(Heuristic::Punctuation);
        }
        heuristics.sort_unstable();
        heuristics.dedup();
        let kept = 1.0 - heuristics.iter().map(|heuristic| heuristic.cost()).sum::<f64>();
        Some(Sense {
            term: term.clone(),
            span: self.text.span(&self.words, edges),
            score: kept * (1.0 - edits as f64 / term.letters as f64),
            same_capitals: capitals::agree(self, term),
            heuristics,
        })
    }

    /// Whether the text parts its words no more than the term does, both being in the same order.
    fn gaps_fit(&self, term: &Term) -> bool {
        (1..self.said.len()).all(|place| {
            let (last, said, wanted) = (&self.said[place - 1], &self.said[place], term.text.gap_before(place));
            let numbers = [place - 1, place].iter().filter(|&&word| term.text.kind(word) == Kind::Number).count();
            match said.gap_before {
                None if said.change == Change::Split => {
                    may_close_up(&last.spelling.letters, wanted, &said.spelling.letters)
                }
                None => true,
                Some(gap) if gap == wanted => true,
                // "IL-6" is "IL6", but "1-2" is not "1 2", nor "A T" "A-T".
                Some(_) if numbers == 2 && wanted <= Gap::Hyphen => false,
                Some(gap) if term.letters <= SHORT_TERM => numbers == 1 && gap.max(wanted) <= Gap::Hyphen,
                Some(Gap::Comma) if wanted < Gap::Comma => self.said.len() > 2 && self.ends_phrase(),
                Some(gap) => gap <= wanted.max(Gap::Space),
            }
        })
    }

    /// Whether what follows a comma in it is a qualifier, as in "diabetes, type 2", and not the start of a clause.
    pub fn ends_phrase(&self) -> bool {
        let commas = self.said[1..].iter().filter(|said| said.gap_before == Some(Gap::Comma)).count();
        commas == 1
            && (self.text.gap_before(self.words.end) > Gap::Comma || self.text.kind(self.words.end - 1) == Kind::Number)
    }

    /// Why two words with the same stem differ, if it is safe to take one for the other.
    fn other_form(&self, place: usize, term: &Term, word: usize) -> Option<Heuristic> {
        let (said, wanted) = (&self.said[place].spelling.letters, term.text.letters(word));
        if said[0].is_numeric() != wanted[0].is_numeric() {
            // At the start, "I" and "IV" are seldom numbers.
            return (place > 0 && term.letters > SHORT_TERM).then_some(Heuristic::Numeral);
        }
        let is_plural = |long: &[char], short: &[char]| long.len() > short.len() && long.last() == Some(&'s');
        let is_safe = if self.said.len() > 1 {
            is_plural(said, wanted) || is_plural(wanted, said)
        } else {
            is_plural(said, wanted) && (wanted.len() > 3 || capitals::is_acronym(term))
                || is_plural(wanted, said) && said.len() >= SHORTEST_SINGULAR
        };
        is_safe.then_some(Heuristic::Plural)
    }

    /// Whether some word is sure enough to vouch for the typos in the others.
    fn has_anchor(&self) -> bool {
        self.said.iter().any(|said| match said.change {
            Change::Typo(typo) => typo.stands_alone,
            _ => said.spelling.letters.len() >= 3 && !english::is_grammar(&said.spelling.letters),
        })
    }

    /// How many characters before and after the words are the term's own, as in "(R)-citalopram", and whether that is
    /// all of them. `None` if the text lacks a sign that matters, as in "ER-".
    fn edges(&self, term: &Term, is_moved: bool) -> Option<((usize, usize), bool)> {
        let (opening, closing) = (term.text.before(0), term.text.before(term.text.len()));
        let has_opening = !is_moved && self.text.before(self.words.start).ends_with(opening);
        let has_closing = !is_moved && self.text.before(self.words.end).starts_with(closing);
        if !has_opening && opening.contains(&'-') || !has_closing && closing.contains(&'-') {
            return None;
        }
        let length = |edge: &[char], is_there| if is_there { edge.len() } else { 0 };
        Some(((length(opening, has_opening), length(closing, has_closing)), has_opening && has_closing))
    }
}
