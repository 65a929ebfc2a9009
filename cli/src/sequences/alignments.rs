//! The results of `align`, in each format.

use nearish_client::{AlignResult, Alignment, Alphabet};
use serde::Serialize;

use super::{PassageKeys, Report, Tally, picture, sign, tabular};
use crate::failure::Result;
use crate::output::{Cell, OutputFormat, Printable, Printer, note, warning};

const COLUMNS: [&str; 15] = [
    "query",
    "id",
    "start",
    "end",
    "query_start",
    "query_end",
    "strand",
    "score",
    "bits",
    "evalue",
    "identity",
    "columns",
    "cigar",
    "description",
    "text",
];

pub struct AlignmentReport {
    printer: Printer,
    format: OutputFormat,
    alphabet: Alphabet,
    in_batch: bool,
    cut: Tally,
    capped: Tally,
    any_inexact: bool,
}

impl AlignmentReport {
    pub fn new(format: OutputFormat, alphabet: Alphabet, in_batch: bool) -> Self {
        let printer = Printer::new(format, columns(alphabet).iter().copied());
        Self {
            printer,
            format,
            alphabet,
            in_batch,
            cut: Tally::default(),
            capped: Tally::default(),
            any_inexact: false,
        }
    }
}

/// Only text has passages.
fn columns(alphabet: Alphabet) -> &'static [&'static str] {
    &COLUMNS[..COLUMNS.len() - usize::from(alphabet != Alphabet::Text)]
}

impl Report for AlignmentReport {
    type Found = AlignResult;

    const IS_NAMED_BY_LETTERS: bool = false;

    fn print(&mut self, query: &str, found: &AlignResult) -> Result {
        // A blank line is not asked, and nothing can be missed for it.
        let exact = found.exact || found.query_length == 0;
        self.cut.add_if(found.more, query);
        self.capped.add_if(found.capped, query);
        self.any_inexact |= !exact;
        let (alphabet, mut hits) = (self.alphabet, found.hits.iter());
        match self.format {
            OutputFormat::Blast6 => self.printer.write(|out| hits.try_for_each(|hit| tabular::blast6(out, query, hit))),
            OutputFormat::Paf => {
                self.printer.write(|out| hits.try_for_each(|hit| tabular::paf(out, query, found.query_length, hit)))
            }
            OutputFormat::Table => self.printer.write(|out| picture::result(out, query, found, alphabet)),
            _ => self.printer.print(&Answer {
                query,
                query_length: found.query_length,
                exact,
                more: found.more,
                capped: found.capped,
                hits: hits.map(HitLine::new).collect(),
                columns: columns(alphabet),
                in_batch: self.in_batch,
            }),
        }
    }

    fn finish(self) -> Result {
        self.printer.finish()?;
        self.cut.note_cut_hits(self.format);
        if self.format == OutputFormat::Jsonl {
            return Ok(());
        }
        if let Some(names) = self.capped.names() {
            warning(&format!("repeats made the search pass over seeds or hits for {names}; see --max-seed-repeats"));
        }
        if self.any_inexact {
            note("The search was not exact, so a weak hit may be missing. --mode exact compares every letter.");
        }
        Ok(())
    }
}

#[derive(Serialize)]
struct Answer<'a> {
    query: &'a str,
    query_length: u64,
    exact: bool,
    more: bool,
    capped: bool,
    hits: Vec<HitLine<'a>>,
    #[serde(skip)]
    columns: &'static [&'static str],
    #[serde(skip)]
    in_batch: bool,
}

#[derive(Serialize)]
struct HitLine<'a> {
    id: &'a str,
    #[serde(skip_serializing_if = "str::is_empty")]
    description: &'a str,
    length: u64,
    start: u64,
    end: u64,
    query_start: u64,
    query_end: u64,
    strand: &'static str,
    score: i64,
    #[serde(skip_serializing_if = "Option::is_none")]
    bits: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    evalue: Option<f64>,
    #[serde(flatten)]
    counts: Counts<'a>,
    #[serde(flatten)]
    passage: Option<PassageKeys<'a>>,
}

/// What an alignment's columns come to.
#[derive(Serialize)]
pub(super) struct Counts<'a> {
    pub(super) identity: f64,
    pub(super) columns: u64,
    matches: u64,
    mismatches: u64,
    gaps: u64,
    pub(super) cigar: &'a str,
}

impl<'a> Counts<'a> {
    pub(super) fn of(hit: &'a Alignment) -> Self {
        let &Alignment { identity, columns, matches, mismatches, gaps, ref cigar, .. } = hit;
        Self { identity, columns, matches, mismatches, gaps, cigar }
    }
}

impl<'a> HitLine<'a> {
    fn new(hit: &'a Alignment) -> Self {
        let &Alignment {
            ref id, ref description, length, start, end, query_start, query_end, score, bits, evalue, ..
        } = hit;
        let (strand, counts, passage) = (sign(hit.strand()), Counts::of(hit), PassageKeys::of(hit.passage.as_ref()));
        Self {
            id,
            description,
            length,
            start,
            end,
            query_start,
            query_end,
            strand,
            score,
            bits,
            evalue,
            counts,
            passage,
        }
    }
}

impl Printable for Answer<'_> {
    /// In a batch, a query with no hits still gets a row, so that it cannot be overlooked.
    fn rows(&self) -> impl Iterator<Item = Vec<Cell<'_>>> {
        let hits = self.hits.iter().map(|hit| {
            let mut row = vec![Cell::text(self.query), Cell::text(hit.id)];
            row.extend([hit.start, hit.end, hit.query_start, hit.query_end].map(Cell::Count));
            row.extend([
                Cell::text(hit.strand),
                Cell::Raw(hit.score as f64),
                Cell::text(hit.bits.map(|bits| format!("{bits:.1}")).unwrap_or_default()),
                Cell::text(hit.evalue.map(|evalue| format!("{evalue:.2e}")).unwrap_or_default()),
                Cell::Score(hit.counts.identity),
                Cell::Count(hit.counts.columns),
                Cell::text(hit.counts.cigar),
                Cell::text(hit.description),
                Cell::text(hit.passage.as_ref().map_or("", |passage| passage.text)),
            ]);
            row.truncate(self.columns.len());
            row
        });
        let bare_query = |&column| Cell::text(if column == "query" { self.query } else { "" });
        hits.chain((self.in_batch && self.hits.is_empty()).then(|| self.columns.iter().map(bare_query).collect()))
    }
}
