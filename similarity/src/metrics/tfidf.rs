//! The cosine of two texts' tokens, each weighed by its count and its rarity. Sums run in order of token, so that a
//! score is the same to the last bit wherever it is worked out.

use std::{
    collections::{BTreeMap, HashMap},
    f64::consts::LN_2,
    hash::{BuildHasherDefault, Hasher},
    sync::Arc,
};

use super::word_overlap::{ROUNDING, counted_words};
use crate::{Clause, Corpus, Definition, Evidence, Grams, Metric, Near, Score, Scorer, Tokens, WordQuery};

pub(crate) const TFIDF: Definition = Definition {
    name: "tfidf",
    summary: "Shared words, with the rare ones counting most. Good for long terms that are spelled right.",
    parameters: &[],
    build: |_| Ok(Arc::new(Tfidf { kind: Tokens::Words, corpus: None })),
};

pub(crate) const NGRAM_TFIDF: Definition = Definition {
    name: "ngram-tfidf",
    summary: "Shared trigrams of words, with the rare ones counting most. Good for synonyms and inflections.",
    parameters: &[],
    build: |_| Ok(Arc::new(Tfidf { kind: Tokens::Trigrams, corpus: None })),
};

/// A token is a hash already.
#[derive(Default)]
struct TokenHasher(u64);

impl Hasher for TokenHasher {
    fn write(&mut self, bytes: &[u8]) {
        self.0 = bytes.iter().fold(self.0, |hash, &byte| hash.rotate_left(8) ^ u64::from(byte));
    }

    fn write_u64(&mut self, token: u64) {
        self.0 = token;
    }

    fn finish(&self) -> u64 {
        self.0.rotate_left(32)
    }
}

type ByToken<T> = HashMap<u64, T, BuildHasherDefault<TokenHasher>>;

/// Weighs tokens, and remembers what the corpus said of them.
pub(crate) struct Weigher<'a> {
    kind: Tokens,
    corpus: Option<(&'a dyn Corpus, u64)>,
    rarities: ByToken<f64>,
}

impl<'a> Weigher<'a> {
    const REMEMBERED: usize = 1 << 16;

    pub fn new(kind: Tokens, corpus: Option<&'a dyn Corpus>) -> Self {
        Self { kind, corpus: corpus.map(|corpus| (corpus, corpus.terms())), rarities: ByToken::default() }
    }

    pub fn weight(&mut self, token: u64, count: usize) -> f64 {
        let frequency = if count == 1 { LN_2 } else { (count as f64).ln_1p() };
        let Some((corpus, terms)) = self.corpus else { return frequency };
        if self.rarities.len() == Self::REMEMBERED {
            self.rarities.clear();
        }
        // A token that no term has is as rare as one that a single term has.
        let rarity = || (terms.max(1) as f64 / corpus.terms_with(self.kind, token).max(1) as f64).ln_1p();
        frequency * *self.rarities.entry(token).or_insert_with(rarity)
    }

    /// The text's distinct words in sorted order, with their weights.
    pub fn words<'t>(&mut self, text: &'t [char]) -> Vec<(&'t [char], f64)> {
        counted_words(text).into_iter().map(|(word, count)| (word, self.weight(Tokens::of_word(word), count))).collect()
    }

    fn tokens(&mut self, text: &[char]) -> BTreeMap<u64, f64> {
        let mut counts: BTreeMap<u64, usize> = BTreeMap::new();
        self.kind.each(text, |token| *counts.entry(token).or_default() += 1);
        counts.into_iter().map(|(token, count)| (token, self.weight(token, count))).collect()
    }
}

/// The square of a vector's length.
pub(crate) fn mass(weights: impl Iterator<Item = f64>) -> f64 {
    weights.fold(0.0, |mass, weight| mass + weight * weight)
}

pub(crate) fn cosine(product: f64, our_mass: f64, their_mass: f64) -> Score {
    Score::plain(if product > 0.0 { (product / (our_mass * their_mass).sqrt()).min(1.0) } else { 0.0 })
}

/// By Cauchy and Schwarz, a cosine is at most the root of the share of the query's mass that finds a partner.
pub(crate) fn cosine_at_most(matched: f64) -> f64 {
    if matched > 0.0 { (matched.sqrt() + ROUNDING).min(1.0) } else { 0.0 }
}

/// The bound on a cosine with these weighted words.
pub(crate) fn weighted_query(words: &[(&[char], f64)], near: Near) -> WordQuery {
    let whole = mass(words.iter().map(|(_, weight)| *weight));
    let clause = |&(word, weight): &(&[char], f64)| Clause {
        word: word.into(),
        near: near.clone(),
        weight: weight * weight / whole,
    };
    WordQuery::Any { clauses: words.iter().map(clause).collect(), ceiling: Box::new(cosine_at_most) }
}

struct Tfidf {
    kind: Tokens,
    corpus: Option<Arc<dyn Corpus>>,
}

impl Tfidf {
    fn weigher(&self) -> Weigher<'_> {
        Weigher::new(self.kind, self.corpus.as_deref())
    }
}

impl Metric for Tfidf {
    fn compare(&self, query: &[char], term: &[char]) -> Score {
        let mut weigher = self.weigher();
        let (ours, theirs) = (weigher.tokens(query), weigher.tokens(term));
        let product = theirs.iter().filter_map(|(token, weight)| Some(ours.get(token)? * weight)).sum();
        cosine(product, mass(ours.into_values()), mass(theirs.into_values()))
    }

    fn prepare<'a>(&'a self, query: &'a [char]) -> Box<dyn Scorer + 'a> {
        let mut weigher = self.weigher();
        let weights = weigher.tokens(query);
        let ours = weights.iter().map(|(&token, &weight)| (token, (weight, 0))).collect();
        Box::new(Vector { weigher, ours, mass: mass(weights.into_values()), terms: 0, tokens: Vec::new() })
    }

    fn grams(&self) -> &'static [Grams] {
        if self.kind == Tokens::Trigrams { &[Grams::TrigramSet] } else { &[] }
    }

    fn ceiling(&self, evidence: &Evidence) -> f64 {
        // One trigram can carry nearly all the weight of both texts, so a count rules out only those that share none.
        f64::from(evidence.shared > 0)
    }

    fn word_query(&self, query: &[char]) -> Option<WordQuery> {
        (self.kind == Tokens::Words).then(|| weighted_query(&self.weigher().words(query), Near::Same))
    }

    fn in_corpus(&self, corpus: Arc<dyn Corpus>) -> Option<Arc<dyn Metric>> {
        Some(Arc::new(Self { kind: self.kind, corpus: Some(corpus) }))
    }
}

struct Vector<'a> {
    weigher: Weigher<'a>,
    /// Each token's weight, and the last of the `terms` so far that had it.
    ours: ByToken<(f64, u64)>,
    mass: f64,
    terms: u64,
    tokens: Vec<u64>,
}

impl Scorer for Vector<'_> {
    fn score(&mut self, term: &[char], floor: f64) -> Option<Score> {
        self.terms += 1;
        self.tokens.clear();
        let mut matched = 0.0;
        self.weigher.kind.each(term, |token| {
            self.tokens.push(token);
            if let Some((weight, seen_in)) = self.ours.get_mut(&token).filter(|(_, seen_in)| *seen_in != self.terms) {
                *seen_in = self.terms;
                matched += *weight * *weight;
            }
        });
        // Most terms are settled here, before the corpus is asked about their other tokens.
        if matched == 0.0 || cosine_at_most(matched / self.mass) < floor {
            return (floor <= 0.0).then(Score::default);
        }
        self.tokens.sort_unstable();
        let (mut product, mut their_mass) = (0.0, 0.0);
        for run in self.tokens.chunk_by(|a, b| a == b) {
            let weight = self.weigher.weight(run[0], run.len());
            product += self.ours.get(&run[0]).map_or(0.0, |(ours, _)| ours * weight);
            their_mass += weight * weight;
        }
        Some(cosine(product, self.mass, their_mass)).filter(|found| found.score >= floor)
    }
}
