//! The wrapping of a backup: the header, then frames that carry its entries, then an empty frame.
//!
//! A frame is a length, so many bytes, and their checksum, seeded with that of the frame before. So none can be changed,
//! lost or moved unseen, and nothing is parsed before it is verified. `docs/backups.md` promises this layout for good.

use std::{
    io::{self, Read},
    path::{Path, PathBuf},
};

use xxhash_rust::xxh3::xxh3_64_with_seed;

use super::{Decoder, Encode, Format};
use crate::{Error, Result, error::Context};

const FORMAT: Format = Format { magic: b"nearish-back", version: 1 };
const FRAME_BYTES: usize = 256 << 10;
/// The most bytes that a number takes.
const NUMBER_BYTES: usize = 10;

#[derive(Default)]
pub(crate) struct ArchiveWriter {
    entries: Vec<u8>,
    /// How much of `entries` is in frames already.
    sent: usize,
    /// That of the last frame.
    checksum: Option<u64>,
}

impl ArchiveWriter {
    pub fn push(&mut self, kind: u8, content: &[u8]) {
        self.entries.drain(..std::mem::take(&mut self.sent));
        self.entries.push(kind);
        self.entries.bytes(content);
    }

    pub fn has_full_frame(&self) -> bool {
        self.entries.len() - self.sent >= FRAME_BYTES
    }

    /// The next frame, and whether it is the end mark, which comes once no entry is left.
    pub fn frame(&mut self) -> (Vec<u8>, bool) {
        let content = &self.entries[self.sent..self.entries.len().min(self.sent + FRAME_BYTES)];
        let header = if self.checksum.is_none() { FORMAT.header() } else { Vec::new() };
        let checksum = *self.checksum.insert(xxh3_64_with_seed(content, self.checksum.unwrap_or(0)));
        self.sent += content.len();
        let length = (content.len() as u32).to_le_bytes();
        ([&header[..], &length, content, &checksum.to_le_bytes()].concat(), content.is_empty())
    }
}

pub(crate) struct ArchiveReader<R> {
    name: PathBuf,
    source: R,
    /// Verified bytes, of which the first `used` have been handed out.
    entries: Vec<u8>,
    used: usize,
    position: u64,
    checksum: u64,
    has_ended: bool,
}

impl<R: Read> ArchiveReader<R> {
    pub fn open(name: &Path, mut source: R) -> Result<Self> {
        let (mut header, position) = (Vec::new(), Format::HEADER_BYTES as u64);
        source.by_ref().take(position).read_to_end(&mut header).cannot("read", name)?;
        if !header.starts_with(FORMAT.magic) {
            let hint =
                if header.is_empty() { ": it is empty" } else { "; if it is compressed or encrypted, undo that" };
            return Err(Error::Invalid(format!("{} is not a Nearish backup{hint}", name.display())));
        }
        FORMAT.check(name, &header)?;
        Ok(Self { name: name.into(), source, entries: Vec::new(), used: 0, position, checksum: 0, has_ended: false })
    }

    pub fn damaged(&self, problem: impl Into<String>) -> Error {
        Error::damaged(&self.name, problem)
    }

    /// The next entry's kind and content. `None` means that the whole file was read, and is sound.
    pub fn entry(&mut self) -> Result<Option<(u8, &[u8])>> {
        self.fill(1 + NUMBER_BYTES)?;
        let Some((&kind, rest)) = self.entries[self.used..].split_first() else { return Ok(None) };
        let start = 2 + rest.iter().take_while(|&&byte| byte >= 0x80).count();
        let end = Decoder::new(rest).size().and_then(|size| size.checked_add(start));
        self.fill(end.unwrap_or(0))?;
        let Some(end) = end.filter(|&end| end <= self.entries.len() - self.used) else {
            return Err(self.damaged("an entry is longer than the file"));
        };
        self.used += end;
        Ok(Some((kind, &self.entries[self.used - end + start..self.used])))
    }

    /// Reads frames until so many bytes are at hand, or the end mark comes.
    fn fill(&mut self, wanted: usize) -> Result<()> {
        while self.entries.len() - self.used < wanted && !self.has_ended {
            self.entries.drain(..std::mem::take(&mut self.used));
            self.read_frame()?;
        }
        Ok(())
    }

    fn read_frame(&mut self) -> Result<()> {
        let (start, mut length, mut checksum) = (self.position, [0; 4], [0; 8]);
        self.read(&mut length)?;
        let length = u32::from_le_bytes(length) as usize;
        if length > FRAME_BYTES {
            return Err(self.damaged(format!("the frame at byte {start} has a wrong length")));
        }
        let mut content = vec![0; length];
        self.read(&mut content)?;
        self.read(&mut checksum)?;
        self.checksum = xxh3_64_with_seed(&content, self.checksum);
        if self.checksum != u64::from_le_bytes(checksum) {
            return Err(self.damaged(format!("the frame at byte {start} fails its checksum")));
        }
        self.entries.extend(content);
        self.has_ended = length == 0;
        if self.has_ended && self.source.by_ref().take(1).read_to_end(&mut Vec::new()).cannot("read", &self.name)? > 0 {
            return Err(self.damaged(format!("it goes on after its end at byte {}", self.position)));
        }
        Ok(())
    }

    fn read(&mut self, buffer: &mut [u8]) -> Result<()> {
        self.position += buffer.len() as u64;
        match self.source.read_exact(buffer) {
            Err(error) if error.kind() == io::ErrorKind::UnexpectedEof => Err(self.damaged("it is cut short")),
            read => read.cannot("read", &self.name),
        }
    }
}
