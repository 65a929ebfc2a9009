//! How alignments are scored.

use std::ops::RangeInclusive;

use super::{
    Alphabet, Letter, Statistics,
    matrix::{self, Matrix},
    statistics,
};
use crate::SpecError;

/// What a user may say about scores. Whatever is unset has its alphabet's default, which for DNA and protein is BLAST's.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Scores {
    /// For two equal letters: 1 to 127.
    pub matched: Option<i32>,
    /// For two different letters: -127 to -1.
    pub mismatched: Option<i32>,
    /// In place of those two, `BLOSUM62` or the content of a matrix file in the NCBI's layout.
    pub matrix: Option<String>,
    /// A gap of n letters costs `gap_open + n * gap_extend`. At most 1,000.
    pub gap_open: Option<u32>,
    /// 1 to 1,000.
    pub gap_extend: Option<u32>,
}

/// Scores that were checked. Their limits are what keeps the kernels' lanes from overflowing.
#[derive(Clone, Debug)]
pub struct Scheme {
    pub(super) alphabet: Alphabet,
    /// By class.
    pub(super) matrix: Box<Matrix>,
    /// What equal and different letters score, unless a matrix was given.
    pub(super) simple: Option<(i8, i8)>,
    pub(super) open: i32,
    pub(super) extend: i32,
    statistics: Option<Statistics>,
}

fn within(name: &str, value: Option<i64>, default: i32, range: RangeInclusive<i64>) -> Result<i32, SpecError> {
    match value {
        Some(value) if !range.contains(&value) => {
            Err(SpecError(format!("{name} is {value}, and must be from {} to {}", range.start(), range.end())))
        }
        _ => Ok(value.map_or(default, |value| value as i32)),
    }
}

impl Scheme {
    /// Checks the scores, and fills in the defaults.
    pub fn new(alphabet: Alphabet, scores: &Scores) -> Result<Self, SpecError> {
        let [matched, mismatched, open, extend] = match alphabet {
            Alphabet::Dna => [2, -3, 5, 2],
            Alphabet::Protein => [5, -1, 11, 1],
            Alphabet::Text => [1, -1, 0, 1],
        };
        let matched = within("the match score", scores.matched.map(Into::into), matched, 1..=127)? as i8;
        let mismatched = within("the mismatch score", scores.mismatched.map(Into::into), mismatched, -127..=-1)? as i8;
        let open = within("the cost of opening a gap", scores.gap_open.map(Into::into), open, 0..=1000)?;
        let extend = within("the cost of extending a gap", scores.gap_extend.map(Into::into), extend, 1..=1000)?;

        let names_pair = scores.matched.is_some() || scores.mismatched.is_some();
        let simple = Some((matched, mismatched));
        let (matrix, simple) = match (alphabet, &scores.matrix) {
            (Alphabet::Text, Some(_)) => return Err(SpecError("text takes no matrix".into())),
            (_, Some(_)) if names_pair => {
                return Err(SpecError("give a matrix, or scores for a match and a mismatch, not both".into()));
            }
            (_, Some(matrix)) => (matrix::read(alphabet, matrix)?, None),
            (Alphabet::Protein, None) if !names_pair => (matrix::blosum62()?, None),
            (Alphabet::Text, None) => (matrix::of_classes(matched, mismatched), simple),
            (_, None) => (matrix::simple(alphabet, matched, mismatched), simple),
        };
        let statistics = match (alphabet, simple) {
            (Alphabet::Dna, Some((matched, mismatched))) => statistics::of_dna(matched, mismatched, open, extend),
            (Alphabet::Protein, None) if are_alike(&matrix, &matrix::blosum62()?) => {
                statistics::of_blosum62(open, extend)
            }
            _ => None,
        };
        Ok(Self { alphabet, matrix: Box::new(matrix), simple, open, extend, statistics })
    }

    /// What it scores.
    pub fn alphabet(&self) -> Alphabet {
        self.alphabet
    }

    /// How scores turn into bits and E-values, if that is tabulated.
    pub fn statistics(&self) -> Option<Statistics> {
        self.statistics
    }

    /// What a query's letter scores beside a subject's.
    #[inline(always)]
    pub fn score<L: Letter>(&self, query: L, subject: L) -> i32 {
        let (row, column) = if L::WIDE { (0, u8::from(query != subject)) } else { (query.class(), subject.class()) };
        self.matrix[usize::from(row)][usize::from(column)].into()
    }

    /// What a gap of so many letters costs.
    pub fn gap(&self, letters: usize) -> i64 {
        if letters == 0 { 0 } else { i64::from(self.open) + letters as i64 * i64::from(self.extend) }
    }

    /// The most that a query can score.
    pub fn ceiling<L: Letter>(&self, query: &[L]) -> i64 {
        let best = self.matrix.map(|row| row.into_iter().max().unwrap_or(0).max(0));
        query.iter().map(|letter| i64::from(best[usize::from(letter.class())])).sum()
    }

    /// The most letters of a subject that an alignment with a positive score can cover.
    pub fn reach<L: Letter>(&self, query: &[L]) -> usize {
        query.len() + (self.ceiling(query) / i64::from(self.extend)) as usize
    }

    /// What one point of score is worth in bits, without gaps, for letters that are all equally common. `None` if
    /// unrelated sequences would not lose points on average, or no pair gains any.
    pub(super) fn bits_a_point(&self) -> Option<f64> {
        // Two letters of running text are equal about once in 14.
        let letters = if self.alphabet == Alphabet::Text { 14 } else { self.alphabet.plain() as usize };
        let scores = || self.matrix[..letters].iter().flat_map(|row| &row[..letters]).map(|&score| f64::from(score));
        if scores().sum::<f64>() >= 0.0 || scores().all(|score| score <= 0.0) {
            return None;
        }
        let (mut low, mut high) = (0.0, 16.0);
        for _ in 0..24 {
            let middle = f64::midpoint(low, high);
            let is_over = scores().map(|score| (middle * score).exp2()).sum::<f64>() > (letters * letters) as f64;
            (low, high) = if is_over { (low, middle) } else { (middle, high) };
        }
        Some(high)
    }
}

/// Copies of BLOSUM62 differ in their rare letters.
fn are_alike(a: &Matrix, b: &Matrix) -> bool {
    let plain = Alphabet::Protein.plain() as usize;
    a.iter().zip(b).take(plain).all(|(a, b)| a[..plain] == b[..plain])
}
