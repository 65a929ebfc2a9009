//! A word list: a term a line, which is also its id.

use nearish_proto::v1::Record;

use super::{Definition, Entry, Holds, Reader, Request, Skip};
use crate::error::{Problem, Result};
use crate::input::{Lines, Sample, trim};

pub(super) static LIST: Definition = Definition {
    name: "list",
    title: "a word list",
    // Any text fits, so this is the fallback and claims nothing.
    recognises: |_, _| false,
    open,
};

fn open(lines: Lines, request: &Request) -> Result<Box<dyn Reader>> {
    if request.options.names_columns() {
        return Err(lines.file_error(Problem::NoColumns));
    }
    if let Some(delimiter) = delimiter_of(&lines.sample()).filter(|_| request.options.format.is_none()) {
        let message = format!("each line is one term, with its {delimiter:?}; if this is a table, pass --format csv");
        lines.warn_at(1, &message);
    }
    Ok(Box::new(List(lines)))
}

/// A sign that cuts three lines in four into the same number of cells, three or more. Two may be `Smith, John`.
fn delimiter_of(sample: &Sample) -> Option<char> {
    let last = sample.lines.last().filter(|_| sample.lines.len() > 2)?;
    [';', ',', '|'].into_iter().find(|&sign| {
        let cuts = last.matches(sign).count();
        let alike = sample.lines.iter().filter(|line| line.matches(sign).count() == cuts);
        cuts > 1 && 4 * alike.count() >= 3 * sample.lines.len()
    })
}

struct List(Lines);

impl Reader for List {
    fn next(&mut self) -> Result<Option<Entry>> {
        Ok(self.0.next()?.map(|line| match trim(line) {
            "" => Entry::Skipped(Skip::Blank),
            text => Entry::Record(Record::new(text, [text])),
        }))
    }

    fn line(&self) -> Option<u64> {
        Some(self.0.number())
    }

    fn layout(&self) -> String {
        "a term a line".to_owned()
    }

    fn holds(&self) -> Holds {
        Holds::UnnamedRows
    }
}
