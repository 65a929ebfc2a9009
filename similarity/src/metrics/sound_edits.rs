//! Edit distances in which like sounds cost less. A free edit can change any number of letters, so grams bound neither.

use std::sync::Arc;

use super::edits::edit_radius;
use crate::{
    Definition, Metric, Score, Scorer,
    kernel::{self, UNIT},
    metric::remainder,
    sound,
};

pub(crate) const EDITEX: Definition = Definition {
    name: "editex",
    summary: "Edit distance that is lenient to letters that sound alike, to h and w, and to doubling. For surnames.",
    parameters: &[],
    build: |_| Ok(Arc::new(Editex)),
};

pub(crate) const IPA: Definition = Definition {
    name: "ipa",
    summary: "Edit distance of sounds, weighed by their features. Reads English spelling, or IPA as it is.",
    parameters: &[],
    build: |_| Ok(Arc::new(Ipa)),
};

/// Zobel and Dart's Editex.
struct Editex;

/// For each ASCII character, a bit for each group of like letters that it is in.
const GROUPS: [u16; 128] = {
    let members = ["aeiouy", "bp", "ckq", "dt", "lr", "mn", "gj", "fpv", "sxz", "csz"];
    let (mut groups, mut group) = ([0; 128], 0);
    while group < members.len() {
        let mut letters = members[group].as_bytes();
        while let [letter, rest @ ..] = letters {
            groups[*letter as usize] |= 1 << group;
            letters = rest;
        }
        group += 1;
    }
    groups
};

#[derive(Clone, Copy)]
struct Letter {
    letter: char,
    groups: u16,
    /// The cost of leaving it out, which depends on the letter before.
    gap: usize,
}

impl Letter {
    fn replace(&self, other: &Self) -> usize {
        if self.letter == other.letter { 0 } else { 2 - usize::from(self.groups & other.groups != 0) }
    }

    fn spell(text: &[char], letters: &mut Vec<Self>) {
        letters.clear();
        for letter in text.iter().map(char::to_ascii_lowercase) {
            let mut next = Self { letter, groups: GROUPS.get(letter as usize).copied().unwrap_or(0), gap: 2 };
            if let Some(last) = letters.last() {
                next.gap = last.replace(&next).min(if matches!(last.letter, 'h' | 'w') { 1 } else { 2 });
            }
            letters.push(next);
        }
    }
}

impl Metric for Editex {
    fn compare(&self, query: &[char], term: &[char]) -> Score {
        self.prepare(query).score(term, 0.0).unwrap_or_default()
    }

    fn prepare<'a>(&'a self, query: &'a [char]) -> Box<dyn Scorer + 'a> {
        let (mut ours, mut theirs, mut row) = (Vec::new(), Vec::new(), Vec::new());
        Letter::spell(query, &mut ours);
        kernel::scorer(move |term, floor| {
            Letter::spell(term, &mut theirs);
            let whole = 2 * ours.len().max(theirs.len());
            let most = kernel::affordable(whole, floor);
            let cost = kernel::cheapest_edit(&mut row, (&ours, &theirs), |letter| letter.gap, Letter::replace, most)?;
            Some(Score { score: remainder(cost, whole), raw: cost as f64 })
        })
    }
}

struct Ipa;

impl Metric for Ipa {
    fn compare(&self, query: &[char], term: &[char]) -> Score {
        self.prepare(query).score(term, 0.0).unwrap_or_default()
    }

    fn prepare<'a>(&'a self, query: &'a [char]) -> Box<dyn Scorer + 'a> {
        let (mut ours, mut theirs, mut row) = (Vec::new(), Vec::new(), Vec::new());
        sound::transcribe(query, &mut ours);
        let distance = sound::distances();
        kernel::scorer(move |term, floor| {
            sound::transcribe(term, &mut theirs);
            let whole = UNIT * ours.len().max(theirs.len());
            let most = kernel::affordable(whole, floor);
            if UNIT * ours.len().abs_diff(theirs.len()) > most {
                return None;
            }
            let cost = kernel::cheapest_edit(&mut row, (&ours, &theirs), |_| UNIT, distance, most)?;
            // Two silent texts do not sound alike.
            let score = if whole == 0 { f64::from(query == term) } else { remainder(cost, whole) };
            Some(Score { score, raw: cost as f64 / UNIT as f64 })
        })
    }

    /// The number must rise with any change to the rules of spelling or the costs of sounds.
    fn true_metric(&self) -> Option<&str> {
        Some("ipa-1")
    }

    fn radius(&self, query_len: usize, floor: f64) -> f64 {
        // A character is at most two sounds.
        edit_radius(2 * query_len, floor)
    }
}
