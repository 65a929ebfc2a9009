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
    lattice::{Lattice, Reading, Verdict},
    lexicon::Lexicon,
    readings::Reader,
    tokens::Token,
};
pub use self::{
    lesson::TextLesson,
    model::{Pairing, TextModel},
};
use crate::Speller;

/// The least probability of a change. As it is over a half, no two changes overlap.
const SURE_ENOUGH: f64 = 0.6;

/// In the estimate of a text's error rate, the model's weighs as much as this many words.
const PRIOR_WORDS: f64 = 50.0;
const ESTIMATES: usize = 3;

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

    /// A clean text soon shows itself to be so, and then needs more evidence for each change.
    fn weigh(&self, readings: &[Reading], tokens: &[Token], cancel: &Cancel) -> Result<Vec<f64>> {
        let lattice = Lattice::new(readings, tokens.len(), self.model);
        let words = tokens.iter().filter(|token| token.is_word).count() as f64;
        let usual = self.speller.error_rate();
        let mut posteriors = lattice.posteriors(self.error_rate.unwrap_or(usual));
        for _ in (0..ESTIMATES).filter(|_| self.error_rate.is_none()) {
            cancel.check()?;
            let errors = readings.iter().zip(&posteriors).filter(|(reading, _)| reading.is_error());
            let errors: f64 = errors.map(|(_, posterior)| posterior).sum();
            posteriors = lattice.posteriors((errors + PRIOR_WORDS * usual) / (words + PRIOR_WORDS));
        }
        Ok(posteriors)
    }
}

/// A line break within a word moves to the next space, so that the lines stay. Gives where the replaced text then ends,
/// and what follows the word in its place.
fn moved_line_break(text: &str, tokens: &[Token], word: &Range<usize>) -> Option<(usize, String)> {
    let tail = tokens[word.start + 1..word.end].last().filter(|tail| tail.gap.contains(['\n', '\r']))?;
    let next = tokens[word.end..].iter().find(|token| token.is_word || !token.gap.is_empty())?;
    let marks = &text[tail.end()..next.start - next.gap.len()];
    (!next.gap.is_empty() && !next.gap.contains(['\n', '\r'])).then(|| (next.start, [marks, tail.gap].concat()))
}
