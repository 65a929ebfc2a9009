//! The default ranking: a weighted mean of several views of a pair, over a shortlist.

mod features;
mod parameters;
mod rarity;
mod rewrites;
mod shortlists;
mod trigrams;
mod words;

use std::sync::Arc;

pub use features::Features;
pub(crate) use parameters::BLEND;
pub use rewrites::Rewrites;

use crate::{Corpus, Metric, Score, Scorer, Shortlist};

/// A number for each of a blend's [`Features`].
pub type Weights = [f64; 8];

/// The most that a term other than the query itself can score.
const BEST_INEXACT: f64 = 0.99;

/// Sums of doubles err by far less, so a term that reaches the floor is never given up on.
const ROUNDING: f64 = 1e-9;

/// The metric `blend`. A lone word is mostly misspelt and a phrase mostly reworded, so each has its own weights.
#[derive(Clone)]
pub struct Blend {
    /// The weights for a query of several words. None is negative, and only their ratios matter.
    pub for_phrase: Weights,
    /// The same for a query of one word.
    pub for_word: Weights,
    /// A term scores by the query or by its rewriting, whichever is nearer.
    pub rewrites: Arc<Rewrites>,
    corpus: Option<Arc<dyn Corpus>>,
}

impl Blend {
    /// Whether this folded query takes the weights [`for_word`](Self::for_word). Stray punctuation does not split it.
    pub fn is_one_word(query: &[char]) -> bool {
        !query.iter().any(|&character| character.is_whitespace() || character == '-')
    }

    fn mix(&self, query: &[char]) -> Mix<'_> {
        let weights = if Self::is_one_word(query) { self.for_word } else { self.for_phrase };
        let total = weights.iter().sum::<f64>().max(f64::MIN_POSITIVE);
        let weights = weights.map(|weight| BEST_INEXACT * (weight / total));
        Mix { weights, features: Features::new(query, self.corpus.as_deref()) }
    }
}

impl Metric for Blend {
    fn compare(&self, query: &[char], term: &[char]) -> Score {
        self.prepare(query).score(term, 0.0).unwrap_or_default()
    }

    fn prepare<'a>(&'a self, query: &'a [char]) -> Box<dyn Scorer + 'a> {
        let rewritten = self.rewrites.apply(query).map(|rewritten| self.mix(&rewritten));
        Box::new(BlendScorer { query, as_given: self.mix(query), rewritten })
    }

    fn is_selective(&self) -> bool {
        true
    }

    fn in_corpus(&self, corpus: Arc<dyn Corpus>) -> Option<Arc<dyn Metric>> {
        Some(Arc::new(Self { corpus: Some(corpus), ..self.clone() }))
    }

    fn shortlists(&self, query: &[char]) -> Vec<Shortlist> {
        let terms = self.corpus.as_ref().map_or(0, |corpus| corpus.terms());
        shortlists::shortlists(query, self.rewrites.apply(query), terms)
    }
}

struct BlendScorer<'a> {
    query: &'a [char],
    as_given: Mix<'a>,
    rewritten: Option<Mix<'a>>,
}

impl Scorer for BlendScorer<'_> {
    fn score(&mut self, term: &[char], floor: f64) -> Option<Score> {
        let best = if term == self.query {
            1.0
        } else {
            let mixes = std::iter::once(&mut self.as_given).chain(&mut self.rewritten);
            mixes.filter_map(|mix| mix.score(term, floor)).reduce(f64::max)?
        };
        (best >= floor).then(|| Score::plain(best))
    }
}

struct Mix<'a> {
    /// They sum to [`BEST_INEXACT`].
    weights: Weights,
    features: Features<'a>,
}

impl Mix<'_> {
    fn score(&mut self, term: &[char], floor: f64) -> Option<f64> {
        let (mut earned, mut possible) = (0.0, BEST_INEXACT + ROUNDING);
        self.features.measure(term, |feature, value| {
            earned += self.weights[feature] * value;
            possible -= self.weights[feature] * (1.0 - value);
            (possible >= floor).then_some(())
        })?;
        Some(earned)
    }
}
