//! The mentions in a document, as PubAnnotation JSON or as rows.

use nearish_client::Mention;
use serde::Serialize;

use crate::failure::Result;
use crate::flags::flag_name;
use crate::output::{Cell, OutputFormat, Printable, Printer, note};

const COLUMNS: [&str; 10] =
    ["document", "begin", "end", "text", "id", "label", "term", "score", "heuristics", "alternatives"];

pub struct Report {
    printer: Printer,
    format: OutputFormat,
    any_mention: bool,
}

impl Report {
    /// Only many documents need the first column.
    pub fn new(format: OutputFormat, has_many: bool) -> Self {
        let printer = Printer::new(format, COLUMNS.into_iter().skip(usize::from(!has_many)));
        Self { printer, format, any_mention: false }
    }

    pub fn print(&mut self, id: Option<&str>, text: &str, mentions: &[Mention]) -> Result {
        self.any_mention |= !mentions.is_empty();
        let denotations = (1..).zip(mentions).map(|(number, mention)| Denotation::new(number, mention)).collect();
        self.printer.print(&Annotated { sourceid: id, text, denotations })
    }

    pub fn finish(self) -> Result {
        self.printer.finish()?;
        if self.format == OutputFormat::Table && !self.any_mention {
            note("No mentions.");
        }
        Ok(())
    }
}

#[derive(Serialize)]
struct Annotated<'a> {
    #[serde(skip_serializing_if = "Option::is_none")]
    sourceid: Option<&'a str>,
    text: &'a str,
    denotations: Vec<Denotation<'a>>,
}

/// PubAnnotation's three keys, and then ours.
#[derive(Serialize)]
struct Denotation<'a> {
    id: String,
    span: Span,
    obj: &'a str,
    text: &'a str,
    term: &'a str,
    label: &'a str,
    score: f64,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    heuristics: Vec<String>,
    #[serde(skip_serializing_if = "<[_]>::is_empty")]
    alternatives: &'a [String],
}

#[derive(Serialize)]
struct Span {
    begin: u64,
    end: u64,
}

impl<'a> Denotation<'a> {
    fn new(number: u64, mention: &'a Mention) -> Self {
        let Mention { start, end, text, id, term, label, score, alternatives, .. } = mention;
        let names = mention.heuristics().map(|heuristic| heuristic.as_str_name().trim_start_matches("MENTION_"));
        let (span, heuristics) = (Span { begin: *start, end: *end }, names.map(flag_name).collect());
        Self { id: format!("T{number}"), span, obj: id, text, term, label, score: *score, heuristics, alternatives }
    }
}

impl Printable for Annotated<'_> {
    /// Among many, a document with no mentions still gets a row, so that it cannot be overlooked.
    fn rows(&self) -> impl Iterator<Item = Vec<Cell<'_>>> {
        let mentions = self.denotations.iter().enumerate().map(|(rank, found)| {
            let mut row = Vec::from_iter(self.sourceid.map(|id| Cell::implied_if(rank > 0, id)));
            row.extend([Cell::Count(found.span.begin), Cell::Count(found.span.end), Cell::text(found.text)]);
            row.extend([Cell::text(found.obj), Cell::text(found.label)]);
            row.extend([Cell::implied_if(found.term == found.label, found.term), Cell::Score(found.score)]);
            row.extend([found.heuristics.join("|"), found.alternatives.join("|")].map(Cell::text));
            row
        });
        let bare = |id| COLUMNS.map(|column| Cell::text(if column == "document" { id } else { "" })).into();
        mentions.chain(self.sourceid.filter(|_| self.denotations.is_empty()).map(bare))
    }
}
