//! Files and directories as a kernel holds them: what a reader sees, and what of that is known to be on the disk.

use std::{
    collections::BTreeMap,
    ffi::OsString,
    ops::Range,
    path::{Path, PathBuf},
    sync::Arc,
};

use fastrand::Rng;

/// What a crash does to all that was not synced.
#[derive(Clone, Copy, Debug)]
pub enum Crash {
    /// Only the process ends. All stays to be read, and is no more durable than it was.
    Kill,
    /// The power fails, and none of it had reached the disk.
    Drop,
    /// The power fails, and some of it had: any of a directory's changes, and any pieces of a file.
    Tear,
}

/// Smaller than any disk's, so that the smallest write can be torn.
const SECTOR: usize = 16;

#[derive(Clone, Default)]
pub struct File {
    pub bytes: Vec<u8>,
    synced: Vec<u8>,
    /// Bytes before this are not written again by a sync.
    clean: usize,
}

impl File {
    pub fn cut(&mut self, length: usize) {
        self.bytes.resize(length, 0);
        self.clean = self.clean.min(length);
    }

    fn dirty(&self) -> Range<usize> {
        self.clean..self.bytes.len()
    }

    pub fn sync(&mut self) {
        let dirty = self.dirty();
        self.synced.resize(self.clean, 0);
        self.synced.extend_from_slice(&self.bytes[dirty]);
        self.clean = self.bytes.len();
    }

    /// As in Linux, the pages stay to be read, but count as clean: no later sync writes them.
    pub fn fail_sync(&mut self) {
        self.clean = self.bytes.len();
    }

    fn torn(&self, rng: &mut Rng) -> Vec<u8> {
        let lengths = [self.synced.len(), self.bytes.len()];
        let (mut bytes, dirty) = (self.synced.clone(), self.dirty());
        let between = rng.usize(lengths[0].min(lengths[1])..=lengths[0].max(lengths[1]));
        bytes.resize(if rng.bool() { lengths[1] } else { between }, 0);
        let (end, has_holes) = (dirty.end.min(bytes.len()), rng.bool());
        for start in (dirty.start..end).step_by(SECTOR).filter(|_| !has_holes || rng.u8(..4) > 0) {
            let sector = start..end.min(start + SECTOR);
            bytes[sector.clone()].copy_from_slice(&self.bytes[sector]);
        }
        bytes
    }
}

type Entries = BTreeMap<OsString, usize>;

/// Names that are given to a node, or taken away, all at once.
type Change = Vec<(OsString, Option<usize>)>;

#[derive(Clone, Default)]
pub struct Directory {
    entries: Entries,
    synced: Entries,
    pending: Vec<Change>,
}

fn apply(change: &Change, entries: &mut Entries) {
    for (name, node) in change {
        match node {
            Some(node) => entries.insert(name.clone(), *node),
            None => entries.remove(name),
        };
    }
}

impl Directory {
    pub fn sync(&mut self) {
        (self.synced, self.pending) = (self.entries.clone(), Vec::new());
    }

    fn change(&mut self, change: Change) {
        apply(&change, &mut self.entries);
        self.pending.push(change);
    }
}

#[derive(Clone)]
pub enum Node {
    File(File),
    Directory(Directory),
}

/// Node 0 is the top directory. Paths are relative to it.
#[derive(Clone)]
pub struct Tree(Vec<Arc<Node>>);

impl Tree {
    pub fn new() -> Self {
        Self(vec![Arc::new(Node::Directory(Directory::default()))])
    }

    pub fn find(&self, path: &Path) -> Option<usize> {
        path.iter().try_fold(0, |node, name| match &*self.0[node] {
            Node::Directory(directory) => directory.entries.get(name).copied(),
            Node::File(_) => None,
        })
    }

    pub fn file(&mut self, node: usize) -> &mut File {
        let Node::File(file) = Arc::make_mut(&mut self.0[node]) else { panic!("it is a directory") };
        file
    }

    pub fn directory(&mut self, path: &Path) -> &mut Directory {
        let node = self.find(path).unwrap();
        let Node::Directory(directory) = Arc::make_mut(&mut self.0[node]) else { panic!("{path:?} is a file") };
        directory
    }

    pub fn find_or_add(&mut self, path: &Path, new: Node) -> usize {
        self.find(path).unwrap_or_else(|| {
            self.find_or_add(path.parent().unwrap(), Node::Directory(Directory::default()));
            self.0.push(Arc::new(new));
            self.name(&[(path, Some(self.0.len() - 1))]);
            self.0.len() - 1
        })
    }

    /// Changes in one directory reach the disk together. Those in two need not.
    pub fn name(&mut self, names: &[(&Path, Option<usize>)]) {
        for together in names.chunk_by(|a, b| a.0.parent() == b.0.parent()) {
            let change = together.iter().map(|(path, node)| (path.file_name().unwrap().into(), *node)).collect();
            self.directory(together[0].0.parent().unwrap()).change(change);
        }
    }

    pub fn after(&self, crash: Crash, rng: &mut Rng) -> Self {
        if matches!(crash, Crash::Kill) {
            return self.clone();
        }
        let tears = matches!(crash, Crash::Tear);
        let survivor = |node: &Arc<Node>| match &**node {
            Node::File(file) if file.bytes == file.synced => node.clone(),
            Node::File(file) => {
                let bytes = if tears { file.torn(rng) } else { file.synced.clone() };
                Arc::new(Node::File(File { clean: bytes.len(), synced: bytes.clone(), bytes }))
            }
            Node::Directory(directory) => {
                let mut entries = directory.synced.clone();
                directory.pending.iter().filter(|_| tears && rng.bool()).for_each(|change| apply(change, &mut entries));
                Arc::new(Node::Directory(Directory { synced: entries.clone(), entries, pending: Vec::new() }))
            }
        };
        Self(self.0.iter().map(survivor).collect())
    }

    /// Each path that a reader sees, parents first, with its content if it is a file.
    pub fn listing(&self) -> Vec<(PathBuf, Option<&[u8]>)> {
        let (mut listing, mut waiting) = (Vec::new(), vec![(PathBuf::new(), 0)]);
        while let Some((path, node)) = waiting.pop() {
            match &*self.0[node] {
                Node::File(file) => listing.push((path, Some(&file.bytes[..]))),
                Node::Directory(directory) => {
                    waiting.extend(directory.entries.iter().map(|(name, &node)| (path.join(name), node)));
                    listing.push((path, None));
                }
            }
        }
        listing
    }
}
