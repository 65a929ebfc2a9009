//! Precision and recall at every threshold.

/// The curve has a point for each hundredth of recall.
const STEPS: usize = 100;

/// How well scores part right answers from wrong ones. Equal scores pass a threshold together, so order is of no account.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Separation {
    /// The mean, over the right answers, of the precision at each one's score. One that was not found counts as 0.
    pub average_precision: f64,
    /// The mean of the curve at a recall of 0, 0.1, and so on to 1.
    pub eleven_point_precision: f64,
    /// The highest F1 of any threshold.
    pub best_f1: f64,
    /// The highest threshold that gives it, if any answer is right.
    pub threshold: Option<f64>,
    /// For each recall of 0, 0.01, and so on to 1: the best precision at that recall or more.
    pub curve: Vec<f64>,
}

/// An answer that was given `count` times.
#[derive(Clone, Copy)]
pub(super) struct Scored {
    pub score: f64,
    pub is_right: bool,
    pub count: u64,
}

impl Separation {
    /// `wanted` is how many right answers a perfect metric would give.
    pub(super) fn of(mut answers: Vec<Scored>, wanted: u64) -> Self {
        answers.sort_unstable_by(|a, b| b.score.total_cmp(&a.score));
        let mut found = Self { curve: vec![0.0; STEPS + 1], ..Self::default() };
        let (mut right, mut accepted) = (0, 0);
        for tied in answers.chunk_by(|a, b| a.score == b.score) {
            let gained: u64 = tied.iter().filter(|answer| answer.is_right).map(|answer| answer.count).sum();
            right += gained;
            accepted += tied.iter().map(|answer| answer.count).sum::<u64>();
            if gained == 0 {
                continue;
            }
            let precision = right as f64 / accepted as f64;
            found.average_precision += precision * gained as f64;
            // In whole numbers, so that a recall of 3 in 10 reaches 0.3.
            let step = (u128::from(right) * STEPS as u128 / u128::from(wanted)) as usize;
            found.curve[step] = found.curve[step].max(precision);
            let f1 = 2.0 * right as f64 / (accepted + wanted) as f64;
            if f1 > found.best_f1 {
                (found.best_f1, found.threshold) = (f1, Some(tied[0].score));
            }
        }
        for step in (0..STEPS).rev() {
            found.curve[step] = found.curve[step].max(found.curve[step + 1]);
        }
        found.average_precision /= wanted.max(1) as f64;
        found.eleven_point_precision = found.curve.iter().step_by(STEPS / 10).sum::<f64>() / 11.0;
        found
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn separation(answers: &[(f64, bool)], wanted: u64) -> Separation {
        Separation::of(answers.iter().map(|&(score, is_right)| Scored { score, is_right, count: 1 }).collect(), wanted)
    }

    #[test]
    fn a_worked_example() {
        let found = separation(&[(0.6, true), (0.9, true), (0.8, false), (0.7, true), (0.5, false)], 4);
        assert!((found.average_precision - (1.0 + 2.0 / 3.0 + 0.75) / 4.0).abs() < 1e-12);
        assert!((found.eleven_point_precision - (3.0 + 5.0 * 0.75) / 11.0).abs() < 1e-12);
        assert_eq!((found.best_f1, found.threshold), (0.75, Some(0.6)));
        assert_eq!([25, 26, 75, 76].map(|step| found.curve[step]), [1.0, 0.75, 0.75, 0.0]);
    }

    #[test]
    fn a_tie_gives_no_credit_for_order() {
        let found = separation(&[(0.5, true), (0.5, false)], 1);
        assert_eq!(found, separation(&[(0.5, false), (0.5, true)], 1));
        assert_eq!(found.average_precision, 0.5);
    }

    #[test]
    fn no_right_answer_gives_zeros_and_no_threshold() {
        let found = separation(&[(0.5, false)], 1);
        assert_eq!((found.average_precision, found.best_f1, found.threshold), (0.0, 0.0, None));
    }
}
