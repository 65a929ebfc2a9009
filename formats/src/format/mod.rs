//! The registry of formats. A format is a file in this folder and a line in `FORMATS`.

mod csv;
mod json_lines;
mod list;
mod table;
mod tsv;
mod unsupported;

use std::fmt;

use nearish_proto::v1::Record;

use crate::Options;
use crate::error::Result;
use crate::lines::{Lines, Sample};

/// In the order in which they are tried. A source that fits none is a word list.
const FORMATS: &[Format] =
    &[Format(&json_lines::JSON_LINES), Format(&tsv::TSV), Format(&csv::CSV), Format(&list::LIST)];

/// A kind of file that holds records.
#[derive(Clone, Copy)]
pub struct Format(&'static Definition);

struct Definition {
    name: &'static str,
    title: &'static str,
    recognises: fn(&Sample, &Request) -> bool,
    open: fn(Lines, &Request) -> Result<Box<dyn Reader>>,
}

/// What the caller wants from a source.
pub(crate) struct Request<'a> {
    pub(crate) options: &'a Options,
    /// Names for the text column that come before the usual ones.
    pub(crate) preferred_text: &'static [&'static str],
}

/// A source that is being read in some format.
pub(crate) trait Reader: Send {
    fn next(&mut self) -> Result<Option<Entry>>;

    /// The line on which the last entry starts.
    fn line(&self) -> u64;

    /// Where each part of a record comes from, in words.
    fn layout(&self) -> String;
}

pub(crate) enum Entry {
    Record(Record),
    Skipped(Skip),
}

/// Why a row gives no record.
#[derive(Clone, Copy)]
pub(crate) enum Skip {
    Blank,
    NoText,
}

impl Skip {
    pub(crate) fn reason(self) -> &'static str {
        match self {
            Self::Blank => "blank line",
            Self::NoText => "no text",
        }
    }
}

impl Format {
    /// Every format.
    pub fn all() -> &'static [Self] {
        FORMATS
    }

    /// The format with this name.
    pub fn named(name: &str) -> Option<Self> {
        FORMATS.iter().copied().find(|format| format.name() == name)
    }

    /// Its name as an option, such as `jsonl`.
    pub fn name(self) -> &'static str {
        self.0.name
    }

    /// The format that the caller names, or else the one that the content fits.
    pub(crate) fn detect(lines: &Lines, request: &Request) -> Result<Self> {
        if let Some(format) = request.options.format {
            return Ok(format);
        }
        let sample = lines.sample();
        if let Some(format) = FORMATS.iter().find(|format| (format.0.recognises)(&sample, request)) {
            return Ok(*format);
        }
        unsupported::refuse(&sample).map_err(|problem| lines.file_error(problem))?;
        Ok(Self(&list::LIST))
    }

    pub(crate) fn open(self, lines: Lines, request: &Request) -> Result<Box<dyn Reader>> {
        (self.0.open)(lines, request)
    }
}

/// Its name in a sentence, such as "JSON Lines".
impl fmt::Display for Format {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.0.title)
    }
}

impl fmt::Debug for Format {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())
    }
}
