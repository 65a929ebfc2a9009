//! Entity resolution: gives each record of a collection the stable id of the person, company or thing that it is of.
//!
//! All state is in the records' reserved attributes (`marks`) and the model's blob, so each change is one atomic write.
//!
//! ```no_run
//! use nearish_index::{Cancel, Database};
//! use nearish_matching::{link::Linking, resolve::Resolvers};
//!
//! let (people, cancel) = (Resolvers::new(Database::open("nearish-data")?).of("people"), Cancel::default());
//! people.build(Linking::default(), &cancel)?;
//! let resolved = people.resolve(None, &[("name".into(), "Ana Müller".into())], None, &cancel)?;
//! assert_eq!(people.entity_of(&resolved.id)?, resolved.entity);
//! # Ok::<(), nearish_index::Error>(())
//! ```

mod arrive;
mod build;
mod change;
mod groups;
mod judge;
mod load;
mod marks;
mod members;
mod plain;
mod read;

use std::{
    collections::HashMap,
    sync::{Arc, Weak},
};

pub use arrive::Resolved;
pub use judge::Judgement;
pub use load::Load;
use nearish_index::{Collection, Database, Error, Result};
use parking_lot::{Mutex, RwLock};
pub use read::{Candidate, Doubt, Entity, Matched, Reviews};

use crate::link::{Matcher, Model};

/// The blob that holds the model's file. A collection that has it has an entity on every record.
const MODEL: &str = "entity-model";

/// Whether the collection's records have entities, so that it must be written through its [`Resolver`].
pub fn has_entities(collection: &Collection) -> bool {
    collection.blob(MODEL).is_some()
}

/// Named values.
type Fields = [(String, String)];

/// The resolvers of one database: one for each name.
pub struct Resolvers {
    database: Database,
    by_name: Mutex<HashMap<String, Arc<Resolver>>>,
}

impl Resolvers {
    /// A database must have only one of these, and all its writes must go through it.
    pub fn new(database: Database) -> Self {
        Self { database, by_name: Mutex::default() }
    }

    /// That of a collection, which need not exist yet. It never waits for the disk.
    pub fn of(&self, name: &str) -> Arc<Resolver> {
        let mut by_name = self.by_name.lock();
        if let Some(resolver) = by_name.get(name) {
            return resolver.clone();
        }
        by_name.retain(|name, resolver| Arc::strong_count(resolver) > 1 || self.database.opened(name).is_some());
        let (database, gate, cached) = (self.database.clone(), RwLock::default(), Mutex::default());
        by_name.entry(name.into()).or_insert(Arc::new(Resolver { database, name: name.into(), gate, cached })).clone()
    }
}

/// The entities of one collection.
pub struct Resolver {
    database: Database,
    name: String,
    /// Held alone from reading entities to writing them, and shared by writes where there are none. Readers skip it.
    gate: RwLock<()>,
    cached: Mutex<Option<Cached>>,
}

struct Cached {
    collection: Weak<Collection>,
    version: u64,
    matcher: Arc<Matcher>,
}

impl Resolver {
    /// The stored model.
    pub fn model(&self) -> Result<Model> {
        Ok(self.open()?.1.model().clone())
    }

    /// Drops the collection, once no build or write is under way.
    pub fn remove(&self) -> Result<()> {
        let _alone = self.gate.write();
        self.database.remove(&self.name)
    }

    fn collection(&self) -> Result<Arc<Collection>> {
        self.database.collection(&self.name)
    }

    fn open(&self) -> Result<(Arc<Collection>, Arc<Matcher>)> {
        let collection = self.collection()?;
        let blob = collection.blob(MODEL).ok_or_else(|| {
            Error::NotFound(format!("the collection {:?} has no entities yet: build them, or set a model", self.name))
        })?;
        let (mut cached, version, weak) = (self.cached.lock(), blob.version(), Arc::downgrade(&collection));
        if let Some(known) = cached.as_ref().filter(|known| known.version == version && known.collection.ptr_eq(&weak))
        {
            return Ok((collection, known.matcher.clone()));
        }
        let matcher = Arc::new(Matcher::new(Model::from_json(&String::from_utf8_lossy(blob.bytes()?))?)?);
        *cached = Some(Cached { collection: weak, version, matcher: matcher.clone() });
        Ok((collection, matcher))
    }
}
