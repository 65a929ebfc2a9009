//! What CSV and TSV share: a header, then a row for each term.

use super::{Entry, Reader, Request, Skip};
use crate::columns::Columns;
use crate::error::Result;
use crate::lines::Lines;
use crate::rows::{Dialect, Rows};

pub(super) fn open(lines: Lines, dialect_of: fn(&str) -> Dialect, request: &Request) -> Result<Box<dyn Reader>> {
    let rows = Rows::new(lines, dialect_of)?;
    let columns = Columns::resolve(rows.header(), request).map_err(|problem| rows.error(problem))?;
    Ok(Box::new(Table { rows, columns }))
}

/// Whether a line has several cells, and names columns that the user or custom would expect.
pub(super) fn is_header(line: &str, dialect: Dialect, request: &Request) -> bool {
    let expected = |cells: &[String]| request.options.names_columns() || Columns::is_header(cells, request);
    dialect.split(line).is_some_and(|cells| cells.len() > 1 && expected(&cells))
}

struct Table {
    rows: Rows,
    columns: Columns,
}

impl Reader for Table {
    fn next(&mut self) -> Result<Option<Entry>> {
        if !self.rows.advance()? {
            return Ok(None);
        }
        let row = self.rows.row();
        if row.is_blank() {
            return Ok(Some(Entry::Skipped(Skip::Blank)));
        }
        self.columns.entry(|column| row.cell(column)).map(Some).map_err(|problem| self.rows.error(problem))
    }

    fn line(&self) -> u64 {
        self.rows.line()
    }

    fn layout(&self) -> String {
        self.columns.describe()
    }
}
