//! TSV, for programs, and CSV, for spreadsheets.

use std::borrow::Cow;
use std::io::{self, Write};

use super::cell::{Cell, escape, escape_where, is_disruptive};

pub(super) fn write_tsv(out: &mut impl Write, row: &[Cell]) -> io::Result<()> {
    write_row(out, row, b"\t", escape)
}

pub(super) fn write_csv(out: &mut impl Write, row: &[Cell]) -> io::Result<()> {
    write_row(out, row, b",", csv_cell)
}

fn write_row(out: &mut impl Write, row: &[Cell], delimiter: &[u8], encode: fn(&str) -> Cow<str>) -> io::Result<()> {
    for (column, cell) in row.iter().enumerate() {
        if column > 0 {
            out.write_all(delimiter)?;
        }
        out.write_all(encode(&cell.plain()).as_bytes())?;
    }
    out.write_all(b"\n")
}

fn csv_cell(text: &str) -> Cow<'_, str> {
    let mut cell = escape_where(text, |character| is_disruptive(character) && !matches!(character, '\t' | '\n'));
    if is_formula(&cell) {
        cell = format!("'{cell}").into();
    }
    // In much of the world a spreadsheet splits at semicolons.
    if cell.contains([',', ';', '"', '\t', '\n']) { format!("\"{}\"", cell.replace('"', "\"\"")).into() } else { cell }
}

/// A sign alone, as of a strand, is none.
fn is_formula(cell: &str) -> bool {
    !matches!(cell, "+" | "-")
        && cell.trim_start().starts_with(['=', '+', '-', '@'])
        && !cell.parse().is_ok_and(f64::is_finite)
}
