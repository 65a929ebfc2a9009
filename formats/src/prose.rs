//! A source as one running text.

use std::io::Read;

use nearish_proto::limits::LONG_TEXT_BYTES;

use crate::error::{Problem, Result};
use crate::input::Text;
use crate::{Encoding, Source};

const BYTE_ORDER_MARK: &str = "\u{feff}";

/// Reads all of a text. One in UTF-8 is given byte for byte, with any byte-order mark.
pub fn read_prose(mut source: Source, encoding: Option<Encoding>) -> Result<String> {
    let is_marked = source.peek()?.starts_with(BYTE_ORDER_MARK.as_bytes());
    let mut content = Vec::from(if is_marked { BYTE_ORDER_MARK } else { "" });
    let mut text = Text::new(source, encoding)?;
    text.by_ref().take(LONG_TEXT_BYTES as u64 + 1).read_to_end(&mut content).map_err(|error| text.error(error))?;
    if content.len() > LONG_TEXT_BYTES {
        return Err(Problem::LongProse.at(&text.name, None));
    }
    String::from_utf8(content).map_err(|_| text.error(Problem::Malformed("UTF-8")))
}
