//! A segment's records: the truth from which all else is derived. Encoded records end to end, then where each starts.

use std::path::Path;

use crate::{
    Error, Result,
    storage::{BlockFile, BlockWriter, Decoder, FileSystem, Format, Section},
};

pub(crate) const FORMAT: Format = Format { magic: b"nearish-recs", version: 1 };

pub(super) struct RecordWriter {
    out: BlockWriter,
    starts: Vec<u32>,
}

impl RecordWriter {
    pub fn create(fs: &dyn FileSystem, path: &Path) -> Result<Self> {
        let out = BlockWriter::create(fs, path, FORMAT)?;
        Ok(Self { starts: vec![out.position() as u32], out })
    }

    pub fn size(&self) -> usize {
        self.out.position()
    }

    /// A segment is ended long before an offset could overflow.
    pub fn push(&mut self, encoded: &[u8]) -> Result<()> {
        self.out.append(encoded)?;
        self.starts.push(self.out.position() as u32);
        Ok(())
    }

    /// Gives the file's fingerprint.
    pub fn finish(mut self) -> Result<u64> {
        let mut directory = Vec::new();
        self.out.section(&self.starts)?.encode(&mut directory);
        Ok(self.out.finish(&directory)?.fingerprint)
    }
}

pub(super) struct RecordFile {
    file: BlockFile,
    starts: Section,
}

impl RecordFile {
    pub fn open(path: &Path, fingerprint: u64) -> Result<Self> {
        let file = BlockFile::open(path, FORMAT)?;
        if file.fingerprint() != fingerprint {
            return Err(Error::damaged(path, "it is not the file that the manifest lists"));
        }
        let starts = Section::decode(&mut Decoder::new(file.directory()?), &file).filter(|starts| starts.len >= 4);
        Ok(Self { starts: starts.ok_or_else(|| file.malformed())?, file })
    }

    pub fn len(&self) -> u32 {
        (self.starts.len / 4 - 1) as u32
    }

    #[inline]
    pub fn get(&self, record: u32) -> Result<&[u8]> {
        let bounds: &[u32] = self.file.items(self.starts, record as usize..record as usize + 2)?;
        self.file.bytes(bounds[0] as usize..bounds[1] as usize)
    }

    /// Starts to bring some records into the cache: first where they are, then themselves.
    pub fn prefetch(&self, records: impl Iterator<Item = u32> + Clone) {
        records.clone().for_each(|record| self.file.prefetch::<u32>(self.starts, record as usize));
        for start in records.filter_map(|record| self.file.item::<u32>(self.starts, record as usize).ok()) {
            self.file.prefetch::<u8>(Section::default(), start as usize);
        }
    }

    pub fn fingerprint(&self) -> u64 {
        self.file.fingerprint()
    }

    pub fn distrust(&self) {
        self.file.distrust();
    }

    pub fn size(&self) -> u64 {
        self.file.size()
    }

    pub fn malformed(&self) -> Error {
        self.file.malformed()
    }
}
