//! Records, in a form that `load` reads back.

use std::collections::BTreeMap;

use nearish_client::{CollectionInfo, Record};
use serde::Serialize;

use super::{Cell, OutputFormat, Printable, Printer};
use crate::failure::Result;

/// Prints a line of JSON for each record, or a row for each term with a column for each attribute.
pub struct RecordPrinter<'a> {
    printer: Printer,
    collection: &'a CollectionInfo,
}

impl<'a> RecordPrinter<'a> {
    pub fn new(format: OutputFormat, collection: &'a CollectionInfo) -> Self {
        let mut columns = vec!["id", "text", "weight"];
        columns.extend(is_used(&collection.fields).then_some("field"));
        columns.extend(is_used(&collection.languages).then_some("language"));
        let mut columns: Vec<_> = columns.into_iter().map(str::to_owned).collect();
        for name in &collection.attributes {
            let is_taken = columns.iter().any(|column| column.eq_ignore_ascii_case(name));
            columns.push(if is_taken { format!("attribute {name}") } else { name.clone() });
        }
        Self { printer: Printer::new(format, columns), collection }
    }

    pub fn print(&mut self, record: &Record) -> Result {
        let terms = record.terms.iter().map(|term| TermLine {
            text: &term.text,
            field: &term.field,
            language: &term.language,
            preferred: term.preferred,
        });
        self.printer.print(&RecordLine {
            id: &record.id,
            label: record.label(),
            terms: terms.collect(),
            weight: record.weight,
            attributes: record.attributes.iter().map(|(name, held)| (name.as_str(), held.values.as_slice())).collect(),
            collection: self.collection,
        })
    }

    pub fn finish(self) -> Result {
        self.printer.finish()
    }
}

fn is_used(names: &[String]) -> bool {
    names.iter().any(|name| !name.is_empty())
}

#[derive(Serialize)]
struct RecordLine<'a> {
    id: &'a str,
    label: &'a str,
    terms: Vec<TermLine<'a>>,
    weight: u64,
    attributes: BTreeMap<&'a str, &'a [String]>,
    #[serde(skip)]
    collection: &'a CollectionInfo,
}

#[derive(Serialize)]
struct TermLine<'a> {
    text: &'a str,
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
            let mut row = vec![Cell::text(self.id), Cell::text(term.text), weight];
            row.extend(is_used(&self.collection.fields).then(|| Cell::text(term.field)));
            row.extend(is_used(&self.collection.languages).then(|| Cell::text(term.language)));
            let values = |name: &String| self.attributes.get(name.as_str()).map(|values| values.join("|"));
            row.extend(self.collection.attributes.iter().map(|name| Cell::text(values(name).unwrap_or_default())));
            row
        })
    }
}
