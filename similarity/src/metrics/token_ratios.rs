//! The indel ratio of texts whose words have been sorted. As in RapidFuzz, white space alone parts words here.

use std::sync::Arc;

use super::subsequence::Subsequence;
use crate::{
    Definition, Evidence, Grams, Metric, Score, Scorer,
    kernel::{self, Pattern, Prepared},
    metric::remainder,
};

pub(crate) const TOKEN_SORT: Definition = Definition {
    name: "token-sort",
    summary: "As indel, after sorting the words. Forgives typos and word order together.",
    parameters: &[],
    build: |_| Ok(Arc::new(TokenSort)),
};

pub(crate) const TOKEN_SET: Definition = Definition {
    name: "token-set",
    summary: "As token-sort, with the shared words set apart. A text scores 1 with any that has all its words.",
    parameters: &[],
    build: |_| Ok(Arc::new(TokenSet)),
};

fn sorted_words(text: &[char]) -> Vec<&[char]> {
    let mut words: Vec<_> = text.split(|character| character.is_whitespace()).filter(|word| !word.is_empty()).collect();
    words.sort_unstable();
    words
}

fn indel_scorer(text: &[char]) -> impl Scorer + use<> {
    Prepared::new(Subsequence::Indel, Pattern::new(text))
}

struct TokenSort;

/// Sorts the words, and keeps all the white space: one after each word, and the surplus at the end. Dropping any would
/// leave the length and characters of a stored key saying nothing about its score.
fn rearrange(text: &[char], sorted: &mut Vec<char>) {
    let mut spaces = text.iter().filter(|character| character.is_whitespace());
    sorted.clear();
    for word in sorted_words(text) {
        sorted.extend(word.iter().chain(spaces.next()));
    }
    sorted.extend(spaces);
}

impl Metric for TokenSort {
    fn compare(&self, query: &[char], term: &[char]) -> Score {
        let (mut ours, mut theirs) = (Vec::new(), Vec::new());
        rearrange(query, &mut ours);
        rearrange(term, &mut theirs);
        Score::plain(Subsequence::Indel.compare(&ours, &theirs).score)
    }

    fn prepare<'a>(&'a self, query: &'a [char]) -> Box<dyn Scorer + 'a> {
        let mut sorted = Vec::new();
        rearrange(query, &mut sorted);
        let mut indel = indel_scorer(&sorted);
        kernel::scorer(move |term, floor| {
            rearrange(term, &mut sorted);
            indel.score(&sorted, floor).map(|found| Score::plain(found.score))
        })
    }

    fn grams(&self) -> &'static [Grams] {
        &[Grams::Characters]
    }

    fn ceiling(&self, evidence: &Evidence) -> f64 {
        // Sorting moves characters, and changes none.
        Subsequence::Indel.ceiling(evidence)
    }
}

struct TokenSet;

fn word_set(text: &[char]) -> Vec<&[char]> {
    let mut words = sorted_words(text);
    words.dedup();
    words
}

/// The best ratio among three texts: the shared words, those with the rest of ours, and those with the rest of theirs.
fn set_ratio(ours: &[&[char]], theirs: &[&[char]], indel: impl FnOnce(&[char], &[char]) -> Option<Score>) -> Score {
    let rest = |words: &[&[char]], others: &[&[char]]| {
        words.iter().copied().filter(|word| others.binary_search(word).is_err()).collect::<Vec<_>>().join(&' ')
    };
    let (our_rest, their_rest) = (rest(ours, theirs), rest(theirs, ours));
    // The length of the shared words, with a space after each.
    let shared: usize = ours.iter().filter(|word| theirs.binary_search(word).is_ok()).map(|word| word.len() + 1).sum();
    let (a, b) = (our_rest.len(), their_rest.len());
    if a == 0 || b == 0 {
        return Score::plain(f64::from(shared > 0));
    }
    let whole = indel(&our_rest, &their_rest).map_or(0.0, |found| remainder(found.raw as usize, 2 * shared + a + b));
    let part = if shared > 0 { remainder(a.min(b) + 1, 2 * shared - 1 + a.min(b)) } else { 0.0 };
    Score::plain(whole.max(part))
}

impl Metric for TokenSet {
    fn compare(&self, query: &[char], term: &[char]) -> Score {
        set_ratio(&word_set(query), &word_set(term), |a, b| Some(Subsequence::Indel.compare(a, b)))
    }

    fn prepare<'a>(&'a self, query: &'a [char]) -> Box<dyn Scorer + 'a> {
        let ours = word_set(query);
        let all = ours.join(&' ');
        // Most terms share no word, and so meet the whole query.
        let mut with_all = indel_scorer(&all);
        kernel::scorer(move |term, _| {
            Some(set_ratio(&ours, &word_set(term), |a, b| {
                if a.len() == all.len() { with_all.score(b, 0.0) } else { indel_scorer(a).score(b, 0.0) }
            }))
        })
    }
}
