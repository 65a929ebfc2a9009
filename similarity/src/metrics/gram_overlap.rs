//! Metrics of the n-grams that two texts share, repeats counted.

use std::{collections::HashMap, sync::Arc};

use crate::{
    Definition, Evidence, Grams, Metric, Parameter, Score, Scorer,
    kernel::{self, Kernel, LONGEST_GRAM, Pattern, Prepared, Symbol, Words},
    metric::share,
};

pub(crate) const JACCARD: Definition = Definition {
    name: "jaccard",
    summary: "Shared n-grams over all n-grams. Forgives words in another order.",
    parameters: &[Parameter { name: "n", default: "3", help: "the length of a gram" }],
    build: |arguments| Ok(Arc::new(GramOverlap { size: arguments.number("n", 1..=LONGEST_GRAM)? })),
};

#[derive(Clone, Copy)]
struct GramOverlap {
    size: usize,
}

impl GramOverlap {
    fn pads(self) -> usize {
        self.size - 1
    }

    fn count(self, length: usize) -> usize {
        (length + 2 * self.pads() + 1).saturating_sub(self.size)
    }

    fn scored(self, shared: usize, query_len: usize, term_len: usize) -> Score {
        Score::plain(share(shared, self.count(query_len) + self.count(term_len) - shared))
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
        self.scored(shared, query.len(), term.len())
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
        self.scored(shared.min(self.count(n.min(m))), n, m).score
    }
}

impl Kernel for GramOverlap {
    #[inline(always)]
    fn run<W: Words, T: Symbol>(&self, pattern: &Pattern, term: &[T], _floor: f64) -> Option<Score> {
        let shared = match self.size {
            3 => kernel::shared_grams::<W, T>(pattern, term, 3, self.pads()),
            size => kernel::shared_grams::<W, T>(pattern, term, size, self.pads()),
        };
        Some(self.scored(shared, pattern.len() - 2 * self.pads(), term.len()))
    }
}
