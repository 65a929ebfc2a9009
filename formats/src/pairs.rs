//! A source as a stream of pairs to compare.

use nearish_proto::v1::Pair;

use crate::error::Result;
use crate::input::Lines;
use crate::table::{Rows, columns};
use crate::{Encoding, Source};

/// Yields the columns `a` and `b` of a TSV or CSV table exactly as written, and stops after the first error.
pub struct Pairs {
    rows: Option<Rows>,
    a: usize,
    b: usize,
}

impl Pairs {
    /// Reads the header.
    pub fn new(source: Source, encoding: Option<Encoding>) -> Result<Self> {
        let rows = Rows::with_columns(Lines::new(source, encoding)?, &["a", "b"])?;
        let find = |name| columns::find(rows.header(), name).map_err(|problem| rows.error(problem));
        Ok(Self { a: find("a")?, b: find("b")?, rows: Some(rows) })
    }

    fn read(&mut self) -> Result<Option<Pair>> {
        let Some(rows) = &mut self.rows else { return Ok(None) };
        while rows.advance()? {
            // An empty line is no pair, but a lone delimiter is a pair of empty texts.
            let row = rows.row();
            if row.width() >= rows.header().len() {
                return Ok(Some(Pair { a: row.cell(self.a).to_owned(), b: row.cell(self.b).to_owned() }));
            }
        }
        Ok(None)
    }
}

impl Iterator for Pairs {
    type Item = Result<Pair>;

    fn next(&mut self) -> Option<Self::Item> {
        self.read().inspect_err(|_| self.rows = None).transpose()
    }
}
