//! Weighs all the ways to read a text against each other, by the forward-backward algorithm.

use std::ops::Range;

use super::{
    Fault,
    model::{Gram, TextModel},
};

/// One way to read some neighbouring tokens.
pub(super) struct Reading {
    pub tokens: Range<usize>,
    /// What was meant: at least one.
    pub grams: Vec<Gram>,
    /// Whether it takes an unknown word to have been meant.
    pub is_novel: bool,
    /// The logarithm of the probability that this was written so, beside the error rate.
    pub log_writing: f64,
    pub verdict: Verdict,
}

pub(super) enum Verdict {
    /// It could not have been wrong: a mark or a number.
    Fixed,
    Right,
    /// With what should stand there.
    Wrong(Fault, String),
}

/// The shares of a text's words.
#[derive(Clone, Copy)]
pub(super) struct Rates {
    /// Those that are wrong.
    pub error: f64,
    /// Those that are meant and unknown.
    pub novelty: f64,
}

impl Reading {
    /// A hyphen at a line's end is no slip, so it says nothing of how noisy the text is.
    pub fn is_error(&self) -> bool {
        matches!(self.verdict, Verdict::Wrong(fault, _) if fault != Fault::Hyphenated)
    }

    /// Its grams already allow for the `usual` novelty.
    fn log_weight(&self, model: &TextModel, rates: Rates, usual: f64) -> f64 {
        let kind = match self.is_novel {
            true => rates.novelty / usual,
            false => ((1.0 - rates.novelty) / (1.0 - usual)).powi(self.grams.len() as i32),
        };
        let rate = match self.verdict {
            Verdict::Fixed => 1.0,
            _ if self.is_error() => kind * rates.error,
            _ => kind * (1.0 - rates.error),
        };
        let within: f64 = self.grams.windows(2).map(|pair| model.log_after(pair[0], pair[1])).sum();
        rate.ln() + self.log_writing + within
    }
}

/// The readings of a text, in order of their first token. Each token has one to itself.
pub(super) struct Lattice<'a> {
    readings: &'a [Reading],
    model: &'a TextModel,
    /// Each reading with each that can come next, and the logarithm of that step. In order of the second.
    links: Vec<(usize, usize, f64)>,
    tokens: usize,
}

impl<'a> Lattice<'a> {
    pub fn new(readings: &'a [Reading], tokens: usize, model: &'a TextModel) -> Self {
        let (mut ending_at, mut links) = (vec![Vec::<usize>::new(); tokens + 1], Vec::new());
        for (second, reading) in readings.iter().enumerate() {
            links.extend(ending_at[reading.tokens.start].iter().map(|&first| {
                let before = &readings[first].grams;
                (first, second, model.log_after(before[before.len() - 1], reading.grams[0]))
            }));
            ending_at[reading.tokens.end].push(second);
        }
        Self { readings, model, links, tokens }
    }

    /// How likely each reading is, given the whole text.
    pub fn posteriors(&self, rates: Rates, usual_novelty: f64) -> Vec<f64> {
        let each = |value: &dyn Fn(&Reading) -> f64| Vec::from_iter(self.readings.iter().map(value));
        let own = each(&|reading| reading.log_weight(self.model, rates, usual_novelty));
        let never = f64::NEG_INFINITY;
        // The weights of all that can go before each reading, and of all that can follow it.
        let mut before = each(&|reading| if reading.tokens.start == 0 { reading.grams[0].alone.ln() } else { never });
        let mut after = each(&|reading| if reading.tokens.end == self.tokens { 0.0 } else { never });
        for &(first, second, step) in &self.links {
            before[second] = log_sum(before[second], before[first] + own[first] + step);
        }
        for &(first, second, step) in self.links.iter().rev() {
            after[first] = log_sum(after[first], step + own[second] + after[second]);
        }
        let through = Vec::from_iter((0..own.len()).map(|at| before[at] + own[at] + after[at]));
        let openings = self.readings.iter().take_while(|reading| reading.tokens.start == 0).count();
        let total = through[..openings].iter().copied().fold(never, log_sum);
        through.into_iter().map(|weight| (weight - total).exp().min(1.0)).collect()
    }
}

fn log_sum(a: f64, b: f64) -> f64 {
    let (high, low) = (a.max(b), a.min(b));
    if low == f64::NEG_INFINITY { high } else { high + (low - high).exp().ln_1p() }
}
