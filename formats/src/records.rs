//! A source as a stream of records.

use nearish_proto::v1::Record;

use crate::entries::Entries;
use crate::error::Result;
use crate::format::{Entry, Request, Skip};
use crate::{Format, Options, Source};

/// Yields a record for each row, and stops after the first error. Rows that share an id are left for the server to join.
pub struct Records {
    entries: Entries,
    skipped: Vec<Skipped>,
}

/// The rows that gave no record for one reason.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Skipped {
    /// Why, such as "blank line".
    pub reason: &'static str,
    /// How many.
    pub rows: u64,
    /// The line of the first.
    pub first_line: u64,
}

impl Records {
    /// Reads the opening of the source, to settle its encoding, format and columns.
    pub fn new(source: Source, options: &Options) -> Result<Self> {
        Ok(Self { entries: Entries::new(source, &Request { options, preferred_text: &[] })?, skipped: Vec::new() })
    }

    /// The format being read.
    pub fn format(&self) -> Format {
        self.entries.format
    }

    /// Where each part of a record comes from, in words.
    pub fn layout(&self) -> String {
        self.entries.reader.layout()
    }

    /// What has been skipped so far.
    pub fn skipped(&self) -> &[Skipped] {
        &self.skipped
    }

    fn count(&mut self, skip: Skip) {
        match self.skipped.iter_mut().find(|skipped| skipped.reason == skip.reason()) {
            Some(skipped) => skipped.rows += 1,
            None => {
                self.skipped.push(Skipped { reason: skip.reason(), rows: 1, first_line: self.entries.reader.line() })
            }
        }
    }
}

impl Iterator for Records {
    type Item = Result<Record>;

    fn next(&mut self) -> Option<Self::Item> {
        loop {
            match self.entries.next()? {
                Ok(Entry::Record(record)) => return Some(Ok(record)),
                Ok(Entry::Skipped(skip)) => self.count(skip),
                Err(error) => return Some(Err(error)),
            }
        }
    }
}
