//! The catalogue: which collections exist, and in which numbered directories.

use std::{
    collections::BTreeMap,
    path::{Path, PathBuf},
};

use crate::{
    Error, Result,
    storage::{Blobs, BlockFile, Decoder, Encode, FileSystem, Format, Replacement, numbered, sweep},
};

pub(crate) const NAME: &str = "CATALOG";
pub(crate) const FORMAT: Format = Format { magic: b"nearish-cata", version: 1 };

/// Holds the collections' directories, and the database's own blobs.
pub(super) const STORE: &str = "store";
pub(super) const SCRATCH: &str = "scratch";

#[derive(Clone, Default)]
pub(super) struct Catalog {
    pub collections: BTreeMap<String, u64>,
    pub blobs: Blobs,
    pub last_number: u64,
}

pub(super) fn store(root: &Path) -> PathBuf {
    root.join(STORE)
}

pub(super) fn collection_directory(root: &Path, number: u64) -> PathBuf {
    numbered(&store(root), number, "")
}

impl Catalog {
    /// Reads the catalogue, or starts one.
    pub fn open(fs: &dyn FileSystem, root: &Path) -> Result<Self> {
        let path = root.join(NAME);
        if !path.exists() {
            // We would sweep these, and they are either somebody else's or all that is left of a database.
            if let Some(taken) = [STORE, SCRATCH].iter().find(|name| root.join(name).exists()) {
                return Err(Error::damaged(&path, format!("it is missing, though the directory has a {taken:?}")));
            }
            // First, since a start that finds a catalogue takes the directory's own name to be durable.
            root.parent().map_or(Ok(()), |parent| fs.sync_dir(parent))?;
            // These may be new as well, or else not ours to open.
            root.ancestors().skip(2).for_each(|above| drop(fs.sync_dir(above)));
            Replacement::write(fs, root, NAME, FORMAT, &Self::default().encode())?.swap()?;
        }
        let file = BlockFile::open(&path, FORMAT)?;
        let decode = |mut from: Decoder<'_>| {
            Some((from.list(|from| Some((from.string()?, from.number()?)))?, Blobs::decode(&mut from)?, from.count()?))
        };
        let (collections, blobs, last_number) =
            decode(Decoder::new(file.directory()?)).ok_or_else(|| file.malformed())?;
        let catalog = Self { collections, blobs: Blobs::open(&store(root), blobs)?, last_number };
        fs.create_dir(&store(root))?;
        // A killed process may have left a catalogue that is not durable yet, and the sweep relies on it.
        fs.sync_dir(root)?;
        catalog.sweep(fs, root);
        Ok(catalog)
    }

    fn encode(&self) -> Vec<u8> {
        let mut out = Vec::new();
        out.list(&self.collections, |out, (name, &number)| {
            out.text(name);
            out.number(number);
        });
        self.blobs.encode(&mut out);
        out.number(self.last_number);
        out
    }

    pub fn take_number(&mut self) -> u64 {
        self.last_number += 1;
        self.last_number
    }

    pub fn draft<'a>(&self, fs: &'a dyn FileSystem, root: &'a Path) -> Result<Replacement<'a>> {
        fs.sync_dir(&store(root))?;
        Replacement::write(fs, root, NAME, FORMAT, &self.encode())
    }

    /// Removes what the catalogue does not list. It must be the durable one.
    pub fn sweep(&self, fs: &dyn FileSystem, root: &Path) {
        sweep(fs, &store(root), |number| {
            self.blobs.uses(number) || self.collections.values().any(|&used| used == number)
        });
    }
}
