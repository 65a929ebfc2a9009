//! Finds the weights under which the right ways are likeliest, by Newton's method. The problem is convex.

use nearish_index::{Cancel, Result};

use super::bayes::{FACTS, Facts, Way, posteriors};

const STEPS: usize = 25;

/// The pull back to the weights before training, which decides when examples are few.
const CAUTION: f64 = 8.0;

pub(super) struct Example {
    pub ways: Vec<Way>,
    /// The place of the way in which the word did come about.
    pub right: usize,
    pub weight: f64,
}

pub(super) fn untrained() -> Facts {
    FACTS.map(|(_, weight)| weight)
}

fn loss(examples: &[Example], weights: &Facts) -> f64 {
    let surprise =
        |example: &Example| -example.weight * posteriors(&example.ways, weights)[example.right].max(1e-300).ln();
    let strain: f64 = weights.iter().zip(untrained()).map(|(weight, start)| (weight - start).powi(2)).sum();
    examples.iter().map(surprise).sum::<f64>() + CAUTION / 2.0 * strain
}

pub(super) fn calibrate(examples: &[Example], cancel: &Cancel) -> Result<Facts> {
    let mut weights = untrained();
    let mut lowest = loss(examples, &weights);
    for _ in 0..STEPS {
        cancel.check()?;
        let step = newton_step(examples, &weights);
        let tries = (0..10).map(|halvings| {
            let next: Facts = std::array::from_fn(|fact| weights[fact] + step[fact] / f64::from(1 << halvings));
            (loss(examples, &next), next)
        });
        let Some(better) = tries.into_iter().find(|(loss, _)| *loss < lowest - 1e-3) else { break };
        (lowest, weights) = better;
    }
    Ok(weights)
}

fn newton_step(examples: &[Example], weights: &Facts) -> Facts {
    let mut slope: Facts = std::array::from_fn(|fact| CAUTION * (untrained()[fact] - weights[fact]));
    let mut curvature: [Facts; FACTS.len()] =
        std::array::from_fn(|row| std::array::from_fn(|column| if row == column { CAUTION } else { 0.0 }));
    for Example { ways, right, weight } in examples {
        let chances = posteriors(ways, weights);
        let mean: Facts =
            std::array::from_fn(|fact| ways.iter().zip(&chances).map(|(way, chance)| chance * way.facts[fact]).sum());
        (0..FACTS.len()).for_each(|fact| slope[fact] += weight * (ways[*right].facts[fact] - mean[fact]));
        for (way, chance) in ways.iter().zip(chances).filter(|&(_, chance)| chance > 1e-4) {
            let apart: Facts = std::array::from_fn(|fact| way.facts[fact] - mean[fact]);
            for (row, own) in curvature.iter_mut().zip(apart) {
                row.iter_mut().zip(apart).for_each(|(cell, other)| *cell += weight * chance * own * other);
            }
        }
    }
    // The curvature is positive definite, so elimination needs no pivots.
    for pivot in 0..FACTS.len() {
        let (pivot_row, pivot_slope) = (curvature[pivot], slope[pivot]);
        for row in (0..FACTS.len()).filter(|&row| row != pivot) {
            let factor = curvature[row][pivot] / pivot_row[pivot];
            curvature[row].iter_mut().zip(pivot_row).for_each(|(cell, above)| *cell -= factor * above);
            slope[row] -= factor * pivot_slope;
        }
    }
    std::array::from_fn(|fact| slope[fact] / curvature[fact][fact])
}
