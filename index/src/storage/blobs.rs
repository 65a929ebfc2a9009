//! Named, versioned bytes that are stored beside records: models, plug-ins, keys.

use std::{collections::BTreeMap, fmt, path::Path, sync::Arc};

use super::{BlockFile, BlockWriter, Decoder, Encode, FileSystem, Format, numbered};
use crate::{Error, Result, record::validate_name};

pub(crate) const FORMAT: Format = Format { magic: b"nearish-blob", version: 1 };
pub(crate) const EXTENSION: &str = "blob";

/// One version of some stored bytes. It stays readable after it is replaced.
#[derive(Clone)]
pub struct Blob {
    number: u64,
    /// A damaged one fails those who read it, and nobody else.
    file: Result<Arc<BlockFile>>,
}

impl Blob {
    /// Grows each time that the name is stored anew.
    pub fn version(&self) -> u64 {
        self.number
    }

    /// The content, checked against its checksums.
    pub fn bytes(&self) -> Result<&[u8]> {
        self.file.as_ref().map_err(Error::clone)?.directory()
    }

    pub(crate) fn distrust(&self) {
        self.file.iter().for_each(|file| file.distrust());
    }
}

impl fmt::Debug for Blob {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_tuple("Blob").field(&self.number).finish()
    }
}

/// The blobs of one directory. A change is durable once the manifest that lists them is.
#[derive(Clone, Default)]
pub(crate) struct Blobs(BTreeMap<String, Blob>);

impl Blobs {
    pub fn open(directory: &Path, listed: Vec<(String, u64)>) -> Result<Self> {
        let opened = listed.into_iter().map(|(name, number)| match Self::open_one(directory, number) {
            Err(error @ Error::Damaged { .. }) => Ok((name, Blob { number, file: Err(error) })),
            opened => Ok((name, opened?)),
        });
        opened.collect::<Result<_>>().map(Self)
    }

    fn open_one(directory: &Path, number: u64) -> Result<Blob> {
        Ok(Blob { number, file: Ok(Arc::new(BlockFile::open(&numbered(directory, number, EXTENSION), FORMAT)?)) })
    }

    pub fn encode(&self, out: &mut Vec<u8>) {
        out.list(&self.0, |out, (name, blob)| {
            out.text(name);
            out.number(blob.number);
        });
    }

    pub fn decode(from: &mut Decoder<'_>) -> Option<Vec<(String, u64)>> {
        from.list(|from| Some((from.string()?, from.number()?)))
    }

    pub fn get(&self, name: &str) -> Option<Blob> {
        self.0.get(name).cloned()
    }

    pub fn names(&self) -> Vec<String> {
        self.0.keys().cloned().collect()
    }

    pub fn iter(&self) -> impl Iterator<Item = (&String, &Blob)> {
        self.0.iter()
    }

    pub fn uses(&self, number: u64) -> bool {
        self.0.values().any(|blob| blob.number == number)
    }

    /// Writes `content` under a file number that was never used, or with `None` forgets the name.
    pub fn set(
        &mut self,
        fs: &dyn FileSystem,
        directory: &Path,
        number: u64,
        name: &str,
        content: Option<&[u8]>,
    ) -> Result<()> {
        validate_name("blob name", name)?;
        self.0.remove(name);
        if let Some(content) = content {
            BlockWriter::create(fs, &numbered(directory, number, EXTENSION), FORMAT)?.finish(content)?;
            self.0.insert(name.into(), Self::open_one(directory, number)?);
        }
        Ok(())
    }
}
