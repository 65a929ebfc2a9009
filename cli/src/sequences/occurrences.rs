//! The results of `locate`, in each format.

use nearish_client::{Alphabet, LocateResult, Occurrence};
use serde::Serialize;

use super::{PassageKeys, Report, Tally, sign};
use crate::failure::Result;
use crate::output::{Cell, OutputFormat, Printable, Printer, abridge, note};

const PLACE_COLUMNS: [&str; 7] = ["query", "id", "start", "end", "edits", "strand", "cigar"];

/// A table shows no more than this of a pattern, a CIGAR or a span of DNA.
const SHOWN_CHARS: usize = 40;

pub struct OccurrenceReport {
    printer: Printer,
    layout: Layout,
    cut: Tally,
    any_hit: bool,
}

#[derive(Clone, Copy)]
struct Layout {
    format: OutputFormat,
    alphabet: Alphabet,
    in_batch: bool,
}

impl Layout {
    fn columns(self) -> impl Iterator<Item = &'static str> {
        let has_context = self.alphabet == Alphabet::Text && self.format != OutputFormat::Table;
        let passage: &[_] = if has_context { &["before", "text", "after"] } else { &["text"] };
        PLACE_COLUMNS.iter().chain(passage).copied()
    }
}

impl OccurrenceReport {
    pub fn new(format: OutputFormat, alphabet: Alphabet, in_batch: bool) -> Self {
        let layout = Layout { format, alphabet, in_batch };
        Self { printer: Printer::new(format, layout.columns()), layout, cut: Tally::default(), any_hit: false }
    }
}

impl Report for OccurrenceReport {
    type Found = LocateResult;

    const IS_NAMED_BY_LETTERS: bool = true;

    fn print(&mut self, query: &str, found: &LocateResult) -> Result {
        self.cut.add_if(found.more, query);
        self.any_hit |= !found.hits.is_empty();
        let hits = found.hits.iter().map(HitLine::new).collect();
        self.printer.print(&Answer { query, more: found.more, scanned: found.scanned, hits, layout: self.layout })
    }

    fn finish(self) -> Result {
        self.printer.finish()?;
        if self.layout.format == OutputFormat::Table && !self.any_hit {
            note("No hits.");
        }
        self.cut.note_cut_hits(self.layout.format);
        Ok(())
    }
}

#[derive(Serialize)]
struct Answer<'a> {
    query: &'a str,
    more: bool,
    scanned: bool,
    hits: Vec<HitLine<'a>>,
    #[serde(skip)]
    layout: Layout,
}

#[derive(Serialize)]
struct HitLine<'a> {
    id: &'a str,
    start: u64,
    end: u64,
    edits: u32,
    strand: &'static str,
    cigar: &'a str,
    #[serde(flatten)]
    passage: PassageKeys<'a>,
}

impl<'a> HitLine<'a> {
    fn new(hit: &'a Occurrence) -> Self {
        let &Occurrence { ref id, start, end, edits, ref cigar, .. } = hit;
        let passage = PassageKeys::of(hit.passage.as_ref()).unwrap_or_default();
        Self { id, start, end, edits, strand: sign(hit.strand()), cigar, passage }
    }
}

impl Answer<'_> {
    fn shown<'a>(&self, text: &'a str) -> Cell<'a> {
        if self.layout.format == OutputFormat::Table {
            Cell::Text(abridge(text, SHOWN_CHARS))
        } else {
            Cell::text(text)
        }
    }
}

impl Printable for Answer<'_> {
    /// In a batch, a pattern with no hits still gets a row, so that it cannot be overlooked.
    fn rows(&self) -> impl Iterator<Item = Vec<Cell<'_>>> {
        let Layout { format, alphabet, in_batch } = self.layout;
        let is_text = alphabet == Alphabet::Text;
        let hits = self.hits.iter().enumerate().map(move |(rank, hit)| {
            let query = if rank > 0 || !in_batch { Cell::Implied(self.query.into()) } else { self.shown(self.query) };
            let mut row = vec![query, Cell::text(hit.id)];
            row.extend([hit.start, hit.end, hit.edits.into()].map(Cell::Count));
            row.push(Cell::implied_if(alphabet != Alphabet::Dna, hit.strand));
            row.push(if is_text { Cell::Implied(hit.cigar.into()) } else { self.shown(hit.cigar) });
            let PassageKeys { before, text, after } = hit.passage;
            match format {
                _ if !is_text => row.push(self.shown(text)),
                OutputFormat::Table => row.push(Cell::text(hit.passage.in_context())),
                _ => row.extend([before, text, after].map(Cell::text)),
            }
            row
        });
        let bare_query = |column| if column == "query" { self.shown(self.query) } else { Cell::text("") };
        hits.chain((in_batch && self.hits.is_empty()).then(|| self.layout.columns().map(bare_query).collect()))
    }
}
