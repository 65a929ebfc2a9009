//! What CSV, TSV and workbooks share: a header, then a row for each term.

use super::{Entry, Holds, Reader, Request, Skip};
use crate::error::Result;
use crate::input::{Lines, Sample};
use crate::table::{Columns, Dialect, Heading, Rows, Weights};

pub(super) fn open(lines: Lines, dialect_of: fn(&str) -> Dialect, request: &Request) -> Result<Box<dyn Reader>> {
    let (sample, options) = (lines.sample(), request.options);
    let heading = heading(&sample, dialect_of, request);
    let implied = heading.implied_names(&sample).filter(|_| !options.names_columns());
    let guess = implied.as_ref().map(|names| format!("no header, so the columns are taken for {}", names.join(", ")));
    let names = implied.or_else(|| (!options.header.is_empty()).then(|| options.header.clone()));
    let sampled_rows = heading.rows(&sample).into_iter().skip(usize::from(names.is_none())).collect::<Vec<_>>();

    let rows = Rows::new(lines, &heading, names)?;
    let columns = Columns::resolve(rows.header(), request).map_err(|problem| rows.error(problem))?;
    let layout = guess.unwrap_or_else(|| columns.describe());
    let sampled_weights = sampled_rows.iter().filter_map(|row| Some(row.get(columns.weight?)?.as_str()));
    let weights = Weights::of_column(options.decimal, heading.dialect.delimiter, sampled_weights);
    Ok(Box::new(Table { rows, columns, weights, layout }))
}

/// A table whose header the user gives starts at once.
pub(super) fn heading(sample: &Sample, dialect_of: fn(&str) -> Dialect, request: &Request) -> Heading {
    if !request.options.header.is_empty() {
        return Heading::first(sample, dialect_of);
    }
    Heading::find(sample, dialect_of, |cell| Columns::is_known(cell, request))
}

/// Whether the heading has several cells, and names columns that the user or custom would expect.
pub(super) fn is_header(heading: &Heading, request: &Request) -> bool {
    // At the end of a list, a line like "name, given" proves nothing.
    let is_doubtful = heading.titles > 0 && heading.lines_below < 2;
    heading.cells.len() > 1 && (heading.known > usize::from(is_doubtful) || request.options.names_columns())
}

struct Table {
    rows: Rows,
    columns: Columns,
    weights: Weights,
    layout: String,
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
        let entry = self.columns.entry(|column| row.cell(column), &mut self.weights);
        if let Some(warning) = self.weights.take_warning() {
            self.rows.warn(&warning);
        }
        entry.map(Some).map_err(|problem| self.rows.error(problem))
    }

    fn line(&self) -> Option<u64> {
        Some(self.rows.line())
    }

    fn layout(&self) -> String {
        self.layout.clone()
    }

    fn holds(&self) -> Holds {
        self.columns.holds()
    }
}
