//! CSV as in RFC 4180, with commas, semicolons or bars between the cells.

use super::{Definition, Request, table};
use crate::columns::Columns;
use crate::lines::Sample;
use crate::rows::Dialect;

pub(super) static CSV: Definition = Definition {
    name: "csv",
    title: "CSV",
    recognises,
    open: |lines, request| table::open(lines, Dialect::csv, request),
};

/// Commas alone prove nothing, as every line of a list may be like `Smith, John`: it takes a header too.
fn recognises(sample: &Sample, request: &Request) -> bool {
    if sample.extension == "csv" {
        return true;
    }
    let Some(first) = sample.lines.first() else { return false };
    let dialect = Dialect::csv(first);
    let Some(header) = dialect.split(first).filter(|_| table::is_header(first, dialect, request)) else { return false };
    // A header of nothing but known names settles it, so that a broken row is reported and not taken for a term.
    let all_known = header.iter().all(|name| Columns::is_header(std::slice::from_ref(name), request));
    let fits = |line: &&str| dialect.split(line).is_some_and(|cells| cells.len() == header.len());
    // Past the first quoted line break, lines are no longer rows.
    let mut rows = sample.lines.iter().take_while(|line| line.matches('"').count() % 2 == 0);
    all_known || request.options.names_columns() || rows.all(fits)
}
