//! Where a text matches a query and where it differs, for highlighting.

use std::ops::Range;

use crate::{Folder, tokens::in_word};

/// Beyond this many cells the whole middle is reported as one difference, to bound the time and memory of a hit.
const MOST_CELLS: usize = 1 << 22;

/// Parts of a text as written, in Unicode scalar values and in order. No two overlap.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Spans {
    /// The parts that the query has too.
    pub matched: Vec<Range<usize>>,
    /// The parts that it lacks, or spells otherwise.
    pub differing: Vec<Range<usize>>,
}

/// In rising order of precedence, for a character that folds to several.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Mark {
    Neither,
    Matched,
    Differing,
}

impl Folder {
    /// Aligns `text` with `query`: by a shortest edit of the whole, or word by word in any order if that matches more
    /// letters, and then what lies between words is in no span. Differences that folding ignores are matches.
    #[doc(hidden)]
    pub fn spans(&self, query: &str, text: &str) -> Spans {
        let (query, folded) = (self.fold(query), self.fold_mapped(text));
        let letters_matched = |marks: &[Mark]| {
            marks.iter().zip(&folded.chars).filter(|&(mark, &letter)| *mark == Mark::Matched && in_word(letter)).count()
        };
        let whole = aligned(&query, &folded.chars);
        let by_word = aligned_by_word(&query, &folded.chars);
        let marks = by_word.filter(|marks| letters_matched(marks) > letters_matched(&whole)).unwrap_or(whole);

        let mut as_written = vec![Mark::Neither; text.chars().count()];
        for (mark, source) in marks.into_iter().zip(folded.sources) {
            as_written[source].iter_mut().for_each(|written| *written = mark.max(*written));
        }
        let runs = |wanted| runs(&as_written, |mark| *mark == wanted);
        Spans { matched: runs(Mark::Matched), differing: runs(Mark::Differing) }
    }
}

fn runs<T>(items: &[T], is_wanted: impl Fn(&T) -> bool) -> Vec<Range<usize>> {
    let mut runs: Vec<Range<usize>> = Vec::new();
    for place in (0..items.len()).filter(|&place| is_wanted(&items[place])) {
        match runs.last_mut() {
            Some(last) if last.end == place => last.end += 1,
            _ => runs.push(place..place + 1),
        }
    }
    runs
}

fn aligned(query: &[char], text: &[char]) -> Vec<Mark> {
    let mut marks = vec![Mark::Matched; text.len()];
    changed(query, text).into_iter().for_each(|place| marks[place] = Mark::Differing);
    marks
}

/// Pairs words one to one, best first, where over half of the query's word matches. `None` if there is no order to
/// change, or the texts are too long.
fn aligned_by_word(query: &[char], text: &[char]) -> Option<Vec<Mark>> {
    let [asked, stored] = [query, text].map(|text| runs(text, |&letter| in_word(letter)));
    if asked.len().max(stored.len()) < 2 || query.len() * text.len() > MOST_CELLS / 16 {
        return None;
    }
    let mut pairs = Vec::new();
    for (place, word) in asked.iter().enumerate() {
        for (partner, other) in stored.iter().enumerate() {
            let marks = aligned(&query[word.clone()], &text[other.clone()]);
            let matched = marks.iter().filter(|mark| **mark == Mark::Matched).count();
            pairs.extend((2 * matched > word.len()).then_some((matched, place, partner, marks)));
        }
    }
    pairs.sort_by_key(|(matched, _, _, marks)| (std::cmp::Reverse(*matched), marks.len()));

    let mut marks = Vec::from_iter(text.iter().map(|&c| if in_word(c) { Mark::Differing } else { Mark::Neither }));
    let (mut is_paired, mut is_taken) = (vec![false; asked.len()], vec![false; stored.len()]);
    for (_, place, partner, of_word) in pairs {
        if !is_paired[place] && !is_taken[partner] {
            (is_paired[place], is_taken[partner]) = (true, true);
            marks[stored[partner].clone()].copy_from_slice(&of_word);
        }
    }
    Some(marks)
}

/// The positions in `text` that a shortest edit does not copy from `query`.
fn changed(query: &[char], text: &[char]) -> Vec<usize> {
    let start = query.iter().zip(text).take_while(|(a, b)| a == b).count();
    let tail = query[start..].iter().rev().zip(text[start..].iter().rev()).take_while(|(a, b)| a == b).count();
    let (a, b) = (&query[start..query.len() - tail], &text[start..text.len() - tail]);
    if a.is_empty() || a.len() * b.len() > MOST_CELLS {
        return (start..start + b.len()).collect();
    }

    // The cost of each pair of suffixes, so that the path can be read forwards.
    let width = b.len() + 1;
    let mut cost = vec![0u32; (a.len() + 1) * width];
    for i in (0..=a.len()).rev() {
        for j in (0..=b.len()).rev() {
            let here = i * width + j;
            cost[here] = if i == a.len() || j == b.len() {
                (a.len() - i + b.len() - j) as u32
            } else {
                (cost[here + width + 1] + u32::from(a[i] != b[j])).min(cost[here + width].min(cost[here + 1]) + 1)
            };
        }
    }
    let (mut i, mut j, mut changed) = (0, 0, Vec::new());
    while j < b.len() {
        let here = i * width + j;
        if i < a.len() && cost[here] == cost[here + width + 1] + u32::from(a[i] != b[j]) {
            changed.extend((a[i] != b[j]).then_some(start + j));
            (i, j) = (i + 1, j + 1);
        } else if cost[here] == cost[here + 1] + 1 {
            changed.push(start + j);
            j += 1;
        } else {
            i += 1;
        }
    }
    changed
}
