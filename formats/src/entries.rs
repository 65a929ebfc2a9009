//! A source in any format, as the entries that records and queries are both made from.

use crate::error::Result;
use crate::format::{Entry, Reader, Request, Skip};
use crate::input::{Lines, Warnings};
use crate::{Format, Options, Source, limits};

/// Stops after the first error, unless that is in one row and bad rows are to be skipped.
pub(crate) struct Entries {
    pub(crate) name: String,
    pub(crate) format: Format,
    pub(crate) reader: Box<dyn Reader>,
    warnings: Warnings,
    skip_bad: bool,
    failed: bool,
}

impl Entries {
    pub(crate) fn new(
        name: String,
        warnings: Warnings,
        format: Format,
        reader: Box<dyn Reader>,
        options: &Options,
    ) -> Self {
        Self { name, format, reader, warnings, skip_bad: options.skip_bad, failed: false }
    }

    /// Of a table or a list.
    pub(crate) fn of_rows(mut source: Source, request: &Request) -> Result<Self> {
        let (name, warnings) = (source.name().to_owned(), source.warnings.clone());
        source.sheet.clone_from(&request.options.sheet);
        source.sheet_flag = warnings.flags.map(|flags| flags.sheet);
        let (format, reader) = Format::open_rows(Lines::new(source, request.options.encoding)?, request)?;
        Ok(Self::new(name, warnings, format, reader, request.options))
    }

    fn read(&mut self) -> Result<Option<Entry>> {
        let entry = self.reader.next()?;
        if let Some(Entry::Record(record)) = &entry {
            let checked = record.terms.iter().try_for_each(|term| limits::check_text(&term.text));
            checked.map_err(|problem| problem.at(&self.name, self.reader.line()))?;
        }
        Ok(entry)
    }
}

impl Iterator for Entries {
    type Item = Result<Entry>;

    fn next(&mut self) -> Option<Self::Item> {
        if self.failed {
            return None;
        }
        match self.read() {
            Err(error) if self.skip_bad && error.is_in_one_row() => {
                self.warnings.warn(format_args!("skipped {error}"));
                Some(Ok(Entry::Skipped(Skip::Bad)))
            }
            read => read.inspect_err(|_| self.failed = true).transpose(),
        }
    }
}
