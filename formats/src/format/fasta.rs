//! FASTA: a title after `>`, then the letters, on one line or many.

use nearish_proto::v1::{Alphabet, Record};

use super::{Definition, Entry, Holds, Reader, Request};
use crate::error::{Error, Problem, Result};
use crate::input::{Lines, Sample, trim};
use crate::limits;
use crate::sequence::letters::{is_base, is_layout};

pub(super) static FASTA: Definition = Definition { name: "fasta", title: "FASTA", recognises, open };

const EXTENSIONS: &[&str] = &["fa", "fasta", "fas", "fna", "faa", "ffn", "frn", "fsa", "mfa"];

/// What comment lines start with, in one dialect or another.
const COMMENT_MARKS: [char; 3] = [';', '#', '!'];

/// Below other text, a title counts only if a word this long follows it, as none does in a list or in prose.
const CONVINCING_LETTERS: usize = 30;

/// A list may start with `>5 cm`, so a title alone proves nothing.
pub(super) fn recognises(sample: &Sample, request: &Request) -> bool {
    if EXTENSIONS.contains(&sample.extension.as_str()) {
        return true;
    }
    let mut lines = sample.opening_lines().filter(|line| !line.starts_with(COMMENT_MARKS));
    let Some(lines_above) = lines.position(|line| line.starts_with('>')) else { return false };
    if request.alphabet() == Some(Alphabet::Text) {
        // A quotation in a letter starts with "> ".
        return sample.first_line().strip_prefix('>').is_some_and(|title| title.starts_with(char::is_alphanumeric));
    }
    let Some(line) = lines.find(|line| !line.starts_with('>')) else { return false };
    match lines_above {
        0 => request.alphabet().is_some() || is_letters(line),
        _ => line.len() >= CONVINCING_LETTERS && line.bytes().all(|byte| byte.is_ascii_alphabetic()),
    }
}

/// Letters may be set in blocks and numbered, but then they must not look like words.
fn is_letters(line: &str) -> bool {
    let letters = || line.chars().filter(|&character| !is_layout(character) && character != '*');
    let is_plain = line.bytes().all(|byte| byte.is_ascii_alphabetic() || b"*-".contains(&byte));
    let all = |fits: fn(char) -> bool| letters().next().is_some() && letters().all(fits);
    is_plain || all(is_base) || all(|letter| letter.is_ascii_uppercase())
}

fn open(mut lines: Lines, request: &Request) -> Result<Box<dyn Reader>> {
    if request.options.names_columns() {
        return Err(lines.file_error(Problem::NoColumns));
    }
    pass_preamble(&mut lines)?;
    Ok(Box::new(Fasta { lines, is_text: request.alphabet() == Some(Alphabet::Text), title_line: 0 }))
}

fn pass_preamble(lines: &mut Lines) -> Result<()> {
    let mut first_text = None;
    while lines.next_opens_with()?.is_some_and(|first| first != '>') {
        let number = lines.number() + 1;
        let line = trim(lines.next()?.unwrap_or_default());
        if first_text.is_none() && !line.is_empty() && !line.starts_with(COMMENT_MARKS) {
            first_text = Some((number, Problem::expected("a title, which starts with >", line)));
        }
    }
    match first_text {
        Some((number, no_title)) if lines.next_opens_with()?.is_none() => return Err(lines.error_at(number, no_title)),
        Some((number, _)) => lines.warn_at(number, "what is above the first title is passed over"),
        None => {}
    }
    Ok(())
}

struct Fasta {
    lines: Lines,
    /// Text keeps its line breaks, and has no comments.
    is_text: bool,
    title_line: u64,
}

impl Fasta {
    fn read_record(&mut self) -> Result<Option<Record>> {
        let Some(title) = self.lines.next()? else { return Ok(None) };
        let mut record = titled(title.trim_start().strip_prefix('>').unwrap_or(title));
        self.title_line = self.lines.number();
        let (letters, limit) = (&mut record.terms[0].text, limits::sequence_bytes(self.is_text));
        while let Some(first) = self.lines.next_opens_with()?.filter(|&first| first != '>') {
            if !self.is_text && COMMENT_MARKS.contains(&first) {
                self.lines.next()?;
                continue;
            }
            if self.is_text && !letters.is_empty() {
                letters.push('\n');
            }
            if !self.lines.append_next(letters, limit)? {
                return Err(self.lines.error_at(self.title_line, Problem::LongSequence { id: record.id, limit }));
            }
        }
        if self.is_text {
            letters.truncate(letters.trim_end().len());
        }
        Ok(Some(record))
    }
}

impl Reader for Fasta {
    fn next(&mut self) -> Result<Option<Entry>> {
        match self.read_record().map_err(Error::fatal)? {
            Some(record) if record.id.is_empty() => Err(self.lines.error_at(self.title_line, Problem::EmptyTitle)),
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

pub(super) const LAYOUT: &str = "id and description from each title";

/// A sequence with no letters yet. The title's first word is its id.
pub(super) fn titled(title: &str) -> Record {
    match trim(title).split_once(char::is_whitespace) {
        Some((id, description)) => Record::new(id, [""]).with_attribute(Record::DESCRIPTION, trim(description)),
        None => Record::new(trim(title), [""]),
    }
}
