//! Verifies every file of a data directory, while it is in use or when it cannot even be opened.

use std::path::{Path, PathBuf};

use super::{Database, catalog, take};
use crate::{
    Cancel, Collection, Error, Result,
    files::{Kind, Pinned, entries, number_of},
    storage::{BLOB, Disk, numbered},
};

/// What a check found.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Checked {
    /// How many collections it read.
    pub collections: u64,
    /// How many files.
    pub files: u64,
    /// The size of the sound ones.
    pub bytes: u64,
    /// The others.
    pub damage: Vec<Damage>,
}

/// A file that is not as it was written.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Damage {
    /// Where it is, or should be.
    pub path: PathBuf,
    /// Its collection, unless it has none or the catalogue is lost.
    pub collection: Option<String>,
    /// What is wrong with it.
    pub problem: String,
    /// Whether it was derived, and has been rebuilt or is gone until its next use builds it.
    pub mended: bool,
    /// What to do, as a sentence.
    pub advice: String,
}

impl Checked {
    /// Gives the places in `damage` of the derived files that it adds there.
    fn verify(&mut self, collection: Option<&str>, files: Vec<Pinned>, cancel: &Cancel) -> Result<Vec<usize>> {
        let mut derived = Vec::new();
        for file in files {
            cancel.check()?;
            self.files += 1;
            let problem = match file.verify() {
                Ok(size) => {
                    self.bytes += size;
                    continue;
                }
                Err(Error::Damaged { problem, .. }) => problem,
                Err(Error::Io { action, cause, .. }) => format!("cannot {action} it: {cause}"),
                Err(other) => return Err(other),
            };
            derived.extend((file.kind == Kind::Derived).then_some(self.damage.len()));
            let (collection, advice) = (collection.map(String::from), advice(file.kind).into());
            self.damage.push(Damage { path: file.path, collection, problem, mended: false, advice });
        }
        Ok(derived)
    }
}

fn advice(kind: Kind) -> &'static str {
    match kind {
        Kind::Catalog => "Restore a backup with --replace.",
        Kind::Manifest | Kind::Log | Kind::Records => "Restore a backup, or drop the collection and load it again.",
        Kind::Blob => "Restore a backup, or store again what it held: a model, a plug-in, keys or release names.",
        Kind::Derived => "It is only an index, and is rebuilt once the other files are sound.",
    }
}

impl Database {
    /// Verifies every byte that is stored, while searches and writes go on, and mends the derived files.
    pub fn check(&self, cancel: &Cancel) -> Result<Checked> {
        let mut checked = Checked::default();
        checked.verify(None, self.pin_own_files()?, cancel)?;
        for name in self.names() {
            let files = self.pin_collection(&name)?;
            checked.collections += u64::from(!files.is_empty());
            let before = checked.damage.len();
            for place in checked.verify(Some(&name), files, cancel)? {
                let damage = &mut checked.damage[place];
                match self.collection(&name).and_then(|collection| collection.renew(&damage.path)) {
                    Ok(()) => {
                        damage.mended = true;
                        damage.advice = "Nothing is lost: it is an index, and is rebuilt from the records.".into();
                    }
                    Err(error) => damage.advice = format!("It is only an index, but cannot be rebuilt yet: {error}."),
                }
            }
            // Searches must not go on reading a block that was sound when they first touched it.
            self.opened(&name).filter(|_| checked.damage.len() > before).inspect(|collection| collection.distrust());
        }
        Ok(checked)
    }

    /// As [`check`](Self::check), for a directory that nobody holds, even if its catalogue is damaged.
    pub fn check_directory(path: impl AsRef<Path>) -> Result<Checked> {
        let (cancel, mut checked) = (Cancel::default(), Checked::default());
        let error = match Self::open(&path) {
            Err(error @ Error::Damaged { .. }) => error,
            opened => return opened?.check(&cancel),
        };
        let (root, _lock) = take(path.as_ref(), &Disk)?;
        let store = catalog::store(&root);
        checked.verify(None, vec![Pinned::failed(root.join(catalog::NAME), Kind::Catalog, error)], &cancel)?;
        checked.verify(None, Pinned::found_in(&store, |_, kind| kind == Kind::Blob), &cancel)?;
        for directory in entries(&store).iter().filter(|path| path.is_dir() && number_of(path).is_some()) {
            checked.collections += 1;
            checked.verify(None, Collection::pin_directory(directory), &cancel)?;
        }
        Ok(checked)
    }

    fn pin_own_files(&self) -> Result<Vec<Pinned>> {
        let (state, root) = (self.state()?, &self.0.root);
        let mut files = vec![Pinned::new(root.join(catalog::NAME), Kind::Catalog, None)];
        for (_, blob) in state.catalog.blobs.iter() {
            blob.distrust();
            files.push(Pinned::new(numbered(&catalog::store(root), blob.version(), BLOB), Kind::Blob, None));
        }
        Ok(files)
    }

    /// It does not open the collection, which would fail at the first damaged file, or mend one unreported.
    fn pin_collection(&self, name: &str) -> Result<Vec<Pinned>> {
        let state = self.state()?;
        let Some(&number) = state.catalog.collections.get(name) else { return Ok(Vec::new()) };
        let Some(collection) = self.opened(name) else {
            return Ok(Collection::pin_directory(&catalog::collection_directory(&self.0.root, number)));
        };
        drop(state);
        Ok(collection.pin())
    }
}
