//! Edit distance over the length of the edit path: Kondrak's NED2.

use std::sync::Arc;

use super::subsequence::{common_at_most, screened};
use crate::{
    Definition, Evidence, Grams, Metric, Score, Scorer,
    kernel::{self, Gaps},
    metric::remainder,
};

pub(crate) const LEVENSHTEIN_PATH: Definition = Definition {
    name: "levenshtein-path",
    summary: "The least share of edits among the steps of any alignment. Fair to texts that are shifted.",
    parameters: &[],
    build: |_| Ok(Arc::new(EditPath)),
};

struct EditPath;

/// An alignment: its steps, and how many of them copy a letter.
#[derive(Clone, Copy)]
struct Path {
    copies: usize,
    steps: usize,
}

impl Path {
    fn scored(self) -> Score {
        let edits = self.steps - self.copies;
        Score { score: remainder(edits, self.steps), raw: edits as f64 / self.steps.max(1) as f64 }
    }
}

/// The path that most exceeds the rival's share of copies: it maximises `copies - share * steps`.
fn challenger(query: &[char], term: &[char], rival: Path, row: &mut Vec<i64>) -> Path {
    // A path has n + m steps, less one for each pair. The lowest digit of the total counts the pairs.
    let radix = query.len().min(term.len()) + 1;
    let (pair, copy) = (rival.copies * radix + 1, rival.steps * radix);
    let gains = kernel::letter_pairs(query, term, (pair + copy) as i64, pair as i64);
    let total = kernel::best_path::<false>(row, term.len(), Gaps::default(), gains) as usize;
    let pairs = total % radix;
    Path { copies: (total - pairs * pair) / copy, steps: query.len() + term.len() - pairs }
}

/// Dinkelbach's iteration: a few quadratic passes, where a table by path length would be cubic.
fn best(query: &[char], term: &[char], row: &mut Vec<i64>) -> Score {
    let mut best = challenger(query, term, Path { copies: 1, steps: 1 }, row);
    while best.copies < best.steps {
        let next = challenger(query, term, best, row);
        if next.copies * best.steps <= best.copies * next.steps {
            break;
        }
        best = next;
    }
    best.scored()
}

/// The copies are a common subsequence, and no path is shorter than the longer text.
fn at_most(common: usize, longer: usize) -> f64 {
    Path { copies: common, steps: longer }.scored().score
}

impl Metric for EditPath {
    fn compare(&self, query: &[char], term: &[char]) -> Score {
        best(query, term, &mut Vec::new())
    }

    fn prepare<'a>(&'a self, query: &'a [char]) -> Box<dyn Scorer + 'a> {
        let mut row = Vec::new();
        screened(
            query,
            |common, term| at_most(common, query.len().max(term.len())),
            move |term| best(query, term, &mut row),
        )
    }

    fn grams(&self) -> &'static [Grams] {
        &[Grams::Bigrams, Grams::Characters]
    }

    fn ceiling(&self, evidence: &Evidence) -> f64 {
        at_most(common_at_most(evidence), evidence.longer())
    }
}
