//! What the corrector must know of a dictionary as a whole.

use nearish_index::{Cancel, Collection, Record, Result};
use nearish_similarity::channel::Letters;

/// About so many words teach what a word looks like.
const SAMPLE_WORDS: u64 = 20_000;
const LONGEST_SAMPLE: usize = 64;

/// Added to each weight, so that a word with none has a chance.
const SMOOTHING: f64 = 0.5;

/// Bounds on the share of right words that the dictionary lacks.
const NOVELTY: (f64, f64) = (0.01, 0.1);

pub(super) struct Lexicon {
    total: f64,
    pub letters: Letters,
    /// The share of right words that the dictionary lacks.
    pub novelty: f64,
}

pub(super) fn mass(weight: u64) -> f64 {
    weight as f64 + SMOOTHING
}

/// Every record, for as long as the work is wanted.
pub(super) fn records<'a>(
    collection: &Collection,
    cancel: &'a Cancel,
) -> impl Iterator<Item = Result<Record>> + use<'a> {
    collection
        .records()
        .enumerate()
        .map(|(number, record)| if number % 4096 == 0 { cancel.check().and(record) } else { record })
}

impl Lexicon {
    pub fn read(collection: &Collection, cancel: &Cancel) -> Result<Self> {
        let (folder, stride) = (collection.folder(), collection.info()?.records / SAMPLE_WORDS + 1);
        let (mut total, mut seen_once, mut letters) = (0.0, 0.0, Letters::default());
        for (number, record) in (0..).zip(records(collection, cancel)) {
            let record = record?;
            total += mass(record.weight);
            seen_once += f64::from(record.weight <= 1);
            if number % stride == 0 && record.label().chars().count() <= LONGEST_SAMPLE {
                letters.add(&folder.fold(record.label()));
            }
        }
        // As Good and Turing found, words that were never seen are about as common as those that were seen once.
        let total = total.max(1.0);
        Ok(Self { total, letters, novelty: (seen_once / total).clamp(NOVELTY.0, NOVELTY.1) })
    }

    pub fn log_share(&self, mass: f64) -> f64 {
        (mass / self.total).ln().min(0.0)
    }

    pub fn total(&self) -> f64 {
        self.total
    }
}
