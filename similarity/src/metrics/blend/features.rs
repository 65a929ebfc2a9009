//! The views of a pair that a blend mixes. Each is from 0 to 1.

use super::{Weights, rarity::Rarity, trigrams::TrigramCosine, words::WordPairing};
use crate::{
    Corpus, Score, Scorer,
    kernel::{Pattern, Prepared},
    metrics::{edits::Edits, subsequence::Subsequence},
    sound,
};

/// A common start earns no more beyond this length.
const START_LETTERS: usize = 3;

/// Measures terms against one query.
pub struct Features<'a> {
    words: WordPairing<'a>,
    start: Vec<char>,
    letters: Prepared<Subsequence>,
    edits: Prepared<Edits>,
    trigrams: TrigramCosine<'a>,
    sound: Prepared<Edits>,
    skeleton: Vec<char>,
}

impl<'a> Features<'a> {
    /// With no corpus, all words and trigrams weigh the same.
    pub fn new(query: &[char], corpus: Option<&'a dyn Corpus>) -> Self {
        let rarity = Rarity::new(corpus);
        let mut skeleton = Vec::new();
        sound::skeleton(query, &mut skeleton);
        Self {
            words: WordPairing::new(query, rarity),
            start: query.iter().copied().take(START_LETTERS).collect(),
            letters: Prepared::new(Subsequence::Indel, Pattern::new(query)),
            edits: Prepared::new(Edits::Osa, Pattern::new(query)),
            trigrams: TrigramCosine::new(query, rarity),
            sound: Prepared::new(Edits::Osa, Pattern::new(&skeleton)),
            skeleton,
        }
    }

    /// The term's features, in the order of a blend's weights.
    pub fn of(&mut self, term: &[char]) -> Weights {
        let mut values = Weights::default();
        self.measure(term, |feature, value| {
            values[feature] = value;
            Some(())
        });
        values
    }

    /// Hands over each feature, the cheap and telling ones first, until `take` has seen enough.
    #[inline]
    pub(super) fn measure(&mut self, term: &[char], mut take: impl FnMut(usize, f64) -> Option<()>) -> Option<()> {
        let score = |found: Option<Score>| found.map_or(0.0, |found| found.score);
        let paired = self.words.pair(term);
        take(0, paired.of_query)?;
        take(1, paired.of_term)?;
        take(2, if paired.same_numbers { paired.of_query * paired.of_term } else { 0.0 })?;
        take(3, self.start(term))?;
        take(4, score(self.letters.score(term, 0.0)))?;
        take(5, score(self.edits.score(term, 0.0)))?;
        take(6, self.trigrams.cosine(term))?;
        sound::skeleton(term, &mut self.skeleton);
        take(7, if self.skeleton.is_empty() { 0.0 } else { score(self.sound.score(&self.skeleton, 0.0)) })
    }

    /// The first letter counts double, as it is the one least often wrong.
    fn start(&self, term: &[char]) -> f64 {
        let common = self.start.iter().zip(term).take_while(|(a, b)| a == b).count();
        if common == 0 { 0.0 } else { (common + 1) as f64 / (START_LETTERS + 1) as f64 }
    }
}
