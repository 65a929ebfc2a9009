//! Dice's coefficient, with each shared bigram weighed by how little it has moved.

use std::{cmp::Ordering, sync::Arc};

use super::gram_overlap::GramOverlap;
use crate::{Definition, Evidence, Grams, Metric, Score, Scorer, kernel};

pub(crate) const XXDICE: Definition = Definition {
    name: "xxdice",
    summary: "As dice, and a bigram counts less the further it has moved. Good for cognates.",
    parameters: &[],
    build: |_| Ok(Arc::new(Xxdice)),
};

struct Xxdice;

type Bigram = (char, char, usize);

/// Sorted, so that repeats of a bigram are in order of position.
fn cut(text: &[char], bigrams: &mut Vec<Bigram>) {
    bigrams.clear();
    bigrams.extend(text.windows(2).enumerate().map(|(place, pair)| (pair[0], pair[1], place)));
    bigrams.sort_unstable();
}

fn weigh(ours: &[Bigram], theirs: &[Bigram]) -> f64 {
    let (mut i, mut j, mut shared) = (0, 0, 0.0);
    while let (Some(a), Some(b)) = (ours.get(i), theirs.get(j)) {
        let order = (a.0, a.1).cmp(&(b.0, b.1));
        if order == Ordering::Equal {
            shared += 1.0 / (1.0 + a.2.abs_diff(b.2).pow(2) as f64);
        }
        (i, j) = (i + usize::from(order.is_le()), j + usize::from(order.is_ge()));
    }
    2.0 * shared / (ours.len() + theirs.len()) as f64
}

fn measure(query: &[char], ours: &[Bigram], term: &[char], theirs: &mut Vec<Bigram>) -> Score {
    cut(term, theirs);
    Score::plain(if ours.is_empty() { f64::from(query == term) } else { weigh(ours, theirs) })
}

impl Metric for Xxdice {
    fn compare(&self, query: &[char], term: &[char]) -> Score {
        let mut ours = Vec::new();
        cut(query, &mut ours);
        measure(query, &ours, term, &mut Vec::new())
    }

    fn prepare<'a>(&'a self, query: &'a [char]) -> Box<dyn Scorer + 'a> {
        let (mut ours, mut theirs, mut dice) = (Vec::new(), Vec::new(), GramOverlap::DICE.prepare(query));
        cut(query, &mut ours);
        kernel::scorer(move |term, floor| dice.score(term, floor).map(|_| measure(query, &ours, term, &mut theirs)))
    }

    fn grams(&self) -> &'static [Grams] {
        GramOverlap::DICE.grams()
    }

    fn ceiling(&self, evidence: &Evidence) -> f64 {
        // No bigram counts more than it does for Dice.
        GramOverlap::DICE.ceiling(evidence)
    }
}
