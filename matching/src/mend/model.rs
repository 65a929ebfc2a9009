//! What texts teach: which words follow which, and how often their twins go wrong.

use std::{collections::HashMap, fmt::Write};

use nearish_index::{Error, Result};

const HEADER: &str = "text-model 1";

/// What is taken from the count of each pair, and given to those that were never seen.
const DISCOUNT: f64 = 0.9;

/// Beside a text, the dictionary weighs as much as this many words, and one more for each distinct word of the text.
const DICTIONARY_WORDS: f64 = 200.0;

// The share of errors that are splits, and the share that are joins, weighs as much as so many errors of twins.
const USUAL_SPACING_SHARE: f64 = 0.05;
const USUAL_ERRORS: f64 = 20.0;

/// A text that breaks one word in so many at a line's end does so on purpose.
const WORDS_PER_BREAK: u64 = 5000;

/// How the words of clean texts fared in their noisy twins.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Pairing {
    /// How many have a partner.
    pub paired: u64,
    /// How many of those differ from it, in any way.
    pub wrong: u64,
    /// How many were split in two.
    pub split: u64,
    /// How many were joined to the next.
    pub joined: u64,
    /// How many have no partner.
    pub unpaired: u64,
}

/// A model of neighbouring words. The default knows of none.
#[derive(Debug, Default)]
pub struct TextModel {
    ids: HashMap<String, u32>,
    /// By id.
    counts: Vec<Counts>,
    pairs: HashMap<(u32, u32), u32>,
    /// How many words and marks were counted.
    total: u64,
    pub(super) words: u64,
    /// How many words were broken at a line's end.
    pub(super) broken: u64,
    pub(super) pairing: Pairing,
}

#[derive(Clone, Copy, Debug, Default)]
struct Counts {
    seen: u32,
    distinct_followers: u32,
}

/// A word or a mark, with its probability where its neighbours say nothing.
#[derive(Clone, Copy, Debug)]
pub(super) struct Gram {
    id: Option<u32>,
    pub alone: f64,
}

impl TextModel {
    /// How many words it was taught.
    pub fn words(&self) -> u64 {
        self.words
    }

    /// How many distinct pairs of neighbours those made.
    pub fn neighbours(&self) -> u64 {
        self.pairs.len() as u64
    }

    /// What twin texts showed.
    pub fn pairing(&self) -> Pairing {
        self.pairing
    }

    pub(super) fn count(&mut self, key: String, times: u32) -> u32 {
        let next = self.counts.len() as u32;
        let id = *self.ids.entry(key).or_insert(next);
        self.counts.resize(self.ids.len(), Counts::default());
        let seen = &mut self.counts[id as usize].seen;
        *seen = seen.saturating_add(times);
        self.total += u64::from(times);
        id
    }

    pub(super) fn count_pair(&mut self, first: u32, second: u32, times: u32) {
        let count = self.pairs.entry((first, second)).or_default();
        self.counts[first as usize].distinct_followers += u32::from(*count == 0);
        *count = count.saturating_add(times);
    }

    pub(super) fn has(&self, key: &str) -> bool {
        self.ids.contains_key(key)
    }

    /// `elsewhere` is its probability by the dictionary, which counts for less the more text there was.
    pub(super) fn gram(&self, key: &str, elsewhere: f64) -> Gram {
        let id = self.ids.get(key).copied();
        let (seen, kinds) =
            (id.map_or(0, |id| self.counts[id as usize].seen), self.ids.len() as f64 + DICTIONARY_WORDS);
        Gram { id, alone: (f64::from(seen) + kinds * elsewhere) / (self.total as f64 + kinds) }
    }

    pub(super) fn has_pair(&self, first: Gram, second: Gram) -> bool {
        first.id.zip(second.id).is_some_and(|pair| self.pairs.contains_key(&pair))
    }

    /// The logarithm of the probability of `gram` after `previous`, by absolute discounting.
    pub(super) fn log_after(&self, previous: Gram, gram: Gram) -> f64 {
        let counts = previous.id.map(|id| self.counts[id as usize]).filter(|counts| counts.distinct_followers > 0);
        let Some(Counts { seen, distinct_followers }) = counts else { return gram.alone.ln() };
        let together = previous.id.zip(gram.id).and_then(|pair| self.pairs.get(&pair));
        let kept = together.map_or(0.0, |&count| f64::from(count) - DISCOUNT);
        ((kept + DISCOUNT * f64::from(distinct_followers) * gram.alone) / f64::from(seen)).ln()
    }

    /// The logarithm of the share of all errors that a count of splits or joins makes.
    pub(super) fn log_share_of_errors(&self, count: u64) -> f64 {
        ((count as f64 + USUAL_ERRORS * USUAL_SPACING_SHARE) / (self.pairing.wrong as f64 + USUAL_ERRORS)).ln()
    }

    /// Whether its clean texts break words at the ends of lines, so that this is no error in their kind.
    pub(super) fn keeps_breaks(&self) -> bool {
        self.broken > 1 && self.broken >= self.words / WORDS_PER_BREAK
    }

    /// A form to store: the totals, then a line for each word with its count, and its followers' numbers and counts.
    pub fn to_text(&self) -> String {
        let Pairing { paired, wrong, split, joined, unpaired } = self.pairing;
        let mut lines = vec![String::new(); self.counts.len()];
        for (key, &id) in &self.ids {
            lines[id as usize] = format!("{key} {}", self.counts[id as usize].seen);
        }
        let mut pairs = Vec::from_iter(&self.pairs);
        pairs.sort_unstable();
        for (&(first, second), count) in pairs {
            write!(lines[first as usize], " {second} {count}").expect("a string takes any text");
        }
        let totals = format!("{} {} {paired} {wrong} {split} {joined} {unpaired}", self.words, self.broken);
        format!("{HEADER}\n{totals}\n{}", lines.join("\n"))
    }

    /// Reads what [`to_text`](Self::to_text) gave.
    pub fn from_text(text: &str) -> Result<Self> {
        Self::parse(text).ok_or_else(|| Error::Invalid("the model of text is not in a form that is known".into()))
    }

    fn parse(text: &str) -> Option<Self> {
        let mut lines = text.strip_prefix(HEADER)?.strip_prefix('\n')?.lines();
        let totals = lines.next()?.split(' ').map(|number| number.parse().ok()).collect::<Option<Vec<u64>>>()?;
        let [words, broken, paired, wrong, split, joined, unpaired] = totals[..] else { return None };
        let pairing = Pairing { paired, wrong, split, joined, unpaired };
        let mut model = Self { words, broken, pairing, ..Self::default() };
        for line in lines {
            let mut fields = line.split(' ');
            let key = fields.next()?.to_owned();
            let mut numbers = fields.map(|number| number.parse::<u32>().ok());
            // A count of 0 would be divided by.
            let counted = |number: Option<u32>| number.filter(|&count| count > 0);
            let id = model.count(key, counted(numbers.next()?)?);
            while let Some(follower) = numbers.next() {
                model.count_pair(id, follower?, counted(numbers.next()?)?);
            }
        }
        Some(model)
    }
}

#[cfg(test)]
mod tests {
    use nearish_index::Cancel;

    use super::*;
    use crate::TextLesson;

    #[test]
    fn a_model_reads_back_and_its_probabilities_add_up() {
        let mut lesson = TextLesson::default();
        lesson.add("the cat and the dog and the cat sat", None, &Cancel::default()).unwrap();
        let text = lesson.finish().0.to_text();
        let model = TextModel::from_text(&text).unwrap();
        assert_eq!((model.to_text(), model.words(), model.neighbours()), (text, 9, 6));

        let grams = ["the", "cat", "and", "dog", "sat", "unseen"].map(|word| model.gram(word, 1.0 / 6.0));
        let after_the = grams.map(|gram| model.log_after(grams[0], gram).exp());
        assert!((after_the.iter().sum::<f64>() - 1.0).abs() < 1e-9);
        assert!(after_the[1] > after_the[3] && after_the[3] > after_the[4]);
        assert!(TextModel::from_text("text-model 2\n").is_err());
    }

    #[test]
    fn a_count_of_nothing_is_refused() {
        let reads = |words| TextModel::from_text(&format!("{HEADER}\n2 0 0 0 0 0 0\n{words}\ncat 1")).is_ok();
        assert_eq!(["the 1 1 1", "the 0 1 1", "the 1 1 0"].map(reads), [true, false, false]);
    }
}
