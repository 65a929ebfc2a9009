//! A workbook, whose sheet arrives here as CSV.

use super::{Definition, table};
use crate::table::Dialect;

pub(super) static XLSX: Definition = Definition {
    name: "xlsx",
    title: "a workbook",
    recognises: |sample, _| sample.is_sheet,
    open: |lines, request| table::open(lines, Dialect::csv, request),
};
