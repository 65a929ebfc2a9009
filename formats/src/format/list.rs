//! A word list: a term a line, which is also its id.

use nearish_proto::v1::Record;

use super::{Definition, Entry, Holds, Reader, Request, Skip};
use crate::error::{Problem, Result};
use crate::input::{Lines, trim};

pub(super) static LIST: Definition = Definition {
    name: "list",
    title: "a word list",
    // Any text fits, so this is the fallback and claims nothing.
    recognises: |_, _| false,
    open,
};

fn open(lines: Lines, request: &Request) -> Result<Box<dyn Reader>> {
    if request.options.names_columns() { Err(lines.file_error(Problem::NoColumns)) } else { Ok(Box::new(List(lines))) }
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
