//! The share of words whose phonetic codes agree.

use std::{collections::HashMap, sync::Arc};

use super::word_overlap::counted_clauses;
use crate::{Coder, Definition, Metric, Near, Score, Scorer, WordQuery, sound::Code, words};

pub(crate) const SOUNDEX: Definition = Definition {
    name: "soundex",
    summary: "Words with the same first letter and like consonants. Coarse; made for English surnames.",
    parameters: &[],
    build: |_| Ok(Arc::new(Phonetic(Code::Soundex))),
};

pub(crate) const METAPHONE: Definition = Definition {
    name: "metaphone",
    summary: "Words with the same consonant sounds, by the rules of English spelling.",
    parameters: &[],
    build: |_| Ok(Arc::new(Phonetic(Code::Metaphone))),
};

pub(crate) const DOUBLE_METAPHONE: Definition = Definition {
    name: "double-metaphone",
    summary: "As metaphone, with two readings of a word. Good for names of mixed origin.",
    parameters: &[],
    build: |_| Ok(Arc::new(Phonetic(Code::DoubleMetaphone))),
};

pub(crate) const NYSIIS: Definition = Definition {
    name: "nysiis",
    summary: "Words that sound alike and have vowels in the same places. Finer than soundex on surnames.",
    parameters: &[],
    build: |_| Ok(Arc::new(Phonetic(Code::Nysiis))),
};

pub(crate) const COLOGNE: Definition = Definition {
    name: "cologne",
    summary: "Words that sound alike in German.",
    parameters: &[],
    build: |_| Ok(Arc::new(Phonetic(Code::Cologne))),
};

pub(crate) const DAITCH_MOKOTOFF: Definition = Definition {
    name: "daitch-mokotoff",
    summary: "Words that sound alike on any of several readings. Made for Slavic and Yiddish surnames.",
    parameters: &[],
    build: |_| Ok(Arc::new(Phonetic(Code::DaitchMokotoff))),
};

struct Phonetic(Code);

impl Metric for Phonetic {
    fn compare(&self, query: &[char], term: &[char]) -> Score {
        self.prepare(query).score(term, 0.0).unwrap_or_default()
    }

    fn prepare<'a>(&'a self, query: &'a [char]) -> Box<dyn Scorer + 'a> {
        let ours: Vec<&[char]> = words(query).collect();
        let mut by_code: HashMap<String, Vec<usize>> = HashMap::new();
        for (place, word) in ours.iter().enumerate() {
            self.0.codes(word).into_iter().for_each(|code| by_code.entry(code).or_default().push(place));
        }
        Box::new(Listener { coder: self.0, ours, by_code, heard: HashMap::new(), taken: Vec::new() })
    }

    fn word_query(&self, query: &[char]) -> Option<WordQuery> {
        // No more words pair than find a partner, and the longer text has at least the query's words.
        let count = words(query).count().max(1) as f64;
        let clauses = counted_clauses(query, Near::Sounds(Arc::new(self.0)));
        Some(WordQuery::Any { clauses, ceiling: Box::new(move |agreeing| agreeing / count) })
    }
}

struct Listener<'a> {
    coder: Code,
    ours: Vec<&'a [char]>,
    /// The places of the query's words that have each code.
    by_code: HashMap<String, Vec<usize>>,
    /// For words met before, those of their codes that the query has. Coding costs far more than a look-up.
    heard: HashMap<Vec<char>, Vec<String>>,
    taken: Vec<bool>,
}

impl Listener<'_> {
    const REMEMBERED: usize = 1 << 14;

    fn first_free_spelled(&self, word: &[char]) -> Option<usize> {
        self.ours.iter().zip(&self.taken).position(|(ours, taken)| !taken && *ours == word)
    }

    fn first_free_sounding(&mut self, word: &[char]) -> Option<usize> {
        if !self.heard.contains_key(word) {
            if self.heard.len() == Self::REMEMBERED {
                self.heard.clear();
            }
            let mut codes = self.coder.codes(word);
            codes.retain(|code| self.by_code.contains_key(code));
            self.heard.insert(word.into(), codes);
        }
        let first_free = |code| self.by_code[code].iter().copied().find(|&place| !self.taken[place]);
        self.heard[word].iter().filter_map(first_free).min()
    }

    fn take(&mut self, place: Option<usize>) -> bool {
        place.inspect(|&place| self.taken[place] = true).is_some()
    }
}

impl Scorer for Listener<'_> {
    fn score(&mut self, term: &[char], floor: f64) -> Option<Score> {
        let (n, m) = (self.ours.len(), words(term).count());
        let scored = |pairs: usize| Some(Score::plain(pairs as f64 / n.max(m).max(1) as f64));
        scored(n.min(m)).filter(|best| best.score >= floor)?;

        // Equal words pair first, so that a word with two readings cannot take another's twin.
        self.taken.clear();
        self.taken.resize(n, false);
        let rest: Vec<&[char]> = words(term).filter(|word| !self.take(self.first_free_spelled(word))).collect();
        let mut pairs = m - rest.len();
        for word in rest {
            let place = self.first_free_sounding(word);
            pairs += usize::from(self.take(place));
        }
        scored(pairs).filter(|found| found.score >= floor)
    }
}
