//! Tables of labelled data, on which metrics are measured and correctors trained.

use nearish_proto::v1::{Example, JudgedPair, Misspelling};

use crate::error::{Problem, Result};
use crate::input::{Lines, trim};
use crate::queries::check_confidence;
use crate::table::{Row, Rows, Weights, columns};
use crate::{Encoding, Source};

/// Reads a TSV or CSV table with the columns named by `input`, `expected`, whose values `|` separates, and perhaps
/// `count`.
pub fn read_examples(source: Source, encoding: Option<Encoding>, input: &str) -> Result<Vec<Example>> {
    let rows = Rows::with_columns(Lines::new(source, encoding)?, &[input, "expected"])?;
    let (input, expected) = (column(&rows, input)?, column(&rows, "expected")?);
    let count = optional_column(&rows, "count")?;
    let delimiter = rows.delimiter();
    read_all(rows, |row| {
        let names = row.cell(expected).split('|').map(trim).filter(|name| !name.is_empty());
        let expected = Vec::from_iter(names.map(str::to_owned));
        let count = count.map(|column| trim(row.cell(column))).filter(|cell| !cell.is_empty());
        match trim(row.cell(input)) {
            "" => Err(Problem::EmptyCell("input")),
            _ if expected.is_empty() => Err(Problem::EmptyCell("expected")),
            input => Ok(Example {
                input: input.into(),
                expected,
                count: count.map(|cell| parse_count(cell, delimiter)).transpose()?,
            }),
        }
    })
}

/// Reads a TSV or CSV table with the columns `input` and `expected`, and perhaps `count` and `confidence`.
pub fn read_misspellings(source: Source, encoding: Option<Encoding>) -> Result<Vec<Misspelling>> {
    let name = source.name().to_owned();
    let rows = Rows::with_columns(Lines::new(source, encoding)?, &["input", "expected"])?;
    let (input, expected) = (column(&rows, "input")?, column(&rows, "expected")?);
    let (count, confidence) = (optional_column(&rows, "count")?, optional_column(&rows, "confidence")?);
    let delimiter = rows.delimiter();
    let pairs = read_all(rows, |row| {
        let filled = |column| Some(trim(row.cell(column))).filter(|cell| !cell.is_empty());
        let input = filled(input).ok_or(Problem::EmptyCell("input"))?;
        let confidence = confidence.and_then(filled).unwrap_or_default();
        check_confidence(input, confidence)?;
        Ok(Misspelling {
            input: input.into(),
            expected: filled(expected).ok_or(Problem::EmptyCell("expected"))?.into(),
            count: count.and_then(filled).map(|cell| parse_count(cell, delimiter)).transpose()?,
            confidence: confidence.into(),
        })
    })?;
    if pairs.is_empty() { Err(Problem::NoPairs.at(&name, None)) } else { Ok(pairs) }
}

/// Reads a TSV or CSV table with the columns `a`, `b` and `same`, or else `match`.
pub fn read_judged_pairs(source: Source, encoding: Option<Encoding>) -> Result<Vec<JudgedPair>> {
    let rows = Rows::with_columns(Lines::new(source, encoding)?, &["a", "b", "same", "match"])?;
    let (a, b) = (column(&rows, "a")?, column(&rows, "b")?);
    let label = column(&rows, "same").or_else(|missing| optional_column(&rows, "match")?.ok_or(missing))?;
    read_all(rows, |row| {
        let same = parse_label(trim(row.cell(label)))?;
        Ok(JudgedPair { a: trim(row.cell(a)).into(), b: trim(row.cell(b)).into(), same })
    })
}

fn column(rows: &Rows, name: &str) -> Result<usize> {
    columns::find(rows.header(), name).map_err(|problem| rows.error(problem))
}

fn optional_column(rows: &Rows, name: &str) -> Result<Option<usize>> {
    match columns::find(rows.header(), name) {
        Err(Problem::UnknownColumn { .. }) => Ok(None),
        found => found.map(Some).map_err(|problem| rows.error(problem)),
    }
}

fn read_all<T>(mut rows: Rows, make: impl Fn(&Row) -> Result<T, Problem>) -> Result<Vec<T>> {
    let mut items = Vec::new();
    while rows.advance()? {
        if !rows.row().is_blank() {
            items.push(make(rows.row()).map_err(|problem| rows.error(problem))?);
        }
    }
    Ok(items)
}

fn parse_count(cell: &str, delimiter: char) -> Result<u32, Problem> {
    let count = Weights::whole(cell, delimiter).and_then(|count| u32::try_from(count).ok());
    count.filter(|&count| count > 0).ok_or_else(|| Problem::Count(cell.into()))
}

pub(crate) fn parse_label(cell: &str) -> Result<bool, Problem> {
    match (&*cell.to_lowercase(), cell.parse::<f64>()) {
        ("true" | "yes" | "y" | "match", _) | (_, Ok(1.0)) => Ok(true),
        ("false" | "no" | "n" | "non-match", _) | (_, Ok(0.0)) => Ok(false),
        _ => Err(Problem::Label(cell.into())),
    }
}
