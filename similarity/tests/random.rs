//! Seeded random text, and every metric to try on it.

use std::{collections::HashMap, sync::Arc};

use fastrand::Rng;
use nearish_similarity::{Corpus, Metric, Tokens, definitions, metric};

const ALPHABETS: [&str; 7] =
    ["ab", "abcde ", "etaoinshrdlucmfw  ", "aéñкот山川😀 ", "a1-!\0", "rnmcldi1. ", "xʃʧɚːaG \t\u{a0}"];
const LENGTHS: [usize; 20] = [0, 1, 1, 2, 2, 3, 3, 4, 5, 5, 8, 8, 13, 21, 31, 33, 63, 65, 129, 200];

/// Settings beyond each metric's defaults.
const VARIANTS: &[&str] = &[
    "jaccard:n=1",
    "jaccard:n=2",
    "jaccard:n=5",
    "cosine:n=1",
    "overlap:n=1",
    "overlap:n=4",
    "dice:n=1",
    "dice:n=4",
    "qgram:n=1",
    "qgram:n=5",
    "lacp:alpha=1",
    "lacp:alpha=auto",
    "ngram-sim:n=1",
    "ngram-sim:n=2,variant=binary",
    "ngram-sim:n=3,variant=comprehensive",
    "ngram-sim:n=4",
    "ngram-dist:n=2,variant=comprehensive",
    "ngram-dist:n=3,variant=binary",
    "ngram-dist:n=4,variant=comprehensive",
    "needleman-wunsch:match=0",
    "needleman-wunsch:match=2.5,replace=-3,insert=0,delete=-0.7",
    "smith-waterman:match=3,replace=-1,insert=-2,delete=-0.5",
    "smith-waterman:match=0.5,replace=-2,insert=-3",
    "weighted-edit:table=ocr",
    "weighted-edit:rules=ab/ba:0.1;aab/b:0.4;c/:0.6;de/:0.9;a/b:2;ко/山:0.7",
    "weighted-edit:table=keyboard,rules=a/aa:0",
    "soft-tfidf:threshold=0.6",
    "monge-elkan:inner=osa",
    "monge-elkan:inner=jaccard:n=2",
];

/// Counts the tokens of some texts.
pub struct Counted(u64, HashMap<(bool, u64), u64>);

impl Counted {
    pub fn new(texts: impl IntoIterator<Item = Vec<char>>) -> Arc<Self> {
        let mut counted = Self(0, HashMap::new());
        for text in texts {
            counted.0 += 1;
            for kind in [Tokens::Words, Tokens::Trigrams] {
                for token in kind.distinct(&text) {
                    *counted.1.entry((kind == Tokens::Words, token)).or_default() += 1;
                }
            }
        }
        Arc::new(counted)
    }
}

impl Corpus for Counted {
    fn terms(&self) -> u64 {
        self.0
    }

    fn terms_with(&self, kind: Tokens, token: u64) -> u64 {
        self.1.get(&(kind == Tokens::Words, token)).copied().unwrap_or(0)
    }
}

/// The whole registry and its variants. A metric that uses a corpus comes with none, an empty one and a full one.
pub fn metrics() -> Vec<(String, Arc<dyn Metric>)> {
    let corpora = [Counted::new([]), Counted::new(pairs(0, 300).map(|(text, _)| text))];
    let mut metrics = Vec::new();
    for spec in definitions().iter().map(|definition| definition.name).chain(VARIANTS.iter().copied()) {
        let plain = metric(spec).unwrap();
        for corpus in &corpora {
            metrics.extend(plain.in_corpus(corpus.clone()).map(|metric| (format!("{spec} in {}", corpus.0), metric)));
        }
        metrics.push((spec.into(), plain));
    }
    metrics
}

/// Texts of one alphabet: a first, and others that are mostly a few edits from it.
pub fn families<const N: usize>(seed: u64, count: usize) -> impl Iterator<Item = [Vec<char>; N]> {
    let mut rng = Rng::with_seed(seed);
    (0..count).map(move |_| {
        let letters: Vec<char> = rng.choice(ALPHABETS).unwrap().chars().collect();
        let text = |rng: &mut Rng| -> Vec<char> {
            (0..rng.choice(LENGTHS).unwrap()).map(|_| letters[rng.usize(..letters.len())]).collect()
        };
        let mut family = std::array::from_fn(|_| Vec::new());
        family.fill(text(&mut rng));
        for term in &mut family[1..] {
            if rng.u8(..4) == 0 {
                *term = text(&mut rng);
            }
            for _ in 0..rng.usize(..7) {
                let (place, letter) = (rng.usize(..=term.len()), letters[rng.usize(..letters.len())]);
                match rng.u8(..9) {
                    0 | 1 if place < term.len() => drop(term.remove(place)),
                    2 | 3 if place < term.len() => term[place] = letter,
                    4 | 5 if place + 1 < term.len() => term.swap(place, place + 1),
                    6 => term.rotate_left(place),
                    _ => term.insert(place, letter),
                }
            }
        }
        family
    })
}

pub fn pairs(seed: u64, count: usize) -> impl Iterator<Item = (Vec<char>, Vec<char>)> {
    families(seed, count).map(|[query, term]| (query, term))
}
