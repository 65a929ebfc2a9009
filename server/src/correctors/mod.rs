//! Each collection's corrector: its models are stored with it, and read once for each version.

pub(crate) mod stored;

use std::{
    collections::HashMap,
    sync::{Arc, Mutex, MutexGuard, PoisonError},
};

use nearish_index::{Blob, Cancel, Collection};
use nearish_matching::{ErrorModel, Mender, Speller, TextModel};
use nearish_similarity::Folder;

use self::stored::{BLOB, Stored, unusable};
use crate::status::Result;

/// What corrects by a collection, as that stood at one time.
pub(crate) struct Corrector {
    pub(crate) speller: Speller,
    folder: Arc<Folder>,
    text: Arc<TextModel>,
    errors: Arc<ErrorModel>,
    collection: Arc<Collection>,
    sequence: u64,
    blob_version: Option<u64>,
}

impl Corrector {
    pub(crate) fn mender(&self, error_rate: Option<f64>) -> Result<Mender<'_>> {
        Ok(Mender::new(&self.speller, &self.folder, &self.text, error_rate)?)
    }
}

/// The correctors of one server.
#[derive(Default)]
pub(crate) struct Correctors {
    by_name: Mutex<HashMap<String, Arc<Corrector>>>,
    /// Held from reading a blob to replacing it, so that two trainings cannot lose each other's model.
    storing: Mutex<()>,
}

impl Correctors {
    /// One that has seen every write and training so far.
    pub(crate) fn of(&self, collection: Arc<Collection>, cancel: &Cancel) -> Result<Arc<Corrector>> {
        let (sequence, blob) = (collection.info()?.sequence, collection.blob(BLOB));
        let blob_version = blob.as_ref().map(Blob::version);
        let known = lock(&self.by_name).get(collection.name()).cloned();
        let same_models =
            known.filter(|known| Arc::ptr_eq(&known.collection, &collection) && known.blob_version == blob_version);
        let (errors, text) = match same_models {
            Some(known) if known.sequence == sequence => return Ok(known),
            Some(known) => (known.errors.clone(), known.text.clone()),
            None => read_models(&collection, blob.as_ref())?,
        };
        let (speller, folder) = (Speller::new(collection.clone(), errors.clone(), cancel)?, collection.folder());
        let corrector = Arc::new(Corrector { speller, folder, text, errors, collection, sequence, blob_version });
        lock(&self.by_name).insert(corrector.collection.name().into(), corrector.clone());
        Ok(corrector)
    }

    /// Replaces the models that are given, and keeps any other.
    pub(crate) fn store(
        &self,
        collection: &Collection,
        errors: Option<&ErrorModel>,
        text: Option<&TextModel>,
    ) -> Result<()> {
        let (errors, text) = (errors.map(ErrorModel::to_text), text.map(TextModel::to_text));
        let _storing = lock(&self.storing);
        let blob = collection.blob(BLOB);
        let old = Stored::read(collection, blob.as_ref().filter(|_| errors.is_none() || text.is_none()))?;
        let new = Stored { errors: errors.as_deref().unwrap_or(old.errors), text: text.as_deref().unwrap_or(old.text) };
        Ok(collection.replace_blob(BLOB, blob.as_ref(), Some(&new.to_bytes()))?)
    }

    /// Gives whether the collection was trained.
    pub(crate) fn forget(&self, collection: &Collection) -> Result<bool> {
        let _storing = lock(&self.storing);
        let was_trained = collection.blob(BLOB).is_some();
        if was_trained {
            collection.set_blob(BLOB, None)?;
        }
        Ok(was_trained)
    }

    /// Lets go of a dropped collection, whose files would otherwise stay mapped.
    pub(crate) fn release(&self, name: &str) {
        lock(&self.by_name).remove(name);
    }
}

/// Whether a collection has a usable model of errors, and one of text.
pub(crate) fn trained_models(collection: &Collection) -> Result<(bool, bool)> {
    let Some(blob) = collection.blob(BLOB) else { return Ok((false, false)) };
    let stored = Stored::parse(blob.bytes()?).unwrap_or_default();
    Ok((!stored.errors.is_empty(), !stored.text.is_empty()))
}

fn read_models(collection: &Collection, blob: Option<&Blob>) -> Result<(Arc<ErrorModel>, Arc<TextModel>)> {
    let Stored { errors, text } = Stored::read(collection, blob)?;
    let errors = if errors.is_empty() { Ok(ErrorModel::built_in()) } else { ErrorModel::from_text(errors) };
    let text = if text.is_empty() { Ok(TextModel::default()) } else { TextModel::from_text(text) };
    errors.and_then(|errors| Ok((Arc::new(errors), Arc::new(text?)))).map_err(|error| unusable(collection, error))
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
