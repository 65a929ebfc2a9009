//! CSV as in RFC 4180, with commas, semicolons or bars between the cells.

use super::{Definition, Request, table};
use crate::input::Sample;
use crate::table::Dialect;

pub(super) static CSV: Definition = Definition {
    name: "csv",
    title: "CSV",
    recognises,
    open: |lines, request| table::open(lines, Dialect::csv, request),
};

/// Commas alone prove nothing, as every line of a list may be like `Smith, John`: it takes a header too.
fn recognises(sample: &Sample, request: &Request) -> bool {
    let heading = table::heading(sample, Dialect::csv, request);
    if sample.extension == "csv" || heading.has_sep_line {
        return true;
    }
    // A header of nothing but known names settles it, so that a broken row is reported and not taken for a term.
    let is_settled = heading.known == heading.cells.len() || request.options.names_columns();
    // Past the first quoted line break, lines are no longer rows.
    let mut rows = sample.lines.iter().skip(heading.place).take_while(|line| line.matches('"').count() % 2 == 0);
    let fits = |line: &&str| heading.dialect.split(line).is_some_and(|cells| cells.len() == heading.cells.len());
    table::is_header(&heading, request) && (is_settled || rows.all(fits))
}
