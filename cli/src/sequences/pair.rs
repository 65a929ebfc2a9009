//! The results of `compare --align`, in each format.

use nearish_client::{Alignment, Alphabet};
use serde::Serialize;

use super::alignments::Counts;
use super::picture;
use crate::failure::Result;
use crate::flags::flag_name;
use crate::output::{Cell, OutputFormat, Printable, Printer};

const COLUMNS: [&str; 11] =
    ["score", "alphabet", "a_start", "a_end", "b_start", "b_end", "identity", "columns", "cigar", "a_row", "b_row"];

pub struct PairReport {
    printer: Printer,
    format: OutputFormat,
}

impl PairReport {
    pub fn new(format: OutputFormat) -> Self {
        Self { printer: Printer::new(format, COLUMNS), format }
    }

    pub fn print(&mut self, best: &Alignment, alphabet: Alphabet) -> Result {
        let name = flag_name(alphabet.as_str_name());
        if self.format == OutputFormat::Table {
            return self.printer.write(|out| {
                writeln!(out, "Aligned as {}:", if alphabet == Alphabet::Text { &name } else { alphabet.noun() })?;
                picture::alignment(out, best, alphabet, ["a", "b"])
            });
        }
        let [a_row, marks, b_row] =
            best.rows.as_ref().map_or([""; 3], |rows| [&rows.query, &rows.marks, &rows.subject]);
        self.printer.print(&Aligned {
            score: best.score,
            alphabet: &name,
            a_start: best.query_start,
            a_end: best.query_end,
            b_start: best.start,
            b_end: best.end,
            counts: Counts::of(best),
            a_row,
            marks,
            b_row,
        })
    }

    pub fn finish(self) -> Result {
        self.printer.finish()
    }
}

#[derive(Serialize)]
struct Aligned<'a> {
    score: i64,
    alphabet: &'a str,
    a_start: u64,
    a_end: u64,
    b_start: u64,
    b_end: u64,
    #[serde(flatten)]
    counts: Counts<'a>,
    a_row: &'a str,
    marks: &'a str,
    b_row: &'a str,
}

impl Printable for Aligned<'_> {
    fn rows(&self) -> impl Iterator<Item = Vec<Cell<'_>>> {
        let mut row = vec![Cell::Raw(self.score as f64), Cell::text(self.alphabet)];
        row.extend([self.a_start, self.a_end, self.b_start, self.b_end].map(Cell::Count));
        row.extend([Cell::Score(self.counts.identity), Cell::Count(self.counts.columns)]);
        row.extend([self.counts.cigar, self.a_row, self.b_row].map(Cell::text));
        std::iter::once(row)
    }
}
