//! The two jobs that need no server, since they must work on a directory that none could open: check and restore.

use std::{io::Read, path::Path};

use nearish_index::{BackupReader, Checked, Database};
use nearish_proto::v1::{BackupContents, CheckResponse, DamagedFile};

use crate::{Error, cluster};

/// Verifies every file of a data directory, and mends the derived ones.
///
/// It never waits: a directory that is in use gives [`Error::HeldByServer`] or [`Error::HeldByCommand`].
pub fn check_directory(path: impl AsRef<Path>) -> Result<CheckResponse, Error> {
    let own = checked_to_wire(Database::check_directory(&path)?);
    let mut within = cluster::directories_within(path.as_ref()).into_iter().map(Database::check_directory);
    Ok(within.try_fold(own, |all, replica| replica.map(|replica| with_replica(all, replica)))?)
}

/// A backup, to be verified or restored.
pub struct BackupFile<R>(BackupReader<R>);

impl<R: Read> BackupFile<R> {
    /// Refuses what is no backup, or is from a later release. Errors call it `name`.
    pub fn open(name: impl AsRef<Path>, source: R) -> Result<Self, Error> {
        Ok(Self(BackupReader::open(name, source)?))
    }

    /// Reads all of it as a restore would, and writes nothing.
    pub fn verify(self) -> Result<BackupContents, Error> {
        Ok(contents_to_wire(self.0.verify()?))
    }

    /// Makes a data directory hold what the backup does and nothing else, at one instant, once all of it is verified.
    /// One that holds anything is refused without `replace`. If the directory is in use, it can be tried again.
    pub fn restore(&mut self, directory: impl AsRef<Path>, replace: bool) -> Result<BackupContents, Error> {
        cluster::refuse_node(directory.as_ref())?;
        Ok(contents_to_wire(self.0.restore(directory, replace)?))
    }
}

pub(crate) fn contents_to_wire(contents: nearish_index::BackupContents) -> BackupContents {
    BackupContents { collections: contents.collections, records: contents.records }
}

pub(crate) fn checked_to_wire(checked: Checked) -> CheckResponse {
    let damaged = checked.damage.into_iter().map(|damage| DamagedFile {
        path: damage.path.display().to_string(),
        collection: damage.collection.unwrap_or_default(),
        problem: damage.problem,
        mended: damage.mended,
        advice: damage.advice,
    });
    let Checked { collections, files, bytes, .. } = checked;
    CheckResponse { collections, files, bytes, damaged: damaged.collect() }
}

/// Adds what was found in one of a node's replicas.
pub(crate) fn with_replica(mut all: CheckResponse, replica: Checked) -> CheckResponse {
    let CheckResponse { collections, files, bytes, mut damaged } = checked_to_wire(replica);
    for damaged in damaged.iter_mut().filter(|damaged| !damaged.mended) {
        damaged.advice = "stop this node, and empty its data directory: it starts again from JetStream".into();
    }
    all.damaged.extend(damaged);
    CheckResponse {
        collections: all.collections + collections,
        files: all.files + files,
        bytes: all.bytes + bytes,
        ..all
    }
}
