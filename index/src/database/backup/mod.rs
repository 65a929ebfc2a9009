//! Backups: all that a database holds at one instant, as one stream of entries. Nothing derived is in it.
//!
//! The database's own blobs come first. Then each collection, in order of name, with its blobs and its records.

mod read;

use std::vec;

pub use read::BackupReader;
pub(super) use read::Item;

use super::{Database, not_found};
use crate::{
    Blob, Collection, Result,
    collection::Frozen,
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
        Ok(Backup {
            out: ArchiveWriter::default(),
            blobs: listed(&state.catalog.blobs),
            records: Merged::new(Vec::new()),
            collections: Collection::freeze(&collections)?.into_iter(),
            contents: BackupContents::default(),
            progress: Progress::Going,
        })
    }
}

fn listed(blobs: &Blobs) -> vec::IntoIter<(String, Blob)> {
    Vec::from_iter(blobs.iter().map(|(name, blob)| (name.clone(), blob.clone()))).into_iter()
}

impl Backup {
    /// What it holds, once the last piece has been given.
    pub fn finished(&self) -> Option<BackupContents> {
        (self.progress == Progress::Finished).then_some(self.contents)
    }

    /// Gives whether anything was left.
    fn push_entry(&mut self) -> Result<bool> {
        let mut entry = Vec::new();
        if let Some((name, blob)) = self.blobs.next() {
            entry.text(&name);
            entry.bytes(blob.bytes()?);
            self.out.push(BLOB, &entry);
        } else if let Some((view, record)) = self.records.next().transpose()? {
            self.out.push(RECORD, &self.records.views()[view].part.encoded(record)?);
            self.contents.records += 1;
        } else if let Some(Frozen { head, blobs, records }) = self.collections.next() {
            head.encode(&mut entry);
            self.out.push(COLLECTION, &entry);
            (self.blobs, self.records) = (listed(&blobs), records);
            self.contents.collections += 1;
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
