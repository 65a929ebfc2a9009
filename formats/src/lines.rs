//! A source as numbered lines of text.

use std::path::Path;

use encoding_rs::{Decoder, DecoderResult};

use crate::error::{Error, Problem, Result};
use crate::source::{Content, Source};
use crate::{Encoding, encoding};

/// The longest line, or row of several lines. It bounds the memory that a file with no line breaks can take.
pub(crate) const ROW_BYTES: usize = 64 << 20;
const BLOCK_BYTES: usize = 64 << 10;
const SAMPLE_LINES: usize = 200;

/// Decodes a source and splits it at LF, CRLF or CR.
pub(crate) struct Lines {
    name: String,
    content: Content,
    decoder: Decoder,
    block: Vec<u8>,
    text: String,
    /// Where the next line starts in `text`.
    position: usize,
    rest: Rest,
    number: u64,
}

/// What follows the text that is decoded so far.
#[derive(PartialEq)]
enum Rest {
    More,
    Nothing,
    /// Reported only once it is reached, so that the error has the right line.
    Malformed,
}

/// The opening of a source, by which its format is recognised.
pub(crate) struct Sample<'a> {
    /// In lower case, and under any `.gz`.
    pub(crate) extension: String,
    /// The first lines that are not blank.
    pub(crate) lines: Vec<&'a str>,
}

impl Lines {
    pub(crate) fn new(source: Source, encoding: Option<Encoding>) -> Result<Self> {
        let name = source.name().to_owned();
        let located = |problem: Problem| problem.at(&name, None);
        let mut content = source.into_content().map_err(located)?;
        let mut block = Vec::with_capacity(BLOCK_BYTES);
        content.read_block(&mut block, BLOCK_BYTES).map_err(located)?;
        let decoder = encoding::detect(&block, encoding).map_err(located)?.new_decoder_with_bom_removal();
        let text = String::new();
        let mut lines = Self { name, content, decoder, block, text, position: 0, rest: Rest::More, number: 0 };
        lines.decode_block();
        // However long the first line is, the sample needs it whole.
        lines.find_line_end()?;
        Ok(lines)
    }

    pub(crate) fn sample(&self) -> Sample<'_> {
        let whole_lines = match self.rest {
            Rest::Nothing => &self.text,
            _ => &self.text[..self.text.rfind(['\n', '\r']).unwrap_or(0)],
        };
        let name = self.name.to_lowercase();
        let extension = Path::new(name.trim_end_matches(".gz")).extension().unwrap_or_default();
        Sample {
            extension: extension.to_string_lossy().into_owned(),
            lines: whole_lines.split(['\n', '\r']).filter(|line| !trim(line).is_empty()).take(SAMPLE_LINES).collect(),
        }
    }

    /// The next line, without its ending.
    pub(crate) fn next(&mut self) -> Result<Option<&str>> {
        let end = self.find_line_end()?;
        if self.position == self.text.len() {
            return Ok(None);
        }
        let ending = if self.text[end..].starts_with("\r\n") { 2 } else { usize::from(end < self.text.len()) };
        let start = std::mem::replace(&mut self.position, end + ending);
        self.number += 1;
        // Files that were joined end to end have a byte-order mark at each seam.
        Ok(Some(self.text[start..end].trim_start_matches('\u{feff}')))
    }

    /// The number of the line last returned, from 1.
    pub(crate) fn number(&self) -> u64 {
        self.number
    }

    pub(crate) fn error_at(&self, line: u64, problem: Problem) -> Error {
        problem.at(&self.name, Some(line))
    }

    pub(crate) fn file_error(&self, problem: Problem) -> Error {
        problem.at(&self.name, None)
    }

    /// Decodes until `text` holds the next line and its ending, and says where the line stops.
    fn find_line_end(&mut self) -> Result<usize> {
        let mut searched = 0;
        loop {
            let unread = &self.text.as_bytes()[self.position..];
            match memchr::memchr2(b'\n', b'\r', &unread[searched..]).map(|found| searched + found) {
                // The LF of a CRLF may be in the next block.
                Some(length) if &unread[length..] == b"\r" && self.rest == Rest::More => searched = length,
                Some(length) => return Ok(self.position + length),
                None => searched = unread.len(),
            }
            let problem = match self.rest {
                Rest::Nothing => return Ok(self.text.len()),
                Rest::Malformed => Problem::Malformed(self.decoder.encoding().name()),
                Rest::More if searched > ROW_BYTES => Problem::TooLong(ROW_BYTES),
                Rest::More => {
                    self.content.read_block(&mut self.block, BLOCK_BYTES).map_err(|cause| self.file_error(cause))?;
                    self.decode_block();
                    continue;
                }
            };
            return Err(self.error_at(self.number + 1, problem));
        }
    }

    fn decode_block(&mut self) {
        self.text.drain(..std::mem::take(&mut self.position));
        let last = self.block.len() < BLOCK_BYTES;
        let mut input = &self.block[..];
        self.rest = loop {
            self.text.reserve(BLOCK_BYTES);
            match self.decoder.decode_to_string_without_replacement(input, &mut self.text, last) {
                (DecoderResult::OutputFull, read) => input = &input[read..],
                (DecoderResult::Malformed(..), _) => break Rest::Malformed,
                (DecoderResult::InputEmpty, _) if last => break Rest::Nothing,
                (DecoderResult::InputEmpty, _) => break Rest::More,
            }
        };
    }
}

/// Strips the white space that nobody sees in an editor or a spreadsheet, and the end-of-file mark of DOS.
pub(crate) fn trim(text: &str) -> &str {
    text.trim_matches(|character: char| character.is_whitespace() || character == '\x1a')
}
