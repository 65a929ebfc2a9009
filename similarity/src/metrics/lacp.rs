//! Rudniy's longest approximately common prefix (2014).

use std::{collections::HashMap, sync::Arc};

use crate::{
    Definition, Evidence, Grams, Metric, Parameter, Score, Scorer,
    kernel::{self, Kernel, Pattern, Prepared, Symbol, Words},
    metric::share,
};

pub(crate) const LACP: Definition = Definition {
    name: "lacp",
    summary: "How far two texts start with nearly the same letters, in any order. Fast on long medical terms.",
    parameters: &[Parameter {
        name: "alpha",
        default: "3",
        help: "how many unmatched letters end the prefix, or auto for a fifth of the shorter length",
    }],
    build: |arguments| {
        let fixed = (arguments.text("alpha") != "auto").then(|| arguments.number("alpha", 1..=1000));
        Ok(Arc::new(Lacp { alpha: fixed.transpose()? }))
    },
};

#[derive(Clone, Copy)]
struct Lacp {
    alpha: Option<usize>,
}

impl Lacp {
    fn alpha(self, n: usize, m: usize) -> usize {
        self.alpha.unwrap_or((n.min(m) / 5).max(1))
    }
}

fn scored(prefix: usize, n: usize, m: usize) -> Score {
    let score = share(2 * prefix, n + m);
    Score { score, raw: 1.0 - score }
}

impl Metric for Lacp {
    fn compare(&self, query: &[char], term: &[char]) -> Score {
        let (n, m) = (query.len(), term.len());
        // How many more of each letter the query's prefix has than the term's, and the sum of those above 0.
        let mut surplus: HashMap<char, isize> = HashMap::new();
        let mut unmatched = 0;
        let end = query.iter().zip(term).position(|(&a, &b)| {
            let of_a = surplus.entry(a).or_default();
            *of_a += 1;
            unmatched += usize::from(*of_a > 0);
            let of_b = surplus.entry(b).or_default();
            unmatched -= usize::from(*of_b > 0);
            *of_b -= 1;
            unmatched == self.alpha(n, m)
        });
        scored(end.unwrap_or(n.min(m)), n, m)
    }

    fn prepare<'a>(&'a self, query: &'a [char]) -> Box<dyn Scorer + 'a> {
        Box::new(Prepared::new(*self, Pattern::new(query)))
    }

    fn grams(&self) -> &'static [Grams] {
        &[Grams::Characters]
    }

    fn ceiling(&self, evidence: &Evidence) -> f64 {
        // All but alpha - 1 letters of the prefix are shared.
        let (n, m) = (evidence.query_len, evidence.term_len);
        scored((evidence.shared + self.alpha(n, m) - 1).min(n).min(m), n, m).score
    }
}

impl Kernel for Lacp {
    #[inline(always)]
    fn run<W: Words, T: Symbol>(&self, pattern: &Pattern, term: &[T], _floor: f64) -> Option<Score> {
        let (n, m) = (pattern.len(), term.len());
        Some(scored(kernel::approximate_prefix::<W, T>(pattern, term, self.alpha(n, m)), n, m))
    }
}
