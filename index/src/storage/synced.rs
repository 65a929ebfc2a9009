//! How much of a log was synced, noted in a file beside it. A log that lost its end looks like a whole one, or a torn
//! one, and only a note elsewhere can tell.
//!
//! Notes follow the log's sync and are never synced themselves. So after a power cut they may lag or be lost, but none
//! ever claims too much.

use std::path::{Path, PathBuf};

use xxhash_rust::xxh3::xxh3_64;

use super::{FileSystem, Format, WriteFile};

const FORMAT: Format = Format { magic: b"nearish-sync", version: 1 };
pub(crate) const EXTENSION: &str = "synced";

/// A length, and its checksum.
type Note = [u64; 2];

fn note_of(length: u64) -> Note {
    [length, xxh3_64(&length.to_le_bytes())]
}

pub(super) struct Synced {
    path: PathBuf,
    file: Option<Box<dyn WriteFile>>,
}

impl Synced {
    pub fn beside(log: &Path) -> Self {
        Self { path: log.with_extension(EXTENSION), file: None }
    }

    /// The last length that can be read.
    pub fn length(&self) -> Option<u64> {
        let bytes = std::fs::read(&self.path).ok()?;
        let notes = bytes.strip_prefix(&FORMAT.header()[..])?.chunks_exact(size_of::<Note>());
        notes.map(bytemuck::pod_read_unaligned::<Note>).rfind(|note| *note == note_of(note[0])).map(|note| note[0])
    }

    /// The write is safe without its note, so a failure only makes the next note start the file anew.
    pub fn note(&mut self, fs: &dyn FileSystem, length: u64) {
        let mut bytes = if self.file.is_some() { Vec::new() } else { FORMAT.header() };
        bytes.extend(bytemuck::bytes_of(&note_of(length)));
        let file = self.file.take().or_else(|| fs.open(&self.path, 0).ok());
        self.file = file.and_then(|mut file| file.append(&bytes).is_ok().then_some(file));
    }
}
