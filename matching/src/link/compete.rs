//! From weights to probabilities, where a row that can have only one partner makes its pairs compete.

use super::{LEFT, RIGHT, pairs::Rows, scales::probability};

/// For each side, whether each of its rows has at most one partner.
pub(super) type Exclusive = [bool; 2];

/// Enough for a contest between two sides to settle.
const ROUNDS: usize = 8;

/// Odds beyond these would overflow, and change nothing.
const MOST_BITS: f64 = 200.0;

/// A side has several partners a row if so many of its rows have a second pair as good as the typical best one.
const MOST_SECONDS: f64 = 0.06;

/// The odds of a pair, in bits, before any evidence. `prior` is in matching pairs for each row.
pub(super) fn prior_bits(rows: &Rows, prior: f64, exclusive: Exclusive) -> f64 {
    let sizes = rows.sides.clone().map(|side| side.len() as f64);
    let most = [LEFT, RIGHT].into_iter().filter(|&side| exclusive[side]).map(|side| 0.995 * sizes[side]);
    let matches = most.fold(prior * rows.active() as f64, f64::min);
    // A row that is taken is no stranger to be mistaken for.
    let free = [LEFT, RIGHT].map(|side| if exclusive[side] { sizes[side] - matches } else { sizes[side] }.max(1.0));
    let pairs = if rows.is_one_table() { rows.all_pairs().max(1.0) } else { free[LEFT] * free[RIGHT] };
    (matches.max(1e-9) / pairs).log2().min(0.0)
}

/// The probability of each pair, given the bits of its odds. Contests are settled by belief propagation.
pub(super) fn probabilities(rows: &Rows, pairs: &[[u32; 2]], bits: &[f64], exclusive: Exclusive) -> Vec<f64> {
    if exclusive == [false; 2] {
        return bits.iter().copied().map(probability).collect();
    }
    let odds = Vec::from_iter(bits.iter().map(|bits| bits.clamp(-MOST_BITS, MOST_BITS).exp2()));
    // For each side and pair: how much of the pair's odds is left by the row's other pairs.
    let mut left_over = [vec![1.0; pairs.len()], vec![1.0; pairs.len()]];
    for _ in 0..if exclusive == [true; 2] { ROUNDS } else { 1 } {
        for side in [LEFT, RIGHT].into_iter().filter(|&side| exclusive[side]) {
            let claims = Vec::from_iter(odds.iter().zip(&left_over[1 - side]).map(|(odds, share)| odds * share));
            // The best claim is kept apart from the rest, which would vanish in a sum with it.
            let mut totals = vec![[0.0_f64; 2]; rows.active()];
            for (pair, &claim) in pairs.iter().zip(&claims) {
                let [best, rest] = &mut totals[pair[side] as usize];
                (*best, *rest) = (best.max(claim), *rest + best.min(claim));
            }
            for ((pair, &claim), share) in pairs.iter().zip(&claims).zip(&mut left_over[side]) {
                let [best, rest] = totals[pair[side] as usize];
                *share = 1.0 / (1.0 + rest + (best - claim));
            }
        }
    }
    let settled = odds.iter().zip(&left_over[LEFT]).zip(&left_over[RIGHT]).map(|((odds, a), b)| odds * a * b);
    settled.map(|odds| odds / (1.0 + odds)).collect()
}

/// Which sides look as if each row has at most one partner. `prior` is that of a fit in which they have.
pub(super) fn infer(rows: &Rows, pairs: &[[u32; 2]], bits: &[f64], prior: f64) -> Exclusive {
    [LEFT, RIGHT].map(|side| {
        let mut tops = vec![[f64::NEG_INFINITY; 2]; rows.active()];
        for (pair, &bits) in pairs.iter().zip(bits) {
            let [best, second] = &mut tops[pair[side] as usize];
            (*best, *second) = (best.max(bits), second.max(best.min(bits)));
        }
        tops.retain(|top| top[0].is_finite());
        tops.sort_unstable_by(|a, b| b[0].total_cmp(&a[0]));
        tops.truncate((prior * rows.active() as f64) as usize);
        let Some(&[typical, _]) = tops.get(tops.len() / 2) else { return true };
        let seconds = tops.iter().filter(|top| top[1] >= typical).count();
        seconds as f64 <= MOST_SECONDS * tops.len() as f64
    })
}
