//! Writes: queued, then applied, logged and synced in groups by whichever caller gets the lock.

use std::{
    path::Path,
    sync::{Arc, OnceLock},
    time::Instant,
};

use parking_lot::MutexGuard;

use super::{
    Collection, Operation, Snapshot,
    checkpoint::LOG,
    entry::{self, Draft, Entry},
    requests::{Outcome, Requests},
};
use crate::{
    Error, Reading, Result, figures,
    part::{LiveStore, View},
    storage::{Encode, Log, Scratch, numbered},
};

/// What a write did. By the time it is given, the write is durable and searchable.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Receipt {
    /// The write's place in the collection's history.
    pub sequence: u64,
    /// The ids to delete that no record had.
    pub missing: Vec<String>,
}

impl Receipt {
    pub(super) fn new(outcome: &Outcome, operations: &[Operation]) -> Self {
        let missing = outcome.missing.iter().filter_map(|&place| match operations.get(place as usize) {
            Some(Operation::Delete(id)) => Some(id.clone()),
            _ => None,
        });
        Self { sequence: outcome.sequence, missing: missing.collect() }
    }
}

pub(super) struct Waiting {
    entry: Vec<u8>,
    after: Option<u64>,
    reply: Arc<OnceLock<Result<Outcome>>>,
}

/// What only the holder of the lock may change.
pub(super) struct Writer {
    /// `None` while it is unknown which manifest a crash would leave, or how much of its log. A checkpoint settles that.
    pub log: Option<Log>,
    pub requests: Requests,
    pub live: Option<Arc<LiveStore>>,
    /// How many operations the log holds.
    pub operations: usize,
    pub last_number: u64,
    /// The highest number that a manifest on disk may list. If there is a log, it is that log's.
    pub last_listed: u64,
    pub has_written: bool,
    pub closed: bool,
}

impl Writer {
    pub fn take_number(&mut self) -> u64 {
        self.last_number += 1;
        self.last_number
    }

    pub fn end_live_tier(&mut self) {
        self.live.take().inspect(|store| store.remove_files());
    }

    /// Puts a draft's fresh records in the live tier, and gives its parts.
    pub fn finish(
        &mut self,
        draft: Draft<'_>,
        reading: &Reading,
        directory: &Path,
        scratch: &Scratch,
    ) -> Result<Arc<[View]>> {
        let Draft { mut views, fresh, .. } = draft;
        views.retain(|view| !view.is_live() || view.records() > 0);
        if !fresh.is_empty() {
            let store = match &self.live {
                Some(store) => store,
                None => {
                    let log = numbered(directory, self.last_listed, LOG);
                    self.live.insert(Arc::new(LiveStore::create(scratch, log, entry::each_put)?))
                }
            };
            views.push(View::new(store.add(reading, fresh.into_values())?));
            if let Some(start) = outgrown(&views) {
                let joined = store.join(reading, &views.split_off(start))?;
                views.push(View::new(joined));
            }
        }
        Ok(views.into())
    }
}

/// The oldest live part that those after it outweigh twice over. Joining from there keeps their number logarithmic.
fn outgrown(views: &[View]) -> Option<usize> {
    let (mut later, mut oldest) = (0, None);
    for (place, view) in views.iter().enumerate().rev().take_while(|(_, view)| view.is_live()) {
        if 2 * view.records() <= later {
            oldest = Some(place);
        }
        later += view.records();
    }
    oldest
}

impl Collection {
    /// Applies the operations in order, all or none. A write that repeats a recent `request_id` is not applied again,
    /// and gets the first one's receipt.
    pub fn write(&self, operations: Vec<Operation>, request_id: Option<&str>) -> Result<Receipt> {
        self.submit(operations, request_id, None)
    }

    /// As [`write`](Self::write), for operations that were worked out from the records as they stood at `sequence`. It
    /// fails with [`Error::Overtaken`] if another write has come since.
    pub fn write_after(&self, sequence: u64, operations: Vec<Operation>, request_id: Option<&str>) -> Result<Receipt> {
        self.submit(operations, request_id, Some(sequence))
    }

    fn submit(&self, operations: Vec<Operation>, request_id: Option<&str>, after: Option<u64>) -> Result<Receipt> {
        let entry = entry::encode(&operations, request_id, &self.snapshot.load().reading)?;
        if let Some(journal) = self.environment.journal.get() {
            return journal.write(operations, request_id, after);
        }
        let reply = Arc::new(OnceLock::new());
        self.waiting.lock().push(Waiting { entry, after, reply: reply.clone() });
        {
            let mut writer = self.writer.lock();
            if reply.get().is_none() {
                let group = std::mem::take(&mut *self.waiting.lock());
                self.write_group(&mut writer, &group);
            }
        }
        Ok(Receipt::new(&reply.get().cloned().unwrap_or(Err(Error::Cancelled))?, &operations))
    }

    /// The receipt of a recent write with this request id, whose first operations were these. It is for a caller that
    /// works out its operations from the records, and so could not repeat them.
    pub fn receipt(&self, request_id: &str, operations: &[Operation]) -> Result<Option<Receipt>> {
        let mut writer = self.writer()?;
        // A write that was replayed from the log may never have been synced.
        self.make_durable(&mut writer)?;
        Ok(writer.requests.outcome(request_id).map(|outcome| Receipt::new(outcome, operations)))
    }

    pub(super) fn writer(&self) -> Result<MutexGuard<'_, Writer>> {
        let writer = self.writer.lock();
        if writer.closed { Err(self.gone()) } else { Ok(writer) }
    }

    fn gone(&self) -> Error {
        Error::NotFound(format!("the collection {:?} was dropped, or its database closed", self.name))
    }

    fn write_group(&self, writer: &mut Writer, group: &[Waiting]) {
        let committed = self.commit(writer, group);
        let has_committed = committed.is_ok();
        match committed {
            Ok(outcomes) => group.iter().zip(outcomes).for_each(|(waiting, outcome)| drop(waiting.reply.set(outcome))),
            Err(error) => group.iter().for_each(|waiting| drop(waiting.reply.set(Err(error.clone())))),
        }
        self.after_commit(writer, has_committed);
    }

    pub(super) fn after_commit(&self, writer: &mut Writer, has_committed: bool) {
        if !has_committed {
            return writer.requests.forget_after(self.snapshot.load().sequence);
        }
        let tuning = &self.environment.tuning;
        if (writer.operations >= tuning.seal_operations
            || writer.log.as_ref().is_some_and(|log| log.len() >= tuning.seal_bytes))
            && let Err(error) = self.seal(writer)
        {
            tracing::warn!("cannot seal the recent writes to {:?}, which stay in its log: {error}", self.name);
        }
    }

    /// All that can fail is done before the log is written, so that a durable write is always published.
    fn commit(&self, writer: &mut Writer, group: &[Waiting]) -> Result<Vec<Result<Outcome>>> {
        if writer.closed {
            return Err(self.gone());
        }
        self.make_durable(writer)?;
        let snapshot = self.snapshot.load_full();
        let mut draft = Draft::new(&snapshot.views, snapshot.sequence);
        let (mut frame, mut outcomes) = (Vec::new(), Vec::new());
        for waiting in group {
            let entry = Entry::of_write(&waiting.entry)?;
            outcomes.push(match writer.requests.earlier(entry.request_id, entry.checksum).transpose() {
                Some(earlier) => earlier.cloned(),
                None if waiting.after.is_some_and(|after| after != draft.sequence) => Err(Error::Overtaken),
                None => {
                    frame.bytes(&waiting.entry);
                    Ok(draft.apply(&entry, &mut writer.requests)?)
                }
            });
        }
        if frame.is_empty() {
            return Ok(outcomes);
        }
        let (sequence, operations) = (draft.sequence, draft.operations);
        let views = writer.finish(draft, &snapshot.reading, &self.directory, &self.environment.scratch)?;
        self.publish(writer, &frame, Arc::new(Snapshot { views, sequence, ..Snapshot::clone(&snapshot) }), operations)?;
        Ok(outcomes)
    }

    /// Logs a frame of entries, and then shows what they made.
    pub(super) fn publish(
        &self,
        writer: &mut Writer,
        frame: &[u8],
        next: Arc<Snapshot>,
        operations: usize,
    ) -> Result<()> {
        let log = writer.log.as_mut().ok_or(Error::Cancelled)?;
        let started = Instant::now();
        log.append(frame)?;
        metrics::histogram!(figures::LOG_SYNC_SECONDS).record(started.elapsed());
        metrics::counter!(figures::OPERATIONS).increment(operations as u64);
        self.snapshot.store(next);
        writer.operations += operations;
        writer.has_written = true;
        Ok(())
    }

    /// Makes sure that a crash would leave all that searches see now, and a log to go on with.
    pub(super) fn make_durable(&self, writer: &mut Writer) -> Result<()> {
        self.environment.settle()?;
        match &mut writer.log {
            Some(log) => log.prepare(),
            None => self.seal(writer),
        }
    }
}
