//! The write-ahead log: frames appended to one file, each synced before the next.
//!
//! A crash may tear the last frame, which nobody was told had been stored. A bad frame before that is damage. To tell
//! the two apart, each frame says how much of the file was durable when it was written, and an empty frame follows each
//! sync: a frame is known to have been whole if a later one says so.

use std::{
    io,
    path::{Path, PathBuf},
    sync::Arc,
};

use xxhash_rust::xxh3::{xxh3_64, xxh3_64_with_seed};

use super::{FileSystem, Format, WriteFile, synced::Synced};
use crate::{Error, Result, error::Context};

pub(crate) const FORMAT: Format = Format { magic: b"nearish-log\0", version: 1 };

/// The payload's length, the durable length, the payload's checksum, and a checksum of those and the frame's position.
type FrameHeader = [u64; 4];
const FRAME_HEADER: usize = size_of::<FrameHeader>();

pub(crate) struct Log {
    fs: Arc<dyn FileSystem>,
    path: PathBuf,
    /// Opened on the first write, and again after a failed one, which cuts off whatever is past `durable`.
    file: Option<Box<dyn WriteFile>>,
    length: usize,
    durable: usize,
    synced: Synced,
}

impl Log {
    pub fn create(fs: Arc<dyn FileSystem>, path: &Path) -> Result<Self> {
        let mut file = fs.open(path, 0)?;
        file.append(&FORMAT.header())?;
        file.sync()?;
        Ok(Self {
            fs,
            path: path.into(),
            file: Some(file),
            length: Format::HEADER_BYTES,
            durable: Format::HEADER_BYTES,
            synced: Synced::beside(path),
        })
    }

    /// Gives the payloads of the whole frames, end to end, and the log to go on with if there are none. Frames that
    /// another process left may be in the page cache alone, after a failed sync that no later one makes up for.
    pub fn open(fs: Arc<dyn FileSystem>, path: &Path) -> Result<(Option<Self>, Vec<u8>)> {
        let bytes = match std::fs::read(path) {
            Err(error) if error.kind() == io::ErrorKind::NotFound => return Err(Error::damaged(path, "it is missing")),
            read => read.cannot("read", path)?,
        };
        FORMAT.check(path, &bytes)?;
        let (length, payloads) = Self::whole_frames(&bytes);
        if (length..bytes.len()).any(|at| header_at(&bytes, at).is_some_and(|[_, durable, ..]| durable > length as u64))
        {
            return Err(Error::damaged(path, format!("the write at byte {length} fails its checksum")));
        }
        let synced = Synced::beside(path);
        if let Some(stored) = synced.length().filter(|&stored| stored > length as u64) {
            return Err(Error::damaged(path, format!("its writes end at byte {length}, and {stored} were stored")));
        }
        let log = Self { fs, path: path.into(), file: None, length, durable: length, synced };
        Ok(((length == Format::HEADER_BYTES).then_some(log), payloads))
    }

    /// Where the whole frames of a log's content end, and their payloads.
    pub fn whole_frames(bytes: &[u8]) -> (usize, Vec<u8>) {
        let (mut length, mut payloads) = (Format::HEADER_BYTES, Vec::new());
        while let Some(payload) = payload_at(bytes, length) {
            payloads.extend_from_slice(payload);
            length += FRAME_HEADER + payload.len();
        }
        (length, payloads)
    }

    pub fn len(&self) -> usize {
        self.length
    }

    /// Makes sure that the file holds its durable frames, and after a failure nothing else.
    pub fn prepare(&mut self) -> Result<()> {
        if self.file.is_none() {
            // The last mark goes too: after a failed sync it may never reach the disk, and would leave a hole.
            let mut file = self.fs.open(&self.path, self.durable as u64)?;
            file.sync()?;
            (self.file, self.length) = (Some(file), self.durable);
        }
        Ok(())
    }

    /// Stores a payload durably, or else takes it back.
    pub fn append(&mut self, payload: &[u8]) -> Result<()> {
        self.prepare()?;
        if let Err(error) = self.write_frame(payload, true) {
            // If this fails too, the next write tries again.
            let _ = self.prepare().and_then(|()| self.write_frame(&[], false));
            return Err(error);
        }
        self.durable = self.length;
        self.synced.note(&*self.fs, self.durable as u64);
        // The payload is safe without its mark, and the next write clears up after a failure.
        let _ = self.write_frame(&[], false);
        Ok(())
    }

    fn write_frame(&mut self, payload: &[u8], sync: bool) -> Result<()> {
        let mut header = [payload.len() as u64, self.durable as u64, xxh3_64(payload), 0];
        header[3] = header_checksum(&header, self.length);
        let mut file = self.file.take().ok_or(Error::Cancelled)?;
        file.append(&[bytemuck::bytes_of(&header), payload].concat())?;
        if sync {
            file.sync()?;
        }
        self.file = Some(file);
        self.length += FRAME_HEADER + payload.len();
        Ok(())
    }
}

fn header_checksum(header: &FrameHeader, position: usize) -> u64 {
    xxh3_64_with_seed(bytemuck::cast_slice(&header[..3]), position as u64)
}

fn header_at(bytes: &[u8], position: usize) -> Option<FrameHeader> {
    let header: FrameHeader = bytemuck::pod_read_unaligned(bytes.get(position..position + FRAME_HEADER)?);
    (header[3] == header_checksum(&header, position)).then_some(header)
}

fn payload_at(bytes: &[u8], position: usize) -> Option<&[u8]> {
    let [length, _, checksum, _] = header_at(bytes, position)?;
    bytes[position + FRAME_HEADER..].get(..length as usize).filter(|payload| xxh3_64(payload) == checksum)
}
