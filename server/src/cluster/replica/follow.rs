//! Applies a collection's log to a replica, entry by entry, from a snapshot if the log no longer reaches back.

use std::{collections::BTreeMap, io::BufReader, sync::Arc, time::Duration};

use futures_util::{FutureExt, StreamExt, TryStreamExt, stream, stream::BoxStream};
use nearish_index::{Database, Error, ErrorKind, Loaded, Operation, Result, replica::Write};
use nearish_matching::resolve::has_entities;
use nearish_proto::cluster::{self as wire, Entry, GetOutcomeResponse, entry::Change, operation::Kind};
use prost::bytes::Bytes;
use tokio::time::{Instant, sleep, timeout};

use super::Replica;
use crate::{
    cluster::{Node, blocking, catalog::object_of, collection::Collection, entries, entries::unreadable, lock},
    convert::{loaded_to_wire, record_from_wire},
};

/// So many entries are fetched at once, and so many writes share a sync.
const GROUP: u64 = 64;

/// An entry that was heard of from elsewhere is mostly announced by then, and need not be asked for.
const ANNOUNCING_TIME: Duration = Duration::from_millis(3);

const RETRY_PAUSE: Duration = Duration::from_millis(200);

/// What a small entry is taken to weigh in the log.
pub(super) const ENTRY_BYTES: u64 = 512;

type Announcements = BoxStream<'static, (u64, Bytes)>;

impl Replica {
    pub(super) async fn follow(self: &Arc<Self>, node: &Arc<Node>, collection: &Arc<Collection>) {
        let (announcements, pass_on) = collection.log.announcements().await;
        tokio::join!(pass_on, self.keep_advancing(node, collection, announcements));
    }

    async fn keep_advancing(
        self: &Arc<Self>,
        node: &Arc<Node>,
        collection: &Arc<Collection>,
        mut announcements: Announcements,
    ) {
        loop {
            let Err(error) = self.advance(node, collection, &mut announcements).await else {
                lock(&self.trouble).take();
                continue;
            };
            let (why, last) = (error.to_string(), lock(&self.trouble).take());
            if last.as_ref().is_none_or(|(last, _)| *last != why) && error.kind() != ErrorKind::Overtaken {
                tracing::warn!(
                    collection = self.name,
                    shard = self.shard.number,
                    why,
                    "a replica cannot follow its log"
                );
            }
            *lock(&self.trouble) = Some((why, last.map_or_else(Instant::now, |(_, since)| since)));
            if error.kind() == ErrorKind::Damaged {
                self.start_afresh().await;
            }
            sleep(RETRY_PAUSE).await;
        }
    }

    /// Drops the replica's records, to have them again from JetStream.
    pub async fn start_afresh(self: &Arc<Self>) {
        let this = self.clone();
        self.applied.send_replace(None);
        if let Err(error) = blocking(move || this.database()?.remove(&this.name)).await {
            tracing::warn!(%error, "cannot remove a damaged replica");
        }
    }

    /// Waits for the next entries, and applies them.
    async fn advance(
        self: &Arc<Self>,
        node: &Arc<Node>,
        collection: &Arc<Collection>,
        announcements: &mut Announcements,
    ) -> Result<()> {
        self.open(node, collection).await?;
        let stored = self.stored().ok().map(|stored| stored.sequence());
        self.applied.send_if_modified(|applied| std::mem::replace(applied, stored) != stored);
        if stored.is_none() && self.install_snapshot(node, collection).await? {
            return Ok(());
        }
        let next = stored.map_or(collection.first, |sequence| sequence + 1);
        let entries = self.next_entries(collection, next, announcements).await?;
        if entries.is_empty() {
            node.refresh().await?;
            let lost =
                || Error::Unavailable(format!("JetStream has neither entry {next} of the log, nor a snapshot past it"));
            return self.install_snapshot(node, collection).await?.then_some(()).ok_or_else(lost);
        }
        let mut writes = Vec::new();
        for (sequence, bytes) in (next..).zip(entries) {
            let Entry { change, expects_no_entities } = self.read(collection, sequence, bytes).await?;
            match change {
                Some(Change::Write(write)) => writes.push((write, expects_no_entities)),
                Some(change) => {
                    self.apply_writes(std::mem::take(&mut writes)).await?;
                    self.apply_other(collection, sequence, change, expects_no_entities).await?;
                }
                None => return Err(unreadable()),
            }
        }
        self.apply_writes(writes).await
    }

    /// At least one entry from `next` on, or none if that one is not in the log.
    async fn next_entries(
        &self,
        collection: &Collection,
        next: u64,
        announcements: &mut Announcements,
    ) -> Result<Vec<Bytes>> {
        let (log, mut heard) = (&collection.log, collection.log.heard.subscribe());
        let mut fresh = announcements.filter(|&(sequence, _)| std::future::ready(sequence >= next));
        let mut first = tokio::select! {
            biased;
            Some(entry) = fresh.next() => Some(entry),
            () = heard.wait_for(|&heard| heard >= next).map(drop) => None,
        };
        if first.is_none() {
            first = timeout(ANNOUNCING_TIME, fresh.next()).await.ok().flatten();
        }
        let ready = std::iter::from_fn(|| fresh.next().now_or_never().flatten());
        let mut announced = BTreeMap::from_iter(first.into_iter().chain(ready).take(GROUP as usize));
        let last_announced = announced.last_key_value().map(|(&sequence, _)| sequence);
        log.hear_of(last_announced.unwrap_or(0));
        let heard = *log.heard.borrow();
        self.owe(heard);

        let wanted =
            (next..=last_announced.unwrap_or(heard).min(next + GROUP - 1)).map(|at| (at, announced.remove(&at)));
        let entries = stream::iter(Vec::from_iter(wanted)).map(|(sequence, announced)| async move {
            if announced.is_some() { Ok(announced) } else { log.read(sequence).await }
        });
        let entries: Vec<_> = entries.buffered(GROUP as usize / 4).try_collect().await?;
        Ok(entries.into_iter().map_while(|entry| entry).collect())
    }

    async fn read(&self, collection: &Collection, sequence: u64, mut bytes: Bytes) -> Result<Entry> {
        let mut entry = entries::decode(bytes.clone())?;
        if let Some(Change::Object(object)) = &entry.change {
            bytes = collection.bucket.get(object).await?.into();
            entry = entries::decode(bytes.clone())?;
        }
        let size = match &entry.change {
            // The first load is what a snapshot would be.
            Some(Change::Load(load)) if sequence > collection.first => load.bytes / u64::from(self.shard.of),
            _ => bytes.len() as u64,
        };
        if size > ENTRY_BYTES {
            lock(&self.recent).sizes.insert(sequence, size);
        }
        Ok(entry)
    }

    /// Gives whether there is one that is past the replica.
    async fn install_snapshot(self: &Arc<Self>, node: &Node, collection: &Collection) -> Result<bool> {
        let snapshot = collection.snapshots(node).remove(&self.shard.number);
        let Some(snapshot) = snapshot.filter(|snapshot| Some(snapshot.sequence) > self.sequence()) else {
            return Ok(false);
        };
        tracing::info!(
            collection = self.name,
            shard = self.shard.number,
            snapshot.sequence,
            "starting from a snapshot"
        );
        self.apply_parcel(collection, &snapshot.object, snapshot.sequence).await?.map(|_| true)
    }

    /// The inner result is the collection's.
    async fn apply_parcel(
        self: &Arc<Self>,
        collection: &Collection,
        object: &str,
        sequence: u64,
    ) -> Result<Result<Loaded>> {
        let (file, this) = (collection.bucket.get_file(object).await?, self.clone());
        let apply = move || {
            let database: &Database = this.database()?;
            // Not the replica's own damage, which would have it start afresh.
            let parcel =
                database.receive(BufReader::new(file)).map_err(|error| Error::Unavailable(error.to_string()))?;
            this.keep_version();
            Ok(database.follow_parcel(&this.name, parcel, sequence))
        };
        blocking(apply).await
    }

    fn keep_version(&self) {
        if let Some(stored) = self.stored().ok().filter(|_| self.shard.of > 1) {
            lock(&self.recent).keep(stored.version());
        }
    }

    fn is_void(&self, expects_no_entities: bool) -> bool {
        expects_no_entities && self.stored().is_ok_and(|stored| has_entities(&stored))
    }

    async fn apply_writes(self: &Arc<Self>, writes: Vec<(wire::Write, bool)>) -> Result<()> {
        if writes.is_empty() {
            return Ok(());
        }
        let this = self.clone();
        blocking(move || {
            let void = Vec::from_iter(writes.iter().map(|&(_, expects_no_entities)| this.is_void(expects_no_entities)));
            let writes = writes
                .into_iter()
                .zip(&void)
                .map(|((write, _), &is_void)| if is_void { Ok(Write::default()) } else { from_wire(write) });
            this.keep_version();
            let (followed, mut last) = (this.stored()?.follow(this.shard, writes.collect::<Result<_>>()?)?, None);
            for (followed, is_void) in followed.into_iter().zip(void) {
                let receipt = if is_void { Err(Error::Overtaken) } else { followed.receipt };
                let outcome =
                    receipt.map(|it| GetOutcomeResponse { sequence: it.sequence, missing: it.missing, loaded: None });
                let (mut recent, sequence) = (lock(&this.recent), followed.version.sequence());
                recent.note_outcome(sequence, outcome);
                if this.shard.of > 1 {
                    recent.keep(followed.version);
                }
                last = Some(sequence);
            }
            this.applied.send_replace(last);
            Ok(())
        })
        .await
    }

    /// Gives whether the blob was still the one that the change was made from.
    fn apply_blob(&self, blob: &wire::Blob) -> Result<bool> {
        let stored = self.stored()?;
        if stored.blob(&blob.name).map(|old| old.bytes().map(object_of)).transpose()? != blob.replaces {
            return Ok(false);
        }
        stored.follow_blob(&blob.name, blob.content.as_deref()).map(|()| true)
    }

    /// A crash between the change and its sequence number has the change made again, which does no harm.
    async fn apply_other(
        self: &Arc<Self>,
        collection: &Collection,
        sequence: u64,
        change: Change,
        expects_no_entities: bool,
    ) -> Result<()> {
        let (this, done) = (self.clone(), GetOutcomeResponse { sequence, ..GetOutcomeResponse::default() });
        let outcome = match change {
            _ if self.is_void(expects_no_entities) => Err(Error::Overtaken),
            Change::Blob(blob) => {
                blocking(move || this.apply_blob(&blob)).await?.then_some(done).ok_or(Error::Overtaken)
            }
            Change::Load(load) => {
                let object = load.objects.get(self.shard.number as usize).ok_or_else(unreadable)?;
                match self.apply_parcel(collection, object, sequence).await? {
                    // Only a fault of the load itself is the same on every replica.
                    Err(error) if error.kind() != ErrorKind::Invalid => return Err(error),
                    loaded => loaded.map(|loaded| GetOutcomeResponse { loaded: Some(loaded_to_wire(loaded)), ..done }),
                }
            }
            Change::Write(_) | Change::Object(_) => return Err(unreadable()),
        };
        let this = self.clone();
        let count = move || {
            let stored = this.stored()?;
            if stored.sequence() < sequence {
                this.keep_version();
                stored.follow(this.shard, vec![Write::default()])?;
            }
            Ok(())
        };
        blocking(count).await?;
        lock(&self.recent).note_outcome(sequence, outcome);
        self.applied.send_replace(Some(sequence));
        Ok(())
    }
}

fn from_wire(write: wire::Write) -> Result<Write> {
    let operation = |operation: wire::Operation| match operation.kind.ok_or_else(unreadable)? {
        Kind::Put(record) => Ok(Operation::Put(record_from_wire(record))),
        Kind::Delete(id) => Ok(Operation::Delete(id)),
    };
    Ok(Write {
        operations: write.operations.into_iter().map(operation).collect::<Result<_>>()?,
        request_id: write.request_id,
    })
}
