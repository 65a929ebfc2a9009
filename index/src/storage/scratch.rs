//! Room for work in progress. Nothing in it is needed after a crash.

use std::{
    path::{Path, PathBuf},
    sync::{
        Arc,
        atomic::{AtomicU64, Ordering},
    },
};

use super::{FileSystem, numbered, sweep};
use crate::Result;

#[derive(Clone)]
pub(crate) struct Scratch {
    fs: Arc<dyn FileSystem>,
    root: PathBuf,
}

impl Scratch {
    /// Clears out what an earlier process left.
    pub fn new(fs: Arc<dyn FileSystem>, root: PathBuf) -> Self {
        sweep(&*fs, &root, |_| false);
        Self { fs, root }
    }

    pub fn fs(&self) -> &dyn FileSystem {
        &*self.fs
    }

    pub fn directory(&self) -> Result<ScratchDir> {
        // One count for the process, since a reader may keep a directory until after its database is reopened.
        static NEXT: AtomicU64 = AtomicU64::new(1);
        let path = numbered(&self.root, NEXT.fetch_add(1, Ordering::Relaxed), &std::process::id().to_string());
        self.fs.create_dir(&path)?;
        Ok(ScratchDir { fs: self.fs.clone(), path })
    }
}

/// A directory that is removed when dropped.
pub(crate) struct ScratchDir {
    fs: Arc<dyn FileSystem>,
    path: PathBuf,
}

impl ScratchDir {
    pub fn path(&self) -> &Path {
        &self.path
    }

    pub fn fs(&self) -> &dyn FileSystem {
        &*self.fs
    }

    /// Removes it ahead of its drop.
    pub fn remove(&self) {
        // Whatever stays is swept at the next start.
        let _ = self.fs.remove(&self.path);
    }
}

impl Drop for ScratchDir {
    fn drop(&mut self) {
        self.remove();
    }
}
