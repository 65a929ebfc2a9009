//! Prints a mended text, or its changes.

use std::io::{self, IsTerminal};

use nearish_client::{Mended, TextChange};
use serde::Serialize;

use crate::failure::Result;
use crate::flags::flag_name;
use crate::output::{Cell, OutputFormat, Printable, Printer, count, is_disruptive, note};

const COLUMNS: [&str; 7] = ["start", "end", "from", "to", "fault", "probability", "edits"];

/// JSON has the changes too. Any other format is the text alone, as it is.
pub(super) fn print(mended: &Mended, format: OutputFormat) -> Result {
    if format == OutputFormat::Jsonl {
        let mut printer = Printer::new(format, COLUMNS);
        printer.print(&Document { text: &mended.text, changes: mended.changes.iter().map(Change::new).collect() })?;
        return printer.finish();
    }
    // A table with no rows has no header either.
    let mut printer = Printer::new(OutputFormat::Table, COLUMNS);
    let text = if io::stdout().is_terminal() { &harmless(&mended.text) } else { &mended.text };
    printer.write(|out| out.write_all(text.as_bytes()))?;
    printer.finish()?;
    note(&format!("Made {}; --changes lists them.", count(mended.changes.len() as u64, "change")));
    Ok(())
}

pub(super) fn print_changes(mended: &Mended, format: OutputFormat) -> Result {
    let mut printer = Printer::new(format, COLUMNS);
    mended.changes.iter().try_for_each(|change| printer.print(&Change::new(change)))?;
    printer.finish()
}

/// Spells out what would command a terminal.
fn harmless(text: &str) -> String {
    let mut shown = String::with_capacity(text.len());
    for character in text.chars() {
        if is_disruptive(character) && !character.is_ascii_whitespace() {
            shown.extend(character.escape_default());
        } else {
            shown.push(character);
        }
    }
    shown
}

#[derive(Serialize)]
struct Document<'a> {
    text: &'a str,
    changes: Vec<Change<'a>>,
}

#[derive(Serialize)]
struct Change<'a> {
    start: u64,
    end: u64,
    from: &'a str,
    to: &'a str,
    fault: String,
    probability: f64,
    edits: u32,
}

impl<'a> Change<'a> {
    fn new(change: &'a TextChange) -> Self {
        let TextChange { start, end, ref from, ref to, probability, edits, .. } = *change;
        Self { start, end, from, to, fault: flag_name(change.fault().as_str_name()), probability, edits }
    }
}

impl Printable for Document<'_> {
    fn rows(&self) -> impl Iterator<Item = Vec<Cell<'_>>> {
        self.changes.iter().flat_map(Change::rows)
    }
}

impl Printable for Change<'_> {
    fn rows(&self) -> impl Iterator<Item = Vec<Cell<'_>>> {
        std::iter::once(vec![
            Cell::Count(self.start),
            Cell::Count(self.end),
            Cell::text(self.from),
            Cell::text(self.to),
            Cell::text(&self.fault),
            Cell::Score(self.probability),
            Cell::Count(self.edits.into()),
        ])
    }
}
