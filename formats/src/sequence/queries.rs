//! A source as a stream of sequences to look for.

use nearish_proto::limits::QUERY_LETTERS;
use nearish_proto::v1::Alphabet;

use crate::entries::Entries;
use crate::error::{Error, Problem, QUERY_FLAGS, Result};
use crate::format::{Entry, Request, Skip};
use crate::input::trim;
use crate::{Options, Source};

/// A sequence to look for.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Query {
    /// Its id, if the file has ids.
    pub id: Option<String>,
    /// The line on which it starts.
    pub line: u64,
    /// Empty for a blank line or cell, so that answers can line up with the file.
    pub letters: String,
}

/// Yields a query for each record of FASTA or FASTQ, line of a list or row of a table, and stops after the first error.
pub struct SequenceQueries(Entries);

impl SequenceQueries {
    /// Checks each query against the alphabet. In a table, reads the column that `options.text` names, or else
    /// `query`, `sequence` or the usual text column.
    pub fn new(mut source: Source, options: &Options, alphabet: Alphabet) -> Result<Self> {
        source.warnings.flags = Some(&QUERY_FLAGS);
        let options = Options { weight: Some(String::new()), kind: None, alphabet: Some(alphabet), ..options.clone() };
        let request = Request::for_queries(&options, &["query", "pattern", "sequence", "seq", "input"]);
        let mut entries = Entries::of_rows(source, &request).map_err(Error::in_queries)?;
        entries.check = check;
        Ok(Self(entries))
    }
}

fn check(id: &str, letters: &str) -> Result<(), Problem> {
    match letters.chars().count() {
        _ if trim(letters).is_empty() => Err(Problem::EmptyQuery(id.to_owned())),
        ..=QUERY_LETTERS => Ok(()),
        letters => Err(Problem::LongQuery(id.to_owned(), letters)),
    }
}

impl Iterator for SequenceQueries {
    type Item = Result<Query>;

    fn next(&mut self) -> Option<Self::Item> {
        loop {
            let (id, letters) = match self.0.next()? {
                Ok(Entry::Record(mut record)) => (Some(record.id), record.terms.swap_remove(0).text),
                Ok(Entry::Skipped(Skip::Bad) | Entry::Release(_)) => continue,
                Ok(Entry::Skipped(_)) => (None, String::new()),
                Err(error) => return Some(Err(error.in_queries().offering_to_skip())),
            };
            let reader = &self.0.reader;
            return Some(Ok(Query {
                id: id.filter(|_| reader.names_records()),
                line: reader.line().unwrap_or(1),
                letters,
            }));
        }
    }
}
