//! A source as numbered lines of text.

use super::{Encoding, Source, Text, extension};
use crate::error::{Error, Problem, Result};
use crate::limits::ROW_BYTES;

const SAMPLE_LINES: usize = 200;

/// How far the sample goes for the end of its first line. Only a sequence or a JSON array on one line is longer.
const FIRST_LINE_BYTES: usize = 8 << 20;

/// Splits a source at LF, CRLF or CR.
pub(crate) struct Lines {
    text: Text,
    number: u64,
}

/// The opening of a source, by which its format is recognised.
pub(crate) struct Sample<'a> {
    /// In lower case, and under any `.gz` or `.xz`.
    pub(crate) extension: String,
    pub(crate) is_sheet: bool,
    /// It may end in the middle of a line.
    pub(crate) text: &'a str,
    /// The first whole lines that are not blank.
    pub(crate) lines: Vec<&'a str>,
    /// The number of each, from 1.
    pub(crate) numbers: Vec<u64>,
}

impl<'a> Sample<'a> {
    pub(crate) fn new(extension: String, text: &'a str, is_whole: bool) -> Self {
        let whole_lines = if is_whole { text } else { &text[..text.rfind(['\n', '\r']).unwrap_or(0)] };
        let lines = whole_lines.split('\n').flat_map(|line| line.strip_suffix('\r').unwrap_or(line).split('\r'));
        let (lines, numbers) = lines.zip(1..).filter(|(line, _)| !trim(line).is_empty()).take(SAMPLE_LINES).unzip();
        Self { extension, is_sheet: false, text, lines, numbers }
    }

    pub(crate) fn first_line(&self) -> &'a str {
        self.lines.first().unwrap_or(&"")
    }

    /// The first lines that are not blank, trimmed. The last may be cut off, as a chromosome on one line is.
    pub(crate) fn opening_lines(&self) -> impl Iterator<Item = &'a str> + use<'a> {
        self.text.split(['\n', '\r']).map(trim).filter(|line| !line.is_empty()).take(SAMPLE_LINES)
    }
}

impl Lines {
    pub(crate) fn new(source: Source, encoding: Option<Encoding>) -> Result<Self> {
        let mut lines = Self { text: Text::new(source, encoding)?, number: 0 };
        lines.find_line_end(FIRST_LINE_BYTES)?;
        Ok(lines)
    }

    pub(crate) fn sample(&self) -> Sample<'_> {
        Sample {
            is_sheet: self.is_sheet(),
            ..Sample::new(extension(&self.text.name), self.text.unread(), self.text.ended)
        }
    }

    /// For a format whose first line says how to read the rest, and may hold a long text.
    pub(crate) fn sample_whole_first_line(&mut self) -> Result<()> {
        self.find_line_end(ROW_BYTES).map(drop)
    }

    pub(crate) fn is_sheet(&self) -> bool {
        self.text.is_sheet
    }

    /// For a format in which lines mean nothing.
    pub(crate) fn into_text(self) -> Text {
        self.text
    }

    /// The next line, without its ending. After one that is not valid in the encoding, it goes on with the next.
    pub(crate) fn next(&mut self) -> Result<Option<&str>> {
        let length = self.find_line_end(ROW_BYTES)?.ok_or_else(|| self.error_at(self.number + 1, Problem::TooLong))?;
        let unread = self.text.unread();
        if unread.is_empty() {
            return Ok(None);
        }
        let ending = if unread[length..].starts_with("\r\n") { 2 } else { usize::from(length < unread.len()) };
        self.number += 1;
        let line = self.text.take_line(length, ending, self.number)?;
        // Files that were joined end to end have a byte-order mark at each seam.
        Ok(Some(line.trim_start_matches('\u{feff}')))
    }

    /// The first character of the next line after any indent, which is its ending if it is blank. `None` at the end.
    pub(crate) fn next_opens_with(&mut self) -> Result<Option<char>> {
        loop {
            let unread = self.text.unread();
            match unread.trim_start_matches([' ', '\t', '\u{feff}']).chars().next() {
                None if !self.text.ended && unread.len() <= ROW_BYTES => {}
                first => return Ok(first.or(unread.chars().next())),
            }
            self.text.decode_block().map_err(|problem| self.file_error(problem))?;
        }
    }

    /// Appends the next line, which may be longer than any row. Gives up, with false, once `out` is over the limit.
    pub(crate) fn append_next(&mut self, out: &mut String, limit: usize) -> Result<bool> {
        while !self.text.ended && memchr::memchr2(b'\n', b'\r', self.text.unread().as_bytes()).is_none() {
            let length = self.text.unread().len();
            out.push_str(self.text.take_line(length, 0, self.number + 1)?.trim_start_matches('\u{feff}'));
            if out.len() > limit {
                return Ok(false);
            }
            self.text.decode_block().map_err(|problem| self.file_error(problem))?;
        }
        match self.next()? {
            Some(rest) => out.push_str(rest),
            None => self.number += 1,
        }
        Ok(out.len() <= limit)
    }

    /// The number of the line last returned, from 1.
    pub(crate) fn number(&self) -> u64 {
        self.number
    }

    pub(crate) fn error_at(&self, line: u64, problem: Problem) -> Error {
        problem.at(&self.text.name, Some(line))
    }

    pub(crate) fn file_error(&self, problem: Problem) -> Error {
        problem.at(&self.text.name, None)
    }

    pub(crate) fn warn_at(&self, line: u64, message: &str) {
        self.text.warnings.warn(format_args!("{}, line {line}: {message}", self.text.name));
    }

    /// Decodes until the next line and its ending are at hand, and gives its length, unless that is over the limit.
    fn find_line_end(&mut self, limit: usize) -> Result<Option<usize>> {
        let mut searched = 0;
        loop {
            let unread = self.text.unread().as_bytes();
            match memchr::memchr2(b'\n', b'\r', &unread[searched..]).map(|found| searched + found) {
                // The LF of a CRLF may be in the next block.
                Some(length) if &unread[length..] == b"\r" && !self.text.ended => searched = length,
                Some(length) => return Ok(Some(length)),
                None if self.text.ended => return Ok(Some(unread.len())),
                None => searched = unread.len(),
            }
            if searched > limit {
                return Ok(None);
            }
            self.text.decode_block().map_err(|problem| self.file_error(problem))?;
        }
    }
}

/// Strips the white space that nobody sees in an editor or a spreadsheet, and the end-of-file mark of DOS.
pub(crate) fn trim(text: &str) -> &str {
    text.trim_matches(|character: char| character.is_whitespace() || character == '\x1a')
}
