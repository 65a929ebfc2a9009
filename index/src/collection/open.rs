//! The start and the end of a collection's life in a process.

use std::{path::PathBuf, sync::Arc};

use arc_swap::ArcSwap;
use parking_lot::Mutex;

use super::{
    Collection, Environment, Settings, Snapshot,
    checkpoint::LOG,
    entry::{Draft, Entry},
    manifest::{self, Content, Manifest},
    requests::Requests,
    write::Writer,
};
use crate::{
    Cancel, Error, Result,
    storage::{Blobs, Decoder, Log, numbered},
};

/// A short-lived process does merges up to this size as it closes, since its background thread gets no time.
const TERMS_MERGED_AT_CLOSE: u64 = 200_000;

impl Collection {
    /// An empty collection in a new directory. It has no files until its first checkpoint.
    pub(crate) fn blank(
        environment: Arc<Environment>,
        name: &str,
        directory: PathBuf,
        settings: Settings,
    ) -> Result<Arc<Self>> {
        let reading = settings.reading()?;
        environment.fs.create_dir(&directory)?;
        let content = Content {
            settings: Arc::new(settings),
            reading,
            segments: Vec::new(),
            blobs: Blobs::default(),
            sequence: 0,
        };
        Ok(Self::assemble(environment, name, directory, Snapshot::new(content), Writer::new(Requests::default(), 0)))
    }

    pub(crate) fn open(environment: Arc<Environment>, name: &str, directory: PathBuf) -> Result<Arc<Self>> {
        let Manifest { content, requests, log: number } = manifest::open(&environment, &directory)?;
        // A killed process may have left a manifest that is not durable yet, and the sweep relies on it.
        let is_durable = environment.fs.sync_dir(&directory).inspect_err(|error| tracing::warn!("{error}")).is_ok();
        let (mut snapshot, mut writer) = (Snapshot::new(content), Writer::new(requests, number));

        let path = numbered(&directory, number, LOG);
        let (log, entries) = Log::open(environment.fs.clone(), &path)?;
        let mut draft = Draft::new(&snapshot.views, snapshot.sequence);
        let mut from = Decoder::new(&entries);
        while !from.is_empty() {
            let entry =
                from.bytes().and_then(Entry::decode).ok_or_else(|| Error::damaged(&path, "a write cannot be read"))?;
            draft.apply(&entry, &mut writer.requests)?;
        }
        (snapshot.sequence, writer.operations) = (draft.sequence, draft.operations);
        snapshot.views = writer.finish(draft, &snapshot.reading, &directory, &environment.scratch)?;
        writer.log = log.filter(|_| is_durable);

        let collection = Self::assemble(environment, name, directory, snapshot, writer);
        if is_durable {
            collection.sweep(number);
        }
        Ok(collection)
    }

    fn assemble(
        environment: Arc<Environment>,
        name: &str,
        directory: PathBuf,
        snapshot: Snapshot,
        writer: Writer,
    ) -> Arc<Self> {
        Arc::new_cyclic(|this| Self {
            name: name.into(),
            directory,
            environment,
            this: this.clone(),
            snapshot: ArcSwap::from_pointee(snapshot),
            waiting: Mutex::default(),
            writer: Mutex::new(writer),
            merging: Mutex::default(),
            closing: Cancel::default(),
        })
    }

    /// Seals what is in the log, so that the next start has nothing to replay.
    pub(crate) fn flush(&self) -> Result<()> {
        let mut writer = self.writer()?;
        if writer.operations > 0 || writer.log.is_none() { self.seal(&mut writer) } else { Ok(()) }
    }

    /// Tidies up, and refuses all later writes.
    pub(crate) fn close(&self) {
        self.closing.cancel();
        let tidied = self.flush().and_then(|()| {
            let has_written = self.writer.lock().has_written;
            if has_written { self.merge_due(TERMS_MERGED_AT_CLOSE, &Cancel::default()) } else { Ok(()) }
        });
        if let Err(error) = tidied {
            tracing::warn!("cannot tidy up {:?}, whose writes are safe all the same: {error}", self.name);
        }
        self.abandon();
    }

    /// Refuses all later writes, and writes nothing more itself.
    pub(crate) fn abandon(&self) {
        self.closing.cancel();
        self.writer.lock().close();
    }

    /// Holds writes off while `unlist` runs, and abandons the collection if that succeeds.
    pub(crate) fn abandon_after(&self, unlist: impl FnOnce() -> Result<()>) -> Result<()> {
        let mut writer = self.writer.lock();
        unlist()?;
        self.closing.cancel();
        writer.close();
        Ok(())
    }
}

impl Writer {
    fn new(requests: Requests, last_number: u64) -> Self {
        Self {
            log: None,
            requests,
            live: None,
            operations: 0,
            last_number,
            last_listed: last_number,
            has_written: false,
            closed: false,
        }
    }

    fn close(&mut self) {
        self.end_live_tier();
        (self.closed, self.log) = (true, None);
    }
}
