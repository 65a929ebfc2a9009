//! Every change that we make to a disk goes through here, so that tests can fail it, or lose what was not synced.

use std::{
    fs::{self, File, OpenOptions},
    io::{self, Write},
    path::{Path, PathBuf},
    time::Instant,
};

use crate::{Result, error::Context, figures};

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
        let file = OpenOptions::new().append(true).create(true).open(path);
        let file = counted(file, "open", path)?;
        counted(file.set_len(length), "write", path)?;
        Ok(Box::new(DiskFile { file, path: path.into() }))
    }

    fn rename(&self, from: &Path, to: &Path) -> Result<()> {
        counted(fs::rename(from, to), "rename", from)
    }

    fn remove(&self, path: &Path) -> Result<()> {
        if path.is_dir() { fs::remove_dir_all(path) } else { fs::remove_file(path) }.cannot("remove", path)
    }

    fn create_dir(&self, path: &Path) -> Result<()> {
        let mut builder = fs::DirBuilder::new();
        // Records may be private, so only their owner can look inside.
        #[cfg(unix)]
        std::os::unix::fs::DirBuilderExt::mode(&mut builder, 0o700);
        counted(builder.recursive(true).create(path), "create", path)
    }

    fn sync_dir(&self, path: &Path) -> Result<()> {
        timed_sync("directory", path, || File::open(path)?.sync_all())
    }
}

struct DiskFile {
    file: File,
    path: PathBuf,
}

impl WriteFile for DiskFile {
    fn append(&mut self, bytes: &[u8]) -> Result<()> {
        counted(self.file.write_all(bytes), "write", &self.path)
    }

    fn sync(&mut self) -> Result<()> {
        timed_sync("file", &self.path, || self.file.sync_data())
    }
}

fn counted<T>(outcome: io::Result<T>, action: &'static str, path: &Path) -> Result<T> {
    outcome.cannot(action, path).inspect_err(figures::count_disk_failure)
}

fn timed_sync(kind: &'static str, path: &Path, sync: impl FnOnce() -> io::Result<()>) -> Result<()> {
    let started = Instant::now();
    let outcome = sync();
    metrics::histogram!(figures::FSYNC_SECONDS, "kind" => kind).record(started.elapsed());
    counted(outcome, "sync", path)
}

/// Files are named by number, never by a user's text.
pub(crate) fn numbered(directory: &Path, number: u64, extension: &str) -> PathBuf {
    directory.join(format!("{number:06}")).with_extension(extension)
}

/// Removes the numbered entries that are not in use. A failure only costs room until the next sweep.
pub(crate) fn sweep(fs: &dyn FileSystem, directory: &Path, in_use: impl Fn(u64) -> bool) {
    for path in unused(directory, in_use) {
        if let Err(error) = fs.remove(&path) {
            tracing::warn!("{error}");
        }
    }
}

/// As [`sweep`], for entries that must be gone for good.
pub(crate) fn erase(fs: &dyn FileSystem, directory: &Path, in_use: impl Fn(u64) -> bool) -> Result<()> {
    for path in unused(directory, in_use) {
        fs.remove(&path).or_else(|error| if path.exists() { Err(error) } else { Ok(()) })?;
    }
    fs.sync_dir(directory)
}

fn unused(directory: &Path, in_use: impl Fn(u64) -> bool) -> impl Iterator<Item = PathBuf> {
    fs::read_dir(directory).into_iter().flatten().flatten().filter_map(move |entry| {
        let number = entry.file_name().to_str()?.split('.').next()?.parse().ok()?;
        (!in_use(number)).then(|| entry.path())
    })
}
