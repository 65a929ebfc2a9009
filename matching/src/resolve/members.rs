//! Questions about stored entities. None reads more of a large entity than it must.

use std::collections::BTreeSet;

use nearish_index::{Cancel, Collection, Error, Record, Result};

use super::marks::{self, ENTITY, FORMER, NOT_SAME, having};
use crate::link::{Matcher, Verdict, fields_of};

/// So many members of an entity speak for it.
pub const WITNESSES: usize = 6;

pub fn record(collection: &Collection, id: &str) -> Result<Record> {
    let missing = || Error::NotFound(format!("the collection {:?} has no record {id:?}", collection.name()));
    collection.get(id)?.ok_or_else(missing)
}

pub fn size(collection: &Collection, entity: &str) -> Result<u64> {
    collection.count_with(&[(ENTITY, entity)])
}

pub fn first(collection: &Collection, entity: &str, limit: usize) -> Result<Vec<Record>> {
    collection.records_with(&[(ENTITY, entity)], "", limit)
}

/// The members that have this list.
pub fn with(collection: &Collection, entity: &str, list: &'static str) -> Result<Vec<Record>> {
    collection.records_with(&[(ENTITY, entity), having(list)], "", usize::MAX)
}

/// This member, and a few others.
pub fn witnesses(collection: &Collection, member: &Record) -> Result<Vec<Record>> {
    let others = first(collection, marks::entity(member)?, WITNESSES)?.into_iter().filter(|it| it.id != member.id);
    Ok([member.clone()].into_iter().chain(others).take(WITNESSES).collect())
}

/// The id that an entity has now, given any that it ever had.
pub fn current(collection: &Collection, id: &str) -> Result<Option<String>> {
    for name in [ENTITY, FORMER] {
        if let Some(member) = collection.records_with(&[(name, id)], "", 1)?.first() {
            return Ok(Some(marks::entity(member)?.into()));
        }
    }
    Ok(None)
}

/// An id for the entity that a record founds. It comes from the sequence number, which never repeats, so it is not that
/// of an entity that is gone. Records may bring ids from another collection, so it is also checked.
pub fn fresh_id(collection: &Collection, founder: &str, sequence: u64) -> Result<String> {
    let mut id = sequence.to_string();
    loop {
        id = format!("e{}", marks::digest([founder, &id]));
        if current(collection, &id)?.is_none() {
            return Ok(id);
        }
    }
}

/// A member of `entity`, and a record in one of `others`, that a user said are not the same.
pub fn kept_apart(collection: &Collection, entity: &str, others: &BTreeSet<String>) -> Result<Option<[String; 2]>> {
    for member in with(collection, entity, NOT_SAME)? {
        for id in marks::list(&member, NOT_SAME) {
            if let Some(foe) = collection.get(id)?
                && others.contains(marks::entity(&foe)?)
            {
                return Ok(Some([member.id.clone(), foe.id]));
            }
        }
    }
    Ok(None)
}

/// The verdict on each of `these` with each of `those`.
pub fn compare(
    collection: &Collection,
    matcher: &Matcher,
    [these, those]: [&[Record]; 2],
    cancel: &Cancel,
) -> Result<Vec<Verdict>> {
    let fields = [these, those].map(|records| Vec::from_iter(records.iter().map(fields_of)));
    let [these, those] = fields.each_ref().map(|fields| Vec::from_iter(fields.iter().map(Vec::as_slice)));
    matcher.compare(collection, &these, &those, cancel)
}
