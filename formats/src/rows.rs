//! Delimited text as a header and rows of cells.
//!
//! The `csv` crate takes a quote that is never closed to hold the rest of the file, which would lose rows unseen.

use crate::error::{Error, Problem, Result};
use crate::lines::{Lines, ROW_BYTES, trim};

/// How a table is written.
#[derive(Clone, Copy)]
pub(crate) struct Dialect {
    delimiter: char,
    /// Whether quotes enclose cells, as in RFC 4180. Otherwise they are text.
    quoting: bool,
}

impl Dialect {
    /// Quotes in TSV are text, unless the header shows that the writer quotes its cells, as R does.
    pub(crate) fn tsv(header: &str) -> Self {
        Self { delimiter: '\t', quoting: header.starts_with('"') }
    }

    /// CSV with the delimiter that splits the header into the most cells.
    pub(crate) fn csv(header: &str) -> Self {
        let dialects = ['|', '\t', ';', ','].map(|delimiter| Self { delimiter, quoting: true });
        let width = |dialect: &Self| dialect.split(header).map_or(0, |cells| cells.len());
        dialects.into_iter().max_by_key(width).unwrap_or(Self { delimiter: ',', quoting: true })
    }

    /// TSV or CSV, for a source that can only be a table.
    pub(crate) fn of_header(header: &str) -> Self {
        if header.contains('\t') { Self::tsv(header) } else { Self::csv(header) }
    }

    /// The cells of a line, if it is a whole row.
    pub(crate) fn split(self, line: &str) -> Option<Vec<String>> {
        let mut row = Row::default();
        row.extend(line, self).ok().filter(|()| !row.in_quotes)?;
        Some(row.cells().map(str::to_owned).collect())
    }
}

/// The cells of one row, in one buffer.
#[derive(Default)]
pub(crate) struct Row {
    text: String,
    ends: Vec<usize>,
    in_quotes: bool,
}

impl Row {
    pub(crate) fn cell(&self, column: usize) -> &str {
        let start = column.checked_sub(1).map_or(0, |previous| self.ends[previous]);
        &self.text[start..self.ends[column]]
    }

    pub(crate) fn cells(&self) -> impl Iterator<Item = &str> {
        (0..self.width()).map(|column| self.cell(column))
    }

    pub(crate) fn width(&self) -> usize {
        self.ends.len()
    }

    pub(crate) fn is_blank(&self) -> bool {
        trim(&self.text).is_empty()
    }

    /// Adds a line's cells. If `in_quotes` is set afterwards, the last cell goes on in the next line.
    fn extend(&mut self, mut rest: &str, dialect: Dialect) -> Result<(), Problem> {
        loop {
            if dialect.quoting
                && !self.in_quotes
                && let Some(inside) = rest.trim_start_matches(' ').strip_prefix('"')
            {
                (rest, self.in_quotes) = (inside, true);
            }
            let quoted = self.in_quotes;
            if quoted {
                let Some(after) = self.take_quoted(rest) else { return Ok(()) };
                rest = after;
            }
            let (cell, next) =
                rest.split_once(dialect.delimiter).map_or((rest, None), |(cell, next)| (cell, Some(next)));
            if !quoted {
                self.text.push_str(cell);
            } else if !trim(cell).is_empty() {
                return Err(Problem::TextAfterQuote(self.width() + 1));
            }
            self.ends.push(self.text.len());
            let Some(next) = next else { return Ok(()) };
            rest = next;
        }
    }

    /// Copies up to the closing quote, and returns what follows it.
    fn take_quoted<'a>(&mut self, mut rest: &'a str) -> Option<&'a str> {
        while let Some((text, after)) = rest.split_once('"') {
            self.text.push_str(text);
            let Some(after_doubled) = after.strip_prefix('"') else {
                self.in_quotes = false;
                return Some(after);
            };
            self.text.push('"');
            rest = after_doubled;
        }
        self.text.push_str(rest);
        self.text.push('\n');
        None
    }
}

/// Reads a table. Each row that is not blank has a cell for every column.
pub(crate) struct Rows {
    lines: Lines,
    dialect: Dialect,
    header: Vec<String>,
    row: Row,
    first_line: u64,
}

impl Rows {
    pub(crate) fn new(lines: Lines, dialect_of: fn(&str) -> Dialect) -> Result<Self> {
        let dialect = dialect_of(lines.sample().lines.first().unwrap_or(&""));
        let mut rows = Self { lines, dialect, header: Vec::new(), row: Row::default(), first_line: 0 };
        while rows.row.is_blank() {
            if !rows.read_row()? {
                return Err(rows.lines.file_error(Problem::NoHeader));
            }
        }
        let name = |(column, cell)| match trim(cell) {
            "" => format!("column {}", column + 1),
            name => name.to_owned(),
        };
        rows.header = rows.row.cells().enumerate().map(name).collect();
        Ok(rows)
    }

    pub(crate) fn header(&self) -> &[String] {
        &self.header
    }

    /// The row that `advance` last moved to.
    pub(crate) fn row(&self) -> &Row {
        &self.row
    }

    /// The line on which that row starts.
    pub(crate) fn line(&self) -> u64 {
        self.first_line
    }

    /// Moves to the next row, if there is one.
    pub(crate) fn advance(&mut self) -> Result<bool> {
        if !self.read_row()? {
            return Ok(false);
        }
        let (expected, found) = (self.header.len(), self.row.width());
        let fits = found >= expected && (expected..found).all(|spare| trim(self.row.cell(spare)).is_empty());
        if fits || self.row.is_blank() { Ok(true) } else { Err(self.error(Problem::RowWidth { expected, found })) }
    }

    pub(crate) fn error(&self, problem: Problem) -> Error {
        self.lines.error_at(self.first_line, problem)
    }

    fn read_row(&mut self) -> Result<bool> {
        self.row.text.clear();
        self.row.ends.clear();
        self.first_line = self.lines.number() + 1;
        while let Some(line) = self.lines.next()? {
            self.row.extend(line, self.dialect).map_err(|problem| self.error(problem))?;
            if !self.row.in_quotes {
                return Ok(true);
            }
            if self.row.text.len() > ROW_BYTES {
                break;
            }
        }
        if self.row.in_quotes { Err(self.error(Problem::UnclosedQuote)) } else { Ok(false) }
    }
}
