//! How a line of delimited text splits into cells.
//!
//! The `csv` crate takes a quote that is never closed to hold the rest of the file, which would lose rows unseen.

use crate::error::Problem;
use crate::input::trim;

/// How a table is written.
#[derive(Clone, Copy)]
pub(crate) struct Dialect {
    pub(crate) delimiter: char,
    /// Whether quotes enclose cells, as in RFC 4180. Otherwise they are text.
    pub(crate) quoting: bool,
}

impl Dialect {
    /// Quotes in TSV are text, unless the header shows that the writer quotes its cells, as R does.
    pub(crate) fn tsv(header: &str) -> Self {
        Self { delimiter: '\t', quoting: header.starts_with('"') }
    }

    /// CSV with the delimiter that splits the header into the most cells.
    pub(crate) fn csv(header: &str) -> Self {
        let dialects = ['|', '\t', ';', ','].map(|delimiter| Self { delimiter, quoting: true });
        let width = |dialect: &Self| dialect.split_opening(header).len();
        dialects.into_iter().max_by_key(width).unwrap_or(Self { delimiter: ',', quoting: true })
    }

    /// TSV or CSV, for a source that can only be a table.
    pub(crate) fn of_header(header: &str) -> Self {
        if header.contains('\t') { Self::tsv(header) } else { Self::csv(header) }
    }

    /// The dialect that a first line such as `sep=;` tells a spreadsheet.
    pub(crate) fn declared_by(line: &str) -> Option<Self> {
        let (key, rest) = line.trim_start_matches('"').split_once('=')?;
        let delimiter = rest.chars().next().filter(|delimiter| !delimiter.is_alphanumeric() && *delimiter != '"')?;
        let is_alone = trim(&rest.replace([delimiter, '"'], "")).is_empty();
        (key.eq_ignore_ascii_case("sep") && is_alone).then_some(Self { delimiter, quoting: true })
    }

    /// The cells that end in a line, though the row may go on in the next.
    pub(crate) fn split_opening(self, line: &str) -> Vec<String> {
        let mut row = Row::default();
        row.extend(line, self).map_or_else(|_| Vec::new(), |()| row.cells().map(str::to_owned).collect())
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
    pub(super) in_quotes: bool,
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

    pub(super) fn bytes(&self) -> usize {
        self.text.len()
    }

    pub(super) fn clear(&mut self) {
        self.text.clear();
        self.ends.clear();
        self.in_quotes = false;
    }

    /// Adds empty cells, if need be, up to this width.
    pub(super) fn pad(&mut self, width: usize) {
        self.ends.resize(width.max(self.width()), self.text.len());
    }

    /// Adds a line's cells. If `in_quotes` is set afterwards, the last cell goes on in the next line.
    pub(super) fn extend(&mut self, mut rest: &str, dialect: Dialect) -> Result<(), Problem> {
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
