//! The tables that other programs read: BLAST's, and PAF.

use std::io::{self, Write};

use nearish_client::{Alignment, Strand};

use super::sign;
use crate::output::escape;

/// Stands for the statistics of scores that have none.
const NOT_AVAILABLE: &str = "NA";

/// PAF's mapping quality when there is none.
const NO_QUALITY: u8 = 255;

/// The twelve columns of `-outfmt 6`. Places count from 1 and include both ends, and the minus strand runs backwards.
pub(super) fn blast6(out: &mut dyn Write, query: &str, hit: &Alignment) -> io::Result<()> {
    let Alignment { columns, mismatches, gaps, query_end, .. } = hit;
    let (query, id, percent, query_start) = (escape(query), escape(&hit.id), 100.0 * hit.identity, hit.query_start + 1);
    let (from, to) = if hit.strand() == Strand::Minus { (hit.end, hit.start + 1) } else { (hit.start + 1, hit.end) };
    let evalue = hit.evalue.map_or(NOT_AVAILABLE.to_owned(), evalue);
    let bits = hit.bits.map_or(NOT_AVAILABLE.to_owned(), bits);
    write!(out, "{query}\t{id}\t{percent:.3}\t{columns}\t{mismatches}\t{gaps}\t")?;
    writeln!(out, "{query_start}\t{query_end}\t{from}\t{to}\t{evalue}\t{bits}")
}

pub(super) fn paf(out: &mut dyn Write, query: &str, query_length: u64, hit: &Alignment) -> io::Result<()> {
    let Alignment { length, start, end, query_start, query_end, matches, columns, score, cigar, .. } = hit;
    let (query, id, strand, edits) =
        (escape(query), escape(&hit.id), sign(hit.strand()), columns.saturating_sub(*matches));
    write!(out, "{query}\t{query_length}\t{query_start}\t{query_end}\t{strand}\t{id}\t{length}\t{start}\t{end}\t")?;
    writeln!(out, "{matches}\t{columns}\t{NO_QUALITY}\tNM:i:{edits}\tAS:i:{score}\tcg:Z:{cigar}")
}

/// As BLAST writes it.
pub(super) fn evalue(evalue: f64) -> String {
    match evalue {
        ..1e-180 => "0.0".to_owned(),
        ..0.0009 => with_exponent(evalue, 2),
        ..0.1 => format!("{evalue:.3}"),
        ..1.0 => format!("{evalue:.2}"),
        ..10.0 => format!("{evalue:.1}"),
        _ => format!("{evalue:.0}"),
    }
}

/// As BLAST writes it.
pub(super) fn bits(bits: f64) -> String {
    match bits {
        ..=99.9 => format!("{bits:.1}"),
        ..=99_999.0 => bits.trunc().to_string(),
        _ => with_exponent(bits, 3),
    }
}

/// As C's `%e` does: with a sign and at least two digits in the exponent.
fn with_exponent(number: f64, decimals: usize) -> String {
    let written = format!("{number:.decimals$e}");
    match written.split_once('e').and_then(|(digits, exponent)| Some((digits, exponent.parse::<i32>().ok()?))) {
        Some((digits, exponent)) => format!("{digits}e{exponent:+03}"),
        None => written,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_are_written_as_blast_writes_them() {
        let evalues = [0.0, 9e-181, 1.234e-100, 1.236e-45, 8e-4, 0.001, 0.0567, 0.567, 5.67, 56.7].map(evalue);
        assert_eq!(evalues, ["0.0", "0.0", "1.23e-100", "1.24e-45", "8.00e-04", "0.001", "0.057", "0.57", "5.7", "57"]);
        assert_eq!([40.96, 99.9, 99.95, 1804.9, 123_456.0].map(bits), ["41.0", "99.9", "99", "1804", "1.235e+05"]);
    }
}
