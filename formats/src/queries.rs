//! A source as a stream of queries.

use crate::error::Result;
use crate::format::{Entry, Reader, Request};
use crate::lines::Lines;
use crate::{Format, Options, Source};

/// Yields a query for each line of a list or row of a table, and stops after the first error. A blank one is an empty
/// query, so that answers line up with the file.
pub struct Queries(Option<Box<dyn Reader>>);

impl Queries {
    /// Reads the column that `options.text` names, or else `query`, `input` or the usual text column.
    pub fn new(source: Source, options: &Options) -> Result<Self> {
        let unused = Some(String::new());
        let options = Options { id: unused.clone(), weight: unused, ..options.clone() };
        let request = Request { options: &options, preferred_text: &["query", "input"] };
        let lines = Lines::new(source, options.encoding)?;
        Format::detect(&lines, &request)?.open(lines, &request).map(|reader| Self(Some(reader)))
    }
}

impl Iterator for Queries {
    type Item = Result<String>;

    fn next(&mut self) -> Option<Self::Item> {
        let entry = self.0.as_mut()?.next().transpose()?.inspect_err(|_| self.0 = None);
        Some(entry.map(|entry| match entry {
            Entry::Record(record) => record.label().to_owned(),
            Entry::Skipped(_) => String::new(),
        }))
    }
}
