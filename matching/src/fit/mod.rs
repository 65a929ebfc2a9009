//! Learns a collection's blend from examples: its weights, and rewrites for the words that the collection says otherwise.

mod lesson;
mod rewrites;
mod weights;

use std::{collections::BTreeSet, sync::Arc};

use lesson::Lesson;
use nearish_index::{Cancel, Error, Result};
use nearish_similarity::{Blend, Metric};
use rewrites::Trials;

use crate::{Cases, Evaluation, evaluate::Tally};

const FOLDS: usize = 5;

/// Each case's candidates stay in memory.
const MOST_CASES: usize = 100_000;

/// A blend learnt from all the examples, and what to expect of it.
pub struct Fit {
    /// The blend. Its `Display` is its spec.
    pub blend: Blend,
    /// The default blend on the examples.
    pub default: Evaluation,
    /// Each fifth of the inputs, by a blend learnt from the other four. An input's repeats all fall in one fifth, so
    /// this tells of inputs never seen.
    pub held_out: Evaluation,
}

impl Fit {
    /// The share of examples by which top-1 accuracy rose on held-out inputs. It may be negative.
    pub fn gain(&self) -> f64 {
        let top_1 = |evaluation: &Evaluation| evaluation.ranking.as_ref().map_or(0.0, |ranking| ranking.top_1);
        top_1(&self.held_out) - top_1(&self.default)
    }
}

/// Fits a blend to these cases. The same collection and cases always give the same blend.
pub fn fit(cases: &Cases, cancel: &Cancel) -> Result<Fit> {
    if cases.cases.len() > MOST_CASES {
        let count = cases.cases.len();
        return Err(Error::Invalid(format!("there are {count} distinct examples, and a fit takes up to {MOST_CASES}")));
    }
    let lessons = cases.cases.iter().map(|case| Lesson::new(&cases.collection, case, cancel));
    let lessons = lessons.collect::<Result<Vec<_>>>()?;
    let folds = deal(&lessons)?;
    let trials = Trials::run(&cases.collection, &lessons, cancel)?;
    let learn = |held_out: Option<usize>| -> Result<Blend> {
        let is_taught = |place: usize| Some(folds[place]) != held_out;
        let taught = |one_word: bool| {
            let taught = lessons.iter().enumerate().filter(|&(place, _)| is_taught(place)).map(|(_, lesson)| lesson);
            Vec::from_iter(taught.filter(|lesson| Blend::is_one_word(&lesson.query) == one_word))
        };
        let mut blend = Blend::default();
        blend.for_phrase = weights::learn(&taught(false), blend.for_phrase, cancel)?;
        blend.for_word = weights::learn(&taught(true), blend.for_word, cancel)?;
        blend.rewrites = Arc::new(trials.choose(&lessons, is_taught));
        Ok(blend)
    };

    let mut tally = Tally::default();
    for fold in 0..FOLDS {
        let blend: Arc<dyn Metric> = Arc::new(learn(Some(fold))?);
        let held_out = cases.cases.iter().zip(&folds).filter(|&(_, &its_fold)| its_fold == fold);
        cases.tally(&mut tally, held_out.map(|(case, _)| case), &blend, cancel)?;
    }
    let default: Arc<dyn Metric> = Arc::new(Blend::default());
    Ok(Fit { blend: learn(None)?, default: cases.evaluate(&default, cancel)?, held_out: tally.finish() })
}

/// Each lesson's fold. Inputs that fold alike share one.
fn deal(lessons: &[Lesson<'_>]) -> Result<Vec<usize>> {
    let inputs = Vec::from_iter(BTreeSet::from_iter(lessons.iter().map(|lesson| &lesson.query)));
    if inputs.len() < FOLDS {
        let count = inputs.len();
        return Err(Error::Invalid(format!("a fit needs at least {FOLDS} distinct inputs, and there are {count}")));
    }
    Ok(lessons.iter().map(|lesson| inputs.partition_point(|&input| *input < lesson.query) % FOLDS).collect())
}
