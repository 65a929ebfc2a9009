//! Writes and opens segments: a file of records, and one of their keys.

use std::{path::Path, sync::Arc};

use super::{
    Part, Store, View,
    record_file::{RecordFile, RecordWriter},
};
use crate::{
    Cancel, Error, Reading, Result,
    derived::Shelf,
    figures,
    keys::{self, KeyBuilder, Keys},
    storage::{BlockFile, BlockWriter, FileSystem, Scratch, ScratchDir, numbered},
};

pub(crate) const RECORDS: &str = "records";
pub(crate) const KEYS: &str = "keys";

/// A segment ends at whichever comes first. Its keys are built in memory, so this bounds the memory of a load or merge.
#[derive(Clone, Copy)]
pub(crate) struct SegmentLimits {
    pub terms: usize,
    pub bytes: usize,
}

/// Turns records, in order of id, into as many segments as they need.
pub(crate) struct SegmentWriter<'a> {
    staged: Staged,
    reading: Reading,
    limits: SegmentLimits,
    cancel: &'a Cancel,
    current: Option<(RecordWriter, KeyBuilder)>,
    pushed: usize,
    in_a_hurry: bool,
}

impl<'a> SegmentWriter<'a> {
    pub fn new(scratch: &Scratch, reading: Reading, limits: SegmentLimits, cancel: &'a Cancel) -> Result<Self> {
        Ok(Self { staged: Staged::new(scratch)?, reading, limits, cancel, current: None, pushed: 0, in_a_hurry: false })
    }

    /// Lets it use a second core, which a merge leaves to searches.
    pub fn in_a_hurry(self) -> Self {
        Self { in_a_hurry: true, ..self }
    }

    fn path(&self, extension: &str) -> std::path::PathBuf {
        numbered(self.staged.directory.path(), self.staged.fingerprints.len() as u64, extension)
    }

    pub fn push(&mut self, encoded: &[u8]) -> Result<()> {
        self.pushed += 1;
        if self.pushed.is_multiple_of(1024) {
            self.cancel.check()?;
        }
        let (records, keys) = match &mut self.current {
            Some(current) => current,
            None => {
                let records = RecordWriter::create(self.staged.directory.fs(), &self.path(RECORDS))?;
                self.current.insert((records, KeyBuilder::new(self.reading.clone()).in_a_hurry(self.in_a_hurry)))
            }
        };
        records.push(encoded)?;
        if keys.add(encoded).is_none() {
            return Err(Error::damaged(&self.path(RECORDS), "a record cannot be read"));
        }
        if keys.terms() >= self.limits.terms || records.size().max(keys.characters()) >= self.limits.bytes {
            self.end_segment()?;
        }
        Ok(())
    }

    fn end_segment(&mut self) -> Result<()> {
        if let Some((records, keys)) = self.current.take() {
            let fingerprint = records.finish()?;
            write_keys(self.staged.directory.fs(), &self.path(KEYS), keys, fingerprint, self.cancel)?;
            self.staged.fingerprints.push(fingerprint);
        }
        Ok(())
    }

    pub fn finish(mut self) -> Result<Staged> {
        self.end_segment()?;
        Ok(self.staged)
    }
}

fn write_keys(fs: &dyn FileSystem, path: &Path, keys: KeyBuilder, source: u64, cancel: &Cancel) -> Result<()> {
    let mut out = BlockWriter::create(fs, path, keys::FORMAT)?;
    let directory = keys.write(&mut out, source, cancel)?;
    out.finish(&directory).map(drop)
}

/// Finished segments that belong to no collection yet. They are removed if dropped.
pub(crate) struct Staged {
    pub(super) directory: ScratchDir,
    pub(super) fingerprints: Vec<u64>,
    /// The derived indexes that each is to have.
    wanted: Shelf,
}

impl Staged {
    pub fn new(scratch: &Scratch) -> Result<Self> {
        Ok(Self { directory: scratch.directory()?, fingerprints: Vec::new(), wanted: Shelf::default() })
    }

    /// Builds the derived indexes that these parts have in use, so that no search waits once they are replaced.
    pub fn derive_as(&mut self, inputs: &[View], scratch: &Scratch, cancel: &Cancel) -> Result<()> {
        inputs.iter().for_each(|input| self.wanted.learn_from(&input.part.shelf, 1));
        (0..).zip(&self.fingerprints).try_for_each(|(staged, &fingerprint)| {
            Arc::new(self.open(self.directory.path(), staged, fingerprint)?).build_derived(scratch, cancel)
        })
    }

    fn open(&self, directory: &Path, number: u64, fingerprint: u64) -> Result<Part> {
        Part::open(directory, number, fingerprint).inspect(|part| part.shelf.learn_from(&self.wanted, 0))
    }

    /// Moves the segments into a collection's directory, under the numbers that `next_number` gives.
    pub fn adopt(self, directory: &Path, mut next_number: impl FnMut() -> u64) -> Result<Vec<Part>> {
        let mut parts = Vec::new();
        for (staged, &fingerprint) in (0..).zip(&self.fingerprints) {
            let number = next_number();
            let bring = |extension: &str| {
                let from = numbered(self.directory.path(), staged, extension);
                self.directory.fs().rename(&from, &numbered(directory, number, extension))
            };
            [RECORDS, KEYS].into_iter().try_for_each(bring)?;
            // One that is missing is built when it is first used.
            self.wanted.names().iter().for_each(|name| drop(bring(name)));
            parts.push(self.open(directory, number, fingerprint)?);
        }
        Ok(parts)
    }
}

impl Part {
    fn open(directory: &Path, number: u64, fingerprint: u64) -> Result<Self> {
        let file = RecordFile::open(&numbered(directory, number, RECORDS), fingerprint)?;
        let keys = Keys::new(BlockFile::open(&numbered(directory, number, KEYS), keys::FORMAT)?, fingerprint)?;
        // Each letter and each term takes a byte of the records at least.
        if keys.letters() > file.size() || keys.terms() > file.size() {
            return Err(Error::damaged(keys.path(), "it counts more than its records hold"));
        }
        Ok(Self::new(Store::Segment { number, file }, Arc::new(keys)))
    }

    /// Opens a segment, and makes its keys anew if they are missing, damaged or of another version.
    pub fn open_or_rebuild(
        directory: &Path,
        number: u64,
        fingerprint: u64,
        reading: &Reading,
        scratch: &Scratch,
    ) -> Result<Self> {
        Self::open(directory, number, fingerprint).or_else(|error| match &error {
            Error::Damaged { path, .. } | Error::NewerFormat { path, .. }
                if *path == numbered(directory, number, KEYS) =>
            {
                tracing::warn!("rebuilding an index: {error}");
                Self::rebuild(directory, number, fingerprint, reading, scratch)
            }
            _ => Err(error),
        })
    }

    /// Makes a segment's keys anew from its records.
    pub fn rebuild(
        directory: &Path,
        number: u64,
        fingerprint: u64,
        reading: &Reading,
        scratch: &Scratch,
    ) -> Result<Self> {
        let records = RecordFile::open(&numbered(directory, number, RECORDS), fingerprint)?;
        let mut keys = KeyBuilder::new(reading.clone());
        for record in 0..records.len() {
            keys.add(records.get(record)?).ok_or_else(|| records.malformed())?;
        }
        let room = scratch.directory()?;
        let draft = numbered(room.path(), number, KEYS);
        write_keys(room.fs(), &draft, keys, fingerprint, &Cancel::default())?;
        room.fs().rename(&draft, &numbered(directory, number, KEYS))?;
        metrics::counter!(figures::INDEX_REBUILDS).increment(1);
        Self::open(directory, number, fingerprint)
    }
}
