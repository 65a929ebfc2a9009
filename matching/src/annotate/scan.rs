//! Follows the readings from each word of a text to the terms that they spell.

use std::{collections::HashMap, rc::Rc};

use nearish_index::{Cancel, Lexicon, Result};
use nearish_similarity::phrase::Signature;

use super::{
    judge::Passage,
    readings::{Change, Reading, Readings},
    term::{Candidate, MOST_ALTERNATIVES, Sense, Term},
    text::{Gap, Text},
};

/// The most words of a mention that are not read as they stand: in the term's order, and in another.
const MOST_CHANGES: usize = 3;
const MOST_CHANGES_IF_MOVED: usize = 1;

/// With its fillers.
const MOST_WORDS_IF_MOVED: usize = 2 * Signature::MOST_MOVED;

/// Every run of words that some term fits, by its start and then its end.
pub(super) fn candidates(
    text: &Text,
    readings: &Readings,
    lexicon: &Lexicon<'_>,
    cancel: &Cancel,
) -> Result<Vec<Candidate>> {
    let mut scan = Scan {
        text,
        readings,
        lexicon,
        cancel,
        terms: HashMap::new(),
        forks: Vec::new(),
        path: Vec::new(),
        found: Vec::new(),
    };
    let mut candidates = Vec::new();
    for start in (0..text.len()).filter(|&word| text.may_start(word)) {
        scan.explore(start)?;
        scan.found.sort_by_key(|(end, _)| *end);
        let mut found = scan.found.drain(..).peekable();
        while let Some(&(end, _)) = found.peek() {
            let senses = std::iter::from_fn(|| found.next_if(|(other, _)| *other == end)).map(|(_, sense)| sense);
            candidates.push(Candidate::new(start..end, senses.collect()));
        }
    }
    Ok(candidates)
}

/// What some readings in a row have led to.
#[derive(Clone, Copy)]
struct Trail {
    /// How many they are.
    steps: usize,
    /// The word after them.
    end: usize,
    signature: Signature,
    changes: usize,
    /// Whether some term starts with them, and whether some term could have them in another order.
    in_order: bool,
    in_any_order: bool,
}

struct Scan<'a> {
    text: &'a Text,
    readings: &'a Readings,
    lexicon: &'a Lexicon<'a>,
    cancel: &'a Cancel,
    /// By each hash that has any.
    terms: HashMap<u32, Rc<[Rc<Term>]>>,
    /// The readings still to try, each with what came before it.
    forks: Vec<(Trail, &'a Reading)>,
    path: Vec<&'a Reading>,
    /// Each with the word after it.
    found: Vec<(usize, Sense)>,
}

impl Scan<'_> {
    fn explore(&mut self, start: usize) -> Result<()> {
        let signature = Signature::default();
        self.fork(Trail { steps: 0, end: start, signature, changes: 0, in_order: true, in_any_order: true });
        while let Some((before, reading)) = self.forks.pop() {
            let Some(mut trail) = follow(before, reading, start) else { continue };
            self.cancel.check()?;
            self.path.truncate(before.steps);
            self.path.push(reading);
            // An abbreviation on its own, or in brackets at the end, is resolved later from the mention that defines it.
            let ends_in_abbreviation =
                reading.change == Change::Definition || trail.steps == 1 && reading.change == Change::Expansion;
            if !self.text.is_glued(trail.end) && !ends_in_abbreviation {
                self.judge(start, trail)?;
            }
            let gap = self.text.gap_before(trail.end);
            trail.in_order = trail.in_order && gap < Gap::Break && self.lexicon.leads_on(trail.signature.in_order())?;
            trail.in_any_order &= gap <= Gap::Comma && trail.signature.has_room();
            if trail.in_order || trail.in_any_order {
                self.fork(trail);
            }
        }
        Ok(())
    }

    fn fork(&mut self, trail: Trail) {
        self.forks.extend(self.readings.at(trail.end).iter().map(|reading| (trail, reading)));
    }

    fn judge(&mut self, start: usize, trail: Trail) -> Result<()> {
        let in_order = trail.in_order.then(|| trail.signature.in_order());
        let in_any_order = trail.signature.in_any_order().filter(|_| trail.in_any_order);
        for (hash, is_moved) in [(in_order, false), (in_any_order, true)] {
            let Some(terms) = hash.map(|hash| self.terms(hash)).transpose()?.flatten() else { continue };
            let passage = Passage::new(self.text, start, &self.path);
            self.found.extend(terms.iter().filter_map(|term| Some((trail.end, passage.judge(term, is_moved)?))));
        }
        Ok(())
    }

    fn terms(&mut self, hash: u32) -> Result<Option<Rc<[Rc<Term>]>>> {
        if let Some(terms) = self.terms.get(&hash) {
            return Ok(Some(terms.clone()));
        }
        let hits = self.lexicon.terms(hash, 1 + MOST_ALTERNATIVES)?;
        if hits.is_empty() {
            return Ok(None);
        }
        let terms = hits.into_iter().map(|hit| Rc::new(Term::new(hit, self.lexicon.folder()))).collect();
        Ok(Some(self.terms.entry(hash).or_insert(terms).clone()))
    }
}

/// `None` if no term can go on so.
fn follow(before: Trail, reading: &Reading, start: usize) -> Option<Trail> {
    let (end, changes) = (before.end + reading.words, before.changes + usize::from(reading.change != Change::None));
    let in_order = before.in_order && changes <= MOST_CHANGES;
    let in_any_order = before.in_any_order
        && changes <= MOST_CHANGES_IF_MOVED
        && end - start <= MOST_WORDS_IF_MOVED
        && reading.spellings.iter().all(|spelling| spelling.is_movable)
        && !(before.steps == 0 && reading.spellings[0].stem.is_filler());
    (in_order || in_any_order).then(|| {
        let signature = reading.spellings.iter().fold(before.signature, |so_far, spelling| so_far.and(spelling.stem));
        Trail { steps: before.steps + 1, end, signature, changes, in_order, in_any_order }
    })
}
