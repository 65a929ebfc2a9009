//! A replica's chores: to ask where its log ends, to take snapshots and trim the log, and to leave a node that it no
//! longer belongs on.

use std::{
    collections::HashSet,
    sync::{Arc, atomic::Ordering::Relaxed},
    time::Duration,
};

use futures_util::future::join_all;
use nearish_index::{Cancel, Error, Result};
use nearish_proto::cluster::{Catalog, GetStandingRequest, Snapshot};
use tokio::time::sleep;

use super::{Replica, follow::ENTRY_BYTES};
use crate::cluster::{blocking, collection::Collection, entries, lock};

const POLL: Duration = Duration::from_secs(1);

/// After a failure, the chores that cost much wait so long.
const BACK_OFF: Duration = Duration::from_secs(10);

impl Replica {
    pub(super) async fn keep_up(self: &Arc<Self>, collection: &Arc<Collection>) {
        tokio::join!(self.poll(collection), self.do_chores(collection));
    }

    /// Finds the entries whose announcements were lost, and a leader that is back.
    async fn poll(&self, collection: &Collection) {
        loop {
            let Ok(end) = collection.log.end().await else {
                sleep(POLL / 5).await;
                continue;
            };
            lock(&self.recent).expire();
            if !self.has_caught_up() && self.reach(end, true).await.is_ok() {
                self.has_caught_up.store(true, Relaxed);
            }
            sleep(POLL).await;
        }
    }

    async fn do_chores(self: &Arc<Self>, collection: &Arc<Collection>) {
        loop {
            sleep(POLL).await;
            let done = match collection.rank_here(self.shard.number) {
                _ if !collection.log.is_in_touch() => Ok(()),
                Some(rank) => self.snapshot_if_due(collection, rank as u64).await,
                None => self.leave_if_relieved(collection).await,
            };
            if let Err(error) = done {
                tracing::warn!(collection = self.name, shard = self.shard.number, %error, "a replica's upkeep failed");
                sleep(BACK_OFF).await;
            }
        }
    }

    /// A snapshot costs as much as the shard is large, so a larger shard takes them more rarely. The first keeper is the
    /// first to find one due, and the others stand in if it is down.
    async fn snapshot_if_due(self: &Arc<Self>, collection: &Arc<Collection>, rank: u64) -> Result<()> {
        let node = collection.node()?;
        let last = collection.snapshots(&node).get(&self.shard.number).map_or(collection.first, |it| it.sequence);
        let large: u64 = {
            let sizes = &mut lock(&self.recent).sizes;
            *sizes = sizes.split_off(&(last + 1));
            sizes.values().sum()
        };
        let grown = (large + self.sequence().unwrap_or(0).saturating_sub(last) * ENTRY_BYTES) / (1 + rank);
        if !self.is_fit() || grown <= node.settings.snapshot_mib.saturating_mul(1 << 20) {
            return Ok(());
        }
        let stored = self.stored()?;
        if grown < blocking(move || stored.info()).await?.disk_bytes / 2 { Ok(()) } else { self.take_snapshot().await }
    }

    pub(super) async fn take_snapshot(self: &Arc<Self>) -> Result<()> {
        let (_alone, collection, stored) = (self.snapshotting.lock().await, self.collection()?, self.stored()?);
        let (node, cancel) = (collection.node()?, CancelOnDrop(Cancel::default()));
        let asked = cancel.0.clone();
        let (parcel, sequence) = blocking(move || stored.snapshot(&asked)).await?;
        let new = Snapshot { sequence, object: collection.upload(parcel).await?.0 };
        let note = |catalog: &mut Catalog| {
            let current = catalog.collections.get_mut(&self.name).filter(|generation| generation.id == collection.id);
            let snapshots = &mut current.ok_or(Error::Overtaken)?.snapshots;
            let spare = match snapshots.get(&self.shard.number) {
                Some(other) if other.sequence >= sequence => Some(new.clone()),
                _ => snapshots.insert(self.shard.number, new.clone()),
            };
            Ok((spare, Vec::from_iter(snapshots.values().cloned())))
        };
        let (spare, snapshots) = node.change(note).await?;
        node.refresh().await?;

        let oldest = snapshots.iter().map(|snapshot| snapshot.sequence).min();
        let trimmed = oldest.filter(|_| snapshots.len() == self.shard.of as usize).unwrap_or(0);
        let mut in_use = HashSet::from_iter(snapshots.into_iter().map(|snapshot| snapshot.object));
        let mut done = HashSet::from_iter(spare.map(|snapshot| snapshot.object));
        for (sequence, entry) in collection.log.entries_with_objects().await? {
            if sequence <= trimmed { &mut done } else { &mut in_use }
                .extend(entries::objects_of(entries::decode(entry)?));
        }
        if trimmed > 0 {
            collection.log.trim(trimmed).await?;
        }
        collection.bucket.sweep(&in_use, &done).await
    }

    async fn leave_if_relieved(self: &Arc<Self>, collection: &Arc<Collection>) -> Result<()> {
        let asked = collection.keepers(self.shard.number).map(|keeper| async move {
            let standing =
                collection.route(self.shard.number, 0).at(keeper).client().get_standing(GetStandingRequest {}).await;
            standing.is_ok_and(|standing| standing.get_ref().is_settled)
        });
        if join_all(asked).await.contains(&false) {
            return Ok(());
        }
        tracing::info!(collection = self.name, shard = self.shard.number, "a shard has moved to other nodes");
        let (this, path) = (self.clone(), collection.directory(self.shard.number));
        // On a task of its own, as this one ends with the replica.
        collection.node()?.spawn(async move {
            this.end().await;
            if let Err(error) = tokio::fs::remove_dir_all(path).await {
                tracing::warn!(%error, "cannot remove the files of a shard that has moved");
            }
        });
        Ok(())
    }
}

/// Stops work on another thread when nobody waits for it any more.
struct CancelOnDrop(Cancel);

impl Drop for CancelOnDrop {
    fn drop(&mut self) {
        self.0.cancel();
    }
}
