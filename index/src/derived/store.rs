//! Finds, builds and forgets a part's derived indexes.

use std::{
    any::Any,
    path::{Path, PathBuf},
    sync::{
        Arc, OnceLock,
        atomic::{AtomicU8, Ordering},
    },
};

use parking_lot::Mutex;

use super::waiting::{self, GLANCE};
use crate::{
    Cancel, Error, Result, figures,
    keys::Keys,
    part::Part,
    storage::{BlockFile, BlockWriter, Decoder, Encode, Format, Scratch},
};

/// Merges stop building an index that no search has used through so many of them.
const MOST_IDLE_MERGES: u8 = 4;

/// An index that is read from one file.
pub(crate) trait Derived: Any + Send + Sync + Sized {
    /// A file of any other version is built anew.
    const FORMAT: Format;

    /// `directory` is what the builder gave.
    fn open(file: &Arc<BlockFile>, directory: &mut Decoder<'_>) -> Result<Self>;
}

/// Where an index may be built, and how long its caller waits.
#[derive(Clone, Copy)]
pub(crate) struct Need<'a> {
    pub scratch: &'a Scratch,
    /// Ends the wait, though not the build. With none, the caller builds on its own thread.
    pub cancel: Option<&'a Cancel>,
}

impl<'a> Need<'a> {
    pub fn patient(scratch: &'a Scratch) -> Self {
        Self { scratch, cancel: None }
    }
}

/// Writes the sections of a part's index, and gives its directory.
pub(crate) type Builder = Box<dyn Fn(&Arc<Part>, &Scratch, &mut BlockWriter) -> Result<Vec<u8>> + Send + Sync>;

type Index = Arc<dyn Any + Send + Sync>;

/// How to make one index of any part.
struct Recipe {
    name: String,
    format: Format,
    build: Builder,
    open: fn(&Keys, BlockFile) -> Result<Index>,
}

struct Place {
    recipe: Arc<Recipe>,
    index: OnceLock<Index>,
    /// Locked while the index is built, so that those who need it wait, and nobody else does.
    building: Mutex<()>,
    idle_merges: AtomicU8,
}

/// The derived indexes of one part.
#[derive(Default)]
pub(crate) struct Shelf(Mutex<Vec<Arc<Place>>>);

/// `None` for keys that are in memory, whose indexes stay there too.
fn path_of(keys: &Keys, name: &str) -> Option<PathBuf> {
    keys.path().is_absolute().then(|| keys.path().with_extension(name))
}

impl Part {
    /// The index called `name`. `builder` is called only if the part has not heard of it.
    pub fn derived<T: Derived>(
        self: &Arc<Self>,
        name: &str,
        need: Need<'_>,
        builder: impl FnOnce() -> Builder,
    ) -> Result<Arc<T>> {
        let recipe = || Arc::new(Recipe { name: name.into(), format: T::FORMAT, build: builder(), open: open::<T> });
        let place = self.shelf.place(name, recipe);
        place.idle_merges.store(0, Ordering::Relaxed);
        let index = match (place.index.get(), need.cancel) {
            (Some(index), _) => index.clone(),
            (None, Some(cancel)) if self.segment().is_some() => place.wait(self, need.scratch, cancel)?,
            (None, _) => place.fill(self, need.scratch)?,
        };
        index.downcast().map_err(|_| Error::Invalid(format!("two kinds of index have the name {name:?}")))
    }

    /// Builds each index that it has heard of. One that fails is left to the search that needs it.
    pub fn build_derived(self: &Arc<Self>, scratch: &Scratch, cancel: &Cancel) -> Result<()> {
        for place in self.shelf.places() {
            cancel.check()?;
            if let Err(error) = place.fill(self, scratch) {
                tracing::warn!("cannot build an index ahead of its use: {error}");
            }
        }
        Ok(())
    }
}

impl Place {
    fn fill(&self, part: &Arc<Part>, scratch: &Scratch) -> Result<Index> {
        let _building = self.building.lock();
        if let Some(index) = self.stored(&part.keys) {
            return Ok(index);
        }
        let index = (self.recipe.open)(&part.keys, self.recipe.write(part, scratch)?)?;
        Ok(self.index.get_or_init(|| index).clone())
    }

    fn stored(&self, keys: &Keys) -> Option<Index> {
        self.index.get().cloned().or_else(|| {
            let file = BlockFile::open(&path_of(keys, &self.recipe.name)?, self.recipe.format).ok()?;
            let index = (self.recipe.open)(keys, file).ok()?;
            Some(self.index.get_or_init(|| index).clone())
        })
    }

    /// As [`fill`](Self::fill), on a thread that goes on after the caller has given up.
    fn wait(self: &Arc<Self>, part: &Arc<Part>, scratch: &Scratch, cancel: &Cancel) -> Result<Index> {
        loop {
            if let Some(building) = self.building.try_lock_for(GLANCE) {
                if let Some(index) = self.stored(&part.keys) {
                    return Ok(index);
                }
                drop(building);
                let (place, part, scratch) = (self.clone(), part.clone(), scratch.clone());
                if let Some(built) = waiting::apart(move || place.fill(&part, &scratch), cancel) {
                    return built;
                }
            }
            cancel.check()?;
        }
    }
}

impl Shelf {
    fn place(&self, name: &str, recipe: impl FnOnce() -> Arc<Recipe>) -> Arc<Place> {
        let mut places = self.0.lock();
        if let Some(place) = places.iter().find(|place| place.recipe.name == name) {
            return place.clone();
        }
        let (index, building) = Default::default();
        let place = Arc::new(Place { recipe: recipe(), index, building, idle_merges: AtomicU8::new(u8::MAX) });
        places.push(place.clone());
        place
    }

    fn places(&self) -> Vec<Arc<Place>> {
        self.0.lock().clone()
    }

    pub fn names(&self) -> Vec<String> {
        self.0.lock().iter().map(|place| place.recipe.name.clone()).collect()
    }

    /// Hears of the indexes that another part has in use, which is so many merges older.
    pub fn learn_from(&self, older: &Self, merges: u8) {
        for place in older.places() {
            let idle = place.idle_merges.load(Ordering::Relaxed).saturating_add(merges);
            if idle <= MOST_IDLE_MERGES {
                self.place(&place.recipe.name, || place.recipe.clone()).idle_merges.fetch_min(idle, Ordering::Relaxed);
            }
        }
    }

    pub fn wait_for_builds(&self) {
        self.places().iter().for_each(|place| drop(place.building.lock()));
    }

    /// Throws away the index in this file, if it is one of these, so that the next search builds it anew.
    pub fn discard(&self, keys: &Keys, path: &Path, scratch: &Scratch) -> bool {
        let mut places = self.0.lock();
        let found = places.iter().position(|place| path_of(keys, &place.recipe.name).is_some_and(|own| own == path));
        found
            .inspect(|&found| {
                places.remove(found);
                // If it stays, the next search fails with its name.
                let _ = scratch.fs().remove(path);
            })
            .is_some()
    }
}

fn open<T: Derived>(keys: &Keys, file: BlockFile) -> Result<Index> {
    let file = Arc::new(file);
    let mut directory = Decoder::new(file.directory()?);
    if directory.number() != Some(keys.fingerprint()) {
        return Err(Error::damaged(file.path(), "it was made from other keys"));
    }
    Ok(Arc::new(T::open(&file, &mut directory)?))
}

impl Recipe {
    /// Builds the index beside the part's keys, or in memory if the disk refuses it or they are not there.
    fn write(&self, part: &Arc<Part>, scratch: &Scratch) -> Result<BlockFile> {
        let keys = &part.keys;
        let finish = |mut out: BlockWriter| {
            let mut directory = Vec::new();
            directory.number(keys.fingerprint());
            directory.extend((self.build)(part, scratch, &mut out)?);
            out.finish(&directory)
        };
        let on_disk = |path: PathBuf| {
            tracing::debug!("building the index {}", path.display());
            let (fs, room) = (scratch.fs(), scratch.directory()?);
            let draft = room.path().join("draft");
            finish(BlockWriter::create(fs, &draft, self.format)?)?;
            let file = BlockFile::open(&draft, self.format)?.known_as(&path);
            // The segment may have been merged away meanwhile. Its index then serves this search, and must leave no file.
            if fs.rename(&draft, &path).is_ok() && !keys.path().exists() {
                let _ = fs.remove(&path);
            }
            metrics::counter!(figures::DERIVED_BUILDS).increment(1);
            Ok(file)
        };
        match path_of(keys, &self.name).filter(|_| keys.path().exists()).map(on_disk) {
            Some(Err(error @ Error::Io { .. })) => tracing::warn!("keeping an index in memory: {error}"),
            Some(written) => return written,
            None => {}
        }
        BlockFile::in_memory(&finish(BlockWriter::in_memory(self.format))?.memory, self.format)
    }
}
