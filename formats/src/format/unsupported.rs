//! Text formats that would make nonsense if they were read as a word list.

use crate::error::Problem;
use crate::input::{Sample, trim};

pub(super) fn refuse(sample: &Sample) -> Result<(), Problem> {
    let line = |index: usize| sample.lines.get(index).map_or("", |line| trim(line));
    let (first, second) = (line(0), line(1));
    let opens_with = |start: &str| first.get(..start.len()).is_some_and(|head| head.eq_ignore_ascii_case(start));
    let kind = if opens_with("<!doctype html") || (opens_with("<html") && sample.text.contains("</")) {
        "a web page, perhaps the one that asks for a login before a download"
    } else if sample.extension == "rrf" {
        "a table of the UMLS or RxNorm other than their names and semantic types"
    } else if opens_with("<?xml") {
        "XML other than MeSH"
    } else if sample.extension == "json" && !first.is_empty() && !first.starts_with('{') {
        return Err(Problem::expected("JSON, which opens with [ or {", first));
    } else if (sample.extension == "json" && !first.is_empty()) || (first == "{" && second.contains("\":")) {
        "JSON other than an array, an object a line, a FHIR CodeSystem or OBO Graphs"
    } else {
        return Ok(());
    };
    Err(Problem::Unsupported(kind))
}
