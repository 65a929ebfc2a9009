//! A table, a list, a release or a file of sequences as a stream of records.

use std::fmt::Display;

use nearish_proto::v1::{Alphabet, Record, Release};

use crate::entries::Entries;
use crate::error::{Error, Result};
use crate::format::{Entry, Request, Skip};
use crate::input::BytesRead;
use crate::{Format, Options, Source};

/// Yields records, and stops after the first error. Those that share an id are left for the server to join, or if
/// they are sequences, for [`UniqueIds`](crate::UniqueIds) to rename.
pub struct Records {
    entries: Entries,
    progress: Progress,
    skipped: Vec<Skipped>,
    releases: Vec<Release>,
}

/// What was left out for one reason.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Skipped {
    /// Why, such as "blank line" or "retired concept".
    pub reason: &'static str,
    /// How many rows, names or concepts.
    pub count: u64,
    /// The line of the first, in a table or a list.
    pub first_line: Option<u64>,
    /// The flag that keeps them, if one does.
    pub kept_by: Option<&'static str>,
}

impl Skipped {
    /// Says so of this file, with the count as the caller writes numbers.
    pub fn sentence(&self, file: &str, count: impl Display) -> String {
        let Self { reason, first_line, kept_by, .. } = self;
        let plural = if self.count == 1 { "" } else { "s" };
        match (first_line, kept_by) {
            (Some(line), _) => format!("{file}: skipped {count} row{plural} ({reason}), from line {line}"),
            (None, Some(flag)) => format!("Left out {count} ({reason}); {flag} keeps them"),
            (None, None) => format!("Left out {count} ({reason})"),
        }
    }
}

/// Follows the reading of some sources.
pub(crate) struct Progress {
    size: Option<u64>,
    counters: Vec<BytesRead>,
}

impl Progress {
    pub(crate) fn of<'a>(sources: impl Iterator<Item = &'a Source> + Clone) -> Self {
        let size = sources.clone().try_fold(0, |sum: u64, source| sum.checked_add(source.size?));
        Self { size, counters: sources.map(|source| source.bytes_read.clone()).collect() }
    }
}

impl Records {
    /// Reads the opening of a table or a list, to settle its encoding, format and columns. For a source that may be a
    /// release, a folder or an archive, use [`Inputs`](crate::Inputs).
    pub fn new(source: Source, options: &Options) -> Result<Self> {
        Self::after(None, source, options)
    }

    /// For a source that follows others of sequences in this alphabet.
    pub(crate) fn after(alphabet: Option<Alphabet>, source: Source, options: &Options) -> Result<Self> {
        let progress = Progress::of([&source].into_iter());
        Ok(Self::of(Entries::of_rows(source, &Request::for_records(options, alphabet))?, progress))
    }

    pub(crate) fn of(entries: Entries, progress: Progress) -> Self {
        Self { entries, progress, skipped: Vec::new(), releases: Vec::new() }
    }

    /// The name of the file, or of the folder or archive that holds the release.
    pub fn name(&self) -> &str {
        &self.entries.name
    }

    /// The format being read.
    pub fn format(&self) -> Format {
        self.entries.format
    }

    /// The alphabet of the records, if they are sequences.
    pub fn alphabet(&self) -> Option<Alphabet> {
        self.entries.alphabet()
    }

    /// Where each part of a record comes from, in words.
    pub fn layout(&self) -> String {
        self.entries.reader.layout()
    }

    /// How many bytes there are to read, if that is known.
    pub fn size(&self) -> Option<u64> {
        self.progress.size
    }

    /// How many of those have been read.
    pub fn bytes_read(&self) -> u64 {
        self.progress.counters.iter().map(BytesRead::get).sum()
    }

    /// What has been left out so far.
    pub fn skipped(&self) -> &[Skipped] {
        &self.skipped
    }

    /// The releases that the records came from. The list is whole once the last record is read.
    pub fn releases(&self) -> &[Release] {
        &self.releases
    }

    fn count(&mut self, skip: Skip) {
        let (reason, kept_by) = skip.describe();
        match self.skipped.iter_mut().find(|skipped| skipped.reason == reason) {
            Some(skipped) => skipped.count += 1,
            None => {
                // Each bad row has a warning of its own, with its place.
                let first_line = self.entries.reader.line().filter(|_| !matches!(skip, Skip::Bad));
                self.skipped.push(Skipped { reason, count: 1, first_line, kept_by });
            }
        }
    }
}

impl Iterator for Records {
    type Item = Result<Record>;

    fn next(&mut self) -> Option<Self::Item> {
        loop {
            match self.entries.next()?.map_err(Error::offering_to_skip) {
                Ok(Entry::Record(record)) => return Some(Ok(record)),
                Ok(Entry::Skipped(skip)) => self.count(skip),
                Ok(Entry::Release(release)) if self.releases.contains(&release) => {}
                Ok(Entry::Release(release)) => self.releases.push(release),
                Err(error) => return Some(Err(error)),
            }
        }
    }
}
