//! A source in any format, as the entries that records and queries are both made from.

use crate::error::{Problem, Result};
use crate::format::{Entry, Reader, Request};
use crate::lines::Lines;
use crate::{Format, Source};

/// The longest text that a server takes. It is checked here too, where the line is still known.
const TEXT_CHARS: usize = 16_384;

/// Stops after the first error.
pub(crate) struct Entries {
    name: String,
    pub(crate) format: Format,
    pub(crate) reader: Box<dyn Reader>,
    failed: bool,
}

impl Entries {
    pub(crate) fn new(source: Source, request: &Request) -> Result<Self> {
        let name = source.name().to_owned();
        let lines = Lines::new(source, request.options.encoding)?;
        let format = Format::detect(&lines, request)?;
        Ok(Self { name, format, reader: format.open(lines, request)?, failed: false })
    }

    fn read(&mut self) -> Result<Option<Entry>> {
        let entry = self.reader.next()?;
        if let Some(Entry::Record(record)) = &entry {
            let suspects = record.terms.iter().filter(|term| term.text.len() > TEXT_CHARS);
            if let Some(length) = suspects.map(|term| term.text.chars().count()).find(|&length| length > TEXT_CHARS) {
                return Err(Problem::LongText { length, limit: TEXT_CHARS }.at(&self.name, Some(self.reader.line())));
            }
        }
        Ok(entry)
    }
}

impl Iterator for Entries {
    type Item = Result<Entry>;

    fn next(&mut self) -> Option<Self::Item> {
        if self.failed { None } else { self.read().inspect_err(|_| self.failed = true).transpose() }
    }
}
