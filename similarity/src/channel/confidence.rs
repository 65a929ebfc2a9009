//! What a reader's confidence in a letter says: a matrix for each level, which falls back on all wrong or right letters.

use std::collections::BTreeMap;

pub(super) const LEVELS: usize = 9;
pub(super) type Counts = [f32; LEVELS];

/// The share of wrong and of right letters at each level, before any is seen.
const WRONG: Counts = [0.1, 0.1, 0.1, 0.1, 0.1, 0.1, 0.1, 0.15, 0.15];
const RIGHT: Counts = [0.005, 0.005, 0.01, 0.01, 0.02, 0.03, 0.05, 0.12, 0.75];

/// What is fallen back on counts as so many letters.
const TRUST: f32 = 30.0;

/// In place of a letter: any.
pub(super) const ANY: u32 = 0;
const WRONG_LETTERS: (u32, u32) = (ANY, 1);
const RIGHT_LETTERS: (u32, u32) = (ANY, ANY);

/// By the true letter and the written one, how often each level was given.
#[derive(Clone, Debug, Default, PartialEq)]
pub(super) struct Confidences(pub BTreeMap<(u32, u32), Counts>);

fn place(level: u8) -> usize {
    usize::from(level).clamp(1, LEVELS) - 1
}

impl Confidences {
    /// `truth` is [`ANY`] for a letter that stands for none, or for several.
    pub fn add(&mut self, truth: u32, written: u32, level: u8, weight: f32) {
        let kind = if truth == written { RIGHT_LETTERS } else { WRONG_LETTERS };
        for key in [kind].into_iter().chain((truth != ANY).then_some((truth, written))) {
            self.0.entry(key).or_default()[place(level)] += weight;
        }
    }

    fn share(&self, key: (u32, u32), level: u8, fallback: f32) -> f32 {
        let Some(counts) = self.0.get(&key) else { return fallback };
        (counts[place(level)] + TRUST * fallback) / (counts.iter().sum::<f32>() + TRUST)
    }

    /// What it adds to the cost of a slip that the written letter has this level. Under 0 for a low one.
    pub fn cost(&self, truth: u32, written: u32, level: u8) -> f32 {
        let right = self.share((written, written), level, self.share(RIGHT_LETTERS, level, RIGHT[place(level)]));
        let wrong = self.share(WRONG_LETTERS, level, WRONG[place(level)]);
        (right / if truth == ANY { wrong } else { self.share((truth, written), level, wrong) }).ln()
    }
}
