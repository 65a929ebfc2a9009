//! JSON Lines, the form that loses nothing.

use std::io::{self, Write};

use serde::Serialize;
use serde_json::ser::{Formatter, Serializer};

use super::cell::is_disruptive;

pub(super) fn write_line(out: &mut impl Write, value: &impl Serialize) -> io::Result<()> {
    value.serialize(&mut Serializer::with_formatter(&mut *out, TerminalSafe))?;
    out.write_all(b"\n")
}

/// Also escapes the control characters that JSON lets through.
struct TerminalSafe;

impl Formatter for TerminalSafe {
    fn write_string_fragment<W: Write + ?Sized>(&mut self, out: &mut W, mut rest: &str) -> io::Result<()> {
        while let Some((start, character)) = rest.char_indices().find(|&(_, character)| is_disruptive(character)) {
            write!(out, "{}\\u{:04x}", &rest[..start], u32::from(character))?;
            rest = &rest[start + character.len_utf8()..];
        }
        out.write_all(rest.as_bytes())
    }
}
