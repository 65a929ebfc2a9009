//! An error model, and its stored form.

use nearish_index::{Error, Result};
use nearish_similarity::channel::{Channel, Tally};

use super::{
    bayes::{FACTS, Facts},
    calibrate::untrained,
};

const HEADER: &str = "nearish error model 1";

/// Far above any that is learnt, and small enough that no sum overflows.
const LARGEST_WEIGHT: f64 = 1e30;

/// The share of a text's words that are taken to be wrong, until a text with its twin says otherwise.
pub(super) const USUAL_ERROR_RATE: f64 = 0.02;

/// How words go wrong.
pub struct ErrorModel {
    pub(super) tally: Tally,
    pub(super) channel: Channel,
    /// The same by single letters.
    pub(super) matrix: Channel,
    pub(super) weights: Facts,
    pub(super) error_rate: f64,
}

impl ErrorModel {
    pub(super) fn new(tally: Tally, weights: Facts, error_rate: f64) -> Self {
        let [channel, matrix] = [Channel::LONGEST_RULE, 1].map(|longest| Channel::new(&tally, longest));
        Self { tally, channel, matrix, weights, error_rate }
    }

    /// Slips of the fingers, of the ear and of OCR, at chances that suit English.
    pub fn built_in() -> Self {
        Self::new(Tally::default(), untrained(), USUAL_ERROR_RATE)
    }

    /// The form to store. It holds the counts, so a later release can make more of them.
    pub fn to_text(&self) -> String {
        let weights = FACTS.iter().zip(self.weights).map(|((name, _), weight)| format!("{name} {weight}\n"));
        format!("{HEADER}\nerror-rate {}\n{}\n{}", self.error_rate, String::from_iter(weights), self.tally.to_text())
    }

    /// Reads what [`to_text`](Self::to_text) wrote.
    pub fn from_text(text: &str) -> Result<Self> {
        let read = || {
            let (head, counts) = text.strip_prefix(HEADER)?.strip_prefix('\n')?.split_once("\n\n")?;
            let number = |name: &str| {
                let value = head.lines().find_map(|line| line.strip_prefix(name)?.strip_prefix(' '))?;
                value.parse().ok().filter(|value: &f64| value.abs() <= LARGEST_WEIGHT)
            };
            let weights: Vec<f64> = FACTS.iter().map(|(name, _)| number(name)).collect::<Option<_>>()?;
            Some(Self::new(Tally::from_text(counts)?, weights.try_into().ok()?, number("error-rate")?))
        };
        read().ok_or_else(|| Error::Invalid("the error model cannot be read, or is from a later release".into()))
    }
}
