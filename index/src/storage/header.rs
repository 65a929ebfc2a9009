//! The first bytes of every file: what it is, and in which format.

use std::path::Path;

use xxhash_rust::xxh3::xxh3_64;

use crate::{Error, Result};

#[derive(Clone, Copy)]
pub(crate) struct Format {
    pub magic: &'static [u8; 12],
    pub version: u32,
}

impl Format {
    pub const HEADER_BYTES: usize = 24;

    /// The header has a checksum of its own, so that a flipped bit is not taken for a later release.
    pub fn header(self) -> Vec<u8> {
        let mut header = [&self.magic[..], &self.version.to_le_bytes()].concat();
        header.extend(xxh3_64(&header).to_le_bytes());
        header
    }

    pub fn check(self, path: &Path, file: &[u8]) -> Result<()> {
        let Some(header) = file.first_chunk::<{ Self::HEADER_BYTES }>() else {
            return Err(Error::damaged(path, "it is cut short"));
        };
        let found = u32::from_le_bytes([header[12], header[13], header[14], header[15]]);
        if header[..] != (Self { version: found, ..self }).header() {
            Err(Error::damaged(path, "its header is wrong"))
        } else if found > self.version {
            Err(Error::NewerFormat { path: path.into(), found, newest: self.version })
        } else if found < self.version {
            Err(Error::damaged(path, format!("it has format {found}, not {}", self.version)))
        } else {
            Ok(())
        }
    }
}
