//! The columns of an alignment, in runs.

use std::fmt;

use super::{Letter, Scheme};

/// What a column holds, as SAM names it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Column {
    /// `=`: two letters that agree.
    Match,
    /// `X`: two that differ.
    Mismatch,
    /// `I`: a letter that only the query has.
    Insertion,
    /// `D`: a letter that only the subject has.
    Deletion,
}

impl Column {
    #[inline(always)]
    pub(super) fn pair(agree: bool) -> Self {
        if agree { Self::Match } else { Self::Mismatch }
    }

    pub(super) fn is_gap(self) -> bool {
        matches!(self, Self::Insertion | Self::Deletion)
    }
}

/// The columns of an alignment. It is displayed as in SAM: `3=1D4=`.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Cigar(Vec<(Column, u32)>);

/// An alignment to read. Each row has a character for each column, and `-` in a gap.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Rows {
    /// The query's letters.
    pub query: String,
    /// `|` for letters that agree, `+` for others that score above 0, and else a space.
    pub marks: String,
    /// The subject's letters.
    pub subject: String,
}

impl Cigar {
    #[inline(always)]
    pub(super) fn push(&mut self, column: Column, count: usize) {
        match self.0.last_mut() {
            _ if count == 0 => {}
            Some((last, run)) if *last == column => *run += count as u32,
            _ => self.0.push((column, count as u32)),
        }
    }

    pub(super) fn reversed(mut self) -> Self {
        self.0.reverse();
        self
    }

    pub(super) fn append(&mut self, other: &Self) {
        other.runs().for_each(|(column, count)| self.push(column, count));
    }

    /// Each run of like columns, with its length.
    pub fn runs(&self) -> impl Iterator<Item = (Column, usize)> {
        self.0.iter().map(|&(column, count)| (column, count as usize))
    }

    fn count(&self, is_counted: impl Fn(Column) -> bool) -> usize {
        self.runs().filter(|&(column, _)| is_counted(column)).map(|(_, count)| count).sum()
    }

    /// How many columns there are.
    pub fn columns(&self) -> usize {
        self.count(|_| true)
    }

    /// How many have letters that agree.
    pub fn matches(&self) -> usize {
        self.count(|column| column == Column::Match)
    }

    /// How many have letters that differ.
    pub fn mismatches(&self) -> usize {
        self.count(|column| column == Column::Mismatch)
    }

    /// How many gaps there are, each of any length.
    pub fn gaps(&self) -> usize {
        self.runs().filter(|(column, _)| column.is_gap()).count()
    }

    /// The share of the columns whose letters agree, or 0 if there are none.
    pub fn identity(&self) -> f64 {
        self.matches() as f64 / self.columns().max(1) as f64
    }

    /// The letters of each column, given the two parts that are aligned.
    fn pairs<L: Letter>(&self, query: &[L], subject: &[L]) -> impl Iterator<Item = (Column, Option<L>, Option<L>)> {
        let (mut query, mut subject) = (query.iter().copied(), subject.iter().copied());
        self.runs().flat_map(|(column, count)| std::iter::repeat_n(column, count)).map(move |column| {
            let own = if column == Column::Deletion { None } else { query.next() };
            (column, own, if column == Column::Insertion { None } else { subject.next() })
        })
    }

    /// What the columns score, given the two parts that are aligned.
    pub(super) fn score<L: Letter>(&self, scheme: &Scheme, query: &[L], subject: &[L]) -> i64 {
        let pairs = self.pairs(query, subject).filter_map(|(_, a, b)| Some(i64::from(scheme.score(a?, b?))));
        let gaps = self.runs().filter(|(column, _)| column.is_gap()).map(|(_, count)| scheme.gap(count));
        pairs.sum::<i64>() - gaps.sum::<i64>()
    }

    /// The alignment to read, given the two parts that are aligned.
    pub fn rows<L: Letter>(&self, scheme: &Scheme, query: &[L], subject: &[L]) -> Rows {
        let shown = |letter: Option<L>| letter.map_or('-', |letter| scheme.alphabet.decode(letter));
        let mut rows = Rows::default();
        for (column, a, b) in self.pairs(query, subject) {
            rows.query.push(shown(a));
            rows.subject.push(shown(b));
            rows.marks.push(match a.zip(b) {
                _ if column == Column::Match => '|',
                Some((a, b)) if scheme.score(a, b) > 0 => '+',
                _ => ' ',
            });
        }
        rows
    }
}

impl fmt::Display for Cigar {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.runs().try_for_each(|(column, count)| {
            let name = match column {
                Column::Match => '=',
                Column::Mismatch => 'X',
                Column::Insertion => 'I',
                Column::Deletion => 'D',
            };
            write!(formatter, "{count}{name}")
        })
    }
}
