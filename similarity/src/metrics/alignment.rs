//! Alignment scores, global and local, with a linear cost for gaps.

use std::sync::Arc;

use super::subsequence::{common_at_most, screened};
use crate::{
    Definition, Evidence, Grams, Metric, Parameter, Score, Scorer, SpecError,
    kernel::{self, Gaps, UNIT},
    registry::Built,
    spec::Arguments,
};

const PARAMETERS: &[Parameter] = &[
    Parameter { name: "match", default: "1", help: "the gain for two equal letters" },
    Parameter { name: "replace", default: "-1", help: "the gain for two unequal letters, at most 0" },
    Parameter { name: "insert", default: "-1", help: "the gain for an extra letter of the term, at most 0" },
    Parameter { name: "delete", default: "-1", help: "the gain for an extra letter of the query, at most 0" },
];

pub(crate) const NEEDLEMAN_WUNSCH: Definition = Definition {
    name: "needleman-wunsch",
    summary: "The best alignment of the whole texts. Edit distance with your own rewards and penalties.",
    parameters: PARAMETERS,
    build: Alignment::<false>::build,
};

pub(crate) const SMITH_WATERMAN: Definition = Definition {
    name: "smith-waterman",
    summary: "The best alignment of any two stretches. Finds one text inside another.",
    parameters: PARAMETERS,
    build: Alignment::<true>::build,
};

struct Alignment<const LOCAL: bool> {
    equal: i64,
    unequal: i64,
    gaps: Gaps,
}

impl<const LOCAL: bool> Alignment<LOCAL> {
    fn build(arguments: &Arguments<'_>) -> Built {
        let gain = |name, range| arguments.number(name, range).map(|gain: f64| (gain * UNIT as f64).round() as i64);
        let penalty = |name| gain(name, -1000.0..=0.0);
        let alignment = Self {
            equal: gain("match", if LOCAL { 0.001 } else { 0.0 }..=1000.0)?,
            unequal: penalty("replace")?,
            gaps: Gaps { insert: penalty("insert")?, delete: penalty("delete")? },
        };
        if alignment.equal == alignment.miss() {
            let reason = "a match must gain more than a replacement, and more than an insertion with a deletion";
            return Err(SpecError(format!("in {}, {reason}", NEEDLEMAN_WUNSCH.name)));
        }
        Ok(Arc::new(alignment))
    }

    /// The most that two unequal letters gain.
    fn miss(&self) -> i64 {
        self.unequal.max(self.gaps.insert + self.gaps.delete)
    }

    /// The most that texts of these lengths gain with this many matches: a global alignment must place the rest too.
    fn gain_with(&self, matches: usize, n: usize, m: usize) -> i64 {
        let overhang = n.abs_diff(m) as i64 * if n < m { self.gaps.insert } else { self.gaps.delete };
        let rest = (n.min(m) - matches) as i64 * self.miss() + overhang;
        matches as i64 * self.equal + if LOCAL { 0 } else { rest }
    }

    fn scored(&self, gain: i64, n: usize, m: usize) -> Score {
        let worst = self.gain_with(0, n, m);
        let best = self.equal * if LOCAL { n.min(m) } else { n.max(m) } as i64;
        let score = if best == worst { f64::from(n == m) } else { (gain - worst) as f64 / (best - worst) as f64 };
        Score { score, raw: gain as f64 / UNIT as f64 }
    }

    fn align(&self, query: &[char], term: &[char], row: &mut Vec<i64>) -> Score {
        let pairs = kernel::letter_pairs(query, term, self.equal, self.unequal);
        self.scored(kernel::best_path::<LOCAL>(row, term.len(), self.gaps, pairs), query.len(), term.len())
    }
}

impl<const LOCAL: bool> Metric for Alignment<LOCAL> {
    fn compare(&self, query: &[char], term: &[char]) -> Score {
        self.align(query, term, &mut Vec::new())
    }

    fn prepare<'a>(&'a self, query: &'a [char]) -> Box<dyn Scorer + 'a> {
        let (n, mut row) = (query.len(), Vec::new());
        screened(
            query,
            move |common, term| self.scored(self.gain_with(common, n, term.len()), n, term.len()).score,
            move |term| self.align(query, term, &mut row),
        )
    }

    fn grams(&self) -> &'static [Grams] {
        &[Grams::Bigrams, Grams::Characters]
    }

    fn ceiling(&self, evidence: &Evidence) -> f64 {
        // The matches are a common subsequence.
        let (n, m, matches) = (evidence.query_len, evidence.term_len, common_at_most(evidence));
        let mut gain = self.gain_with(matches, n, m);
        if LOCAL && evidence.grams == Grams::Bigrams {
            // A match after the first either ends a shared pair or follows a penalty.
            let penalty = self.unequal.max(self.gaps.insert).max(self.gaps.delete);
            gain += matches.saturating_sub(evidence.shared + 1) as i64 * penalty.max(-self.equal);
        }
        self.scored(gain, n, m).score
    }
}
