//! Kondrak's N-SIM and N-DIST (2005): the common subsequence and the edit distance, of n-grams in place of letters.

use std::sync::{Arc, OnceLock};

use super::subsequence::screened;
use crate::{
    Definition, Evidence, Grams, Metric, Parameter, Score, Scorer,
    kernel::{self, Gaps},
    metric::{remainder, share},
    registry::Built,
    spec::Arguments,
};

const LONGEST: usize = 4;
const SIZE: Parameter = Parameter { name: "n", default: "2", help: "the length of a gram" };
const VARIANT: Parameter = Parameter {
    name: "variant",
    default: "positional",
    help: "how two grams are compared: binary, positional or comprehensive",
};

pub(crate) const NGRAM_SIM: Definition = Definition {
    name: "ngram-sim",
    summary: "The common subsequence of n-grams, with part marks. Good for cognates and look-alike drug names.",
    parameters: &[SIZE, VARIANT],
    build: |arguments| build(arguments, arguments.number("n", 1..=LONGEST)?, false),
};

pub(crate) const BI_SIM: Definition = Definition {
    name: "bi-sim",
    summary: "As ngram-sim with n=2.",
    parameters: &[VARIANT],
    build: |arguments| build(arguments, 2, false),
};

pub(crate) const TRI_SIM: Definition = Definition {
    name: "tri-sim",
    summary: "As ngram-sim with n=3.",
    parameters: &[VARIANT],
    build: |arguments| build(arguments, 3, false),
};

pub(crate) const NGRAM_DIST: Definition = Definition {
    name: "ngram-dist",
    summary: "The edit distance of n-grams, with part marks. Good for cognates and look-alike drug names.",
    parameters: &[SIZE, VARIANT],
    build: |arguments| build(arguments, arguments.number("n", 1..=LONGEST)?, true),
};

pub(crate) const BI_DIST: Definition = Definition {
    name: "bi-dist",
    summary: "As ngram-dist with n=2.",
    parameters: &[VARIANT],
    build: |arguments| build(arguments, 2, true),
};

pub(crate) const TRI_DIST: Definition = Definition {
    name: "tri-dist",
    summary: "As ngram-dist with n=3.",
    parameters: &[VARIANT],
    build: |arguments| build(arguments, 3, true),
};

fn build(arguments: &Arguments<'_>, size: usize, distance: bool) -> Built {
    let comprehensive = if distance { Marking::Edits } else { Marking::Subsequence };
    let variants = [("binary", Marking::Binary), ("positional", Marking::Positional), ("comprehensive", comprehensive)];
    Ok(Arc::new(NgramAlignment { size, distance, marking: arguments.choice("variant", &variants)? }))
}

/// How two grams earn marks, out of their length.
#[derive(Clone, Copy, PartialEq)]
enum Marking {
    Binary,
    Positional,
    Subsequence,
    Edits,
}

impl Marking {
    /// The marks for each way in which two grams can agree: bit `size * j + i` says that letters i and j are equal.
    fn table(self, size: usize) -> &'static [u8] {
        static TABLES: [[OnceLock<Vec<u8>>; LONGEST]; 4] = [const { [const { OnceLock::new() }; LONGEST] }; 4];
        TABLES[self as usize][size - 1].get_or_init(|| {
            let (full, mut row) = (size as i64, Vec::new());
            let marks = |agreement: i64| {
                let equal = move |i, j| agreement >> (size * j + i) & 1;
                let in_place = (0..size).map(|i| equal(i, i)).sum();
                let mut align = |edit: i64| {
                    let pairs = (0..size).map(|i| (0..size).map(move |j| equal(i, j) + edit));
                    kernel::best_path::<false>(&mut row, size, Gaps { insert: edit, delete: edit }, pairs)
                };
                match self {
                    Self::Binary => full * i64::from(in_place == full),
                    Self::Positional => in_place,
                    Self::Subsequence => align(0),
                    Self::Edits => full + align(-1),
                }
            };
            (0..1 << (size * size)).map(marks).map(|marks| marks as u8).collect()
        })
    }
}

struct NgramAlignment {
    size: usize,
    distance: bool,
    marking: Marking,
}

impl NgramAlignment {
    /// `marks` is what an alignment earns, less, for a distance, the cost of the gaps that the lengths do not force.
    fn scored(&self, marks: usize, longer: usize) -> Score {
        let full = self.size * longer;
        if self.distance {
            Score { score: remainder(full - marks, full), raw: (full - marks) as f64 / full.max(1) as f64 }
        } else {
            Score::plain(share(marks, full))
        }
    }

    fn align(&self, query: &[char], term: &[char], row: &mut Vec<i64>) -> Score {
        let marks = match self.size {
            _ if query.is_empty() || term.is_empty() => 0,
            1 => self.marks::<1>(query, term, row),
            2 => self.marks::<2>(query, term, row),
            3 => self.marks::<3>(query, term, row),
            _ => self.marks::<LONGEST>(query, term, row),
        };
        self.scored(marks, query.len().max(term.len()))
    }

    fn marks<const N: usize>(&self, query: &[char], term: &[char], row: &mut Vec<i64>) -> usize {
        let affix = |text: &[char]| u32::from(char::MAX) + 1 + u32::from(text[0]);
        let table = self.marking.table(N);
        // In a distance, a pair saves two gaps and costs one replacement.
        let saved = if self.distance { N } else { 0 };
        let mut gram = [affix(query); N];
        let pairs = query.iter().map(|&letter| {
            gram.copy_within(1.., 0);
            gram[N - 1] = letter.into();
            let slide = move |agreement: usize, symbol: u32| {
                let column = gram.iter().rfold(0, |column, &own| column << 1 | usize::from(own == symbol));
                agreement >> N | column << (N * (N - 1))
            };
            let mut agreement = std::iter::repeat_n(affix(term), N - 1).fold(0, slide);
            term.iter().map(move |&letter| {
                agreement = slide(agreement, letter.into());
                i64::from(table[agreement]) + saved as i64
            })
        });
        let total = kernel::best_path::<false>(row, term.len(), Gaps::default(), pairs) as usize;
        total - saved * query.len().min(term.len())
    }

    /// A shared letter is in `size` grams, and earns a mark in each. The affixes earn more if the first letters agree.
    fn with_letters(&self, shared: usize, same_start: bool, n: usize, m: usize) -> f64 {
        let affix = if same_start && self.marking != Marking::Binary { self.size * (self.size - 1) / 2 } else { 0 };
        self.scored((self.size * shared + affix).min(self.size * n.min(m)), n.max(m)).score
    }
}

impl Metric for NgramAlignment {
    fn compare(&self, query: &[char], term: &[char]) -> Score {
        self.align(query, term, &mut Vec::new())
    }

    fn prepare<'a>(&'a self, query: &'a [char]) -> Box<dyn Scorer + 'a> {
        let mut row = Vec::new();
        let mut align = move |term: &[char]| self.align(query, term, &mut row);
        match self.marking {
            // The letters that earn marks at one place in their grams are a common subsequence.
            Marking::Binary | Marking::Positional => screened(
                query,
                |common, term| self.with_letters(common, query.first() == term.first(), query.len(), term.len()),
                align,
            ),
            Marking::Subsequence | Marking::Edits => kernel::scorer(move |term, _| Some(align(term))),
        }
    }

    fn grams(&self) -> &'static [Grams] {
        match self.size {
            1 => &[Grams::Characters],
            2 => &[Grams::Bigrams, Grams::Characters],
            _ => &[Grams::Trigrams, Grams::Characters],
        }
    }

    fn ceiling(&self, evidence: &Evidence) -> f64 {
        let (n, m) = (evidence.query_len, evidence.term_len);
        if evidence.grams == Grams::Characters {
            return self.with_letters(evidence.shared, evidence.prefix > 0, n, m);
        }
        // Only equal grams earn full marks, and each pair of them ends in a shared gram of the index.
        let equal = evidence.shared.min(n).min(m);
        let part_marks = if self.marking == Marking::Binary { 0 } else { self.size - 1 };
        self.scored(equal * self.size + (n.min(m) - equal) * part_marks, n.max(m)).score
    }

    fn prefix_reach(&self) -> usize {
        usize::from(self.size > 1 && self.marking != Marking::Binary)
    }
}
