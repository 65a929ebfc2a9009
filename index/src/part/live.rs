//! The live tier: records written since the last seal. They are in sled, and their keys in memory.
//!
//! sled is never trusted across a restart. Each seal starts a new store, and the log refills one after a crash. Nor
//! does sled outlive a full disk, which fails its reads too: the records are then taken from the log, into memory.

use std::{
    collections::HashMap,
    fs::File,
    io::{Read, Seek},
    path::PathBuf,
    sync::{
        Arc,
        atomic::{AtomicBool, Ordering},
    },
};

use parking_lot::Mutex;
use xxhash_rust::xxh3::xxh3_128;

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

/// Hands over the records in a log's content.
type EachPut = fn(&[u8], &mut dyn FnMut(&[u8]));

pub(crate) struct LiveStore {
    /// `None` if there was no room for it.
    sled: Option<(sled::Db, ScratchDir)>,
    has_failed: AtomicBool,
    log_path: PathBuf,
    each_put: EachPut,
    spare: Mutex<Spare>,
}

struct Spare {
    /// Held open, since a search may go on after a seal has removed it.
    log: File,
    /// By checksum, since the key of a write that failed is used again.
    records: HashMap<u128, Vec<u8>>,
}

impl LiveStore {
    pub fn create(scratch: &Scratch, log_path: PathBuf, each_put: EachPut) -> Result<Self> {
        let spare = Spare { log: File::open(&log_path).cannot("open", &log_path)?, records: HashMap::new() };
        let sled = scratch.directory().and_then(|directory| {
            let config = sled::Config::new().path(directory.path()).cache_capacity(CACHE_BYTES).flush_every_ms(None);
            Ok((config.temporary(true).open().cannot("open", directory.path())?, directory))
        });
        let sled = sled.inspect_err(|error| tracing::warn!("keeping recent writes in memory: {error}")).ok();
        Ok(Self { sled, has_failed: AtomicBool::new(false), log_path, each_put, spare: Mutex::new(spare) })
    }

    /// Removes sled's files now, and not when the last search that reads them ends.
    pub fn remove_files(&self) {
        self.sled.iter().for_each(|(_, directory)| directory.remove());
    }

    /// Gives `None` if sled fails, and from then on.
    fn with_sled<T>(&self, work: impl FnOnce(&sled::Db) -> sled::Result<T>) -> Option<T> {
        let (tree, _) = self.sled.as_ref().filter(|_| !self.has_failed.load(Ordering::Relaxed))?;
        work(tree).inspect_err(|_| self.has_failed.store(true, Ordering::Relaxed)).ok()
    }

    fn get(&self, key: LiveKey, checksum: u128) -> Result<Option<Vec<u8>>> {
        if let Some(Some(found)) = self.with_sled(|tree| tree.get(key_bytes(key))) {
            return Ok(Some(found.to_vec()));
        }
        let Spare { log, records } = &mut *self.spare.lock();
        if !records.contains_key(&checksum) {
            let mut content = Vec::new();
            log.rewind().and_then(|()| log.read_to_end(&mut content)).cannot("read", &self.log_path)?;
            (self.each_put)(&content, &mut |record| drop(records.insert(xxh3_128(record), record.into())));
        }
        Ok(records.get(&checksum).cloned())
    }

    /// Stores encoded records, given in order of id, and indexes them.
    pub fn add<'a>(
        self: &Arc<Self>,
        reading: &Reading,
        records: impl Iterator<Item = (LiveKey, &'a [u8])>,
    ) -> Result<Part> {
        let mut builder = LiveBuilder::new(self, reading);
        for (key, encoded) in records {
            if self.with_sled(|tree| tree.insert(key_bytes(key), encoded)).is_none() {
                self.spare.lock().records.insert(xxh3_128(encoded), encoded.into());
            }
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
        self.records.entries.push((id.into(), key, xxh3_128(encoded)));
        Ok(())
    }

    fn finish(self) -> Result<Part> {
        Ok(Part::new(Store::Live(self.records), Arc::new(self.keys.finish_in_memory()?)))
    }
}

pub(super) struct LiveRecords {
    store: Arc<LiveStore>,
    /// Each record's id, key and checksum.
    entries: Vec<(Box<[u8]>, LiveKey, u128)>,
}

impl LiveRecords {
    pub fn len(&self) -> u32 {
        self.entries.len() as u32
    }

    pub fn id(&self, record: u32) -> &[u8] {
        &self.entries[record as usize].0
    }

    pub fn get(&self, record: u32) -> Result<Vec<u8>> {
        let (_, key, checksum) = self.entries[record as usize];
        self.store.get(key, checksum)?.ok_or_else(|| self.malformed())
    }

    pub fn malformed(&self) -> Error {
        Error::damaged(&self.store.log_path, "a recent write cannot be read")
    }
}
