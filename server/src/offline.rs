//! The two jobs that need no server, since they must work on a directory that none could open: check and restore.

use std::{io::Read, path::Path};

use nearish_index::{BackupReader, Checked, Database};
use nearish_proto::v1::{BackupContents, CheckResponse, DamagedFile};

use crate::Error;

/// Verifies every file of a data directory, and mends the derived ones.
///
/// It never waits: a directory that is in use gives [`Error::HeldByServer`] or [`Error::HeldByCommand`].
pub fn check_directory(path: impl AsRef<Path>) -> Result<CheckResponse, Error> {
    Ok(checked_to_wire(Database::check_directory(path)?))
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
