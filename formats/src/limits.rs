//! The largest things that are read. Each is far above any real release, and bounds what a faulty file can cost.

use nearish_proto::limits::{LONG_TEXT_BYTES, SEQUENCE_LETTERS, TEXT_CHARS};

use crate::error::Problem;

/// The longest line, row of several lines, object in a JSON array, or tag or text in XML.
pub(crate) const ROW_BYTES: usize = 64 << 20;

/// How deep XML elements may nest. The JSON parser has the same limit of its own.
pub(crate) const NESTING: usize = 128;

/// How deep folders may nest. It also ends a loop of links.
pub(crate) const FOLDER_NESTING: usize = 32;

/// How many archives may be inside one another. The UMLS has two.
pub(crate) const ARCHIVE_NESTING: usize = 4;

/// How many times its size a file may unpack to, with all that is nested in it. Releases reach about 25.
pub(crate) const EXPANSION: u64 = 200;

/// What any file may unpack to beside that, since a small one can pack very well.
pub(crate) const FREE_EXPANSION_BYTES: u64 = 256 << 20;

/// The memory that xz data may ask for. The xz program never writes any that needs more.
pub(crate) const XZ_MEMORY_KIB: u32 = 1600 << 10;

/// The most bytes in a long text, or in a sequence of DNA or protein.
pub(crate) fn sequence_bytes(is_text: bool) -> usize {
    if is_text { LONG_TEXT_BYTES } else { SEQUENCE_LETTERS }
}

/// The server checks this too, but no longer knows the line.
pub(crate) fn check_text(text: &str) -> Result<(), Problem> {
    let length = if text.len() > TEXT_CHARS { text.chars().count() } else { 0 };
    if length > TEXT_CHARS { Err(Problem::LongText(length)) } else { Ok(()) }
}
