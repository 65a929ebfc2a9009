//! Backups: all that a database holds at one instant, as one stream of entries. Nothing derived is in it.
//!
//! The database's own blobs come first. Then each collection, in order of name, with its blobs and its records.

mod gather;
mod read;

use std::{iter, vec};

pub use gather::Gathered;
pub use read::BackupReader;
pub(super) use read::Item;

use super::{Database, not_found};
use crate::{
    Blob, Collection, Result,
    collection::{Frozen, Head},
    part::Merged,
    storage::{ArchiveWriter, Blobs, Encode},
};

const COLLECTION: u8 = 1;
const BLOB: u8 = 2;
const RECORD: u8 = 3;

/// How much a backup holds.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct BackupContents {
    /// How many collections.
    pub collections: u64,
    /// How many records those have.
    pub records: u64,
}

/// A backup that is being read off, a piece at a time. It holds no lock.
pub struct Backup {
    out: ArchiveWriter,
    blobs: vec::IntoIter<(String, Blob)>,
    records: Merged,
    collections: vec::IntoIter<Frozen>,
    /// The collections that are in a cluster's shards, after any others; and the one that is being read.
    elsewhere: Box<dyn Iterator<Item = Result<Gathered>> + Send>,
    gathered: Option<Gathered>,
    contents: BackupContents,
    progress: Progress,
}

#[derive(PartialEq)]
enum Progress {
    Going,
    Failed,
    Finished,
}

impl Database {
    /// Starts a backup of everything but the collections in `skipped`, as it stands now.
    pub fn backup(&self, skipped: &[String]) -> Result<Backup> {
        let state = self.state()?;
        if let Some(unknown) = skipped.iter().find(|name| !state.catalog.collections.contains_key(*name)) {
            return Err(not_found(&state, unknown));
        }
        let names = state.catalog.collections.keys().filter(|name| !skipped.contains(name));
        let collections = names.filter_map(|name| self.find(&state, name).transpose()).collect::<Result<Vec<_>>>()?;
        state.catalog.blobs.iter().for_each(|(_, blob)| blob.distrust());
        Ok(Backup::of(state.catalog.blobs.clone(), Collection::freeze(&collections)?))
    }

    /// Starts a backup of the database's own blobs, and of collections that are held elsewhere, in order of name.
    pub fn backup_gathering(
        &self,
        collections: impl Iterator<Item = Result<Gathered>> + Send + 'static,
    ) -> Result<Backup> {
        Ok(Backup { elsewhere: Box::new(collections), ..self.backup(&self.names())? })
    }
}

fn listed(blobs: &Blobs) -> vec::IntoIter<(String, Blob)> {
    Vec::from_iter(blobs.iter().map(|(name, blob)| (name.clone(), blob.clone()))).into_iter()
}

impl Backup {
    pub(crate) fn of(blobs: Blobs, collections: Vec<Frozen>) -> Self {
        Self {
            out: ArchiveWriter::default(),
            blobs: listed(&blobs),
            records: Merged::new(Vec::new()),
            collections: collections.into_iter(),
            elsewhere: Box::new(iter::empty()),
            gathered: None,
            contents: BackupContents::default(),
            progress: Progress::Going,
        }
    }

    fn push_blob(&mut self, name: &str, content: &[u8]) {
        let mut entry = Vec::new();
        entry.text(name);
        entry.bytes(content);
        self.out.push(BLOB, &entry);
    }

    fn push_head(&mut self, head: &Head) {
        let mut entry = Vec::new();
        head.encode(&mut entry);
        self.out.push(COLLECTION, &entry);
        self.contents.collections += 1;
    }

    /// What it holds, once the last piece has been given.
    pub fn finished(&self) -> Option<BackupContents> {
        (self.progress == Progress::Finished).then_some(self.contents)
    }

    /// Gives whether anything was left.
    fn push_entry(&mut self) -> Result<bool> {
        if let Some((name, blob)) = self.blobs.next() {
            self.push_blob(&name, blob.bytes()?);
        } else if let Some((view, record)) = self.records.next().transpose()? {
            self.out.push(RECORD, &self.records.views()[view].part.encoded(record)?);
            self.contents.records += 1;
        } else if let Some(Frozen { head, blobs, records }) = self.collections.next() {
            self.push_head(&head);
            (self.blobs, self.records) = (listed(&blobs), records);
        } else if let Some(record) = self.gathered.as_mut().and_then(Iterator::next).transpose()? {
            let mut entry = Vec::new();
            record.encode(&mut entry);
            self.out.push(RECORD, &entry);
            self.contents.records += 1;
        } else if let Some(gathered) = self.elsewhere.next().transpose()? {
            gathered.head.iter().for_each(|head| self.push_head(head));
            gathered.blobs.iter().for_each(|(name, content)| self.push_blob(name, content));
            self.gathered = Some(gathered);
        } else {
            return Ok(false);
        }
        Ok(true)
    }
}

/// Pieces of up to about 256 KiB. There are none after a failure, so a backup with a hole never gets its end mark.
impl Iterator for Backup {
    type Item = Result<Vec<u8>>;

    fn next(&mut self) -> Option<Self::Item> {
        if self.progress != Progress::Going {
            return None;
        }
        while !self.out.has_full_frame() {
            match self.push_entry() {
                Ok(true) => {}
                Ok(false) => break,
                Err(error) => {
                    self.progress = Progress::Failed;
                    return Some(Err(error));
                }
            }
        }
        let (piece, is_last) = self.out.frame();
        if is_last {
            self.progress = Progress::Finished;
        }
        Some(Ok(piece))
    }
}
