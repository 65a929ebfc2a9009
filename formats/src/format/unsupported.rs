//! Text formats that would make nonsense if they were read as a word list.

use crate::error::Problem;
use crate::lines::{Sample, trim};

pub(super) fn refuse(sample: &Sample) -> Result<(), Problem> {
    let line = |index: usize| sample.lines.get(index).map_or("", |line| trim(line));
    let (first, second) = (line(0), line(1));
    let is_sequence =
        !second.is_empty() && second.bytes().all(|byte| byte.is_ascii_alphabetic() || b"*-".contains(&byte));
    let kind = if first.starts_with('>') && is_sequence {
        "FASTA"
    } else if first.starts_with('@') && is_sequence && line(2).starts_with('+') {
        "FASTQ"
    } else if first.starts_with("<?xml") {
        "XML"
    } else if first.starts_with("format-version:") {
        "OBO"
    } else if sample.extension == "json" || first.starts_with("[{\"") || is_indented_json(first, second) {
        "one JSON document (JSON Lines has an object on each line)"
    } else {
        return Ok(());
    };
    Err(Problem::Unsupported(kind))
}

fn is_indented_json(first: &str, second: &str) -> bool {
    matches!(first, "[" | "{") && (second == "{" || second.starts_with("{\"") || second.contains("\":"))
}
