//! A source in any format, as the entries that records and queries are both made from.

use nearish_proto::v1::Alphabet;

use crate::error::{Problem, Result};
use crate::format::{Entry, Holds, Reader, Request, Skip};
use crate::input::{Lines, Warnings};
use crate::{Format, Options, Source, limits, sequence};

/// Stops after the first error, unless that is in one row and bad rows are to be skipped.
pub(crate) struct Entries {
    pub(crate) name: String,
    pub(crate) format: Format,
    pub(crate) reader: Box<dyn Reader>,
    /// What each text must pass, with its record's id.
    pub(crate) check: fn(&str, &str) -> Result<(), Problem>,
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
        let check = match reader.holds() {
            Holds::Sequences(_) => |_: &str, _: &str| Ok(()),
            _ => |_: &str, text: &str| limits::check_text(text),
        };
        Self { name, format, reader, check, warnings, skip_bad: options.skip_bad, failed: false }
    }

    /// Of any source but a release.
    pub(crate) fn of_rows(mut source: Source, request: &Request) -> Result<Self> {
        let (name, warnings) = (source.name().to_owned(), source.warnings.clone());
        source.sheet.clone_from(&request.options.sheet);
        source.sheet_flag = warnings.flags.map(|flags| flags.sheet);
        let (format, reader) = Format::open_rows(Lines::new(source, request.options.encoding)?, request)?;
        let reader = sequence::adapt(reader, &name, &warnings, request);
        Ok(Self::new(name, warnings, format, reader, request.options))
    }

    pub(crate) fn alphabet(&self) -> Option<Alphabet> {
        if let Holds::Sequences(alphabet) = self.reader.holds() { Some(alphabet) } else { None }
    }

    fn read(&mut self) -> Result<Option<Entry>> {
        let entry = self.reader.next()?;
        if let Some(Entry::Record(record)) = &entry {
            let checked = record.terms.iter().try_for_each(|term| (self.check)(&record.id, &term.text));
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
