//! A database whose changes are agreed on elsewhere.

use std::sync::Arc;

use super::{Database, catalog};
use crate::{
    Collection, Error, Loaded, Result,
    collection::StagedLoad,
    replica::{Journal, Parcel},
    storage::Scratch,
};

impl Database {
    /// From now on, writes, loads and blobs go to the journal, and come back through the methods that start with `follow`.
    /// A database keeps its first journal.
    pub fn defer_to(&self, journal: impl Journal + 'static) {
        self.0.environment.journal.get_or_init(|| Box::new(journal));
    }

    /// Fails if shards or replicas are asked of a database that has no journal to make them.
    pub fn check_layout(&self, shards: Option<u32>, replicas: Option<u32>) -> Result<()> {
        let asked = [("shards", shards), ("replicas", replicas)].map(|(name, count)| (name, count.unwrap_or(1)));
        match asked.into_iter().find(|&(_, count)| count != 1 && self.0.environment.journal.get().is_none()) {
            Some((name, count)) => {
                Err(Error::Invalid(format!("{name} is {count}, but this is a single node: start it with --cluster")))
            }
            None => Ok(()),
        }
    }

    /// Stores a blob that belongs to no collection, durably.
    pub fn follow_blob(&self, name: &str, content: Option<&[u8]>) -> Result<()> {
        let mut state = self.state()?;
        let (number, store) = (state.catalog.take_number(), catalog::store(&self.0.root));
        self.change(&mut state, |catalog| catalog.blobs.set(&*self.0.environment.fs, &store, number, name, content))
    }

    /// Applies a load as the log's entry `sequence`, or installs a snapshot. It makes the collection if need be. A load
    /// that is refused, or repeats a request id, takes no sequence number.
    pub fn follow_parcel(&self, name: &str, Parcel { load, snapshot }: Parcel, sequence: u64) -> Result<Loaded> {
        self.with_collection(name, load.settings.clone(), |collection| match snapshot {
            Some(head) => collection.fill(head, &load.blobs, load.segments).map(|()| Loaded::default()),
            None => collection.commit_load(StagedLoad { after: Some(sequence.saturating_sub(1)), ..load }),
        })
    }

    /// Gives segments to a collection, which nobody sees before that if it is new.
    pub(super) fn with_collection(
        &self,
        name: &str,
        settings: crate::Settings,
        give: impl FnOnce(&Collection) -> Result<Loaded>,
    ) -> Result<Loaded> {
        let mut state = self.state()?;
        let give = |collection: &Arc<Collection>| Ok((give(collection)?, collection.clone()));
        let (loaded, collection) = match self.find(&state, name)? {
            Some(collection) => {
                drop(state);
                give(&collection)?
            }
            None => {
                let added = self.add(&mut state, name, settings, give)?;
                drop(state);
                added
            }
        };
        collection.build_seeds();
        Ok(loaded)
    }

    pub(crate) fn scratch(&self) -> &Scratch {
        &self.0.environment.scratch
    }
}
