//! Finds the weights under which a softmax over each lesson's candidates most likely picks a right one.

use nearish_index::{Cancel, Result};
use nearish_similarity::Weights;

use super::lesson::{Candidate, Lesson};

const STEPS: i32 = 80;
const FIRST_STEP_SIZE: f64 = 0.6;

/// The sum of the weights at the start. The larger it is, the more a small lead in score counts.
const SHARPNESS: f64 = 25.0;

/// The pull back to the starting weights, which decides when lessons are few.
const CAUTION: f64 = 0.1;

/// Added to the chance of a right pick, so that a lesson that no weights could get right has little say.
const FORGIVENESS: f64 = 0.05;

/// Gives weights that sum to about 100, in tenths. It climbs by Adam (Kingma and Ba, 2015), kept from going below 0.
pub(super) fn learn(lessons: &[&Lesson<'_>], start: Weights, cancel: &Cancel) -> Result<Weights> {
    let start = scaled(start, SHARPNESS);
    let (mut weights, mut mean, mut mean_square) = (start, Weights::default(), Weights::default());
    for step in 1..=STEPS {
        cancel.check()?;
        let mut slope: Weights = std::array::from_fn(|feature| CAUTION * (start[feature] - weights[feature]));
        lessons.iter().for_each(|lesson| add_slope(lesson, &weights, &mut slope));
        let size = FIRST_STEP_SIZE * f64::from(STEPS + 1 - step) / f64::from(STEPS);
        for (feature, weight) in weights.iter_mut().enumerate() {
            mean[feature] = 0.8 * mean[feature] + 0.2 * slope[feature];
            mean_square[feature] = 0.95 * mean_square[feature] + 0.05 * slope[feature].powi(2);
            let spread = (mean_square[feature] / (1.0 - 0.95f64.powi(step))).sqrt() + 1e-9;
            *weight = (*weight + size * mean[feature] / spread).max(0.0);
        }
    }
    let weights = if weights.iter().any(|&weight| weight > 0.0) { weights } else { start };
    Ok(scaled(weights, 1000.0).map(|tenths| tenths.round() / 10.0))
}

fn scaled(weights: Weights, sum: f64) -> Weights {
    let total: f64 = weights.iter().sum();
    weights.map(|weight| weight * sum / total)
}

/// Adds the gradient of ln(chance of a right pick + [`FORGIVENESS`]).
fn add_slope(lesson: &Lesson<'_>, weights: &Weights, slope: &mut Weights) {
    let best_terms = Vec::from_iter(lesson.candidates.iter().filter_map(|record| best_term(record, weights)));
    let highest = best_terms.iter().map(|(score, ..)| *score).fold(0.0, f64::max);
    let odds = |score: f64| (score - highest).exp();
    let all: f64 = best_terms.iter().map(|&(score, ..)| odds(score)).sum();
    let right = best_terms.iter().filter(|(.., is_right)| *is_right).map(|&(score, ..)| odds(score) / all).sum::<f64>();
    // A frequent input matters more, but must not drown the rest.
    let say = (1.0 + (lesson.case.count as f64).ln()) / (right + FORGIVENESS);
    for (score, features, is_right) in best_terms {
        let pull = say * odds(score) / all * (f64::from(is_right) - right);
        slope.iter_mut().zip(features).for_each(|(slope, feature)| *slope += pull * feature);
    }
}

fn best_term<'a>(record: &'a Candidate, weights: &Weights) -> Option<(f64, &'a Weights, bool)> {
    let score = |term: &Weights| term.iter().zip(weights).map(|(feature, weight)| feature * weight).sum::<f64>();
    record.terms.iter().map(|term| (score(term), term, record.is_right)).max_by(|a, b| a.0.total_cmp(&b.0))
}
