//! Joins rows into entities, the strongest pairs first. Two sets join only if their rows, taken across, bear it out.

use foldhash::HashMap;

use super::Verdict;

/// So many rows of each set are compared with the other's.
pub(super) const WITNESSES: usize = 6;

/// Whether two sets of records may become one entity, given the verdicts of pairs across them. On average those must be
/// half-way from no evidence to a match, so one weak pair cannot outvote the evidence against it.
pub fn may_join<'a>(across: impl IntoIterator<Item = &'a Verdict>) -> bool {
    across.into_iter().map(|verdict| margin(verdict.weight, verdict.prior)).sum::<f64>() >= 0.0
}

pub(super) fn margin(weight: f64, prior: f64) -> f64 {
    weight + prior / 2.0
}

pub(super) struct Clusters {
    parents: Vec<u32>,
    /// The rows of each set as a ring.
    next: Vec<u32>,
    sizes: Vec<u32>,
    /// For a set's root: rows that must stay out of it.
    foes: HashMap<u32, Vec<u32>>,
}

impl Clusters {
    pub fn new(rows: usize) -> Self {
        let alone = Vec::from_iter(0..rows as u32);
        Self { parents: alone.clone(), next: alone, sizes: vec![1; rows], foes: HashMap::default() }
    }

    pub fn root(&self, mut row: u32) -> u32 {
        while self.parents[row as usize] != row {
            row = self.parents[row as usize];
        }
        row
    }

    /// Gives whether they are still apart.
    pub fn keep_apart(&mut self, pair: [u32; 2]) -> bool {
        let roots = pair.map(|row| self.root(row));
        self.foes.entry(roots[0]).or_default().push(pair[1]);
        self.foes.entry(roots[1]).or_default().push(pair[0]);
        roots[0] != roots[1]
    }

    fn witnesses(&self, row: u32) -> impl Iterator<Item = u32> + Clone {
        let count = (self.sizes[self.root(row) as usize] as usize).min(WITNESSES);
        std::iter::successors(Some(row), |&row| Some(self.next[row as usize])).take(count)
    }

    /// Joins the sets of two rows, unless they are kept apart or the margins of the pairs across them sum to under 0.
    pub fn join(&mut self, pair: [u32; 2], margin: impl Fn([u32; 2]) -> f64) {
        let mut roots = pair.map(|row| self.root(row));
        roots.sort_by_key(|&root| self.sizes[root as usize]);
        let [small, large] = roots;
        if small == large || self.foes.get(&small).is_some_and(|foes| foes.iter().any(|&foe| self.root(foe) == large)) {
            return;
        }
        let across =
            || self.witnesses(pair[0]).flat_map(|a| self.witnesses(pair[1]).map(move |b| [a.min(b), a.max(b)]));
        if self.sizes[large as usize] > 1 && across().map(margin).sum::<f64>() < 0.0 {
            return;
        }
        self.parents[small as usize] = large;
        self.sizes[large as usize] += self.sizes[small as usize];
        self.next.swap(small as usize, large as usize);
        if let Some(foes) = self.foes.remove(&small) {
            self.foes.entry(large).or_default().extend(foes);
        }
    }
}
