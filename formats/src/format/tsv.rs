//! Tab-separated values, in which quotes are text.

use super::{Definition, Request, table};
use crate::lines::{Sample, trim};
use crate::rows::Dialect;

pub(super) static TSV: Definition = Definition {
    name: "tsv",
    title: "TSV",
    recognises,
    open: |lines, request| table::open(lines, Dialect::tsv, request),
};

fn recognises(sample: &Sample, request: &Request) -> bool {
    let first = sample.lines.first().unwrap_or(&"");
    match sample.extension.as_str() {
        "csv" => false,
        "tsv" | "tab" => first.contains('\t') || !table::is_header(first, Dialect::csv(first), request),
        _ => {
            let all_have_tabs = !first.is_empty() && sample.lines.iter().all(|line| trim(line).contains('\t'));
            all_have_tabs || table::is_header(first, Dialect::tsv(first), request)
        }
    }
}
