//! Results on standard output, in the format asked for; messages on standard error.

mod cell;
mod delimited;
mod destination;
mod fasta;
mod json;
mod message;
mod record;
mod summary;
mod table;

use std::io::{self, BufWriter, Stdout, Write};

use serde::Serialize;

pub use self::cell::{Cell, abridge, escape, is_disruptive};
pub use self::destination::check_destination;
pub use self::message::{count, error, note, say, warning};
pub use self::record::RecordPrinter;
pub use self::summary::Summary;
use self::table::Table;
use crate::failure::{Failure, Result};

const BUFFER_BYTES: usize = 64 << 10;

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
pub enum OutputFormat {
    Table,
    Tsv,
    Csv,
    Jsonl,
    // These three are for sequences, and only some commands give them.
    Blast6,
    Paf,
    Fasta,
}

/// A result: one line of JSON, or any number of rows.
pub trait Printable: Serialize {
    fn rows(&self) -> impl Iterator<Item = Vec<Cell<'_>>>;
}

/// Prints results as they come. The header waits for the first, so a command that fails at once prints nothing.
pub struct Printer {
    format: OutputFormat,
    out: BufWriter<Stdout>,
    pending_header: Option<Vec<String>>,
    table: Table,
}

impl Printer {
    pub fn new(format: OutputFormat, columns: impl IntoIterator<Item = impl Into<String>>) -> Self {
        let columns: Vec<String> = columns.into_iter().map(Into::into).collect();
        let out = BufWriter::with_capacity(BUFFER_BYTES, io::stdout());
        let table = Table::new(&columns);
        Self { format, out, table, pending_header: Some(columns) }
    }

    pub fn print(&mut self, result: &impl Printable) -> Result {
        self.write_header().map_err(write_failure)?;
        match self.format {
            OutputFormat::Jsonl => json::write_line(&mut self.out, result),
            _ => result.rows().try_for_each(|row| self.write_row(&row)),
        }
        .map_err(write_failure)
    }

    /// For a format that is neither rows nor JSON.
    pub fn write(&mut self, write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result {
        write(&mut self.out).map_err(write_failure)
    }

    pub fn finish(mut self) -> Result {
        self.write_header()
            .and_then(|()| self.table.write_page(&mut self.out))
            .and_then(|()| self.out.flush())
            .map_err(write_failure)
    }

    fn write_header(&mut self) -> io::Result<()> {
        match (self.pending_header.take(), self.format) {
            (Some(columns), OutputFormat::Tsv | OutputFormat::Csv) => {
                self.write_row(&columns.iter().map(Cell::text).collect::<Vec<_>>())
            }
            _ => Ok(()),
        }
    }

    fn write_row(&mut self, row: &[Cell]) -> io::Result<()> {
        match self.format {
            OutputFormat::Table => self.table.add(&mut self.out, row),
            OutputFormat::Csv => delimited::write_csv(&mut self.out, row),
            _ => delimited::write_tsv(&mut self.out, row),
        }
    }
}

/// A command that fails midway still shows the results it had.
impl Drop for Printer {
    fn drop(&mut self) {
        let _ = self.table.write_page(&mut self.out);
    }
}

fn write_failure(error: io::Error) -> Failure {
    match error.kind() {
        io::ErrorKind::BrokenPipe => Failure::ClosedPipe,
        _ => Failure::Error(format!("cannot write the output: {error}")),
    }
}
