//! Every change that we make to a disk goes through here, so that tests can fail it, or lose what was not synced.

use std::{
    fs::{self, File, OpenOptions},
    io::Write,
    path::{Path, PathBuf},
};

use crate::{Result, error::Context};

pub(crate) trait FileSystem: Send + Sync {
    /// Opens a file for appending, made if need be, and cut to `length`.
    fn open(&self, path: &Path, length: u64) -> Result<Box<dyn WriteFile>>;
    fn rename(&self, from: &Path, to: &Path) -> Result<()>;
    /// Removes a file, or a directory with all that is in it.
    fn remove(&self, path: &Path) -> Result<()>;
    fn create_dir(&self, path: &Path) -> Result<()>;
    /// Makes durable the names that were added to a directory, or taken from it.
    fn sync_dir(&self, path: &Path) -> Result<()>;
}

pub(crate) trait WriteFile: Send {
    fn append(&mut self, bytes: &[u8]) -> Result<()>;
    fn sync(&mut self) -> Result<()>;
}

/// The real one.
pub(crate) struct Disk;

impl FileSystem for Disk {
    fn open(&self, path: &Path, length: u64) -> Result<Box<dyn WriteFile>> {
        let file = OpenOptions::new().append(true).create(true).open(path).cannot("open", path)?;
        file.set_len(length).cannot("write", path)?;
        Ok(Box::new(DiskFile { file, path: path.into() }))
    }

    fn rename(&self, from: &Path, to: &Path) -> Result<()> {
        fs::rename(from, to).cannot("rename", from)
    }

    fn remove(&self, path: &Path) -> Result<()> {
        if path.is_dir() { fs::remove_dir_all(path) } else { fs::remove_file(path) }.cannot("remove", path)
    }

    fn create_dir(&self, path: &Path) -> Result<()> {
        let mut builder = fs::DirBuilder::new();
        // Records may be private, so only their owner can look inside.
        #[cfg(unix)]
        std::os::unix::fs::DirBuilderExt::mode(&mut builder, 0o700);
        builder.recursive(true).create(path).cannot("create", path)
    }

    fn sync_dir(&self, path: &Path) -> Result<()> {
        File::open(path).and_then(|directory| directory.sync_all()).cannot("sync", path)
    }
}

struct DiskFile {
    file: File,
    path: PathBuf,
}

impl WriteFile for DiskFile {
    fn append(&mut self, bytes: &[u8]) -> Result<()> {
        self.file.write_all(bytes).cannot("write", &self.path)
    }

    fn sync(&mut self) -> Result<()> {
        self.file.sync_data().cannot("sync", &self.path)
    }
}

/// Files are named by number, never by a user's text.
pub(crate) fn numbered(directory: &Path, number: u64, extension: &str) -> PathBuf {
    directory.join(format!("{number:06}")).with_extension(extension)
}

/// Removes the numbered entries that are not in use. A failure only costs room until the next sweep.
pub(crate) fn sweep(fs: &dyn FileSystem, directory: &Path, in_use: impl Fn(u64) -> bool) {
    for entry in fs::read_dir(directory).into_iter().flatten().flatten() {
        let number = entry.file_name().to_str().and_then(|name| name.split('.').next()?.parse().ok());
        if number.is_some_and(|number| !in_use(number))
            && let Err(error) = fs.remove(&entry.path())
        {
            tracing::warn!("{error}");
        }
    }
}
