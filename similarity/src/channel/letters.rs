//! How much a string looks like a word of some dictionary: runs of three letters, smoothed as by Witten and Bell.

use rustc_hash::FxHashMap;

use super::side::{self, Side};

const ORDER: usize = 3;

/// The chance of a letter that no word has.
const STRANGER: f32 = 1e-3;

#[derive(Clone, Copy, Default)]
struct Counts {
    itself: u32,
    /// How often any letter followed it, and how many different ones did.
    followed: u32,
    followers: u32,
}

/// The runs of letters in some words.
#[derive(Default)]
pub struct Letters(FxHashMap<Side, Counts>);

impl Letters {
    /// Counts one word.
    pub fn add(&mut self, word: &[char]) {
        let mut marked = Vec::new();
        side::mark(word, &mut marked);
        for end in 2..=marked.len() {
            for start in end.saturating_sub(ORDER)..end {
                let run = self.0.entry(Side::of(&marked[start..end])).or_default();
                run.itself += 1;
                let is_new = run.itself == 1;
                let context = self.0.entry(Side::of(&marked[start..end - 1])).or_default();
                context.followed += 1;
                context.followers += u32::from(is_new);
            }
        }
    }

    fn counts(&self, letters: &[u32]) -> Counts {
        self.0.get(&Side::of(letters)).copied().unwrap_or_default()
    }

    /// The natural logarithm of the chance that a new word is this one.
    pub fn log_chance(&self, word: &[char]) -> f32 {
        let mut marked = Vec::new();
        side::mark(word, &mut marked);
        let chance_at = |end: usize| {
            (end.saturating_sub(ORDER)..end).rev().fold(STRANGER, |shorter, start| {
                match self.counts(&marked[start..end - 1]) {
                    Counts { followed: 0, .. } => shorter,
                    Counts { followed, followers, .. } => {
                        (self.counts(&marked[start..end]).itself as f32 + followers as f32 * shorter)
                            / (followed + followers) as f32
                    }
                }
            })
        };
        (2..=marked.len()).map(|end| chance_at(end).ln()).sum()
    }

    /// How often two letters stood side by side.
    pub fn pairs(&self, pair: [char; 2]) -> u32 {
        self.counts(&pair.map(|letter| u32::from(letter) + 1)).itself
    }
}
