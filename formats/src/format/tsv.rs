//! Tab-separated values, in which quotes are text.

use super::{Definition, Request, table};
use crate::input::{Sample, trim};
use crate::table::Dialect;

pub(super) static TSV: Definition = Definition {
    name: "tsv",
    title: "TSV",
    recognises,
    open: |lines, request| table::open(lines, Dialect::tsv, request),
};

fn recognises(sample: &Sample, request: &Request) -> bool {
    let has_header = |dialect_of| table::is_header(&table::heading(sample, dialect_of, request), request);
    match sample.extension.as_str() {
        "csv" => false,
        _ if has_header(Dialect::tsv) => true,
        "tsv" | "tab" => sample.first_line().contains('\t') || !has_header(Dialect::csv),
        _ => !sample.lines.is_empty() && sample.lines.iter().all(|line| trim(line).contains('\t')),
    }
}
