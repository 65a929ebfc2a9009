//! Mends running text.
//!
//! `readings` proposes what each stretch of `tokens` may have been meant as, within the `guards`. The `lattice` weighs
//! all readings by the error model and the `model` of neighbours, and those that are likely enough become changes.

mod case;
mod distance;
mod guards;
mod lattice;
mod lesson;
mod lexicon;
mod model;
mod readings;
mod tokens;
mod twins;

use std::ops::Range;

use nearish_index::{Cancel, Error, Result};
use nearish_similarity::Folder;

use self::{
    lattice::{Lattice, Rates, Reading, Verdict},
    lexicon::Lexicon,
    readings::Reader,
    tokens::{LINE_ENDS, Token},
};
pub use self::{
    lesson::TextLesson,
    model::{Pairing, TextModel},
};
use crate::Speller;

/// The least probability of a change. As it is over a half, no two changes overlap.
const SURE_ENOUGH: f64 = 0.6;

// In the estimates of a text's rates, each usual one weighs as much as this many words. A dictionary says little of how
// well it covers a given text.
const ERROR_PRIOR_WORDS: f64 = 50.0;
const NOVELTY_PRIOR_WORDS: f64 = 10.0;
const ESTIMATES: usize = 3;

/// So many of a text's words are names, codes and rarities that even a good dictionary lacks. The guards allow for them.
const GUARDED_NOVELTY: f64 = 0.05;

/// What can be wrong in running text.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fault {
    /// A word had wrong letters.
    Misspelt,
    /// One word was written as two.
    Split,
    /// Several words were written as one.
    Joined,
    /// A word was broken by a hyphen at the end of a line.
    Hyphenated,
}

/// One replacement in a text.
#[derive(Clone, Debug, PartialEq)]
pub struct Change {
    /// Where `from` stood, in Unicode scalar values.
    pub span: Range<usize>,
    /// What stood there.
    pub from: String,
    /// What stands there now.
    pub to: String,
    /// What was wrong.
    pub fault: Fault,
    /// How likely it is that `to` was meant.
    pub probability: f64,
    /// How many edits the words are apart. A space counts as one.
    pub edits: u32,
}

/// A text with its changes made.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Mended {
    /// Outside the changes, it is the original byte for byte.
    pub text: String,
    /// In order.
    pub changes: Vec<Change>,
}

/// Corrects running text by a dictionary, its error model and a model of neighbours.
pub struct Mender<'a> {
    speller: &'a Speller,
    folder: &'a Folder,
    model: &'a TextModel,
    error_rate: Option<f64>,
}

impl<'a> Mender<'a> {
    /// `folder` is the dictionary's. Without `error_rate`, the share of wrong words is estimated from each text.
    pub fn new(
        speller: &'a Speller,
        folder: &'a Folder,
        model: &'a TextModel,
        error_rate: Option<f64>,
    ) -> Result<Self> {
        match error_rate.filter(|&rate| !(rate > 0.0 && rate < 1.0)) {
            Some(rate) => Err(Error::Invalid(format!("a text's error_rate must be over 0 and under 1, not {rate}"))),
            None => Ok(Self { speller, folder, model, error_rate }),
        }
    }

    /// Takes time and memory in proportion to the text.
    pub fn mend(&self, text: &str, cancel: &Cancel) -> Result<Mended> {
        let tokens = tokens::tokens(text);
        let lexicon = Lexicon::new(self.speller, self.folder, self.model, cancel);
        let readings = Reader::read(text, &tokens, self.model, lexicon, cancel)?;
        let (mut mended, mut copied, mut chars) = (Mended::default(), 0, 0);
        for (reading, probability) in readings.iter().zip(self.weigh(&readings, &tokens, cancel)?) {
            let Verdict::Wrong(fault, meant) = &reading.verdict else { continue };
            if probability < SURE_ENOUGH {
                continue;
            }
            let words = tokens[reading.tokens.start].start..tokens[reading.tokens.end - 1].end();
            let edits = distance::edits(&text[words.clone()], meant).unwrap_or(1);
            let (end, line_break) = moved_line_break(text, &tokens, &reading.tokens).unwrap_or((words.end, "".into()));
            let (kept, from, to) =
                (&text[copied..words.start], &text[words.start..end], format!("{meant}{line_break}"));
            let start = chars + kept.chars().count();
            (copied, chars) = (end, start + from.chars().count());
            mended.text.extend([kept, &to]);
            mended.changes.push(Change {
                span: start..chars,
                from: from.into(),
                to,
                fault: *fault,
                probability,
                edits,
            });
        }
        mended.text += &text[copied..];
        Ok(mended)
    }

    /// A text soon shows itself to be clean, or to have many words that the dictionary lacks. Either way, each change
    /// then needs more evidence.
    fn weigh(&self, readings: &[Reading], tokens: &[Token], cancel: &Cancel) -> Result<Vec<f64>> {
        let lattice = Lattice::new(readings, tokens.len(), self.model);
        let words = tokens.iter().filter(|token| token.is_word).count() as f64;
        let usual = Rates { error: self.speller.error_rate(), novelty: self.speller.novelty() };
        let first = Rates { error: self.error_rate.unwrap_or(usual.error), ..usual };
        let mut posteriors = lattice.posteriors(first, usual.novelty);
        for _ in 0..ESTIMATES {
            cancel.check()?;
            let count = |is_kind: fn(&Reading) -> bool| -> f64 {
                readings.iter().zip(&posteriors).filter(|(reading, _)| is_kind(reading)).map(|(_, chance)| chance).sum()
            };
            let share = |count: f64, usual: f64, prior: f64| (count + prior * usual) / (words + prior);
            let error = self.error_rate.unwrap_or(share(count(Reading::is_error), usual.error, ERROR_PRIOR_WORDS));
            // Less one, so that an unknown word does not vouch for itself.
            let novelty = share(count(|reading| reading.is_novel) - 1.0, usual.novelty, NOVELTY_PRIOR_WORDS);
            let novelty = (novelty - GUARDED_NOVELTY).max(usual.novelty);
            posteriors = lattice.posteriors(Rates { error, novelty }, usual.novelty);
        }
        Ok(posteriors)
    }
}

/// A line break within a word moves to the next space, so that the lines stay. Gives where the replaced text then ends,
/// and what follows the word in its place.
fn moved_line_break(text: &str, tokens: &[Token], word: &Range<usize>) -> Option<(usize, String)> {
    let tail = tokens[word.start + 1..word.end].last().filter(|tail| tail.gap.contains(LINE_ENDS))?;
    let next = tokens[word.end..].iter().find(|token| token.is_word || !token.gap.is_empty())?;
    let marks = &text[tail.end()..next.start - next.gap.len()];
    (!next.gap.is_empty() && !next.gap.contains(LINE_ENDS)).then(|| (next.start, [marks, tail.gap].concat()))
}
