//! Where bytes come from: a file or a stream, plain or gzipped.

use std::fs::File;
use std::io::{self, Cursor, Read};
use std::path::Path;
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

use flate2::read::MultiGzDecoder;

use crate::error::{Problem, Result};

const GZIP_MAGIC: &[u8] = b"\x1f\x8b";

/// A file or a stream that has not been read yet.
pub struct Source {
    name: String,
    size: Option<u64>,
    reader: Counting,
}

impl Source {
    /// Opens a file.
    pub fn open(path: &Path) -> Result<Self> {
        let name = path.display().to_string();
        if path.is_dir() {
            return Err(Problem::Folder.at(&name, None));
        }
        let file = File::open(path).map_err(|error| Problem::Io(error).at(&name, None))?;
        let size = file.metadata().ok().filter(|metadata| metadata.is_file()).map(|metadata| metadata.len());
        Ok(Self { size, ..Self::from_reader(name, file) })
    }

    /// Wraps a stream. The name appears in errors, and its extension is a hint to the format.
    pub fn from_reader(name: impl Into<String>, reader: impl Read + Send + 'static) -> Self {
        let reader = Counting { inner: Box::new(reader), count: BytesRead::default() };
        Self { name: name.into(), size: None, reader }
    }

    /// The name that errors use.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The size in bytes, as stored, if it is known.
    pub fn size(&self) -> Option<u64> {
        self.size
    }

    /// A counter that follows the reading, up to [`size`](Self::size).
    pub fn bytes_read(&self) -> BytesRead {
        self.reader.count.clone()
    }

    pub(crate) fn into_content(mut self) -> Result<Content, Problem> {
        let mut magic = Vec::new();
        self.reader.by_ref().take(GZIP_MAGIC.len() as u64).read_to_end(&mut magic)?;
        let gzipped = magic == GZIP_MAGIC;
        let whole = Cursor::new(magic).chain(self.reader);
        Ok(Content { gzipped, reader: if gzipped { Box::new(MultiGzDecoder::new(whole)) } else { Box::new(whole) } })
    }
}

/// The bytes of a source, unpacked.
pub(crate) struct Content {
    gzipped: bool,
    reader: Box<dyn Read + Send>,
}

impl Content {
    /// Replaces `block` with the next `size` bytes. Only the last block is shorter.
    pub(crate) fn read_block(&mut self, block: &mut Vec<u8>, size: usize) -> Result<(), Problem> {
        block.clear();
        match self.reader.by_ref().take(size as u64).read_to_end(block) {
            Ok(_) => Ok(()),
            Err(error) if self.gzipped && error.raw_os_error().is_none() => Err(Problem::Gzip(error)),
            Err(error) => Err(Problem::Io(error)),
        }
    }
}

/// How much of a [`Source`] has been read so far.
#[derive(Clone, Debug, Default)]
pub struct BytesRead(Arc<AtomicU64>);

impl BytesRead {
    /// The count, in bytes as stored.
    pub fn get(&self) -> u64 {
        self.0.load(Ordering::Relaxed)
    }
}

struct Counting {
    inner: Box<dyn Read + Send>,
    count: BytesRead,
}

impl Read for Counting {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let length = self.inner.read(buffer)?;
        self.count.0.fetch_add(length as u64, Ordering::Relaxed);
        Ok(length)
    }
}
