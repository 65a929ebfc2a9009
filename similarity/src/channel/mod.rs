//! A noisy channel: how likely one word is to come out as another, by rules of several letters (Brill and Moore, 2000).
//!
//! ```
//! use nearish_similarity::channel::{Channel, Tally};
//!
//! let chars = |word: &str| Vec::from_iter(word.chars());
//! let channel = Channel::new(&Tally::default(), Channel::LONGEST_RULE);
//! let mut reader = channel.reader(&chars("modem"), &[]);
//! assert!(reader.cost(&chars("modern")) < reader.cost(&chars("modest")));
//! ```

mod built_in;
mod confidence;
mod letters;
#[cfg(test)]
mod plain;
mod reader;
mod side;
mod steps;
mod tally;
mod undo;

use std::ops::Range;

use confidence::Confidences;
pub use letters::Letters;
pub use reader::Reader;
use rustc_hash::FxHashMap;
use side::Side;
pub use tally::Tally;
use undo::Undoing;

/// The built-in chances count as so many sightings of each side.
const TRUST_IN_BUILT_IN: f32 = 12.0;

/// Taken off the count of a rule of several letters, since most that were seen once are chance.
const DISCOUNT: f32 = 0.5;

/// How much it counts against a slip that a letter was often seen and never made it.
const SURPRISE: f32 = 0.4;

/// A longer word has enough right letters to be found by.
const LONGEST_GUESSED: usize = 24;

/// What some true letters may come out as.
#[derive(Clone, Copy)]
struct Rule {
    /// The number of the written side.
    written: u32,
    cost: f32,
    /// How many written letters at the start and at the end are mere context.
    kept: [u8; 2],
}

/// What is known of some true letters.
#[derive(Clone)]
struct Source {
    rules: Range<usize>,
    /// What is added to the general cost of a slip that it was never seen to make.
    surprise: f32,
}

/// Costs are negative natural logarithms of chances, given that the word went wrong somewhere.
pub struct Channel {
    longest: usize,
    sources: FxHashMap<Side, Source>,
    rules: Vec<Rule>,
    written: FxHashMap<Side, u32>,
    general: General,
    confidences: Confidences,
    undoing: Undoing,
}

/// For slips of any letter.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
struct General {
    replace: f32,
    insert: f32,
    delete: f32,
    swap: f32,
    double: f32,
    undouble: f32,
}

impl Channel {
    /// The most letters on one side of a rule. The start and the end of a word count as letters.
    pub const LONGEST_RULE: usize = side::LONGEST;

    /// From what was counted, and built-in keyboard, sound and OCR slips where that is little. With `longest` at 1, it
    /// is a plain substitution matrix.
    pub fn new(tally: &Tally, longest: usize) -> Self {
        let trust = TRUST_IN_BUILT_IN;
        let general = tally.general_chances();
        let mut counts: FxHashMap<(Side, Side), f32> = FxHashMap::default();
        for (sides, chance) in built_in::rules() {
            *counts.entry(sides).or_default() += trust * chance;
        }
        for (&(truth, written), &count) in &tally.rules {
            let taken = if truth.len().max(written.len()) > 1 { DISCOUNT.min(0.9 * count) } else { 0.0 };
            *counts.entry((truth, written)).or_default() += count - taken;
        }
        let mut counts = Vec::from_iter(counts);
        counts.retain(|((truth, written), _)| truth.len().max(written.len()) <= longest);
        counts.sort_unstable_by_key(|&(sides, _)| sides);

        let (mut sources, mut rules, mut numbers) = (FxHashMap::default(), Vec::new(), FxHashMap::default());
        for counts in counts.chunk_by(|a, b| a.0.0 == b.0.0) {
            let truth = counts[0].0.0;
            let (first, sightings) = (rules.len(), tally.sightings.get(&truth).unwrap_or(&0.0) + trust);
            for &((_, written), count) in counts {
                let next = numbers.len() as u32;
                let number = *numbers.entry(written).or_insert(next);
                rules.push(Rule {
                    written: number,
                    cost: (sightings / count).ln().max(0.0),
                    kept: truth.shared_ends(written),
                });
            }
            sources.insert(truth, Source { rules: first..rules.len(), surprise: (sightings / trust).ln() * SURPRISE });
        }
        let cost = |chance: f32| -chance.ln();
        let unless_plain = |chance: f32| if longest > 1 { cost(chance) } else { f32::INFINITY };
        let general = General {
            replace: cost(general.replace),
            insert: cost(general.insert),
            delete: cost(general.delete),
            swap: unless_plain(general.swap),
            double: unless_plain(general.double),
            undouble: unless_plain(general.undouble),
        };
        Self {
            longest,
            sources,
            rules,
            written: numbers,
            general,
            confidences: tally.confidences.clone(),
            undoing: Undoing::new(tally),
        }
    }

    /// A few other spellings of a word, with its likeliest slips undone. They need not be words. A long text has none.
    pub fn guesses(&self, written: &[char]) -> Vec<String> {
        if written.len() > LONGEST_GUESSED { Vec::new() } else { self.undoing.guesses(written) }
    }

    /// Prepares to weigh true words against one as it was written. `levels` is empty, or has the reader's confidence in
    /// each letter, from 1 to 9.
    pub fn reader(&self, written: &[char], levels: &[u8]) -> Reader<'_> {
        Reader::new(self, written, levels)
    }
}
