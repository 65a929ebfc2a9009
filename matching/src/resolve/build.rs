//! Gives a whole collection its model and its entities, in one load.

use std::collections::BTreeMap;

use foldhash::{HashMap, HashSet};
use nearish_index::{Cancel, Collection, Error, ErrorKind, Load, LoadOptions, Record, Result};

use super::{
    MODEL, Resolver,
    groups::Groups,
    marks::{self, FORMER, NOT_SAME, REVIEW, SAME},
    members,
};
use crate::link::{Label, Linked, Linking, Matcher, Model, Table, dedupe};

/// For each row: the lists that it gains a value in.
type Additions<'a> = HashMap<u32, Vec<(&'static str, &'a str)>>;

impl Resolver {
    /// Dedupes the collection, and stores the model and each record's entity at one instant. Writes wait meanwhile.
    ///
    /// The labels become verdicts. Entities keep their ids and their members, and may merge; only a label splits one.
    /// In what it gives, rows are the records in order of id, and `entities` is what was stored.
    pub fn build(&self, mut linking: Linking, cancel: &Cancel) -> Result<Linked> {
        let _alone = self.gate.write();
        let collection = self.collection()?;
        let sequence = collection.sequence();
        self.check_kind(&collection)?;
        let (mut old, mut stored_labels) = (Vec::new(), Vec::new());
        let table = Table::of_records(collection.records().map(|record| {
            let record = cancel.check().and(record)?;
            old.push(marks::entity(&record).ok().map(String::from));
            for (list, same) in [(SAME, true), (NOT_SAME, false)] {
                let label = |right: &String| Label { left: record.id.clone(), right: right.clone(), same };
                stored_labels.extend(marks::list(&record, list).iter().map(label));
            }
            Ok(record)
        }))?;
        let ids = Vec::from_iter((0..table.len()).map(|row| table.id(row)));
        let row_of = |id: &str| ids.binary_search(&id).ok().map(|row| row as u32);
        linking.labels.extend(stored_labels.into_iter().filter(|label| row_of(&label.right).is_some()));
        let mut linked = dedupe(&table, &linking, cancel)?;

        let rows = |label: &Label| Some(([row_of(&label.left)?, row_of(&label.right)?], label.same));
        let verdicts = Vec::from_iter(linking.labels.iter().filter_map(rows).filter(|([a, b], _)| a != b));
        let mut groups = Groups::new(&verdicts, &old, &linked.entities);
        let inherited = groups.inherit(&old);
        let mut additions = Additions::default();
        let mut add = |row: u32, list, value| additions.entry(row).or_default().push((list, value));
        for &([a, b], same) in &verdicts {
            for (row, other) in [(a, b), (b, a)] {
                add(row, if same { SAME } else { NOT_SAME }, ids[other as usize]);
            }
        }
        inherited.values().flat_map(|ids| &ids[1..]).for_each(|&(id, row)| add(row, FORMER, id));
        doubts(&linked, &mut groups).for_each(|[row, other]| add(row, REVIEW, ids[other as usize]));

        linked.entities = (0..table.len() as u32).map(|row| groups.root(row)).collect();
        let mut load = self.database.load(&self.name, LoadOptions::default())?;
        load.rest_on(sequence);
        for (row, stored) in (0..).zip(collection.records()) {
            let (stored, root) = (cancel.check().and(stored)?, linked.entities[row as usize]);
            let mut record = stored.clone();
            match inherited.get(&root) {
                Some(ids) => marks::set_entity(&mut record, ids[0].0),
                None => marks::set_entity(&mut record, &members::fresh_id(&collection, ids[root as usize], sequence)?),
            }
            for other in marks::list(&stored, REVIEW) {
                if row_of(other).and_then(|other| groups.undecided([row, other])).is_none() {
                    marks::remove(&mut record, REVIEW, other);
                }
            }
            additions.get(&row).into_iter().flatten().for_each(|(list, value)| marks::add(&mut record, list, value));
            if record != stored {
                load.add(&record)?;
            }
        }
        drop(table);
        self.commit(load, &linked.model, cancel).map(|()| linked)
    }

    /// Stores a model, and makes the collection if need be. No entity changes, and a record with none becomes one alone.
    pub fn set_model(&self, model: &Model, cancel: &Cancel) -> Result<()> {
        Matcher::new(model.clone())?;
        let _alone = self.gate.write();
        let mut load = self.database.load(&self.name, LoadOptions::default())?;
        match self.collection() {
            Err(error) if error.kind() == ErrorKind::NotFound => {}
            collection => {
                let collection = collection?;
                load.rest_on(collection.sequence());
                self.check_kind(&collection)?;
                self.check_columns(&collection, model)?;
                for record in collection.records() {
                    let mut record: Record = cancel.check().and(record)?;
                    if marks::entity(&record).is_err() {
                        let entity = members::fresh_id(&collection, &record.id, collection.sequence())?;
                        marks::set_entity(&mut record, &entity);
                        load.add(&record)?;
                    }
                }
            }
        }
        self.commit(load, model, cancel)
    }

    fn commit(&self, mut load: Load, model: &Model, cancel: &Cancel) -> Result<()> {
        load.set_blob(MODEL, model.to_json().into_bytes());
        load.commit(cancel)?;
        let (collection, matcher) = self.open()?;
        matcher.prepare(&collection, &Cancel::default())
    }

    fn check_kind(&self, collection: &Collection) -> Result<()> {
        match collection.info()?.settings.alphabet {
            Some(_) => Err(Error::Invalid(format!("the collection {:?} holds sequences, not records", self.name))),
            None => Ok(()),
        }
    }

    /// Under a model that reads none of the records' fields, every arrival would be a new entity.
    fn check_columns(&self, collection: &Collection, model: &Model) -> Result<()> {
        let info = collection.info()?;
        let read = HashSet::from_iter(model.columns.iter().flat_map(|it| it.sources(0).iter().chain(it.sources(1))));
        let unnamed = "text".to_owned();
        if info.records == 0 || info.fields.iter().chain(&info.attributes).chain([&unnamed]).any(|it| read.contains(it))
        {
            return Ok(());
        }
        let names = Vec::from_iter(model.columns.iter().map(|column| &column.name));
        Err(Error::Invalid(format!("the collection {:?} has none of the model's columns: {names:?}", self.name)))
    }
}

/// For each two entities that may be one: their likeliest pair.
fn doubts(linked: &Linked, groups: &mut Groups) -> impl Iterator<Item = [u32; 2]> + use<> {
    let mut best = BTreeMap::new();
    for pair in &linked.pairs {
        let found = (pair.verdict.weight, [pair.left, pair.right]);
        if let Some(entities) = groups.undecided(found.1) {
            let best = best.entry(entities).or_insert(found);
            if found.0 > best.0 {
                *best = found;
            }
        }
    }
    best.into_values().map(|(_, pair)| pair)
}
