//! Reorders a saved dictionary, so that it loads in seconds.
//!
//! Its table of deletions is saved in the order of the hashes. Put back in that order into a table that is still
//! growing, they pile up at one end, and loading takes quadratic time.

use std::io::{self, Write};

/// The fields of `SymSpell` before the table. In postcard's format each is one varint, as is all of the table.
const SETTINGS: usize = 6;
const VARINTS_A_TERM: usize = 2;
const PASSES: usize = 64;

/// Writes the table's entries in several passes, each of which takes evenly from all of it.
pub fn write(saved: &[u8], out: &mut impl Write) -> io::Result<()> {
    let mut reader = Varints { bytes: saved, at: 0 };
    reader.skip(SETTINGS);
    let entries = reader.read();
    let mut starts = vec![reader.at];
    for _ in 0..entries {
        let (_hash, terms) = (reader.read(), reader.read());
        reader.skip(terms * VARINTS_A_TERM);
        starts.push(reader.at);
    }
    out.write_all(&saved[..starts[0]])?;
    for entry in (0..PASSES).flat_map(|pass| (pass..entries).step_by(PASSES)) {
        out.write_all(&saved[starts[entry]..starts[entry + 1]])?;
    }
    out.write_all(&saved[reader.at..])
}

struct Varints<'a> {
    bytes: &'a [u8],
    at: usize,
}

impl Varints<'_> {
    fn read(&mut self) -> usize {
        let (mut value, mut shift) = (0, 0);
        loop {
            let byte = self.bytes[self.at];
            self.at += 1;
            value |= usize::from(byte & 0x7f) << shift;
            if byte < 0x80 {
                return value;
            }
            shift += 7;
        }
    }

    fn skip(&mut self, count: usize) {
        for _ in 0..count {
            self.read();
        }
    }
}
