//! Log entries, and the one function that applies them, whether they are new or replayed.

use std::collections::BTreeMap;

use xxhash_rust::xxh3::xxh3_64;

use super::requests::{Outcome, Requests};
use crate::{
    Error, Reading, Record, Result,
    part::{LiveKey, View},
    record::{RecordView, validate_name},
    storage::{Decoder, Encode, Log},
};

const PUT: u64 = 1;
const DELETE: u64 = 2;

/// One change to a collection.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Operation {
    /// Stores a record, in place of any that has its id.
    Put(Record),
    /// Removes the record with this id.
    Delete(String),
}

impl Operation {
    /// The id of the record that it is about.
    pub fn id(&self) -> &str {
        match self {
            Self::Put(record) => &record.id,
            Self::Delete(id) => id,
        }
    }
}

/// An atomic batch of operations, as bytes: the request id, and a list of operations, each a kind and its content.
pub(super) fn encode(operations: &[Operation], request_id: Option<&str>, reading: &Reading) -> Result<Vec<u8>> {
    request_id.map_or(Ok(()), |id| validate_name("request id", id))?;
    let (mut out, mut encoded) = (Vec::new(), Vec::new());
    out.text(request_id.unwrap_or_default());
    out.size(operations.len());
    for operation in operations {
        match operation {
            Operation::Put(record) => {
                record.validate(reading)?;
                encoded.clear();
                record.encode(&mut encoded);
                out.number(PUT);
                out.bytes(&encoded);
            }
            Operation::Delete(id) => {
                out.number(DELETE);
                out.text(id);
            }
        }
    }
    Ok(out)
}

pub(super) struct Entry<'a> {
    pub request_id: Option<&'a str>,
    pub checksum: u64,
    /// Each id, with its new record if it is put.
    changes: Vec<(&'a [u8], Option<&'a [u8]>)>,
}

impl<'a> Entry<'a> {
    /// Of bytes that [`encode`] has just given.
    pub fn of_write(bytes: &'a [u8]) -> Result<Self> {
        Self::decode(bytes).ok_or_else(|| Error::Invalid("a write cannot be encoded".into()))
    }

    pub fn decode(bytes: &'a [u8]) -> Option<Self> {
        let mut from = Decoder::new(bytes);
        let request_id = Some(from.text()?).filter(|id| !id.is_empty());
        let changes = from.list(|from| match (from.number()?, from.bytes()?) {
            (PUT, record) => Some((RecordView::id_of(record)?, Some(record))),
            (DELETE, id) => Some((id, None)),
            _ => None,
        })?;
        Some(Self { request_id, checksum: xxh3_64(bytes), changes })
    }
}

/// Hands over each record that is put by the entries in a log's content.
pub(super) fn each_put(log: &[u8], take: &mut dyn FnMut(&[u8])) {
    let (_, entries) = Log::whole_frames(log);
    let mut from = Decoder::new(&entries);
    while let Some(entry) = from.bytes().and_then(Entry::decode) {
        entry.changes.iter().filter_map(|&(_, record)| record).for_each(&mut *take);
    }
}

/// The next snapshot, while entries are applied to it.
pub(super) struct Draft<'a> {
    pub views: Vec<View>,
    pub sequence: u64,
    pub operations: usize,
    /// Records that are in no part yet, by id.
    pub fresh: BTreeMap<&'a [u8], (LiveKey, &'a [u8])>,
}

impl<'a> Draft<'a> {
    pub fn new(views: &[View], sequence: u64) -> Self {
        Self { views: views.to_vec(), sequence, operations: 0, fresh: BTreeMap::new() }
    }

    /// What it does depends on nothing but the entry and the records before it.
    pub fn apply(&mut self, entry: &Entry<'a>, requests: &mut Requests) -> Result<Outcome> {
        self.sequence += 1;
        self.operations += entry.changes.len().max(1);
        let mut missing = Vec::new();
        for (place, &(id, record)) in (0..).zip(&entry.changes) {
            let existed = self.remove(id)?;
            match record {
                Some(record) => drop(self.fresh.insert(id, ((self.sequence, place), record))),
                None if !existed => missing.push(place.into()),
                None => {}
            }
        }
        let outcome = Outcome { content: entry.checksum, sequence: self.sequence, missing };
        requests.remember(entry.request_id, outcome.clone());
        Ok(outcome)
    }

    fn remove(&mut self, id: &[u8]) -> Result<bool> {
        if self.fresh.remove(id).is_some() {
            return Ok(true);
        }
        for view in self.views.iter_mut().rev() {
            if let Some(record) = view.find(id)? {
                view.delete(record)?;
                return Ok(true);
            }
        }
        Ok(false)
    }
}
