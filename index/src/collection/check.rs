//! A collection's side of a check: which files it has, and what it does about damage to them.

use std::path::Path;

use super::{Collection, LOG, manifest};
use crate::{
    Result,
    files::{Kind, Pinned, number_of},
    part::{KEYS, RECORDS},
    storage::{BLOB, numbered},
};

impl Collection {
    /// The files of a collection that nobody is writing. If its manifest cannot say which they are, all that are there.
    pub(crate) fn pin_directory(directory: &Path) -> Vec<Pinned> {
        let manifest = directory.join(manifest::NAME);
        let listed = match manifest::read(directory) {
            Ok(listed) => listed,
            Err(error) => {
                let mut files = Pinned::found_in(directory, |_, kind| kind != Kind::Manifest);
                files.insert(0, Pinned::failed(manifest, Kind::Manifest, error));
                return files;
            }
        };
        let pin = |number, extension, kind, sum| Pinned::new(numbered(directory, number, extension), kind, sum);
        let mut files = vec![Pinned::new(manifest, Kind::Manifest, None), pin(listed.log, LOG, Kind::Log, None)];
        files.extend(listed.blobs.iter().map(|&(_, number)| pin(number, BLOB, Kind::Blob, None)));
        for segment in &listed.segments {
            files.push(pin(segment.number, RECORDS, Kind::Records, Some(segment.fingerprint)));
            files.push(pin(segment.number, KEYS, Kind::Derived, None));
        }
        files.extend(Pinned::found_in(directory, |path, kind| {
            kind == Kind::Derived
                && !is_keys(path)
                && listed.segments.iter().any(|segment| Some(segment.number) == number_of(path))
        }));
        files
    }

    /// Its files at one instant, or none if it was dropped.
    pub(crate) fn pin(&self) -> Vec<Pinned> {
        self.writer().map_or(Vec::new(), |_writer| Self::pin_directory(&self.directory))
    }

    /// Builds a segment's keys anew, or throws away another derived file, which its next use builds.
    pub(crate) fn renew(&self, derived: &Path) -> Result<()> {
        if self.mend(&self.snapshot.load_full(), derived)? || !derived.exists() {
            return Ok(());
        }
        self.environment.fs.remove(derived)
    }

    /// Has its records and blobs verified again as they are next read.
    pub(crate) fn distrust(&self) {
        let snapshot = self.snapshot.load();
        snapshot.segments().for_each(|view| view.part.distrust());
        snapshot.blobs.iter().for_each(|(_, blob)| blob.distrust());
    }
}

fn is_keys(path: &Path) -> bool {
    path.extension().is_some_and(|extension| extension == KEYS)
}
