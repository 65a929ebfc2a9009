//! Shards and replicas on NATS JetStream. `docs/cluster.md` says what it promises, and `docs/architecture.md` how.
//!
//! A replica is an ordinary database with the ordinary services before it. Its changes go to the `journal`, which logs
//! them in `jetstream`, and come back as the `replica` follows that log. The `front` takes each call, and hands it to a
//! replica, through the `tunnel` if that is elsewhere, or asks every shard and merges. The `catalog` says which
//! collections there are, and each node keeps its `holdings` in step with it.

mod catalog;
mod collection;
mod entries;
mod front;
mod generations;
mod holdings;
mod import;
mod jetstream;
mod journal;
mod node;
mod replica;
mod route;
mod settings;
mod tunnel;

use std::{
    fs,
    path::{Path, PathBuf},
    sync::{Mutex, MutexGuard, PoisonError},
};

use nearish_index::{Database, Error, Result};
pub(crate) use node::Node;
pub use settings::Cluster;
use tonic::{Code, Status};

/// The folder of a data directory that holds a node's replicas, each a data directory itself.
const FOLDER: &str = "cluster";

/// The one in it that has the node's copy of the catalogue.
const STATE: &str = "state";

fn is_node(data: &Path) -> bool {
    data.join(FOLDER).join(STATE).exists()
}

/// Fails if the data directory has joined a cluster, and so must not be used alone.
pub(crate) fn refuse_node(data: &Path) -> std::result::Result<(), crate::Error> {
    if is_node(data) { Err(crate::Error::OfCluster { path: data.into() }) } else { Ok(()) }
}

/// The data directories within a node's: its replicas, and its copy of the catalogue.
pub(crate) fn directories_within(data: &Path) -> Vec<PathBuf> {
    let entries = is_node(data).then(|| fs::read_dir(data.join(FOLDER)).ok()).flatten();
    entries.into_iter().flatten().flatten().map(|entry| entry.path()).filter(|path| Database::exists(path)).collect()
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Does work that waits on the disk, for no caller in particular.
async fn blocking<T: Send + 'static>(work: impl FnOnce() -> Result<T> + Send + 'static) -> Result<T> {
    let failed = |_| Err(Error::Unavailable("a fault in this node stopped its work; see its log".into()));
    tokio::task::spawn_blocking(work).await.unwrap_or_else(failed)
}

/// Another node's failure, as the index would have said it.
fn error_of(status: Status) -> Error {
    let message = status.message().to_owned();
    match status.code() {
        Code::InvalidArgument => Error::Invalid(message),
        Code::Aborted => Error::Overtaken,
        Code::Cancelled => Error::Cancelled,
        Code::DeadlineExceeded => Error::DeadlineExceeded,
        _ => Error::Unavailable(message),
    }
}
