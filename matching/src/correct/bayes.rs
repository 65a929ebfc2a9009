//! Bayes' rule over every way in which a word may have come about.
//!
//! The channel takes each slip on its own, and the weights take a dictionary at its word. Neither is quite right: a poor
//! speller slips again and again, keeps the sound, and stumbles on rare words. So the logarithm of each way's chance is
//! a weighted sum of the likelihood, the prior and a few more facts, with weights that training calibrates.

use nearish_index::Result;
use nearish_similarity::{Metric, channel::Reader, skeleton};

use super::{
    lexicon::Lexicon,
    shortlist::{Candidate, Shortlist},
    word::{Word, is_capitalised},
};

/// Each fact's name as it is stored, and its weight before training.
pub(super) const FACTS: [(&str, f64); 15] = [
    ("known", -2.0),
    ("likelihood", 1.0),
    ("prior", 0.8),
    ("matrix", 0.0),
    ("edits", 0.0),
    ("several-edits", 0.0),
    ("length", 0.0),
    ("first-letter", -0.7),
    ("sound", -0.3),
    ("same-sound", 0.5),
    ("letters", 0.0),
    ("capital", -0.5),
    ("unknown", -5.0),
    ("unknown-letters", 0.9),
    ("unknown-length", -0.2),
];
pub(super) type Facts = [f64; FACTS.len()];

/// So many candidates, the best by likelihood and prior, are weighed in full.
const FINALISTS: usize = 24;

/// What the written word was meant to be.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Meant {
    /// Itself: the candidate at this place, if the dictionary has it.
    AsWritten(Option<usize>),
    Candidate(usize),
    /// Another word, which the dictionary lacks.
    Unknown,
}

/// One way in which the word may have come about.
pub(super) struct Way {
    pub meant: Meant,
    pub facts: Facts,
    /// What is added to the weighted facts.
    pub base: f64,
}

/// How common each kind of input is.
#[derive(Clone, Copy)]
pub(super) struct Shares {
    pub wrong: f64,
    pub known: f64,
    pub novel: f64,
}

/// A quick stand-in for the logarithm of a candidate's chance.
pub(super) fn promise(lexicon: &Lexicon, candidate: &Candidate) -> f64 {
    0.6 * lexicon.log_share(candidate.mass) - candidate.cost
}

pub(super) struct Scene<'a> {
    pub lexicon: &'a Lexicon,
    pub edits: &'a dyn Metric,
    pub word: &'a Word<'a>,
    pub shortlist: &'a Shortlist,
    pub shares: Shares,
}

impl Scene<'_> {
    /// `matrix` reads the word by single letters.
    pub fn ways(&self, matrix: &mut Reader<'_>) -> Result<Vec<Way>> {
        let Self { lexicon, edits, word, shortlist, shares } = *self;
        let (written, candidates) = (&word.folded[..], &shortlist.candidates);
        let itself = candidates.iter().position(|candidate| candidate.folded == written);
        let others = candidates.iter().enumerate().filter(|&(place, _)| Some(place) != itself);
        let mut ranked = Vec::from_iter(others.map(|(place, candidate)| (promise(lexicon, candidate), place)));
        ranked.sort_by(|a, b| b.0.total_cmp(&a.0));
        ranked.truncate(FINALISTS);

        let wordlike = f64::from(lexicon.letters.log_chance(written));
        let as_written = match itself {
            Some(place) => shares.known.ln() + lexicon.log_share(candidates[place].mass),
            None => shares.novel.ln() + wordlike,
        };
        let mut unknown = Facts::default();
        unknown[FACTS.len() - 3..].copy_from_slice(&[1.0, wordlike, written.len() as f64]);
        let mut ways = vec![
            Way { meant: Meant::AsWritten(itself), facts: Facts::default(), base: as_written },
            Way { meant: Meant::Unknown, facts: unknown, base: shares.wrong.ln() - f64::from(matrix.mean_doubt()) },
        ];

        let (mut sound, mut other_sound) = (Vec::new(), Vec::new());
        skeleton(written, &mut sound);
        let (mut by_letters, mut by_sound) = (edits.prepare(written), edits.prepare(&sound));
        for (_, place) in ranked {
            let candidate @ Candidate { folded, mass, cost, .. } = &candidates[place];
            skeleton(folded, &mut other_sound);
            let distance = by_letters.score(folded, 0.0).unwrap_or_default().raw;
            let mut is_only_capitalised = !is_capitalised(word.written);
            for hit in shortlist.hits(candidate) {
                is_only_capitalised &= is_capitalised(&hit?.text);
            }
            let facts = [
                1.0,
                -cost,
                lexicon.log_share(*mass),
                -f64::from(matrix.cost(folded)),
                distance,
                distance.max(1.0).ln(),
                folded.len() as f64 - written.len() as f64,
                f64::from(folded.first() != written.first()),
                by_sound.score(&other_sound, 0.0).unwrap_or_default().raw,
                f64::from(sound == other_sound),
                unshared(written, folded) as f64,
                f64::from(is_only_capitalised),
                0.0,
                0.0,
                0.0,
            ];
            ways.push(Way { meant: Meant::Candidate(place), facts, base: shares.wrong.ln() });
        }
        Ok(ways)
    }
}

/// About how many letters one word has and the other lacks, wherever they stand.
fn unshared(a: &[char], b: &[char]) -> u32 {
    let mut surplus = [0i32; 64];
    a.iter().for_each(|&letter| surplus[letter as usize % 64] += 1);
    b.iter().for_each(|&letter| surplus[letter as usize % 64] -= 1);
    surplus.iter().map(|count| count.unsigned_abs()).sum()
}

/// The chance of each way. They make 1.
pub(super) fn posteriors(ways: &[Way], weights: &Facts) -> Vec<f64> {
    let score = |way: &Way| way.base + way.facts.iter().zip(weights).map(|(fact, weight)| fact * weight).sum::<f64>();
    let mut chances = Vec::from_iter(ways.iter().map(score));
    let highest = chances.iter().copied().fold(f64::MIN, f64::max);
    chances.iter_mut().for_each(|chance| *chance = (*chance - highest).exp());
    let total: f64 = chances.iter().sum();
    chances.iter_mut().for_each(|chance| *chance /= total);
    chances
}
