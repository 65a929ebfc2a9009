//! A stretch of a file that several readers share, each at its own place.

use std::fs::File;
use std::io::{self, BufWriter, Read, Seek, SeekFrom, Write};
use std::sync::{Arc, Mutex, PoisonError};

#[derive(Clone)]
pub(super) struct Window {
    file: Arc<Mutex<File>>,
    start: u64,
    length: u64,
    position: u64,
}

impl Window {
    pub(super) fn of(file: File) -> io::Result<Self> {
        Ok(Self { length: file.metadata()?.len(), file: Arc::new(Mutex::new(file)), start: 0, position: 0 })
    }

    /// Copies a stream to a temporary file that has no name, so that nothing in an archive can choose a path.
    pub(super) fn spill(mut stream: impl Read) -> io::Result<Self> {
        let mut file = BufWriter::with_capacity(1 << 20, tempfile::tempfile()?);
        io::copy(&mut stream, &mut file)?;
        file.flush()?;
        Self::of(file.into_inner()?)
    }

    pub(super) fn len(&self) -> u64 {
        self.length
    }

    /// `None` if the part does not lie within this.
    pub(super) fn part(&self, start: u64, length: u64) -> Option<Self> {
        let fits = start.checked_add(length)? <= self.length;
        fits.then(|| Self { file: self.file.clone(), start: self.start + start, length, position: 0 })
    }
}

impl Read for Window {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let left = self.length.saturating_sub(self.position);
        let mut file = self.file.lock().unwrap_or_else(PoisonError::into_inner);
        file.seek(SeekFrom::Start(self.start + self.position.min(self.length)))?;
        let read = (&*file).take(left).read(buffer)?;
        self.position += read as u64;
        Ok(read)
    }
}

impl Seek for Window {
    fn seek(&mut self, to: SeekFrom) -> io::Result<u64> {
        let position = match to {
            SeekFrom::Start(position) => Some(position),
            SeekFrom::End(offset) => self.length.checked_add_signed(offset),
            SeekFrom::Current(offset) => self.position.checked_add_signed(offset),
        };
        self.position = position.ok_or(io::ErrorKind::InvalidInput)?;
        Ok(self.position)
    }
}
