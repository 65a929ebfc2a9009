//! What a run of linkage learned, for a person, on standard error.

use indicatif::HumanCount;
use nearish_client::{LinkColumn, LinkSummary};
use unicode_width::UnicodeWidthStr;

use crate::output::{count, escape, note};

const BAR_CHARS: f64 = 40.0;

/// Shows the weights of each column, and a histogram of the probabilities.
pub fn show(summary: &LinkSummary) {
    note("");
    note("Weights, in bits for a typical value:");
    aligned("  ", &Vec::from_iter(summary.columns.iter().map(weights)));
    note("");
    note(&format!("The {} that were compared, by probability (a logarithmic scale):", count(summary.compared, "pair")));
    aligned("  ", &histogram(&summary.histogram));
    note("");
}

fn weights(column: &LinkColumn) -> Vec<String> {
    let (left, right) = (column.left.join(" + "), column.right.join(" + "));
    let levels = column.levels.iter().map(|level| format!("{} {:+.1}", level.name, level.weight));
    let name = if left == right { column.name.clone() } else { format!("{left} ~ {right}") };
    vec![name, column.kind.clone(), Vec::from_iter(levels).join(", ")]
}

/// Strangers outnumber the doubtful pairs so far that a plain scale would show nothing else.
fn histogram(counts: &[u64]) -> Vec<Vec<String>> {
    let (most, step) = (counts.iter().copied().max().unwrap_or(0).max(1), 1.0 / counts.len() as f64);
    let digits = HumanCount(most).to_string().len();
    let line = |(place, &count): (usize, &u64)| {
        let length = (BAR_CHARS * (count as f64).ln_1p() / (most as f64).ln_1p()).ceil();
        let range = format!("{:.2}-{:.2}", place as f64 * step, (place + 1) as f64 * step);
        vec![range, format!("{:>digits$}", HumanCount(count).to_string()), "#".repeat(length as usize)]
    };
    counts.iter().enumerate().map(line).collect()
}

/// Prints rows of one length in columns.
pub(super) fn aligned(indent: &str, rows: &[Vec<String>]) {
    let width = |column: usize| rows.iter().map(|row| escape(&row[column]).width()).max().unwrap_or(0);
    for row in rows {
        let padded = |(column, cell): (usize, &String)| {
            let cell = escape(cell);
            format!("{cell}{}", " ".repeat(width(column) - cell.width() + 2))
        };
        note(format!("{indent}{}", String::from_iter(row.iter().enumerate().map(padded))).trim_end());
    }
}
