//! The reserved attributes in which a record keeps its entity and its verdicts. Their form is promised for good.

use std::{collections::BTreeMap, hash::Hash};

use nearish_index::{Error, Record, Result};
use xxhash_rust::xxh3::Xxh3;

use crate::link::RESERVED;

/// The id of the record's entity.
pub const ENTITY: &str = "nearish.entity";
/// Ids that were merged away, and lead to this record's entity. Each is on one record.
pub const FORMER: &str = "nearish.former";
/// Records that a user said are the same. Both sides have it.
pub const SAME: &str = "nearish.same";
/// Records that a user said are not. Both sides have it.
pub const NOT_SAME: &str = "nearish.not_same";
/// Records that may be the same. One side has it.
pub const REVIEW: &str = "nearish.review";
/// The answers to the record's latest resolves that had a request id.
pub const REQUESTS: &str = "nearish.requests";
/// Which of the lists `former`, `same`, `not_same` and `review` the record has, since a filter finds only values.
const HAS: &str = "nearish.has";

pub type Marks = BTreeMap<String, Vec<String>>;

/// The filter for the records that have this list.
pub fn having(list: &'static str) -> (&'static str, &'static str) {
    (HAS, &list[RESERVED.len()..])
}

pub fn list<'a>(record: &'a Record, name: &str) -> &'a [String] {
    record.attributes.get(name).map_or(&[], Vec::as_slice)
}

pub fn entity(record: &Record) -> Result<&str> {
    list(record, ENTITY).first().map(String::as_str).ok_or_else(|| {
        Error::Invalid(format!("the record {:?} has no entity: build the collection's entities", record.id))
    })
}

pub fn set_entity(record: &mut Record, entity: &str) {
    record.attributes.insert(ENTITY.into(), vec![entity.into()]);
}

pub fn add(record: &mut Record, list: &'static str, value: &str) {
    for (name, value) in [(list, value), having(list)] {
        let values = record.attributes.entry(name.into()).or_default();
        if !values.iter().any(|known| known == value) {
            values.push(value.into());
        }
    }
}

pub fn remove(record: &mut Record, list: &'static str, value: &str) {
    for (name, value) in [(list, value), having(list)] {
        let Some(values) = record.attributes.get_mut(name) else { return };
        values.retain(|known| known != value);
        if !values.is_empty() {
            return;
        }
        record.attributes.remove(name);
    }
}

/// Takes them all off a record.
pub fn take(record: &mut Record) -> Marks {
    record.attributes.extract_if(.., |name, _| name.starts_with(RESERVED)).collect()
}

/// Twenty hexadecimal digits that stand for these texts.
pub fn digest<'a>(texts: impl IntoIterator<Item = &'a str>) -> String {
    let mut hasher = Xxh3::new();
    for text in texts {
        hasher.update(&(text.len() as u64).to_le_bytes());
        hasher.update(text.as_bytes());
    }
    format!("{:020x}", hasher.digest128() >> 48)
}

/// Tells whether marks have changed. It is never stored.
pub fn fingerprint(marks: &Marks) -> u64 {
    let mut hasher = Xxh3::new();
    marks.hash(&mut hasher);
    hasher.digest()
}
