//! A data directory, and the collections in it.

mod backup;
mod catalog;
mod check;
mod following;
mod joiner;
mod load;
mod lock;
mod newer;
mod report;
mod restore;

use std::{
    collections::HashMap,
    path::{Path, PathBuf},
    sync::Arc,
};

pub use backup::{Backup, BackupContents, BackupReader, Gathered};
use catalog::Catalog;
pub(crate) use catalog::{FORMAT as CATALOG_FORMAT, NAME as CATALOG};
pub use check::{Checked, Damage};
pub use load::{Load, LoadOptions};
use lock::Lock;
use parking_lot::{MappedMutexGuard, Mutex, MutexGuard, RwLock};

use crate::{
    Blob, Collection, Error, Result, Settings,
    collection::{Environment, Tuning},
    error::{Context, quoted, unknown},
    record::validate_name,
    storage::{Disk, FileSystem},
};

/// An open data directory. Clones share it, and it is closed when the last is dropped.
#[derive(Clone)]
pub struct Database(Arc<Inner>);

struct Inner {
    root: PathBuf,
    environment: Arc<Environment>,
    /// `None` once closed. Taken before `opened`.
    state: Mutex<Option<State>>,
    opened: RwLock<HashMap<String, Arc<Collection>>>,
}

struct State {
    catalog: Catalog,
    lock: Lock,
    names_are_private: bool,
}

impl Database {
    /// Opens a data directory, and makes it if need be. Collections are opened when they are first used.
    pub fn open(path: impl AsRef<Path>) -> Result<Self> {
        Self::open_with(path.as_ref(), Arc::new(Disk), Tuning::default())
    }

    /// Whether the folder is a data directory, though perhaps a damaged one. It writes nothing.
    pub fn exists(path: impl AsRef<Path>) -> bool {
        // Somebody else's folder may well have one of these names.
        [lock::NAME, catalog::NAME, catalog::STORE].iter().filter(|name| path.as_ref().join(name).exists()).count() > 1
    }

    pub(crate) fn open_with(path: &Path, fs: Arc<dyn FileSystem>, tuning: Tuning) -> Result<Self> {
        let (root, lock) = take(path, &*fs)?;
        let catalog = Catalog::open(&*fs, &root)?;
        let environment = Arc::new(Environment::new(fs, root.join(catalog::SCRATCH), tuning));
        Ok(Self(Arc::new(Inner {
            root,
            environment,
            state: Mutex::new(Some(State { catalog, lock, names_are_private: false })),
            opened: RwLock::default(),
        })))
    }

    fn state(&self) -> Result<MappedMutexGuard<'_, State>> {
        MutexGuard::try_map(self.0.state.lock(), Option::as_mut)
            .map_err(|_| Error::Invalid("the database is closed".into()))
    }

    /// Tells processes that find the directory locked where its server is.
    pub fn advertise(&self, address: &str) -> Result<()> {
        self.state()?.lock.advertise(address)
    }

    /// The folder for files that no crash need keep. It may not exist yet.
    pub fn scratch_path(&self) -> PathBuf {
        self.0.root.join(catalog::SCRATCH)
    }

    /// From now on, the error for an unknown collection names no other.
    pub fn keep_names_private(&self) {
        if let Ok(mut state) = self.state() {
            state.names_are_private = true;
        }
    }

    /// Fails if no collection can have this name.
    pub fn check_name(name: &str) -> Result<()> {
        validate_name("collection name", name)
    }

    /// The collections' names, in order.
    pub fn names(&self) -> Vec<String> {
        self.state().map_or(Vec::new(), |state| state.catalog.collections.keys().cloned().collect())
    }

    /// The collection with this name, if it is open already. It never waits for the disk.
    pub fn opened(&self, name: &str) -> Option<Arc<Collection>> {
        self.0.opened.read().get(name).cloned()
    }

    /// The collection with this name. The first call opens it.
    pub fn collection(&self, name: &str) -> Result<Arc<Collection>> {
        if let Some(collection) = self.opened(name) {
            return Ok(collection);
        }
        let state = self.state()?;
        self.find(&state, name)?.ok_or_else(|| not_found(&state, name))
    }

    fn find(&self, state: &State, name: &str) -> Result<Option<Arc<Collection>>> {
        let Some(&number) = state.catalog.collections.get(name) else { return Ok(None) };
        if let Some(collection) = self.opened(name) {
            return Ok(Some(collection));
        }
        let collection =
            Collection::open(self.0.environment.clone(), name, catalog::collection_directory(&self.0.root, number))?;
        self.0.opened.write().insert(name.into(), collection.clone());
        Ok(Some(collection))
    }

    /// Makes an empty collection, durably.
    pub fn create(&self, name: &str, settings: Settings) -> Result<Arc<Collection>> {
        let mut state = self.state()?;
        if state.catalog.collections.contains_key(name) {
            return Err(Error::AlreadyExists(format!("the collection {name:?} already exists")));
        }
        self.add(&mut state, name, settings, |collection| collection.flush().map(|()| collection.clone()))
    }

    /// Makes a collection that nobody sees until `fill` has written its first checkpoint.
    fn add<T>(
        &self,
        state: &mut State,
        name: &str,
        settings: Settings,
        fill: impl FnOnce(&Arc<Collection>) -> Result<T>,
    ) -> Result<T> {
        Self::check_name(name)?;
        let number = state.catalog.take_number();
        let directory = catalog::collection_directory(&self.0.root, number);
        let collection = Collection::blank(self.0.environment.clone(), name, directory, settings)?;
        let added = fill(&collection).and_then(|filled| {
            self.change(state, |catalog| {
                catalog.collections.insert(name.into(), number);
                Ok(())
            })?;
            Ok(filled)
        });
        match added {
            Ok(_) => drop(self.0.opened.write().insert(name.into(), collection)),
            Err(_) => {
                collection.abandon();
                self.clear_up(state);
            }
        }
        added
    }

    /// Changes the catalogue durably, and removes the files that it no longer lists.
    fn change(&self, state: &mut State, change: impl FnOnce(&mut Catalog) -> Result<()>) -> Result<()> {
        let (fs, root) = (&*self.0.environment.fs, &self.0.root);
        self.0.environment.settle()?;
        let mut next = state.catalog.clone();
        let draft = change(&mut next).and_then(|()| next.draft(fs, root)).inspect_err(|_| self.clear_up(state))?;
        if let Err(error) = draft.swap() {
            // The new catalogue may have taken the old one's place all the same.
            let (old, root) = (state.catalog.clone(), root.clone());
            self.0.environment.owe(Box::new(move |fs| old.draft(fs, &root)?.swap()));
            self.clear_up(state);
            return Err(error);
        }
        next.sweep(fs, root);
        state.catalog = next;
        Ok(())
    }

    /// Frees the room that a failed change took, which may be all that the disk had.
    fn clear_up(&self, state: &State) {
        if self.0.environment.settle().is_ok() {
            state.catalog.sweep(&*self.0.environment.fs, &self.0.root);
        }
    }

    /// Removes a collection and its files, even if they are damaged.
    pub fn remove(&self, name: &str) -> Result<()> {
        let mut state = self.state()?;
        if !state.catalog.collections.contains_key(name) {
            return Err(not_found(&state, name));
        }
        let mut unlist = || {
            self.change(&mut state, |catalog| {
                catalog.collections.remove(name);
                Ok(())
            })
        };
        match self.opened(name) {
            Some(collection) => collection.abandon_after(unlist)?,
            None => unlist()?,
        }
        self.0.opened.write().remove(name);
        Ok(())
    }

    /// The blob with this name, of those that belong to no collection.
    pub fn blob(&self, name: &str) -> Option<Blob> {
        self.state().ok()?.catalog.blobs.get(name)
    }

    /// The names of the blobs that belong to no collection, in order.
    pub fn blob_names(&self) -> Vec<String> {
        self.state().map_or(Vec::new(), |state| state.catalog.blobs.names())
    }

    /// Stores a blob durably, in place of any of that name. `None` removes it.
    pub fn set_blob(&self, name: &str, content: Option<&[u8]>) -> Result<()> {
        self.replace_blob(name, self.blob(name).as_ref(), content)
    }

    /// As [`set_blob`](Self::set_blob), for content that was made from `old`. In a cluster, it fails with
    /// [`Error::Overtaken`] if another node has changed the blob since.
    pub fn replace_blob(&self, name: &str, old: Option<&Blob>, new: Option<&[u8]>) -> Result<()> {
        match self.0.environment.journal.get() {
            Some(journal) => {
                validate_name("blob name", name)?;
                journal.replace_shared_blob(name, old.map(Blob::bytes).transpose()?, new)
            }
            None => self.follow_blob(name, new),
        }
    }

    /// Tidies up and gives up the directory. Later writes fail. Nothing is lost if a process ends without it.
    pub fn close(&self) {
        self.0.close();
    }
}

/// Makes the directory if need be, and locks it. One that a later release has written is left as it is.
fn take(path: &Path, fs: &dyn FileSystem) -> Result<(PathBuf, Lock)> {
    let root = std::path::absolute(path).cannot("open", path)?;
    if root.is_file() {
        return Err(Error::Invalid(format!("the data directory {} is a file", root.display())));
    }
    // A later server that holds it can still be asked.
    newer::refuse(&root).map_err(|newer| lock::holder(&root).unwrap_or(newer))?;
    fs.create_dir(&root)?;
    let lock = Lock::acquire(&root)?;
    Ok((root, lock))
}

fn not_found(state: &State, name: &str) -> Error {
    if state.names_are_private {
        return Error::NotFound(format!("unknown collection {}", quoted(name)));
    }
    Error::NotFound(unknown("collection", name, state.catalog.collections.keys().map(String::as_str)))
}

impl Inner {
    fn close(&self) {
        let mut state = self.state.lock();
        let opened = std::mem::take(&mut *self.opened.write());
        opened.into_values().for_each(|collection| collection.close());
        self.environment.stop();
        *state = None;
    }
}

impl Drop for Inner {
    fn drop(&mut self) {
        self.close();
    }
}
