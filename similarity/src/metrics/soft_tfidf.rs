//! TF-IDF in which a word may also pair with one that is spelled nearly the same.

use std::sync::Arc;

use super::{
    jaro::Jaro,
    tfidf::{Weigher, cosine, cosine_at_most, mass, weighted_query},
    word_overlap::counted_words,
};
use crate::{Corpus, Definition, Metric, Near, Parameter, Score, Scorer, Tokens, WordQuery};

pub(crate) const SOFT_TFIDF: Definition = Definition {
    name: "soft-tfidf",
    summary: "As tfidf, and words may differ slightly. Good for the names of companies and places.",
    parameters: &[Parameter { name: "threshold", default: "0.9", help: "the least jaro-winkler of a pair of words" }],
    build: |arguments| Ok(Arc::new(SoftTfidf { threshold: arguments.number("threshold", 0.5..=1.0)?, corpus: None })),
};

struct SoftTfidf {
    threshold: f64,
    corpus: Option<Arc<dyn Corpus>>,
}

impl SoftTfidf {
    fn weigher(&self) -> Weigher<'_> {
        Weigher::new(Tokens::Words, self.corpus.as_deref())
    }
}

impl Metric for SoftTfidf {
    fn compare(&self, query: &[char], term: &[char]) -> Score {
        self.prepare(query).score(term, 0.0).unwrap_or_default()
    }

    fn prepare<'a>(&'a self, query: &'a [char]) -> Box<dyn Scorer + 'a> {
        let mut weigher = self.weigher();
        let ours = weigher.words(query);
        let mut choosers: Vec<_> = ours.iter().map(|(word, _)| Jaro::WINKLER.prepare(word)).enumerate().collect();
        choosers.sort_by(|(a, _), (b, _)| ours[*b].1.total_cmp(&ours[*a].1));
        let mass = mass(ours.iter().map(|(_, weight)| *weight));
        Box::new(SoftVector { threshold: self.threshold, weigher, ours, mass, choosers })
    }

    fn word_query(&self, query: &[char]) -> Option<WordQuery> {
        // Words pair one to one, so the bound of a cosine holds, with each weight scaled by a likeness of at most 1.
        let near = Near::Similar { metric: Arc::new(Jaro::WINKLER), least: self.threshold, base: 0.0 };
        Some(weighted_query(&self.weigher().words(query), near))
    }

    fn in_corpus(&self, corpus: Arc<dyn Corpus>) -> Option<Arc<dyn Metric>> {
        Some(Arc::new(Self { threshold: self.threshold, corpus: Some(corpus) }))
    }
}

struct SoftVector<'a> {
    threshold: f64,
    weigher: Weigher<'a>,
    ours: Vec<(&'a [char], f64)>,
    mass: f64,
    /// The place in `ours` and the scorer of each word, heaviest first.
    choosers: Vec<(usize, Box<dyn Scorer + 'a>)>,
}

impl SoftVector<'_> {
    /// For each of the term's words, the weight of its partner times their likeness; 0 if it has none. Equal words pair
    /// first. Then each word of the query takes the likest that is left.
    fn pair(&mut self, theirs: &[(&[char], usize)]) -> Vec<f64> {
        let equal = |(word, _): &(&[char], usize)| self.ours.binary_search_by_key(word, |(ours, _)| ours);
        let mut partners: Vec<f64> = theirs.iter().map(|word| equal(word).map_or(0.0, |at| self.ours[at].1)).collect();
        for (place, scorer) in &mut self.choosers {
            crate::interrupt::before_row(theirs.len());
            let (word, weight) = self.ours[*place];
            if theirs.binary_search_by_key(&word, |(theirs, _)| theirs).is_ok() {
                continue;
            }
            let free = theirs.iter().enumerate().filter(|(at, _)| partners[*at] == 0.0);
            let near = free.filter_map(|(at, (other, _))| Some((at, scorer.score(other, self.threshold)?.score)));
            if let Some((at, likeness)) = near.min_by(|a, b| b.1.total_cmp(&a.1)) {
                partners[at] = weight * likeness;
            }
        }
        partners
    }
}

impl Scorer for SoftVector<'_> {
    fn score(&mut self, term: &[char], floor: f64) -> Option<Score> {
        let theirs = counted_words(term);
        let partners = self.pair(&theirs);
        let matched = mass(partners.iter().copied());
        if matched == 0.0 || cosine_at_most(matched / self.mass) < floor {
            return (floor <= 0.0).then(Score::default);
        }
        let (mut product, mut their_mass) = (0.0, 0.0);
        for ((word, count), partner) in theirs.into_iter().zip(partners) {
            let weight = self.weigher.weight(Tokens::of_word(word), count);
            product += partner * weight;
            their_mass += weight * weight;
        }
        Some(cosine(product, self.mass, their_mass)).filter(|found| found.score >= floor)
    }
}
