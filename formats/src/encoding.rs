//! Which encoding a source is in.

use std::str::FromStr;

use encoding_rs::{UTF_8, UTF_16BE, UTF_16LE};

use crate::error::Problem;

/// Openings of files that are no text, so that the error can say what they are.
const SIGNATURES: &[(&[u8], &str)] = &[
    (b"PK\x03\x04", "a zip archive or a spreadsheet workbook"),
    (b"\xd0\xcf\x11\xe0", "an Office document"),
    (b"\xfd7zXZ\0", "an xz archive"),
    (b"\x28\xb5\x2f\xfd", "a Zstandard archive"),
    (b"%PDF-", "a PDF document"),
    (b"\xff\xfe\0\0", "UTF-32 text, so save it as UTF-8"),
    (b"\0\0\xfe\xff", "UTF-32 text, so save it as UTF-8"),
];

/// A character encoding. Parse it from a WHATWG label, such as `windows-1252`, `latin1` or `shift_jis`.
#[derive(Clone, Copy, Debug)]
pub struct Encoding(&'static encoding_rs::Encoding);

impl FromStr for Encoding {
    type Err = &'static str;

    fn from_str(label: &str) -> Result<Self, Self::Err> {
        let known = encoding_rs::Encoding::for_label_no_replacement(label.as_bytes());
        known.map(Self).ok_or("unknown encoding; some known ones are utf-8, utf-16le, windows-1252 and shift_jis")
    }
}

/// A byte-order mark decides, then the user. A legacy code page is never guessed, as a wrong guess would pass unseen.
pub(crate) fn detect(opening: &[u8], named: Option<Encoding>) -> Result<&'static encoding_rs::Encoding, Problem> {
    if let Some((_, kind)) = SIGNATURES.iter().find(|(magic, _)| opening.starts_with(magic)) {
        return Err(Problem::Binary(kind));
    }
    if let Some((marked, _)) = encoding_rs::Encoding::for_bom(opening) {
        return Ok(marked);
    }
    match named {
        Some(Encoding(named)) => Ok(named),
        None if opening.contains(&0) => unmarked_utf16(opening).ok_or(Problem::Binary("no text, as it has NUL bytes")),
        None => Ok(UTF_8),
    }
}

/// In UTF-16 that is mostly Latin, every other byte is zero.
fn unmarked_utf16(opening: &[u8]) -> Option<&'static encoding_rs::Encoding> {
    let (units, _) = opening.as_chunks::<2>();
    let mostly_zero = |side: usize| 2 * units.iter().filter(|unit| unit[side] == 0).count() > units.len();
    match (units.contains(&[0, 0]), mostly_zero(0), mostly_zero(1)) {
        (false, true, false) => Some(UTF_16BE),
        (false, false, true) => Some(UTF_16LE),
        _ => None,
    }
}
