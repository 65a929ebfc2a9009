//! All that can be asked of a database, and plain maps that say what it should then hold.

use std::collections::BTreeMap;

use fastrand::Rng;

use crate::{
    Cancel, Database, ErrorKind, Generator, LoadOptions, Operation, Record, Result, Search, Settings,
    tests::{put, within},
};

type Texts = BTreeMap<String, String>;

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Held {
    records: Texts,
    blobs: Texts,
    /// It tells a write that was applied twice.
    sequence: u64,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Model {
    collections: BTreeMap<String, Held>,
    blobs: Texts,
}

/// The first field is a collection's name. Writes and loads have a request id.
#[derive(Clone, Debug)]
pub enum Step {
    Create(&'static str),
    Remove(&'static str),
    /// Each id, with its text unless it is deleted.
    Write(&'static str, String, Vec<(String, Option<String>)>),
    Load {
        name: &'static str,
        request: String,
        records: Texts,
        replace: bool,
    },
    Blob(Option<&'static str>, Option<String>),
    Merge(&'static str),
    Compact(&'static str),
    Restart,
}

fn text(rng: &mut Rng) -> String {
    (0..rng.usize(3..9)).map(|_| rng.choice(['a', 'b', 'n', 'é', 'ж', '語']).unwrap()).collect()
}

impl Step {
    pub fn write(name: &'static str, operations: usize, rng: &mut Rng) -> Self {
        let changes = (0..operations).map(|at| (rng.u8(..20).to_string(), (at == 0 || rng.bool()).then(|| text(rng))));
        let changes = changes.collect();
        Self::Write(name, rng.u64(..).to_string(), changes)
    }

    pub fn load(name: &'static str, records: usize, replace: bool, rng: &mut Rng) -> Self {
        let first = rng.usize(..10);
        let records = (first..first + records).map(|id| (id.to_string(), text(rng))).collect();
        Self::Load { name, request: rng.u64(..).to_string(), records, replace }
    }

    /// One that `model` allows.
    pub fn random(model: &Model, rng: &mut Rng) -> Self {
        let name = ["a", "a", "ü"][rng.usize(..3)];
        match (model.collections.contains_key(name), rng.u8(..20)) {
            (false, ..8) => Self::Create(name),
            (false, _) | (_, 0 | 1) => Self::load(name, [3, 12, 90][rng.usize(..3)], rng.bool(), rng),
            (_, 2) => Self::Remove(name),
            (_, 3 | 4) => Self::Blob(rng.bool().then_some(name), (rng.u8(..4) > 0).then(|| text(rng))),
            (_, 5 | 6) => Self::Merge(name),
            (_, 7) => Self::Compact(name),
            (_, 8) => Self::Restart,
            _ => Self::write(name, [1, 2, 6][rng.usize(..3)], rng),
        }
    }

    /// Does it, or does it again: what is made or removed already is no failure. A restart is left to the caller.
    pub fn run(&self, database: &Database) -> Result<()> {
        let unless = |kind, done: Result<()>| done.or_else(|it| if it.kind() == kind { Ok(()) } else { Err(it) });
        match self {
            Self::Create(name) => {
                unless(ErrorKind::AlreadyExists, database.create(name, Settings::default()).map(drop))
            }
            Self::Remove(name) => unless(ErrorKind::NotFound, database.remove(name)),
            Self::Write(name, request, changes) => {
                let operations = changes
                    .iter()
                    .map(|(id, text)| text.as_ref().map_or(Operation::Delete(id.clone()), |text| put(id, text)));
                database.collection(name)?.write(operations.collect(), Some(request)).map(drop)
            }
            Self::Load { name, request, records, replace } => {
                let options = LoadOptions { replace: *replace, request_id: Some(request.clone()), ..<_>::default() };
                let mut load = database.load(name, options)?;
                records.iter().try_for_each(|(id, text)| load.add(&Record::new(id, [text])))?;
                load.set_blob("load", request.clone().into());
                load.commit(&Cancel::default()).map(drop)
            }
            Self::Blob(None, content) => database.set_blob("blob", content.as_deref().map(str::as_bytes)),
            Self::Blob(Some(name), content) => {
                database.collection(name)?.set_blob("blob", content.as_deref().map(str::as_bytes))
            }
            Self::Merge(name) => database.collection(name)?.merge_due(u64::MAX, &Cancel::default()),
            Self::Compact(name) => database.collection(name)?.compact(&Cancel::default()),
            Self::Restart => Ok(()),
        }
    }
}

fn set(texts: &mut Texts, name: &str, text: &Option<String>) {
    texts.remove(name);
    texts.extend(text.clone().map(|text| (name.into(), text)));
}

impl Model {
    pub fn after(&self, step: &Step) -> Self {
        let mut next = self.clone();
        match step {
            Step::Create(name) => _ = next.held(name),
            Step::Remove(name) => _ = next.collections.remove(*name),
            Step::Write(name, _, changes) => {
                changes.iter().for_each(|(id, text)| set(&mut next.held(name).records, id, text));
                next.held(name).sequence += 1;
            }
            Step::Load { name, request, records, replace } => {
                let held = next.held(name);
                held.records.retain(|_, _| !replace);
                held.records.extend(records.clone());
                held.blobs.insert("load".into(), request.clone());
                held.sequence += 1;
            }
            Step::Blob(None, content) => set(&mut next.blobs, "blob", content),
            Step::Blob(Some(name), content) => set(&mut next.held(name).blobs, "blob", content),
            Step::Merge(_) | Step::Compact(_) | Step::Restart => {}
        }
        next
    }

    fn held(&mut self, name: &str) -> &mut Held {
        self.collections.entry(name.into()).or_default()
    }

    /// A write to a collection that it has, if it has any.
    pub fn any_write(&self, rng: &mut Rng) -> Option<Step> {
        ["a", "ü"].into_iter().find(|name| self.collections.contains_key(*name)).map(|name| Step::write(name, 1, rng))
    }

    /// What a database holds. A search by `generator` must find just the records that it lists.
    pub fn read(database: &Database, generator: Generator) -> Result<Self> {
        let content =
            |blob: Option<crate::Blob>| -> Result<_> { Ok(String::from_utf8_lossy(blob.unwrap().bytes()?).into()) };
        let mut model = Self::default();
        for name in database.blob_names() {
            model.blobs.insert(name.clone(), content(database.blob(&name))?);
        }
        for name in database.names() {
            let (collection, held) = (database.collection(&name)?, model.held(&name));
            held.sequence = collection.sequence();
            for record in collection.records() {
                let record = record?;
                held.records.insert(record.id.clone(), record.label().into());
            }
            for name in collection.blob_names() {
                held.blobs.insert(name.clone(), content(collection.blob(&name))?);
            }
            let matches = collection.search("ban", &Search { generator, ..within(20) }, &Cancel::default())?;
            let hits = matches.hits().map(|hit| hit.map(|hit| (hit.id.into(), hit.text.into())));
            let mut hits: Vec<(String, String)> = hits.collect::<Result<_>>()?;
            hits.sort();
            assert_eq!(hits, Vec::from_iter(held.records.clone()));
        }
        Ok(model)
    }
}
