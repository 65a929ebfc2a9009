//! A file system that writes real files, keeps a [`Tree`] of what was synced, and fails or skips what it is told to.

use std::{
    fs, io,
    path::{Path, PathBuf},
    sync::Arc,
};

use parking_lot::{Mutex, MutexGuard};
use tempfile::TempDir;

use super::tree::{Node, Tree};
use crate::{
    Database, Result,
    collection::Tuning,
    error::Context,
    part::SegmentLimits,
    storage::{Disk, FileSystem, WriteFile},
    tests::small,
};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Fault {
    /// One step fails.
    Once,
    /// All that takes room fails. Cuts, removals and syncs work.
    Full,
    /// Every step fails.
    Broken,
}

pub struct Kernel {
    pub tree: Tree,
    /// The tree before each step since this was last taken, with the step's name.
    pub moments: Vec<(String, Tree)>,
    /// What fails, after so many more steps.
    pub fault: Option<(Fault, usize)>,
    pub failures: usize,
    /// The kind of sync that does nothing.
    pub skipped: Option<&'static str>,
}

#[derive(Clone)]
pub struct TestDisk {
    top: Arc<TempDir>,
    kernel: Arc<Mutex<Kernel>>,
}

impl TestDisk {
    pub fn holding(tree: Tree, skipped: Option<&'static str>) -> Self {
        // The tree stands for the disk, so memory will do, where sled's own syncs cost nothing.
        let top = tempfile::tempdir_in("/dev/shm").or_else(|_| tempfile::tempdir()).unwrap();
        for (path, content) in tree.listing() {
            let path = top.path().join(path);
            content.map_or_else(|| fs::create_dir_all(&path), |content| fs::write(&path, content)).unwrap();
        }
        let kernel = Kernel { tree, moments: Vec::new(), fault: None, failures: 0, skipped };
        Self { top: Arc::new(top), kernel: Arc::new(Mutex::new(kernel)) }
    }

    pub fn kernel(&self) -> MutexGuard<'_, Kernel> {
        self.kernel.lock()
    }

    pub fn data(&self) -> PathBuf {
        self.top.path().join("data")
    }

    /// At sizes where a dozen records spill, seal and split.
    pub fn database(&self) -> Result<Database> {
        let segment = SegmentLimits { terms: 80, bytes: 1 << 20 };
        let tuning = Tuning { segment, sort_bytes: 400, seal_operations: 8, ..small() };
        Database::open_with(&self.data(), Arc::new(self.clone()), tuning)
    }

    fn inside<'a>(&self, path: &'a Path) -> &'a Path {
        path.strip_prefix(self.top.path()).unwrap()
    }

    /// Notes the moment before a step, and fails the step if that is due.
    fn step(&self, action: &'static str, path: &Path, takes_room: bool) -> Result<MutexGuard<'_, Kernel>> {
        let mut kernel = self.kernel();
        let moment = (format!("{action} {}", self.inside(path).display()), kernel.tree.clone());
        kernel.moments.push(moment);
        let cause = match &mut kernel.fault {
            None => return Ok(kernel),
            Some((_, steps @ 1..)) => {
                *steps -= 1;
                return Ok(kernel);
            }
            Some((Fault::Full, _)) if !takes_room => return Ok(kernel),
            Some((Fault::Full, _)) => io::ErrorKind::StorageFull,
            Some(_) => io::ErrorKind::Other,
        };
        kernel.fault.take_if(|(fault, _)| *fault == Fault::Once);
        kernel.failures += 1;
        Err(cause).cannot(action, path)
    }
}

impl FileSystem for TestDisk {
    fn open(&self, path: &Path, length: u64) -> Result<Box<dyn WriteFile>> {
        let tree = &mut self.step("open", path, !path.exists())?.tree;
        let real = Disk.open(path, length)?;
        let node = tree.find_or_add(self.inside(path), Node::File(Default::default()));
        tree.file(node).cut(length as usize);
        Ok(Box::new(TestFile { disk: self.clone(), path: path.into(), real, node, is_new: length == 0 }))
    }

    fn rename(&self, from: &Path, to: &Path) -> Result<()> {
        let tree = &mut self.step("rename", to, true)?.tree;
        Disk.rename(from, to)?;
        tree.name(&[(self.inside(from), None), (self.inside(to), tree.find(self.inside(from)))]);
        Ok(())
    }

    fn remove(&self, path: &Path) -> Result<()> {
        let tree = &mut self.step("remove", path, false)?.tree;
        if tree.find(self.inside(path)).is_some() {
            tree.name(&[(self.inside(path), None)]);
        }
        Disk.remove(path)
    }

    fn create_dir(&self, path: &Path) -> Result<()> {
        let tree = &mut self.step("create", path, !path.exists())?.tree;
        tree.find_or_add(self.inside(path), Node::Directory(Default::default()));
        Disk.create_dir(path)
    }

    fn sync_dir(&self, path: &Path) -> Result<()> {
        let Ok(inside) = path.strip_prefix(self.top.path()) else { return Ok(()) };
        let last = self.kernel().moments.last().map(|(step, _)| step.clone()).unwrap_or_default();
        let mut kernel = self.step("sync", path, false)?;
        let which = ["parent", "data", "store", "collection"][inside.iter().count()];
        let when = match last.split(' ').next() {
            _ if ["parent", "store"].contains(&which) => "",
            Some("rename") => " after a swap",
            Some("sync") if last.ends_with(".new") => " before a swap",
            _ => " at a start",
        };
        if kernel.skipped != Some(&format!("{which} directory{when}")) {
            kernel.tree.directory(inside).sync();
        }
        Ok(())
    }
}

struct TestFile {
    disk: TestDisk,
    path: PathBuf,
    real: Box<dyn WriteFile>,
    node: usize,
    is_new: bool,
}

impl WriteFile for TestFile {
    /// One that fails writes half.
    fn append(&mut self, bytes: &[u8]) -> Result<()> {
        let outcome = self.disk.step("write", &self.path, true).map(drop);
        let written = if outcome.is_ok() { bytes } else { &bytes[..bytes.len() / 2] };
        self.disk.kernel().tree.file(self.node).bytes.extend_from_slice(written);
        self.real.append(written).and(outcome)
    }

    fn sync(&mut self) -> Result<()> {
        let outcome = self.disk.step("sync", &self.path, false).map(drop);
        let kind = match (self.path.extension().unwrap_or_default().to_str(), std::mem::take(&mut self.is_new)) {
            (Some("log"), true) => Some("new log"),
            (Some("new"), _) => self.path.file_stem().unwrap().to_str(),
            (extension, _) => extension,
        };
        let mut kernel = self.disk.kernel();
        if outcome.is_err() {
            kernel.tree.file(self.node).fail_sync();
        } else if kernel.skipped != kind {
            kernel.tree.file(self.node).sync();
        }
        outcome
    }
}
