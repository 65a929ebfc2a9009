//! The live tier: records written since the last seal. They are in sled, and their keys in memory.
//!
//! sled is never trusted across a restart. Each seal starts a new store, and the log refills one after a crash.

use std::sync::Arc;

use super::{Merged, Part, Store, View};
use crate::{
    Error, Reading, Result,
    error::Context,
    keys::KeyBuilder,
    record::RecordView,
    storage::{Scratch, ScratchDir},
};

const CACHE_BYTES: u64 = 32 << 20;

/// The sequence number of a write, and a record's place in it.
pub(crate) type LiveKey = (u64, u32);

fn key_bytes((sequence, place): LiveKey) -> [u8; 16] {
    (u128::from(sequence) << 32 | u128::from(place)).to_be_bytes()
}

pub(crate) struct LiveStore {
    tree: sled::Db,
    directory: ScratchDir,
}

impl LiveStore {
    pub fn create(scratch: &Scratch) -> Result<Self> {
        let directory = scratch.directory()?;
        let config = sled::Config::new().path(directory.path()).cache_capacity(CACHE_BYTES).flush_every_ms(None);
        Ok(Self { tree: config.temporary(true).open().cannot("open", directory.path())?, directory })
    }

    /// Stores encoded records, given in order of id, and indexes them.
    pub fn add<'a>(
        self: &Arc<Self>,
        reading: &Reading,
        records: impl Iterator<Item = (LiveKey, &'a [u8])>,
    ) -> Result<Part> {
        let mut builder = LiveBuilder::new(self, reading);
        for (key, encoded) in records {
            self.tree.insert(key_bytes(key), encoded).cannot("write", self.directory.path())?;
            builder.push(key, encoded)?;
        }
        builder.finish()
    }

    /// One part in place of several of this store's. The records stay where they are.
    pub fn join(self: &Arc<Self>, reading: &Reading, views: &[View]) -> Result<Part> {
        let mut builder = LiveBuilder::new(self, reading);
        for found in Merged::new(views.to_vec()) {
            let (view, record) = found?;
            if let Store::Live(live) = &views[view].part.store {
                builder.push(live.entries[record as usize].1, &live.get(record)?)?;
            }
        }
        builder.finish()
    }
}

struct LiveBuilder {
    records: LiveRecords,
    keys: KeyBuilder,
}

impl LiveBuilder {
    fn new(store: &Arc<LiveStore>, reading: &Reading) -> Self {
        Self {
            records: LiveRecords { store: store.clone(), entries: Vec::new() },
            keys: KeyBuilder::new(reading.clone()),
        }
    }

    fn push(&mut self, key: LiveKey, encoded: &[u8]) -> Result<()> {
        let id = self.keys.add(encoded).and(RecordView::id_of(encoded)).ok_or_else(|| self.records.malformed())?;
        self.records.entries.push((id.into(), key));
        Ok(())
    }

    fn finish(self) -> Result<Part> {
        Ok(Part::new(Store::Live(self.records), Arc::new(self.keys.finish_in_memory()?)))
    }
}

pub(super) struct LiveRecords {
    store: Arc<LiveStore>,
    entries: Vec<(Box<[u8]>, LiveKey)>,
}

impl LiveRecords {
    pub fn len(&self) -> u32 {
        self.entries.len() as u32
    }

    pub fn id(&self, record: u32) -> &[u8] {
        &self.entries[record as usize].0
    }

    pub fn get(&self, record: u32) -> Result<Vec<u8>> {
        let found = self.store.tree.get(key_bytes(self.entries[record as usize].1));
        found.cannot("read", self.store.directory.path())?.map(|bytes| bytes.to_vec()).ok_or_else(|| self.malformed())
    }

    pub fn malformed(&self) -> Error {
        Error::damaged(self.store.directory.path(), "a recent write cannot be read; a restart restores it from the log")
    }
}
