//! Delimited text as a header and rows of cells.

use super::columns::normalise;
use super::{Dialect, Heading, Row};
use crate::error::{Error, Problem, Result};
use crate::input::{Lines, trim};
use crate::limits::ROW_BYTES;

/// Reads a table. Each row that is not blank has a cell for every column.
pub(crate) struct Rows {
    lines: Lines,
    dialect: Dialect,
    header: Vec<String>,
    row: Row,
    first_line: u64,
}

impl Rows {
    /// A TSV or CSV table, whose header is known by these names.
    pub(crate) fn with_columns(lines: Lines, names: &[&str]) -> Result<Self> {
        let is_known = |cell: &str| names.iter().any(|name| normalise(name) == normalise(cell));
        let heading = Heading::find(&lines.sample(), Dialect::of_header, is_known);
        Self::new(lines, &heading, None)
    }

    /// With `names`, the heading is the first row of data.
    pub(crate) fn new(mut lines: Lines, heading: &Heading, names: Option<Vec<String>>) -> Result<Self> {
        let numbers = lines.sample().numbers;
        if heading.place > 0 {
            let above = numbers.get(heading.place).map_or(numbers[heading.place - 1], |number| number - 1);
            while lines.number() < above && lines.next()?.is_some() {}
        }
        if heading.titles > 0 {
            lines.warn_at(lines.number() + 1, "this is taken for the header, and what is above it for a title");
        }
        let first_line = lines.number();
        let mut rows = Self { lines, dialect: heading.dialect, header: Vec::new(), row: Row::default(), first_line };
        rows.header = names.map_or_else(|| rows.read_header().map_err(Error::fatal), Ok)?;
        Ok(rows)
    }

    fn read_header(&mut self) -> Result<Vec<String>> {
        while self.row.is_blank() {
            if !self.advance_to_any_width()? {
                return Err(self.lines.file_error(Problem::NoHeader));
            }
        }
        let name = |(column, cell)| match trim(cell) {
            "" => format!("column {}", column + 1),
            name => name.to_owned(),
        };
        Ok(self.row.cells().enumerate().map(name).collect())
    }

    pub(crate) fn header(&self) -> &[String] {
        &self.header
    }

    pub(crate) fn delimiter(&self) -> char {
        self.dialect.delimiter
    }

    /// The row that `advance` last moved to.
    pub(crate) fn row(&self) -> &Row {
        &self.row
    }

    /// The line on which that row starts, or in a sheet its number.
    pub(crate) fn line(&self) -> u64 {
        self.first_line
    }

    /// Moves to the next row, if there is one.
    pub(crate) fn advance(&mut self) -> Result<bool> {
        if !self.advance_to_any_width()? {
            return Ok(false);
        }
        if self.lines.is_sheet() && !self.row.is_blank() {
            self.row.pad(self.header.len());
        }
        self.check_width().map(|()| true).map_err(|problem| self.error(problem))
    }

    pub(crate) fn check_width(&self) -> Result<(), Problem> {
        let (expected, found) = (self.header.len(), self.row.width());
        let fits = found >= expected && (expected..found).all(|spare| trim(self.row.cell(spare)).is_empty());
        if fits || self.row.is_blank() { Ok(()) } else { Err(Problem::RowWidth { expected, found }) }
    }

    /// An error in this row. If the row has several lines, a stray quote may have taken in other rows.
    pub(crate) fn error(&self, problem: Problem) -> Error {
        let is_misquoted = matches!(problem, Problem::RowWidth { .. } | Problem::TextAfterQuote(_));
        let error = self.lines.error_at(self.first_line, problem);
        if is_misquoted && self.lines.number() > self.first_line && !self.lines.is_sheet() {
            error.fatal()
        } else {
            error
        }
    }

    pub(crate) fn warn(&self, message: &str) {
        self.lines.warn_at(self.first_line, message);
    }

    pub(crate) fn advance_to_any_width(&mut self) -> Result<bool> {
        self.row.clear();
        self.first_line = if self.lines.is_sheet() { self.first_line } else { self.lines.number() } + 1;
        loop {
            let line = match self.lines.next() {
                Ok(Some(line)) => line,
                Ok(None) => break,
                Err(error) => return Err(if self.row.in_quotes { error.fatal() } else { error }),
            };
            self.row.extend(line, self.dialect).map_err(|problem| self.error(problem))?;
            if !self.row.in_quotes {
                return Ok(true);
            }
            if self.row.bytes() > ROW_BYTES {
                break;
            }
        }
        if self.row.in_quotes { Err(self.error(Problem::UnclosedQuote)) } else { Ok(false) }
    }
}
