//! From the probabilities of pairs to the result: links that do not conflict, or entities.

use foldhash::HashMap;
use nearish_index::{Cancel, Error, Result};
use rayon::prelude::*;

use super::{
    LEFT, Linked, Model, Outcome, Pair, RIGHT, Table,
    cluster::{Clusters, margin},
    compete::{Exclusive, prior_bits},
    learn::Sample,
    reading::Comparer,
    scales::{Agreement, Scales, probability},
};

pub(super) struct Settler<'a> {
    pub tables: &'a [&'a Table],
    pub sample: &'a Sample<'a>,
    pub comparer: &'a Comparer,
    pub labels: &'a [([u32; 2], bool)],
    pub exclusive: Exclusive,
}

impl Settler<'_> {
    pub fn settle(
        &self,
        model: Model,
        probabilities: &[f64],
        mut notes: Vec<String>,
        cancel: &Cancel,
    ) -> Result<Linked> {
        let Sample { rows, compared, .. } = *self.sample;
        let (scales, prior) = (Scales::new(&model), prior_bits(rows, model.prior, self.exclusive));
        let judge = |[left, right]: [u32; 2], agreements: &[Agreement], probability| Pair {
            left,
            right,
            verdict: scales.verdict(agreements, prior, probability),
        };
        let wanted = probabilities.par_iter().enumerate().filter(|&(_, &probability)| probability >= model.review_at);
        let mut pairs: Vec<Pair> =
            wanted.map(|(at, &probability)| judge(compared.pairs[at], compared.get(at), probability)).collect();

        let mut spares = HashMap::from_iter(
            rows.firsts.iter().zip(rows.active() as u32..).map(|(&first, spare)| ([first, spare], None)),
        );
        spares.extend(
            self.labels
                .iter()
                .filter(|label| label.0[RIGHT] as usize >= rows.active())
                .map(|label| (label.0, Some(label.1))),
        );
        let mut histogram = [0; 20];
        let mut count = |probability: f64| histogram[((probability * 20.0) as usize).min(19)] += 1;
        probabilities.iter().copied().for_each(&mut count);
        for (pair, label) in spares {
            let agreements = self.compare(pair);
            let probability = label.map_or_else(|| probability(prior + scales.weight(&agreements)), f64::from);
            count(probability);
            pairs.extend((probability >= model.review_at).then(|| judge(pair, &agreements, probability)));
        }

        let is_labelled = |pair: &Pair| self.labels.binary_search(&([pair.left, pair.right], true)).is_ok();
        pairs.par_sort_unstable_by(|a, b| {
            let rank = |pair: &Pair| (is_labelled(pair), pair.verdict.probability, pair.verdict.weight);
            rank(b)
                .partial_cmp(&rank(a))
                .filter(|order| order.is_ne())
                .unwrap_or((a.left, a.right).cmp(&(b.left, b.right)))
        });
        let entities = if rows.is_one_table() {
            self.cluster(&mut pairs, |pair| margin(scales.weight(&self.compare(pair)), prior), cancel)?
        } else {
            self.keep_exclusive(&mut pairs, is_labelled, &mut notes);
            Vec::new()
        };
        self.put_in_tables(&mut pairs);
        let (one_to_one, compared) = (self.exclusive == [true; 2], histogram.iter().sum());
        Ok(Linked { model, pairs, entities, one_to_one, histogram, compared, notes })
    }

    fn compare(&self, pair: [u32; 2]) -> Vec<Agreement> {
        let mut agreements = vec![Agreement::default(); self.sample.rows.width()];
        self.sample.rows.compare(self.comparer, pair, &mut agreements);
        agreements
    }

    fn id(&self, row: u32) -> &str {
        self.tables[LEFT].id(self.sample.rows.origins[row as usize] as usize)
    }

    /// A match whose rows end in different entities is left for review.
    fn cluster(&self, pairs: &mut [Pair], margin: impl Fn([u32; 2]) -> f64, cancel: &Cancel) -> Result<Vec<u32>> {
        let origins = &self.sample.rows.origins;
        let mut clusters = Clusters::new(origins.len());
        self.labels.iter().filter(|label| label.1).for_each(|label| clusters.join(label.0, |_| 0.0));
        if let Some((pair, _)) = self.labels.iter().find(|label| !label.1 && !clusters.keep_apart(label.0)) {
            let [a, b] = pair.map(|row| self.id(row));
            return Err(Error::Invalid(format!(
                "a label says that {a:?} and {b:?} are not the same, and others join them"
            )));
        }
        for pair in pairs.iter().filter(|pair| pair.verdict.outcome == Outcome::Match) {
            cancel.check()?;
            clusters.join([pair.left, pair.right], &margin);
        }
        for pair in pairs.iter_mut() {
            let is_joined = clusters.root(pair.left) == clusters.root(pair.right);
            pair.verdict.outcome = if is_joined { Outcome::Match } else { Outcome::Review };
        }
        let mut least = Vec::from_iter(0..origins.len() as u32);
        for row in 0..origins.len() as u32 {
            let least = &mut least[clusters.root(row) as usize];
            if *least != row && self.id(row) < self.id(*least) {
                *least = row;
            }
        }
        let mut entities = vec![0; origins.len()];
        for (row, &origin) in (0..).zip(origins) {
            entities[origin as usize] = origins[least[clusters.root(row) as usize] as usize];
        }
        Ok(entities)
    }

    /// Under a low threshold, two pairs of one row could both be matches.
    fn keep_exclusive(&self, pairs: &mut [Pair], is_labelled: impl Fn(&Pair) -> bool, notes: &mut Vec<String>) {
        let mut is_taken = vec![false; self.sample.rows.active()];
        for pair in pairs.iter_mut().filter(|pair| pair.verdict.outcome == Outcome::Match) {
            let rows = [pair.left as usize, pair.right as usize];
            if !is_labelled(pair) && [LEFT, RIGHT].iter().any(|&side| self.exclusive[side] && is_taken[rows[side]]) {
                pair.verdict.outcome = Outcome::Review;
            } else {
                rows.iter().for_each(|&row| is_taken[row] = true);
            }
        }
        if let [true, false] | [false, true] = self.exclusive {
            let [one, several] = if self.exclusive[LEFT] { ["left", "right"] } else { ["right", "left"] };
            notes.push(format!("a {one} row is given at most one partner, and a {several} row may have several"));
        }
    }

    fn put_in_tables(&self, pairs: &mut [Pair]) {
        let (origins, tables) = (&self.sample.rows.origins, [self.tables[LEFT], self.tables[self.tables.len() - 1]]);
        let ids = |pair: &Pair| (tables[LEFT].id(pair.left as usize), tables[RIGHT].id(pair.right as usize));
        for pair in pairs.iter_mut() {
            (pair.left, pair.right) = (origins[pair.left as usize], origins[pair.right as usize]);
            if self.tables.len() == 1 && ids(pair).0 > ids(pair).1 {
                (pair.left, pair.right) = (pair.right, pair.left);
            }
        }
        pairs.par_sort_unstable_by(|a, b| ids(a).cmp(&ids(b)));
    }
}
