//! Sequences as FASTA.

use std::io::{self, Write};

use nearish_client::{Alphabet, Record};

use super::cell::{escape, escape_where, is_disruptive};

const LINE_LETTERS: usize = 80;

pub(super) fn write(
    out: &mut dyn Write,
    record: &Record,
    description: Option<&str>,
    alphabet: Alphabet,
) -> io::Result<()> {
    // An id ends at the first space, so one that has spaces would read back as another.
    let id = escape(&record.id).replace(char::is_whitespace, "_");
    match description {
        Some(description) => writeln!(out, ">{id} {}", escape(description))?,
        None => writeln!(out, ">{id}")?,
    }
    if alphabet == Alphabet::Text {
        return record.label().lines().try_for_each(|line| write_text(out, line));
    }
    record.label().as_bytes().chunks(LINE_LETTERS).try_for_each(|line| {
        out.write_all(line)?;
        out.write_all(b"\n")
    })
}

/// Text keeps its own lines, but none may pass for a title.
fn write_text(out: &mut dyn Write, line: &str) -> io::Result<()> {
    let guard = if line.trim_start().starts_with('>') { "\\" } else { "" };
    writeln!(out, "{guard}{}", escape_where(line, |character| is_disruptive(character) && character != '\t'))
}
