//! A file that is one long text, as it is written.

use std::io::Read;

use nearish_proto::v1::{Alphabet, Record};

use super::{Definition, Entry, Holds, Reader, Request, Skip, exported_sequences, has_letters};
use crate::error::{Problem, Result};
use crate::input::{Lines, Sample, Text, file_name, trim, unpacked_name};
use crate::limits;

pub(super) static WHOLE_TEXT: Definition = Definition { name: "text", title: "plain text", recognises, open };

pub(crate) const EXTENSIONS: &[&str] = &["txt", "text", "md"];

/// Prose may open like a table or like FASTA, so its name goes first. This is also the fallback for any other file.
pub(crate) fn recognises(sample: &Sample, request: &Request) -> bool {
    // Until the alphabet is settled, FASTA in a file called .txt may settle it. A quotation in a letter may not.
    let is_prose = || sample.first_line().starts_with("> ") || !has_letters(sample, request);
    let is_text = request.alphabet().map_or_else(is_prose, |alphabet| alphabet == Alphabet::Text);
    request.takes_whole_files()
        && is_text
        && EXTENSIONS.contains(&sample.extension.as_str())
        && exported_sequences::alphabet(sample).is_none()
}

fn open(lines: Lines, request: &Request) -> Result<Box<dyn Reader>> {
    if request.options.names_columns() {
        return Err(lines.file_error(Problem::NoColumns));
    }
    let is_text = request.alphabet().is_none_or(|alphabet| alphabet == Alphabet::Text);
    Ok(Box::new(WholeText { unread: Some(lines.into_text()), limit: limits::sequence_bytes(is_text) }))
}

struct WholeText {
    unread: Option<Text>,
    limit: usize,
}

impl Reader for WholeText {
    fn next(&mut self) -> Result<Option<Entry>> {
        let Some(mut text) = self.unread.take() else { return Ok(None) };
        // A file may be called just ".gz".
        let name = Some(unpacked_name(file_name(&text.name))).filter(|name| !name.is_empty());
        let (id, limit) = (name.unwrap_or(WHOLE_TEXT.name).to_owned(), self.limit);
        let mut content = Vec::new();
        text.by_ref().take(limit as u64 + 1).read_to_end(&mut content).map_err(|error| text.error(error))?;
        if content.len() > limit {
            return Err(Problem::LongSequence { id, limit }.at(&text.name, None));
        }
        let content = String::from_utf8(content).map_err(|_| text.error(Problem::Malformed("UTF-8")))?;
        Ok(Some(if trim(&content).is_empty() {
            Entry::Skipped(Skip::NoText)
        } else {
            Entry::Record(Record::new(id, [content]))
        }))
    }

    fn line(&self) -> Option<u64> {
        None
    }

    fn layout(&self) -> String {
        "one record, with the file's name as its id".to_owned()
    }

    fn holds(&self) -> Holds {
        Holds::OneText
    }
}
