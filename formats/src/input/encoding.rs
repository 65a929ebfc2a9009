//! Which encoding a source is in.

use std::str::FromStr;

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{UTF_8, UTF_16BE, UTF_16LE};

use crate::error::Problem;

type Known = &'static encoding_rs::Encoding;

/// Openings of files that are no text, so that the error can say what they are.
const SIGNATURES: &[(&[u8], &str)] = &[
    (b"PK\x03\x04", "a zip archive, so unpack it first"),
    (b"\xd0\xcf\x11\xe0", "an old or encrypted Office document, so save it as xlsx or CSV"),
    (b"\xfd7zXZ\0", "xz data that is packed twice, so unpack it first"),
    (b"\x28\xb5\x2f\xfd", "a Zstandard archive, so unpack it first"),
    (b"BZh91AY&SY", "a bzip2 archive, so unpack it first"),
    (b"7z\xbc\xaf\x27\x1c", "a 7z archive, so unpack it first"),
    (b"%PDF-", "a PDF document, which Nearish does not read"),
    (b"\xff\xfe\0\0", "UTF-32 text, so save it as UTF-8"),
    (b"\0\0\xfe\xff", "UTF-32 text, so save it as UTF-8"),
];

/// A character encoding. Parse it from a WHATWG label, such as `windows-1252`, `latin1` or `shift_jis`.
#[derive(Clone, Copy, Debug)]
pub struct Encoding(Known);

impl FromStr for Encoding {
    type Err = &'static str;

    fn from_str(label: &str) -> Result<Self, Self::Err> {
        let known = encoding_rs::Encoding::for_label_no_replacement(label.as_bytes());
        known.map(Self).ok_or("unknown encoding; some known ones are utf-8, utf-16le, windows-1252 and shift_jis")
    }
}

/// A byte-order mark decides, then the user, then an XML declaration. `None` if nothing does.
pub(super) fn stated(opening: &[u8], named: Option<Encoding>) -> Result<Option<Known>, Problem> {
    if let Some((_, kind)) = SIGNATURES.iter().find(|(magic, _)| opening.starts_with(magic)) {
        return Err(Problem::Binary(kind));
    }
    if let Some((marked, _)) = encoding_rs::Encoding::for_bom(opening) {
        return Ok(Some(marked));
    }
    match named {
        Some(Encoding(named)) => Ok(Some(named)),
        None if opening.contains(&0) => {
            unmarked_utf16(opening).map(Some).ok_or(Problem::Binary("no text, as it has NUL bytes"))
        }
        None => Ok(declared_in_xml(opening)),
    }
}

/// Enough of a source's text to know its format by, or `None` if it is no text.
pub(crate) fn decode_opening(opening: &[u8], named: Option<Encoding>) -> Option<String> {
    Some(stated(opening, named).ok()?.unwrap_or(UTF_8).decode_with_bom_removal(opening).0.into_owned())
}

/// In UTF-16 that is mostly Latin, every other byte is zero.
fn unmarked_utf16(opening: &[u8]) -> Option<Known> {
    let (units, _) = opening.as_chunks::<2>();
    let mostly_zero = |side: usize| 2 * units.iter().filter(|unit| unit[side] == 0).count() > units.len();
    match (units.contains(&[0, 0]), mostly_zero(0), mostly_zero(1)) {
        (false, true, false) => Some(UTF_16BE),
        (false, false, true) => Some(UTF_16LE),
        _ => None,
    }
}

fn declared_in_xml(opening: &[u8]) -> Option<Known> {
    let declaration = opening.strip_prefix(b"<?xml")?.split(|&byte| byte == b'>').next()?;
    let label = str::from_utf8(declaration).ok()?.split_once("encoding")?.1.split(['"', '\'']).nth(1)?;
    encoding_rs::Encoding::for_label_no_replacement(label.as_bytes()).filter(|known| known.is_ascii_compatible())
}

/// How many characters beyond ASCII are valid UTF-8, and how many sequences are not.
fn utf8_evidence(block: &[u8]) -> (usize, usize) {
    block.utf8_chunks().fold((0, 0), |(valid, invalid), chunk| {
        let beyond_ascii = chunk.valid().chars().filter(|character| !character.is_ascii()).count();
        (valid + beyond_ascii, invalid + usize::from(!chunk.invalid().is_empty()))
    })
}

/// The likeliest code page of a block, or `None` if it is UTF-8, perhaps with a stray byte.
pub(super) fn guess_legacy(block: &[u8], is_last: bool) -> Option<Known> {
    let (valid, invalid) = utf8_evidence(block);
    (invalid > valid).then(|| {
        let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
        detector.feed(block, is_last);
        detector.guess(None, Utf8Detection::Deny)
    })
}

/// Whether a block shows that an earlier guess of a code page rested on a stray byte.
pub(super) fn is_surely_utf8(block: &[u8]) -> bool {
    // A block's two ends may cut a character, and a pair of bytes in a code page may be valid by chance.
    const ODDS: usize = 4;
    let (valid, invalid) = utf8_evidence(block);
    valid >= ODDS * (invalid + 1)
}
