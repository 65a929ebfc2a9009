//! The kinds of file in a data directory, and how each is verified.

use std::{
    fs::{self, File},
    path::{Path, PathBuf},
    sync::Arc,
};

use crate::{
    Error, Result,
    collection::{LOG, MANIFEST, MANIFEST_FORMAT},
    database::{CATALOG, CATALOG_FORMAT},
    error::Context,
    part::{RECORDS, RECORDS_FORMAT},
    storage::{BLOB, BLOB_FORMAT, BlockFile, Disk, Format, LOG_FORMAT, Log, SYNCED, open_stored},
};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Kind {
    Catalog,
    Manifest,
    Log,
    Records,
    Blob,
    Derived,
}

impl Kind {
    /// `None` for a draft, a log's notes, and what is not ours.
    pub fn of(path: &Path) -> Option<Self> {
        match path.file_name()?.to_str()? {
            CATALOG => Some(Self::Catalog),
            MANIFEST => Some(Self::Manifest),
            name => match number_of(path).and(name.split_once('.'))?.1 {
                LOG => Some(Self::Log),
                RECORDS => Some(Self::Records),
                BLOB => Some(Self::Blob),
                SYNCED => None,
                _ => Some(Self::Derived),
            },
        }
    }

    /// `None` for a derived file, which may have any: one that does not suit is built anew.
    pub fn format(self) -> Option<Format> {
        match self {
            Self::Catalog => Some(CATALOG_FORMAT),
            Self::Manifest => Some(MANIFEST_FORMAT),
            Self::Log => Some(LOG_FORMAT),
            Self::Records => Some(RECORDS_FORMAT),
            Self::Blob => Some(BLOB_FORMAT),
            Self::Derived => None,
        }
    }
}

pub(crate) fn number_of(path: &Path) -> Option<u64> {
    path.file_name()?.to_str()?.split('.').next()?.parse().ok()
}

/// What is in a directory, in order. Nothing, if it cannot be read.
pub(crate) fn entries(directory: &Path) -> Vec<PathBuf> {
    let mut paths = Vec::from_iter(fs::read_dir(directory).into_iter().flatten().flatten().map(|entry| entry.path()));
    paths.sort();
    paths
}

/// A file that was opened while nothing could change it, so that it can be verified while writes go on.
pub(crate) struct Pinned {
    pub path: PathBuf,
    pub kind: Kind,
    state: Result<State>,
}

enum State {
    /// With the fingerprint that it must have, if that is known.
    Open(File, Option<u64>),
    /// With its size.
    Verified(u64),
}

impl Pinned {
    pub fn new(path: PathBuf, kind: Kind, fingerprint: Option<u64>) -> Self {
        let state = match kind {
            // It grows, so it is read now.
            Kind::Log => Log::open(Arc::new(Disk), &path)
                .and_then(|_| fs::metadata(&path).cannot("read", &path))
                .map(|log| State::Verified(log.len())),
            _ => open_stored(&path).map(|file| State::Open(file, fingerprint)),
        };
        Self { path, kind, state }
    }

    pub fn failed(path: PathBuf, kind: Kind, error: Error) -> Self {
        Self { path, kind, state: Err(error) }
    }

    /// Those files of a directory that are wanted, and still there once they are opened.
    pub fn found_in(directory: &Path, is_wanted: impl Fn(&Path, Kind) -> bool) -> Vec<Self> {
        let known = entries(directory).into_iter().filter_map(|path| Some((Kind::of(&path)?, path)));
        let pinned =
            known.filter(|(kind, path)| is_wanted(path, *kind)).map(|(kind, path)| Self::new(path, kind, None));
        pinned.filter(|pinned| pinned.state.is_ok() || pinned.path.exists()).collect()
    }

    /// Reads every byte, and gives how many there are.
    pub fn verify(&self) -> Result<u64> {
        match self.state.as_ref().map_err(Error::clone)? {
            State::Verified(size) => Ok(*size),
            State::Open(file, fingerprint) => {
                let file = BlockFile::open_verified(&self.path, file, self.kind.format())?;
                if fingerprint.is_some_and(|listed| listed != file.fingerprint()) {
                    return Err(Error::damaged(&self.path, "it is not the file that the manifest lists"));
                }
                Ok(file.size())
            }
        }
    }
}
