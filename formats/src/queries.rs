//! A source as a stream of queries.

use crate::entries::Entries;
use crate::error::{Error, QUERY_FLAGS, Result};
use crate::format::{Entry, Request};
use crate::{Kind, Options, Source};

/// Yields a query for each line of a list or row of a table, and stops after the first error. A blank one is an empty
/// query, so that answers line up with the file.
pub struct Queries(Entries);

impl Queries {
    /// Reads the column that `options.text` names, or else `query`, `input` or the usual text column.
    pub fn new(mut source: Source, options: &Options) -> Result<Self> {
        source.warnings.flags = Some(&QUERY_FLAGS);
        let unused = Some(String::new());
        let options =
            Options { id: unused.clone(), weight: unused, skip_bad: false, kind: Some(Kind::Terms), ..options.clone() };
        let request = Request::for_queries(&options, &["query", "input"]);
        Entries::of_rows(source, &request).map(Self).map_err(Error::in_queries)
    }
}

impl Iterator for Queries {
    type Item = Result<String>;

    fn next(&mut self) -> Option<Self::Item> {
        Some(self.0.next()?.map_err(Error::in_queries).map(|entry| match entry {
            Entry::Record(record) => record.label().to_owned(),
            Entry::Skipped(_) | Entry::Release(_) => String::new(),
        }))
    }
}
