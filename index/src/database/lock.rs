//! One process at a time has a data directory. The lock file says where others can reach it.

use std::{
    fs::{self, File, OpenOptions, TryLockError},
    io::{Seek, Write},
    path::{Path, PathBuf},
};

use crate::{Error, Result, error::Context};

pub(super) const NAME: &str = "LOCK";

/// Released when dropped, or when the process ends in any way.
pub(super) struct Lock {
    file: File,
    path: PathBuf,
}

/// Says who holds the directory, if anybody does. It writes nothing.
pub(super) fn holder(root: &Path) -> Option<Error> {
    let file = File::open(root.join(NAME)).ok()?;
    let is_held = matches!(file.try_lock_shared(), Err(TryLockError::WouldBlock));
    let _ = file.unlock();
    is_held.then(|| locked(root))
}

fn locked(root: &Path) -> Error {
    // Only a whole line counts, since the holder may be writing it now.
    let content = fs::read_to_string(root.join(NAME)).unwrap_or_default();
    Error::Locked { path: root.into(), address: content.strip_suffix('\n').map(String::from) }
}

impl Lock {
    pub fn acquire(root: &Path) -> Result<Self> {
        let path = root.join(NAME);
        let file = OpenOptions::new().write(true).create(true).truncate(false).open(&path).cannot("open", &path)?;
        match file.try_lock() {
            Ok(()) => file.set_len(0).cannot("write", &path).map(|()| Self { file, path }),
            Err(TryLockError::Error(error)) => Err(error).cannot("lock", &path),
            Err(TryLockError::WouldBlock) => Err(locked(root)),
        }
    }

    pub fn advertise(&mut self, address: &str) -> Result<()> {
        let emptied = self.file.set_len(0).and_then(|()| self.file.rewind());
        emptied.and_then(|()| self.file.write_all(format!("{address}\n").as_bytes())).cannot("write", &self.path)
    }
}

impl Drop for Lock {
    fn drop(&mut self) {
        let _ = self.file.set_len(0);
        // Closing alone would leave it held while a child process that is being started shares the descriptor.
        let _ = self.file.unlock();
    }
}
