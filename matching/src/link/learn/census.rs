//! How many of all the pairs of rows are at each level: exactly for equal values, and by a sample for the rest.

use nearish_index::{Cancel, Result};
use rayon::prelude::*;

use crate::link::{
    Column, LEFT, Level, Model, RIGHT,
    compete::prior_bits,
    level::LEVELS,
    pairs::{BLANK, Compared, Rows},
    reading::Comparer,
    scales::{Scales, probability},
};

const SAMPLED_PAIRS: usize = 200_000;

/// A figure for each level.
pub(super) type Counts = [f64; LEVELS];

/// Fewer matches among the sampled pairs are too few to count the others by.
const FEWEST_MISSED: f64 = 30.0;

pub(super) struct Census {
    /// For each column, how many of all the pairs are at each level.
    pub columns: Vec<Counts>,
    /// A sample of the pairs that are not candidates, and how many each stands for.
    pub others: Compared,
    each: f64,
}

/// For each column and level, the sum of these pairs' shares.
pub(super) fn tally(compared: &Compared, shares: impl Iterator<Item = (usize, f64)>) -> Vec<Counts> {
    let mut counts = vec![[0.0; LEVELS]; compared.width];
    add_up(&mut counts, compared, shares);
    counts
}

pub(super) fn add_up(counts: &mut [Counts], compared: &Compared, shares: impl Iterator<Item = (usize, f64)>) {
    for (place, share) in shares.filter(|&(_, share)| share > 1e-6) {
        for (counts, agreement) in counts.iter_mut().zip(compared.get(place)) {
            agreement.level.inspect(|&level| counts[level as usize] += share);
        }
    }
}

pub(in crate::link) fn set_typical_shares(rows: &Rows, columns: &mut [Column]) {
    for (place, column) in columns.iter_mut().enumerate() {
        let filled = (0..rows.active() as u32).filter(|&row| rows.cell(row, place) != BLANK);
        let (count, others) =
            filled.fold((0_u64, 0), |sum, row| (sum.0 + 1, sum.1 + u64::from(rows.value(row, place).others)));
        column.typical_share = (others as f64 / count.max(1) as f64).max(1.0) / rows.active() as f64;
    }
}

/// For each of a column's values, how many rows of each side have it.
pub(super) fn sizes(rows: &Rows, column: usize) -> Vec<[usize; 2]> {
    let mut sizes = vec![[0; 2]; rows.values[column].len()];
    for side in [LEFT, RIGHT] {
        rows.sides[side].clone().for_each(|row| sizes[rows.cell(row, column) as usize][side] += 1);
    }
    sizes[BLANK as usize] = [0; 2];
    sizes
}

impl Census {
    pub fn take(rows: &Rows, compared: &Compared, comparer: &Comparer, cancel: &Cancel) -> Result<Self> {
        let [left, right] = rows.sides.clone();
        let is_whole = rows.all_pairs() <= SAMPLED_PAIRS as f64;
        let mut pairs = if is_whole {
            Vec::from_iter(left.flat_map(|a| right.clone().filter(move |&b| a < b).map(move |b| [a, b])))
        } else {
            let mut random = fastrand::Rng::with_seed(1969);
            let drawn = (0..SAMPLED_PAIRS).map(|_| (random.u32(left.clone()), random.u32(right.clone())));
            drawn.filter(|(a, b)| a != b).map(|(a, b)| [a.min(b), a.max(b)]).collect()
        };
        pairs.retain(|pair| compared.pairs.binary_search(pair).is_err());
        let each = (rows.all_pairs() - compared.pairs.len() as f64) / pairs.len().max(1) as f64;
        let others = Compared::new(rows, comparer, pairs, cancel)?;

        let mut columns = tally(compared, (0..compared.pairs.len()).map(|place| (place, 1.0)));
        add_up(&mut columns, &others, (0..others.pairs.len()).map(|place| (place, each)));
        for (column, counts) in columns.iter_mut().enumerate() {
            counts[Level::Same as usize] = sizes(rows, column).into_iter().map(|size| rows.pairs_among(size)).sum();
        }
        Ok(Self { columns, others, each })
    }

    /// How many matches each sampled pair stands for. An entity with hundreds of rows has more pairs than candidates.
    pub fn missed_matches(&self, rows: &Rows, model: &Model) -> Vec<f64> {
        let (scales, prior) = (Scales::new(model), prior_bits(rows, model.prior, [false; 2]));
        let sampled = self.others.par_iter().take(if rows.is_one_table() { usize::MAX } else { 0 });
        let missed: Vec<f64> = sampled.map(|pair| self.each * probability(prior + scales.weight(pair))).collect();
        if missed.iter().sum::<f64>() >= FEWEST_MISSED * self.each { missed } else { Vec::new() }
    }
}
