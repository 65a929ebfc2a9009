//! A source as text, decoded a block at a time.

use std::io::{self, BufRead, Read};
use std::mem;

use encoding_rs::{Decoder, DecoderResult, UTF_8};

use super::archive::is_zip;
use super::{Encoding, Source, Warnings, encoding, workbook};
use crate::error::{Error, Problem, Result, quoted};
use crate::limits::ROW_BYTES;

const BLOCK_BYTES: usize = 64 << 10;

/// Stands for bytes that are not valid, until the reader comes to them and knows their line. Unicode sets it aside for
/// such uses.
const MALFORMED: char = '\u{fdd0}';

pub(crate) struct Text {
    pub(crate) name: String,
    pub(crate) warnings: Warnings,
    /// Whether this is a workbook's sheet, written as CSV.
    pub(super) is_sheet: bool,
    content: Box<dyn Read + Send>,
    decoder: Decoder,
    certainty: Certainty,
    has_malformed: bool,
    block: Vec<u8>,
    decoded: String,
    /// Where the unread part of `decoded` starts.
    position: usize,
    pub(super) ended: bool,
    // These two follow only what is read through `BufRead`.
    line_feeds: u64,
    piece_bytes: Option<usize>,
}

#[derive(Clone, Copy, PartialEq)]
enum Certainty {
    /// All so far is ASCII, which every encoding left in question reads alike.
    Open,
    Guessed,
    Settled,
}

impl Text {
    pub(crate) fn new(mut source: Source, named: Option<Encoding>) -> Result<Self> {
        let opening = source.peek()?;
        let is_sheet = is_zip(&opening);
        let stated = if is_sheet { Ok(Some(UTF_8)) } else { encoding::stated(&opening, named) };
        let stated = stated.map_err(|problem| source.error(problem))?;
        Ok(Self {
            content: if is_sheet { workbook::open(&mut source)? } else { source.content()? },
            name: source.name().to_owned(),
            warnings: source.warnings,
            is_sheet,
            decoder: stated.unwrap_or(UTF_8).new_decoder_with_bom_removal(),
            certainty: if stated.is_some() { Certainty::Settled } else { Certainty::Open },
            has_malformed: false,
            block: Vec::with_capacity(BLOCK_BYTES),
            decoded: String::new(),
            position: 0,
            ended: false,
            line_feeds: 0,
            piece_bytes: None,
        })
    }

    /// What is decoded and not yet taken.
    pub(super) fn unread(&self) -> &str {
        &self.decoded[self.position..]
    }

    /// Takes a line and its ending, and gives the line.
    pub(super) fn take_line(&mut self, length: usize, ending: usize, number: u64) -> Result<&str> {
        let start = self.position;
        self.position += length + ending;
        let line = &self.decoded[start..start + length];
        if self.has_malformed && line.contains(MALFORMED) {
            Err(self.malformed().at(&self.name, Some(number)))
        } else {
            Ok(line)
        }
    }

    /// Adds a block to what is unread.
    pub(super) fn decode_block(&mut self) -> Result<(), Problem> {
        self.block.clear();
        self.read_more()?;
        self.judge_encoding()?;
        self.decoded.drain(..mem::take(&mut self.position));
        let mut input = &self.block[..];
        loop {
            self.decoded.reserve(BLOCK_BYTES);
            let (result, read) =
                self.decoder.decode_to_string_without_replacement(input, &mut self.decoded, self.ended);
            input = &input[read..];
            match result {
                DecoderResult::InputEmpty => return Ok(()),
                DecoderResult::OutputFull => {}
                DecoderResult::Malformed(..) => {
                    self.decoded.push(MALFORMED);
                    self.has_malformed = true;
                }
            }
        }
    }

    fn read_more(&mut self) -> io::Result<()> {
        if !self.ended {
            self.ended = self.content.by_ref().take(BLOCK_BYTES as u64).read_to_end(&mut self.block)? < BLOCK_BYTES;
        }
        Ok(())
    }

    fn judge_encoding(&mut self) -> Result<(), Problem> {
        match self.certainty {
            Certainty::Open if !self.block.is_ascii() => {
                // The evidence may start at the very end of a block.
                self.read_more()?;
                self.certainty = Certainty::Settled;
                if let Some(guess) = encoding::guess_legacy(&self.block, self.ended) {
                    (self.decoder, self.certainty) = (guess.new_decoder_without_bom_handling(), Certainty::Guessed);
                    self.report_guess();
                }
                Ok(())
            }
            Certainty::Guessed if encoding::is_surely_utf8(&self.block) => {
                Err(Problem::MixedEncodings(self.decoder.encoding().name()))
            }
            _ => Ok(()),
        }
    }

    /// Shows a word as it was read, so that a wrong guess is plain to see.
    fn report_guess(&self) {
        let guess = self.decoder.encoding();
        let (text, _) = guess.decode_without_bom_handling(&self.block);
        let mut words = text.split(|character: char| character.is_ascii() && !character.is_ascii_alphanumeric());
        let word = quoted(words.find(|word| !word.is_ascii()).unwrap_or_default());
        let remedy = self.warnings.flags.map_or("save it as UTF-8".into(), |flags| format!("pass {}", flags.encoding));
        let (name, guess) = (&self.name, guess.name());
        self.warnings.warn(format_args!("{name} is not UTF-8, and is read as {guess}; if {word} is wrong, {remedy}"));
    }

    fn malformed(&self) -> Problem {
        Problem::Malformed(self.decoder.encoding().name())
    }

    /// The line that `BufRead` has come to.
    pub(crate) fn line(&self) -> u64 {
        self.line_feeds + 1
    }

    /// From here, `BufRead` fails once it has given more than a row may hold.
    pub(crate) fn start_piece(&mut self) {
        self.piece_bytes = Some(0);
    }

    /// An error at that line. No parser of a whole document can go on after one.
    pub(crate) fn error(&self, problem: impl Into<Problem>) -> Error {
        problem.into().at(&self.name, Some(self.line())).fatal()
    }
}

impl BufRead for Text {
    fn fill_buf(&mut self) -> io::Result<&[u8]> {
        if self.piece_bytes > Some(ROW_BYTES) {
            return Err(Problem::TooLong.into());
        }
        while self.position == self.decoded.len() && !self.ended {
            self.decode_block()?;
        }
        let unread = &self.decoded.as_bytes()[self.position..];
        let mark =
            self.has_malformed.then(|| memchr::memmem::find(unread, MALFORMED.encode_utf8(&mut [0; 4]).as_bytes()));
        match mark.flatten() {
            Some(0) => Err(self.malformed().into()),
            end => Ok(&unread[..end.unwrap_or(unread.len())]),
        }
    }

    fn consume(&mut self, length: usize) {
        let taken = &self.decoded.as_bytes()[self.position..self.position + length];
        self.line_feeds += taken.iter().filter(|&&byte| byte == b'\n').count() as u64;
        self.piece_bytes = self.piece_bytes.map(|bytes| bytes + length);
        self.position += length;
    }
}

impl Read for Text {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let length = self.fill_buf()?.read(buffer)?;
        self.consume(length);
        Ok(length)
    }
}
