//! How many of all the pairs of rows are at each level: exactly for equal values, and by a sample for the rest.

use nearish_index::{Cancel, Result};

use crate::link::{
    Column, LEFT, Level, RIGHT,
    level::LEVELS,
    pairs::{BLANK, Compared, Rows},
    reading::Comparer,
};

const SAMPLED_PAIRS: usize = 200_000;

/// A figure for each level.
pub(super) type Counts = [f64; LEVELS];

/// Of one column.
pub(super) struct Census {
    pub pairs: Counts,
}

pub(in crate::link) fn set_typical_shares(rows: &Rows, columns: &mut [Column]) {
    for (place, column) in columns.iter_mut().enumerate() {
        let filled = (0..rows.active() as u32).filter(|&row| rows.cell(row, place) != BLANK);
        let (count, others) =
            filled.fold((0_u64, 0), |sum, row| (sum.0 + 1, sum.1 + u64::from(rows.value(row, place).others)));
        column.typical_share = (others as f64 / count.max(1) as f64).max(1.0) / rows.origins.len() as f64;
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

/// `candidates` is the tally of `compared`.
pub(super) fn take(
    rows: &Rows,
    compared: &Compared,
    candidates: Vec<Counts>,
    comparer: &Comparer,
    cancel: &Cancel,
) -> Result<Vec<Census>> {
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

    let census = |(column, mut pairs): (usize, Counts)| {
        others.iter().filter_map(|pair| pair[column].level).for_each(|level| pairs[level as usize] += each);
        pairs[Level::Same as usize] = sizes(rows, column).into_iter().map(|size| rows.pairs_among(size)).sum();
        Census { pairs }
    };
    Ok(candidates.into_iter().enumerate().map(census).collect())
}
