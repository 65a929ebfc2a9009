//! Typos per word, in any order, and search as you type.

use std::{cmp::Reverse, sync::Arc};

use crate::{Definition, Metric, Parameter, Score, Scorer, WordQuery, words};

pub(crate) const WORDS: Definition = Definition {
    name: "words",
    summary: "Terms that have every word of the query, in any order, give or take a typo. Good for a search box.",
    parameters: &[
        Parameter { name: "typos", default: "auto", help: "the most in a word; auto is 1 from 4 letters, 2 from 8" },
        Parameter { name: "prefix", default: "false", help: "whether a word may be unfinished" },
        Parameter { name: "swaps", default: "true", help: "whether a swap of neighbours is one typo, and not two" },
    ],
    build: |arguments| {
        let typos = if arguments.text("typos") == "auto" { None } else { Some(arguments.number("typos", 0..=255)?) };
        let (prefix, swaps) = (arguments.number("prefix", false..=true)?, arguments.number("swaps", false..=true)?);
        Ok(Arc::new(Typos { typos, prefix, swaps }))
    },
};

#[derive(Clone, Copy)]
struct Typos {
    typos: Option<usize>,
    prefix: bool,
    swaps: bool,
}

/// Fewer typos always win, then the shorter term. `untidiness`, which is under 1, only settles what is left.
fn score(query_len: usize, typos: usize, term_len: usize, untidiness: f64) -> f64 {
    let longer = query_len.max(term_len);
    let covered = if longer == 0 { 1.0 } else { query_len as f64 / (longer as f64 + untidiness) };
    (1.0 - (typos as f64 + 1.0 - covered) / (query_len + 1) as f64).max(f64::MIN_POSITIVE)
}

impl Typos {
    fn allowed(self, word: &[char]) -> usize {
        self.typos.unwrap_or((word.len() / 4).min(2))
    }
}

impl Metric for Typos {
    fn compare(&self, query: &[char], term: &[char]) -> Score {
        Matcher::new(*self, query).compare(term)
    }

    fn prepare<'a>(&'a self, query: &'a [char]) -> Box<dyn Scorer + 'a> {
        Box::new(Matcher::new(*self, query))
    }

    fn word_query(&self, query: &[char]) -> Option<WordQuery> {
        let (length, words) =
            (query.len(), Vec::from_iter(words(query).map(|word| (word.to_vec(), self.allowed(word)))));
        let ceiling = Box::new(move |typos, term_len| score(length, typos, term_len, 0.0));
        Some(WordQuery::All { words, prefix: self.prefix, ceiling })
    }

    fn is_selective(&self) -> bool {
        true
    }
}

struct Matcher<'a> {
    metric: Typos,
    query: &'a [char],
    /// The query's words with their places, longest first, since those have the fewest partners.
    words: Vec<(usize, &'a [char])>,
    partners: Vec<usize>,
    rows: [Vec<usize>; 3],
    /// The words of the last term. An index hands over terms in order, so the next often starts with the same.
    known: Vec<KnownWord>,
}

#[derive(Default)]
struct KnownWord {
    letters: Vec<char>,
    /// What [`Matcher::cost`] gave for each word of the query, once it was asked.
    costs: Vec<Option<Option<(usize, bool)>>>,
}

impl<'a> Matcher<'a> {
    fn new(metric: Typos, query: &'a [char]) -> Self {
        let mut words = Vec::from_iter(words(query).enumerate());
        words.sort_by_key(|(_, word)| Reverse(word.len()));
        Self { metric, query, partners: vec![0; words.len()], words, rows: Default::default(), known: Vec::new() }
    }

    fn compare(&mut self, term: &[char]) -> Score {
        match self.pair(term) {
            _ if term == self.query => Score { score: 1.0, raw: 0.0 },
            Some((typos, untidiness)) => {
                Score { score: score(self.query.len(), typos, term.len(), untidiness), raw: typos as f64 }
            }
            None => Score { score: 0.0, raw: self.query.len() as f64 },
        }
    }

    /// Gives each word of the query its nearest word of the term that is still free.
    fn pair(&mut self, term: &[char]) -> Option<(usize, f64)> {
        let (mut typos, mut unfinished) = (0, 0);
        self.partners.fill(usize::MAX);
        let count = self.learn(term);
        for next in 0..self.words.len() {
            crate::interrupt::before_row(term.len());
            let (place, word) = self.words[next];
            let mut best = None;
            for (partner, other) in self.known[..count].iter_mut().enumerate() {
                // Only the word itself can beat a match with no typo.
                if best.is_some_and(|((typos, _), _)| typos == 0) && other.letters != word {
                    continue;
                }
                other.costs.resize(self.words.len(), None);
                let cost = || Self::cost(self.metric, &mut self.rows, word, &other.letters);
                if let Some(cost) = *other.costs[next].get_or_insert_with(cost)
                    && best.is_none_or(|(least, _)| cost < least)
                    && !self.partners.contains(&partner)
                {
                    best = Some((cost, partner));
                }
            }
            let ((cost, is_unfinished), partner) = best?;
            self.partners[place] = partner;
            typos += cost;
            unfinished += usize::from(is_unfinished);
        }
        let moved = usize::from(*self.partners.first()? > 0)
            + self.partners.windows(2).filter(|pair| pair[0] + 1 != pair[1]).count();
        Some((typos, 0.1 + 0.4 * (unfinished + moved) as f64 / self.words.len() as f64))
    }

    /// Puts the term's words at the start of `known`, and gives how many they are.
    fn learn(&mut self, term: &[char]) -> usize {
        let mut count = 0;
        for word in words(term) {
            self.known.resize_with(self.known.len().max(count + 1), KnownWord::default);
            let known = &mut self.known[count];
            if known.letters != word {
                word.clone_into(&mut known.letters);
                known.costs.clear();
            }
            count += 1;
        }
        count
    }

    /// The typos in `word` if it stands for `other`, and whether it stands only for its start.
    fn cost(metric: Typos, rows: &mut [Vec<usize>; 3], word: &[char], other: &[char]) -> Option<(usize, bool)> {
        let (Typos { prefix, swaps, .. }, most) = (metric, metric.allowed(word));
        if other.len() + most < word.len() || !prefix && word.len() + most < other.len() {
            return None;
        }
        if most == 0 || word == other || prefix && other.starts_with(word) {
            return other.starts_with(word).then_some((0, word.len() < other.len()));
        }
        rows.iter_mut().for_each(|row| row.resize(row.len().max(word.len() + 1), 0));
        let [mut two_above, mut above, mut row] = rows.each_mut().map(|row| &mut row[..=word.len()]);
        above.iter_mut().enumerate().for_each(|(j, cell)| *cell = j);
        let mut best = None;
        for (i, letter) in other.iter().enumerate() {
            crate::interrupt::before_row(word.len());
            row[0] = i + 1;
            for j in 0..word.len() {
                row[j + 1] = (above[j] + usize::from(word[j] != *letter)).min(above[j + 1] + 1).min(row[j] + 1);
                if swaps && i > 0 && j > 0 && word[j - 1] == *letter && word[j] == other[i - 1] {
                    row[j + 1] = row[j + 1].min(two_above[j - 1] + 1);
                }
            }
            let cost = (row[word.len()], i + 1 < other.len());
            if cost.0 <= most && (prefix || !cost.1) && best.is_none_or(|best| cost < best) {
                best = Some(cost);
            }
            if row.iter().all(|&cell| cell > most) {
                break;
            }
            (two_above, above, row) = (above, row, two_above);
        }
        best
    }
}

impl Scorer for Matcher<'_> {
    fn score(&mut self, term: &[char], floor: f64) -> Option<Score> {
        Some(self.compare(term)).filter(|found| found.score >= floor)
    }
}
