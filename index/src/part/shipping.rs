//! The files of staged segments as pieces of bytes, and back. Files are numbered: two for each segment.

use std::{fs::File, io::Read, path::PathBuf};

use super::{KEYS, Part, RECORDS, Staged};
use crate::{
    Error, Reading, Result,
    error::Context,
    storage::{Scratch, WriteFile, numbered},
};

const PIECE_BYTES: u64 = 256 << 10;

impl Staged {
    pub fn fingerprints(&self) -> &[u64] {
        &self.fingerprints
    }

    /// Says which segments are to arrive.
    pub fn expect(&mut self, fingerprints: Vec<u64>) {
        self.fingerprints = fingerprints;
    }

    fn files(&self) -> usize {
        2 * self.fingerprints.len()
    }

    fn file(&self, file: usize) -> PathBuf {
        numbered(self.directory.path(), file as u64 / 2, [RECORDS, KEYS][file % 2])
    }

    pub fn each_piece(&self, mut take: impl FnMut(usize, &[u8]) -> Result<()>) -> Result<()> {
        let mut piece = Vec::new();
        for file in 0..self.files() {
            let path = self.file(file);
            let mut source = File::open(&path).cannot("read", &path)?;
            while source.by_ref().take(PIECE_BYTES).read_to_end(&mut piece).cannot("read", &path)? > 0 {
                take(file, &piece)?;
                piece.clear();
            }
        }
        Ok(())
    }

    pub fn arrival(&self) -> Arrival<'_> {
        Arrival { staged: self, open: None }
    }
}

/// Segments whose pieces are still coming, in order.
pub(crate) struct Arrival<'a> {
    staged: &'a Staged,
    open: Option<(usize, Box<dyn WriteFile>)>,
}

impl Arrival<'_> {
    pub fn add(&mut self, file: usize, piece: &[u8]) -> Result<()> {
        if let Some((_, out)) = self.open.as_mut().filter(|(open, _)| *open == file) {
            return out.append(piece);
        }
        if file != self.close()? || file >= self.staged.files() {
            return Err(Error::damaged(self.staged.directory.path(), "a segment's file came out of order"));
        }
        let out = self.staged.directory.fs().open(&self.staged.file(file), 0)?;
        self.open.insert((file, out)).1.append(piece)
    }

    /// Gives the number of the next file.
    fn close(&mut self) -> Result<usize> {
        self.open.take().map_or(Ok(0), |(file, mut out)| out.sync().map(|()| file + 1))
    }

    /// The sender may be another release, whose keys are of no use here.
    pub fn finish(mut self, reading: &Reading, scratch: &Scratch) -> Result<()> {
        self.close()?;
        (0..).zip(&self.staged.fingerprints).try_for_each(|(number, &fingerprint)| {
            Part::open_or_rebuild(self.staged.directory.path(), number, fingerprint, reading, scratch).map(drop)
        })
    }
}
