//! FASTQ: a title after `@`, the letters, a line with `+`, and a quality mark for each letter, which is not kept.

use nearish_proto::limits::SEQUENCE_LETTERS;
use nearish_proto::v1::Record;

use super::fasta::{LAYOUT, titled};
use super::{Definition, Entry, Holds, Reader, Request};
use crate::error::{Error, Problem, Result};
use crate::input::{Lines, Sample, trim};
use crate::sequence::letters::is_base;

pub(super) static FASTQ: Definition = Definition { name: "fastq", title: "FASTQ", recognises, open };

/// A list may be all of handles like `@home`, so it takes the `+` too, or letters that can only be a read's.
pub(super) fn recognises(sample: &Sample, _: &Request) -> bool {
    let mut lines = sample.opening_lines().peekable();
    let first = lines.next().unwrap_or_default();
    if matches!(sample.extension.as_str(), "fq" | "fastq") && !first.starts_with('>') {
        return true;
    }
    let is_read = |line: &&str| line.len() >= 4 && line.chars().all(|letter| letter.is_uppercase() && is_base(letter));
    let is_letters = |line: &&str| line.bytes().all(|byte| byte.is_ascii_alphabetic() || b"*-.".contains(&byte));
    first.starts_with('@')
        && (lines.peek().is_some_and(is_read)
            || lines.find(|line| !is_letters(line)).is_some_and(|line| line.starts_with('+')))
}

fn open(lines: Lines, request: &Request) -> Result<Box<dyn Reader>> {
    if request.options.names_columns() {
        return Err(lines.file_error(Problem::NoColumns));
    }
    Ok(Box::new(Fastq { lines, title_line: 0, quality: String::new() }))
}

struct Fastq {
    lines: Lines,
    title_line: u64,
    /// Room for a line of marks.
    quality: String,
}

impl Fastq {
    fn read_record(&mut self) -> Result<Option<Record>> {
        let Some(mut record) = self.read_title()? else { return Ok(None) };
        let letters = &mut record.terms[0].text;
        while self.lines.next_opens_with()?.is_some_and(|first| !matches!(first, '+' | '@')) {
            if !self.lines.append_next(letters, SEQUENCE_LETTERS)? {
                return Err(self.error(Problem::LongSequence { id: record.id, limit: SEQUENCE_LETTERS }));
            }
        }
        if self.lines.next_opens_with()? != Some('+') {
            return Err(self.error(Problem::NoQuality(record.id)));
        }
        self.lines.next()?;
        let letters = count_marks(letters);
        match self.read_quality(letters)? {
            marks if marks == letters => Ok(Some(record)),
            marks => Err(self.error(Problem::QualityLength { id: record.id, letters, marks })),
        }
    }

    fn read_title(&mut self) -> Result<Option<Record>> {
        loop {
            let Some(line) = self.lines.next()?.map(trim) else { return Ok(None) };
            if !line.is_empty() {
                let record = line.strip_prefix('@').map(titled);
                let record = record.ok_or_else(|| Problem::expected("a title, which starts with @", line));
                self.title_line = self.lines.number();
                return record.map(Some).map_err(|problem| self.error(problem));
            }
        }
    }

    /// Marks may wrap, and `@` and `+` are among them, so only their number tells where they end.
    fn read_quality(&mut self, letters: usize) -> Result<usize> {
        let mut marks = 0;
        while marks < letters && self.lines.next_opens_with()?.is_some() {
            self.quality.clear();
            self.lines.append_next(&mut self.quality, SEQUENCE_LETTERS)?;
            let more = count_marks(&self.quality);
            // Most likely this is the next title, and the quality was too short.
            if marks > 0 && marks + more > letters && self.quality.starts_with('@') {
                break;
            }
            marks += more;
        }
        Ok(marks)
    }

    fn error(&self, problem: Problem) -> Error {
        self.lines.error_at(self.title_line, problem)
    }
}

fn count_marks(text: &str) -> usize {
    text.bytes().filter(u8::is_ascii_graphic).count()
}

impl Reader for Fastq {
    fn next(&mut self) -> Result<Option<Entry>> {
        match self.read_record().map_err(Error::fatal)? {
            Some(record) if record.id.is_empty() => Err(self.error(Problem::EmptyTitle)),
            record => Ok(record.map(Entry::Record)),
        }
    }

    fn line(&self) -> Option<u64> {
        Some(self.title_line)
    }

    fn layout(&self) -> String {
        LAYOUT.to_owned()
    }

    fn holds(&self) -> Holds {
        Holds::Letters
    }
}
