//! Metrics of the n-grams that two texts share, repeats counted.

use std::{collections::HashMap, sync::Arc};

use super::edits::edit_radius;
use crate::{
    Definition, Evidence, Grams, Metric, Parameter, Score, Scorer,
    kernel::{self, Kernel, LONGEST_GRAM, Pattern, Prepared, Symbol, Words},
    metric::remainder,
    registry::Built,
    spec::Arguments,
};

const PAIRS: &[Parameter] = &[Parameter { name: "n", default: "2", help: "the length of a gram" }];
const TRIPLES: &[Parameter] = &[Parameter { default: "3", ..PAIRS[0] }];

pub(crate) const JACCARD: Definition = Definition {
    name: "jaccard",
    summary: "Shared n-grams over all n-grams. Forgives words in another order.",
    parameters: TRIPLES,
    build: |arguments| build(arguments, Measure::Jaccard),
};

pub(crate) const COSINE: Definition = Definition {
    name: "cosine",
    summary: "Shared n-grams over the geometric mean of the counts. Kinder than jaccard to extra words.",
    parameters: TRIPLES,
    build: |arguments| build(arguments, Measure::Cosine),
};

pub(crate) const OVERLAP: Definition = Definition {
    name: "overlap",
    summary: "Shared n-grams over those of the shorter text. Finds a name within a longer one.",
    parameters: TRIPLES,
    build: |arguments| build(arguments, Measure::Overlap),
};

pub(crate) const DICE: Definition = Definition {
    name: "dice",
    summary: "Shared n-grams over the mean of the counts, with no padding. Blind to where they stand.",
    parameters: PAIRS,
    build: |arguments| build(arguments, Measure::Dice),
};

pub(crate) const QGRAM: Definition = Definition {
    name: "qgram",
    summary: "The padded n-grams that are not shared. A distance that forgives moved blocks.",
    parameters: PAIRS,
    build: |arguments| build(arguments, Measure::Qgram),
};

fn build(arguments: &Arguments<'_>, measure: Measure) -> Built {
    Ok(Arc::new(GramOverlap { size: arguments.number("n", 1..=LONGEST_GRAM)?, measure }))
}

#[derive(Clone, Copy, PartialEq)]
enum Measure {
    Jaccard,
    Cosine,
    Overlap,
    Dice,
    Qgram,
}

#[derive(Clone, Copy)]
pub(crate) struct GramOverlap {
    size: usize,
    measure: Measure,
}

impl GramOverlap {
    pub const DICE: Self = Self { size: 2, measure: Measure::Dice };

    fn pads(self) -> usize {
        if self.measure == Measure::Dice { 0 } else { self.size - 1 }
    }

    fn count(self, length: usize) -> usize {
        (length + 2 * self.pads() + 1).saturating_sub(self.size)
    }

    /// A text too short to have a gram matches only its equal, which `same` is then asked about.
    #[inline(always)]
    fn scored(self, shared: usize, query_len: usize, term_len: usize, same: impl FnOnce() -> bool) -> Score {
        let (a, b) = (self.count(query_len), self.count(term_len));
        let unshared = a + b - 2 * shared;
        Score::plain(match self.measure {
            Measure::Qgram => return Score { score: remainder(unshared, a + b), raw: unshared as f64 },
            _ if a == 0 || b == 0 => f64::from(query_len == term_len && same()),
            Measure::Jaccard => shared as f64 / (a + b - shared) as f64,
            Measure::Cosine => shared as f64 / (a as f64 * b as f64).sqrt(),
            Measure::Overlap => shared as f64 / a.min(b) as f64,
            Measure::Dice => (2 * shared) as f64 / (a + b) as f64,
        })
    }
}

impl Metric for GramOverlap {
    fn compare(&self, query: &[char], term: &[char]) -> Score {
        let padded = |text: &[char]| {
            let pads = std::iter::repeat_n(None, self.pads());
            pads.clone().chain(text.iter().copied().map(Some)).chain(pads).collect::<Vec<_>>()
        };
        let (a, b) = (padded(query), padded(term));
        let mut unused: HashMap<&[Option<char>], usize> = HashMap::new();
        for gram in a.windows(self.size) {
            *unused.entry(gram).or_default() += 1;
        }
        let mut shared = 0;
        for gram in b.windows(self.size) {
            if let Some(left) = unused.get_mut(gram).filter(|left| **left > 0) {
                *left -= 1;
                shared += 1;
            }
        }
        self.scored(shared, query.len(), term.len(), || query == term)
    }

    fn prepare<'a>(&'a self, query: &'a [char]) -> Box<dyn Scorer + 'a> {
        Box::new(Prepared::new(*self, Pattern::padded(query, self.pads())))
    }

    fn grams(&self) -> &'static [Grams] {
        match self.size {
            1 => &[Grams::Characters],
            2 => &[Grams::Bigrams],
            _ => &[Grams::Trigrams],
        }
    }

    fn ceiling(&self, evidence: &Evidence) -> f64 {
        // A longer gram that is shared ends in a shared trigram, unless that is all pads.
        let shared = evidence.shared + self.pads().saturating_sub(2);
        let (n, m) = (evidence.query_len, evidence.term_len);
        self.scored(shared.min(self.count(n.min(m))), n, m, || true).score
    }

    fn true_metric(&self) -> Option<&str> {
        const NAMES: [&str; LONGEST_GRAM] =
            ["qgram-1", "qgram-2", "qgram-3", "qgram-4", "qgram-5", "qgram-6", "qgram-7", "qgram-8"];
        (self.measure == Measure::Qgram).then_some(NAMES[self.size - 1])
    }

    fn radius(&self, query_len: usize, floor: f64) -> f64 {
        if self.measure == Measure::Qgram { edit_radius(2 * self.count(query_len), floor) } else { f64::INFINITY }
    }
}

impl Kernel for GramOverlap {
    #[inline(always)]
    fn run<W: Words, T: Symbol>(&self, pattern: &Pattern, term: &[T], _floor: f64) -> Option<Score> {
        // The usual sizes are constants, so that their loops unroll.
        let shared = match self.size {
            2 => kernel::shared_grams::<W, T>(pattern, term, 2, self.pads()),
            3 => kernel::shared_grams::<W, T>(pattern, term, 3, self.pads()),
            size => kernel::shared_grams::<W, T>(pattern, term, size, self.pads()),
        };
        let same = || term.iter().enumerate().all(|(place, &symbol)| pattern.matches(place, symbol));
        Some(self.scored(shared, pattern.len() - 2 * self.pads(), term.len(), same))
    }
}
