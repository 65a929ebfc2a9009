//! Edits to several records, which become one write.

use std::collections::{BTreeMap, BTreeSet, btree_map::Entry};

use nearish_index::{Collection, Operation, Record, Result};

use super::{
    marks::{self, FORMER},
    members,
};

pub struct Change<'a> {
    collection: &'a Collection,
    edited: BTreeMap<String, Record>,
}

impl<'a> Change<'a> {
    pub fn new(collection: &'a Collection) -> Self {
        Self { collection, edited: BTreeMap::new() }
    }

    /// In place of the stored record, and of any edits to it.
    pub fn put(&mut self, record: Record) {
        self.edited.insert(record.id.clone(), record);
    }

    pub fn edit(&mut self, id: &str) -> Result<&mut Record> {
        Ok(match self.edited.entry(id.into()) {
            Entry::Occupied(edited) => edited.into_mut(),
            Entry::Vacant(place) => place.insert(members::record(self.collection, id)?),
        })
    }

    /// Gives the id that stays, and those that now lead to it. The largest entity stays, so the fewest records change.
    pub fn merge(&mut self, entities: &BTreeSet<String>) -> Result<Option<(String, Vec<String>)>> {
        let sized = entities.iter().rev().map(|entity| Ok((members::size(self.collection, entity)?, entity)));
        let largest = sized.collect::<Result<Vec<_>>>()?.into_iter().max_by_key(|&(size, _)| size);
        let Some((_, kept)) = largest else { return Ok(None) };
        let merged = Vec::from_iter(entities.iter().filter(|&entity| entity != kept).cloned());
        for entity in &merged {
            for (place, member) in members::first(self.collection, entity, usize::MAX)?.into_iter().enumerate() {
                let member = self.edited.entry(member.id.clone()).or_insert(member);
                marks::set_entity(member, kept);
                if place == 0 {
                    marks::add(member, FORMER, entity);
                }
            }
        }
        Ok(Some((kept.clone(), merged)))
    }

    pub fn into_puts(self) -> Vec<Operation> {
        self.edited.into_values().map(Operation::Put).collect()
    }
}
