//! Records, in a form that `load` reads back.

use std::borrow::Cow;
use std::collections::BTreeMap;

use nearish_client::{CollectionInfo, Record};
use serde::Serialize;

use super::{Cell, OutputFormat, Printable, Printer, abridge, fasta, note};
use crate::failure::{Failure, Result};
use crate::flags::flag_name;

/// How much of a sequence a table or a preview shows.
const SHOWN_LETTERS: usize = 60;

/// Prints a line of JSON for each record, or a row for each term with a column for each attribute.
pub struct RecordPrinter<'a> {
    printer: Printer,
    format: OutputFormat,
    collection: &'a CollectionInfo,
    abridges: bool,
    any_abridged: bool,
}

impl<'a> RecordPrinter<'a> {
    pub fn new(format: OutputFormat, collection: &'a CollectionInfo) -> Result<Self> {
        if format == OutputFormat::Fasta && collection.alphabet().is_none() {
            let name = &collection.name;
            return Err(Failure::Usage(format!(
                "--output fasta is for sequences, and the collection {name:?} holds terms"
            )));
        }
        Ok(Self::with(format, collection, format == OutputFormat::Table))
    }

    /// Shows only the start of a sequence, in every format.
    pub fn previewing(format: OutputFormat, collection: &'a CollectionInfo) -> Self {
        Self::with(format, collection, true)
    }

    fn with(format: OutputFormat, collection: &'a CollectionInfo, abridges: bool) -> Self {
        let abridges = abridges && collection.alphabet().is_some();
        let mut columns = vec!["id", "text", "weight"];
        columns.extend(abridges.then_some("letters"));
        columns.extend(is_used(&collection.fields).then_some("field"));
        columns.extend(is_used(&collection.languages).then_some("language"));
        let mut columns: Vec<_> = columns.into_iter().map(str::to_owned).collect();
        for name in &collection.attributes {
            let is_taken = columns.iter().any(|column| column.eq_ignore_ascii_case(name));
            columns.push(if is_taken { format!("attribute {name}") } else { name.clone() });
        }
        Self { printer: Printer::new(format, columns), format, collection, abridges, any_abridged: false }
    }

    pub fn print(&mut self, record: &Record) -> Result {
        let alphabet = self.collection.alphabet();
        let description = record.attributes.get(Record::DESCRIPTION).and_then(|held| held.values.first());
        let description = description.map(String::as_str).filter(|description| !description.is_empty());
        if let Some(alphabet) = alphabet.filter(|_| self.format == OutputFormat::Fasta) {
            return self.printer.write(|out| fasta::write(out, record, description, alphabet));
        }
        let terms = record.terms.iter().map(|term| TermLine {
            text: if self.abridges { abridge(&term.text, SHOWN_LETTERS) } else { Cow::Borrowed(&term.text) },
            field: &term.field,
            language: &term.language,
            preferred: term.preferred,
        });
        let line = RecordLine {
            alphabet: alphabet.map(|alphabet| flag_name(alphabet.as_str_name())),
            id: &record.id,
            label: if alphabet.is_some() { description.unwrap_or(&record.id) } else { record.label() },
            letters: alphabet.map(|_| record.label().chars().count() as u64),
            terms: terms.collect(),
            weight: record.weight,
            attributes: record.attributes.iter().map(|(name, held)| (name.as_str(), held.values.as_slice())).collect(),
            collection: self.collection,
            shows_letters: self.abridges,
        };
        self.any_abridged |= self.abridges && line.letters > Some(SHOWN_LETTERS as u64);
        self.printer.print(&line)
    }

    pub fn finish(self) -> Result {
        self.printer.finish()?;
        if self.any_abridged {
            note("Long sequences are cut short here. `get` and `export` give them whole with --output fasta or jsonl.");
        }
        Ok(())
    }
}

fn is_used(names: &[String]) -> bool {
    names.iter().any(|name| !name.is_empty())
}

#[derive(Serialize)]
struct RecordLine<'a> {
    /// It is the first key, by which `load` knows a line that may be too long to look at whole.
    #[serde(skip_serializing_if = "Option::is_none")]
    alphabet: Option<String>,
    id: &'a str,
    label: &'a str,
    #[serde(skip_serializing_if = "Option::is_none")]
    letters: Option<u64>,
    terms: Vec<TermLine<'a>>,
    weight: u64,
    attributes: BTreeMap<&'a str, &'a [String]>,
    #[serde(skip)]
    collection: &'a CollectionInfo,
    #[serde(skip)]
    shows_letters: bool,
}

#[derive(Serialize)]
struct TermLine<'a> {
    text: Cow<'a, str>,
    #[serde(skip_serializing_if = "str::is_empty")]
    field: &'a str,
    #[serde(skip_serializing_if = "str::is_empty")]
    language: &'a str,
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    preferred: bool,
}

impl Printable for RecordLine<'_> {
    /// The label comes first, which is how a table marks it.
    fn rows(&self) -> impl Iterator<Item = Vec<Cell<'_>>> {
        let mut terms: Vec<_> = self.terms.iter().collect();
        terms.sort_by_key(|term| term.text != self.label);
        terms.into_iter().map(|term| {
            let weight = if self.weight == 0 { Cell::Implied("0".into()) } else { Cell::Count(self.weight) };
            let mut row = vec![Cell::text(self.id), Cell::text(&*term.text), weight];
            row.extend(self.letters.filter(|_| self.shows_letters).map(Cell::Count));
            row.extend(is_used(&self.collection.fields).then(|| Cell::text(term.field)));
            row.extend(is_used(&self.collection.languages).then(|| Cell::text(term.language)));
            let values = |name: &String| self.attributes.get(name.as_str()).map(|values| values.join("|"));
            row.extend(self.collection.attributes.iter().map(|name| Cell::text(values(name).unwrap_or_default())));
            row
        })
    }
}
