//! Matching, and looking at entities and doubtful pairs. None of it waits for a writer.

use std::{slice, sync::Arc};

use nearish_index::{Cancel, Collection, Error, Record, Result};

use super::{
    Fields, Resolver,
    marks::{self, ENTITY, FORMER, REVIEW, having},
    members,
};
use crate::link::{Matcher, Outcome, Verdict};

/// A stored record that may be the one in hand.
#[derive(Clone, Debug)]
pub struct Candidate {
    /// The record.
    pub record: Record,
    /// Its entity.
    pub entity: String,
    /// How the two compare.
    pub verdict: Verdict,
}

/// What a record was found to be like.
#[derive(Clone)]
#[non_exhaustive]
pub struct Matched {
    /// What to do with the record.
    pub outcome: Outcome,
    /// The likeliest first, whatever their outcome. They come from a heuristic, so a match may be missing.
    pub candidates: Vec<Candidate>,
    /// The record's fields that the model does not compare.
    pub ignored: Vec<String>,
    /// What judged them.
    pub matcher: Arc<Matcher>,
}

/// An entity, with a page of its records.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Entity {
    /// The id that it has now.
    pub id: String,
    /// The other ids that lead to it.
    pub former: Vec<String>,
    /// How many records it has.
    pub size: u64,
    /// Some of them, in order of id.
    pub records: Vec<Record>,
}

/// A pair that awaits a verdict.
#[derive(Clone, Debug)]
pub struct Doubt {
    /// The record that raised the doubt.
    pub record: Record,
    /// Its entity.
    pub entity: String,
    /// The record of another entity that it may be the same as, as the two compare now.
    pub other: Candidate,
}

/// A page of doubtful pairs.
#[derive(Clone)]
#[non_exhaustive]
pub struct Reviews {
    /// In order of their first record's id.
    pub doubts: Vec<Doubt>,
    /// The `after` of the next page, unless this is the last.
    pub next: Option<String>,
    /// What judged them.
    pub matcher: Arc<Matcher>,
}

impl Matched {
    pub(super) fn find(
        collection: &Collection,
        matcher: Arc<Matcher>,
        fields: &Fields,
        skip: Option<&str>,
        cancel: &Cancel,
    ) -> Result<Self> {
        let found = matcher.candidates(collection, fields, skip, cancel)?.into_iter();
        let candidates = found.map(|(record, verdict)| Candidate::new(record, verdict)).collect::<Result<Vec<_>>>()?;
        let ignored = fields.iter().map(|field| &field.0).filter(|name| place_in_model(&matcher, name).is_none());
        let outcome = candidates.first().map_or(Outcome::NoMatch, |best| best.verdict.outcome);
        Ok(Self { outcome, candidates, ignored: ignored.cloned().collect(), matcher })
    }
}

impl Candidate {
    fn new(record: Record, verdict: Verdict) -> Result<Self> {
        Ok(Self { entity: marks::entity(&record)?.into(), record, verdict })
    }
}

/// The first of the model's columns that reads this field.
pub(super) fn place_in_model(matcher: &Matcher, field: &String) -> Option<usize> {
    matcher.model().columns.iter().position(|column| (0..2).any(|side| column.sources(side).contains(field)))
}

impl Resolver {
    /// Compares a record with the collection, and stores nothing. The outcome is that of the best candidate.
    pub fn matches(&self, fields: &Fields, cancel: &Cancel) -> Result<Matched> {
        let (collection, matcher) = self.open()?;
        Matched::find(&collection, matcher, fields, None, cancel)
    }

    /// The id of a record's entity.
    pub fn entity_of(&self, record: &str) -> Result<String> {
        marks::entity(&members::record(&self.open()?.0, record)?).map(String::from)
    }

    /// The entity that has or had this id, with its first records after the id `after`.
    pub fn entity(&self, id: &str, after: &str, limit: usize) -> Result<Entity> {
        let (collection, _) = self.open()?;
        loop {
            let unknown = || Error::NotFound(format!("the collection {:?} has no entity {id:?}", self.name));
            let id = members::current(&collection, id)?.ok_or_else(unknown)?;
            let records = collection.records_with(&[(ENTITY, &id)], after, limit)?;
            let holders = members::with(&collection, &id, FORMER)?;
            let mut former = Vec::from_iter(holders.iter().flat_map(|record| marks::list(record, FORMER)).cloned());
            former.sort();
            // With no members, it was merged away while it was read.
            if let size @ 1.. = members::size(&collection, &id)? {
                return Ok(Entity { id, former, size, records });
            }
        }
    }

    /// The doubtful pairs that no verdict or merge has settled, from the record after `after` on. A page ends with the
    /// record that brings it to `limit`.
    pub fn reviews(&self, after: &str, limit: usize, cancel: &Cancel) -> Result<Reviews> {
        let (collection, matcher) = self.open()?;
        let (mut doubts, mut after) = (Vec::new(), after.to_owned());
        while let Some(record) = collection.records_with(&[having(REVIEW)], &after, 1)?.pop() {
            cancel.check()?;
            if doubts.len() >= limit.max(1) {
                return Ok(Reviews { doubts, next: Some(after), matcher });
            }
            let entity = marks::entity(&record)?;
            for id in marks::list(&record, REVIEW) {
                let Some(other) = collection.get(id)? else { continue };
                let theirs = marks::entity(&other)?;
                if theirs == entity || members::kept_apart(&collection, theirs, &[entity.into()].into())?.is_some() {
                    continue;
                }
                let pair = [&record, &other].map(slice::from_ref);
                if let Some(verdict) = members::compare(&collection, &matcher, pair, cancel)?.pop() {
                    let other = Candidate::new(other, verdict)?;
                    doubts.push(Doubt { record: record.clone(), entity: entity.into(), other });
                }
            }
            after = record.id;
        }
        Ok(Reviews { doubts, next: None, matcher })
    }
}
