//! A collection: an immutable snapshot that searches read, and one writer at a time who replaces it.

mod check;
mod checkpoint;
mod comparing;
mod copy;
mod entry;
mod environment;
mod following;
mod listing;
mod load;
mod manifest;
mod merge;
mod open;
mod requests;
mod searching;
mod sequences;
mod snapshot;
mod version;
mod write;

use std::{
    fs,
    path::PathBuf,
    sync::{Arc, Weak},
};

use arc_swap::ArcSwap;
pub(crate) use checkpoint::LOG;
pub(crate) use copy::{Frozen, Head};
pub use entry::Operation;
pub(crate) use environment::{Environment, Tuning};
pub use following::{Followed, Write};
pub use load::Loaded;
pub(crate) use load::StagedLoad;
pub(crate) use manifest::{FORMAT as MANIFEST_FORMAT, NAME as MANIFEST};
use nearish_similarity::Folder;
use parking_lot::Mutex;
pub(crate) use snapshot::RELEASES;
use snapshot::Snapshot;
pub use snapshot::{Info, Records, Settings};
pub use version::Version;
pub use write::Receipt;

use crate::{Blob, Cancel, Record, Result, error::Context, record::validate_name};

/// A named set of records. All its methods may be called from any number of threads.
pub struct Collection {
    name: String,
    directory: PathBuf,
    environment: Arc<Environment>,
    this: Weak<Self>,
    snapshot: ArcSwap<Snapshot>,
    waiting: Mutex<Vec<write::Waiting>>,
    writer: Mutex<write::Writer>,
    /// Held through a merge, or the repair of an index. Taken before `writer`.
    merging: Mutex<()>,
    /// Stops background merges.
    closing: Cancel,
}

impl Collection {
    /// Its name.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// How it folds terms and queries.
    pub fn folder(&self) -> Arc<Folder> {
        self.snapshot.load().reading.folder.clone()
    }

    /// Its settings and size.
    pub fn info(&self) -> Result<Info> {
        // A file that a merge removes meanwhile takes no room.
        let files = fs::read_dir(&self.directory).cannot("read", &self.directory)?;
        let disk_bytes = files.filter_map(|file| Some(file.ok()?.metadata().ok()?.len())).sum();
        self.mending(|snapshot| snapshot.info(disk_bytes))
    }

    /// The sequence number of its latest write.
    pub fn sequence(&self) -> u64 {
        self.snapshot.load().sequence
    }

    /// The record with this id.
    pub fn get(&self, id: &str) -> Result<Option<Record>> {
        for view in self.snapshot.load().views.iter() {
            if let Some(record) = view.find(id.as_bytes())? {
                return view.part.record(record).map(Some);
            }
        }
        Ok(None)
    }

    /// Every record as it stands now, in order of id.
    pub fn records(&self) -> Records {
        self.snapshot.load().records()
    }

    /// The blob with this name.
    pub fn blob(&self, name: &str) -> Option<Blob> {
        self.snapshot.load().blobs.get(name)
    }

    /// The names of its blobs, in order.
    pub fn blob_names(&self) -> Vec<String> {
        self.snapshot.load().blobs.names()
    }

    /// Stores a blob durably, in place of any of that name. `None` removes it.
    pub fn set_blob(&self, name: &str, content: Option<&[u8]>) -> Result<()> {
        self.replace_blob(name, self.blob(name).as_ref(), content)
    }

    /// As [`Database::replace_blob`](crate::Database::replace_blob), for one of this collection's.
    pub fn replace_blob(&self, name: &str, old: Option<&Blob>, new: Option<&[u8]>) -> Result<()> {
        let Some(journal) = self.environment.journal.get() else { return self.follow_blob(name, new) };
        validate_name("blob name", name)?;
        journal.replace_blob(name, old.map(Blob::bytes).transpose()?, new)
    }
}
