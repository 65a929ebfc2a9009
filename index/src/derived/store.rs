//! Finds, builds and forgets a part's derived indexes.

use std::{
    any::Any,
    path::{Path, PathBuf},
    sync::Arc,
};

use parking_lot::Mutex;

use crate::{
    Error, Result,
    keys::Keys,
    storage::{BlockFile, BlockWriter, Decoder, Encode, Format, Scratch},
};

/// An index that is read from one file.
pub(crate) trait Derived: Any + Send + Sync + Sized {
    /// A file of any other version is built anew.
    const FORMAT: Format;

    /// `directory` is what the builder gave.
    fn open(file: &Arc<BlockFile>, directory: &mut Decoder<'_>) -> Result<Self>;
}

/// Locked while its index is built, so that those who need it wait, and nobody else does.
type Place = Arc<Mutex<Option<Arc<dyn Any + Send + Sync>>>>;

/// The derived indexes of one part.
#[derive(Default)]
pub(crate) struct Shelf(Mutex<Vec<(String, Place)>>);

/// `None` for keys that are in memory, whose indexes stay there too.
fn path_of(keys: &Keys, name: &str) -> Option<PathBuf> {
    keys.path().is_absolute().then(|| keys.path().with_extension(name))
}

impl Shelf {
    /// The index called `name`. If there is none, `build` writes its sections and gives its directory.
    pub fn get<T: Derived>(
        &self,
        keys: &Keys,
        name: &str,
        scratch: &Scratch,
        build: impl FnOnce(&mut BlockWriter) -> Result<Vec<u8>>,
    ) -> Result<Arc<T>> {
        let place = self.place(name);
        let mut held = place.lock();
        if let Some(index) = held.clone().and_then(|index| index.downcast().ok()) {
            return Ok(index);
        }
        let path = path_of(keys, name);
        let stored = path.as_ref().map(|path| BlockFile::open(path, T::FORMAT).and_then(|file| open::<T>(keys, file)));
        let index = Arc::new(match stored {
            Some(Ok(index)) => index,
            _ => open(keys, write::<T>(keys, path.as_deref(), scratch, build)?)?,
        });
        *held = Some(index.clone());
        Ok(index)
    }

    fn place(&self, name: &str) -> Place {
        let mut places = self.0.lock();
        if let Some((_, place)) = places.iter().find(|(known, _)| known == name) {
            return place.clone();
        }
        let place = Place::default();
        places.push((name.into(), place.clone()));
        place
    }

    /// Throws away the index in this file, if it is one of these, so that the next search builds it anew.
    pub fn discard(&self, keys: &Keys, path: &Path, scratch: &Scratch) -> bool {
        let mut places = self.0.lock();
        let found = places.iter().position(|(name, _)| path_of(keys, name).is_some_and(|own| own == path));
        found
            .inspect(|&found| {
                places.remove(found);
                // If it stays, the next search fails with its name.
                let _ = scratch.fs().remove(path);
            })
            .is_some()
    }
}

fn open<T: Derived>(keys: &Keys, file: BlockFile) -> Result<T> {
    let file = Arc::new(file);
    let mut directory = Decoder::new(file.directory()?);
    if directory.number() != Some(keys.fingerprint()) {
        return Err(Error::damaged(file.path(), "it was made from other keys"));
    }
    T::open(&file, &mut directory)
}

fn write<T: Derived>(
    keys: &Keys,
    path: Option<&Path>,
    scratch: &Scratch,
    build: impl FnOnce(&mut BlockWriter) -> Result<Vec<u8>>,
) -> Result<BlockFile> {
    let finish = |mut out: BlockWriter| {
        let mut directory = Vec::new();
        directory.number(keys.fingerprint());
        directory.extend(build(&mut out)?);
        out.finish(&directory)
    };
    let Some(path) = path else {
        return BlockFile::in_memory(&finish(BlockWriter::in_memory(T::FORMAT))?.memory, T::FORMAT);
    };
    tracing::debug!("building the index {}", path.display());
    let (fs, room) = (scratch.fs(), scratch.directory()?);
    let draft = room.path().join("draft");
    finish(BlockWriter::create(fs, &draft, T::FORMAT)?)?;
    let file = BlockFile::open(&draft, T::FORMAT)?.known_as(path);
    // The segment may have been merged away meanwhile. Its index then serves this search, and must leave no file.
    if fs.rename(&draft, path).is_ok() && !keys.path().exists() {
        let _ = fs.remove(path);
    }
    metrics::counter!("nearish_derived_index_builds_total").increment(1);
    Ok(file)
}
