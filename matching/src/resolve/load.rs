//! Plain loads, which must not undo what is known of entities.

use std::{collections::HashMap, sync::Arc};

use nearish_index::{self as index, Cancel, Collection, Error, ErrorKind, LoadOptions, Loaded, Record, Result};
use nearish_similarity::Metric;

use super::{
    Resolver, has_entities,
    marks::{self, FORMER, NOT_SAME, SAME, having},
    plain::{keep_marks, stored_marks},
};

/// A load under way, whose records keep their entities and verdicts as those of a [put](Resolver::write) do.
pub struct Load {
    load: index::Load,
    resolver: Arc<Resolver>,
    replace: bool,
    /// The collection and its sequence number at the start, if it has entities.
    before: Option<(Arc<Collection>, u64)>,
    /// For each id, the fingerprint of the marks that it was given.
    kept: HashMap<String, u64>,
}

impl Resolver {
    /// As [`Database::load`](index::Database::load).
    pub fn load(self: &Arc<Self>, options: LoadOptions) -> Result<Load> {
        let (replace, load) = (options.replace, self.database.load(&self.name, options)?);
        let before = self.with_entities()?.map(|collection| (collection.clone(), collection.sequence()));
        Ok(Load { load, resolver: self.clone(), replace, before, kept: HashMap::new() })
    }

    fn with_entities(&self) -> Result<Option<Arc<Collection>>> {
        match self.collection() {
            Err(error) if error.kind() == ErrorKind::NotFound => Ok(None),
            collection => Ok(Some(collection?).filter(|collection| has_entities(collection))),
        }
    }
}

impl Load {
    /// As [`index::Load::add`].
    pub fn add(&mut self, mut record: Record) -> Result<()> {
        if let Some((collection, sequence)) = &self.before {
            let fingerprint = keep_marks(collection, &mut record, *sequence)?;
            self.kept.entry(record.id.clone()).or_insert(fingerprint);
        }
        self.load.add(&record)
    }

    /// As [`index::Load::name_release`].
    pub fn name_release(&mut self, name: &str, version: &str) -> Result<()> {
        self.load.name_release(name, version)
    }

    /// As [`index::Load::want_tree`].
    pub fn want_tree(&mut self, metric: &Arc<dyn Metric>) -> Result<()> {
        self.load.want_tree(metric)
    }

    /// As [`index::Load::commit`]. It fails if it would undo a verdict, a merge, or what was resolved meanwhile.
    pub fn commit(mut self, cancel: &Cancel) -> Result<Loaded> {
        let overtaken = |what: &str| Err(Error::Invalid(format!("{what} changed during the load, so run it again")));
        let Some((collection, sequence)) = &self.before else {
            let _shared = self.resolver.gate.read();
            return match self.resolver.with_entities()? {
                Some(_) => overtaken("the collection's entities"),
                None => self.load.commit(cancel),
            };
        };
        let _alone = self.resolver.gate.write();
        self.load.rest_on(collection.sequence());
        if !self.resolver.with_entities()?.is_some_and(|now| Arc::ptr_eq(&now, collection)) {
            return overtaken("the collection");
        }
        for (id, &kept) in self.kept.iter().filter(|_| collection.sequence() != *sequence) {
            if marks::fingerprint(&stored_marks(collection, id)?) != kept {
                return overtaken(&format!("the entity of the record {id:?}"));
            }
        }
        for list in [SAME, NOT_SAME, FORMER].into_iter().filter(|_| self.replace) {
            let holders = collection.records_with(&[having(list)], "", usize::MAX)?;
            if let Some(Record { id, .. }) = holders.iter().find(|record| !self.kept.contains_key(&record.id)) {
                let what = if list == FORMER { "the old id of a merged entity" } else { "a verdict" };
                return Err(Error::Invalid(format!(
                    "the load would remove the record {id:?}, which holds {what}; delete that record first, or drop \
                     the collection to start afresh"
                )));
            }
        }
        self.load.commit(cancel)
    }
}
