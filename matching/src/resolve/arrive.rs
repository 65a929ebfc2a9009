//! Resolving: a record arrives, is matched, and is stored in an entity.

use std::collections::BTreeSet;

use nearish_index::{Cancel, Collection, Error, Record, Result, Term};

use super::{
    Fields, Matched, Resolver,
    change::Change,
    marks::{self, REQUESTS, REVIEW},
    members::{self, WITNESSES},
    read::place_in_model,
};
use crate::link::{Matcher, Outcome, RESERVED, may_join};

/// A resolve leaves at most so many pairs for review, the likeliest.
const DOUBTS: usize = 3;

/// A record keeps the answers to so many requests. A retry of an older one is refused.
const ANSWERS: usize = 8;

const OUTCOMES: [(Outcome, &str); 3] =
    [(Outcome::Match, "match"), (Outcome::Review, "review"), (Outcome::NoMatch, "no_match")];

/// Where a record was stored.
#[derive(Clone)]
#[non_exhaustive]
pub struct Resolved {
    /// The record's id.
    pub id: String,
    /// Its entity.
    pub entity: String,
    /// The entities that it showed to be this one. Their ids lead to it.
    pub merged: Vec<String>,
    /// Its outcome is `Match` if the record matches another in its entity, or else `Review` if it raised a doubt.
    pub matched: Matched,
}

/// What the candidates make of a record.
#[derive(Default)]
struct Placement {
    /// The entities that become its own.
    entities: BTreeSet<String>,
    is_match: bool,
    doubts: Vec<String>,
}

impl Resolver {
    /// Matches a record and stores it. With no `id`, one is made. With a known one, the record gets these fields in place
    /// of its own, and stays in its entity. A repeated `request_id` changes nothing, and gets the first answer, with the
    /// candidates as they are now.
    pub fn resolve(
        &self,
        id: Option<&str>,
        fields: &Fields,
        request_id: Option<&str>,
        cancel: &Cancel,
    ) -> Result<Resolved> {
        if let Some((name, _)) = fields.iter().find(|(name, _)| name.is_empty() || name.starts_with(RESERVED)) {
            return Err(Error::Invalid(format!("the field name {name:?} is empty, or starts with {RESERVED:?}")));
        }
        let _alone = self.gate.write();
        let (collection, matcher) = self.open()?;
        let (seen, is_made) = (collection.sequence(), id.is_none());
        let id = id.map_or_else(|| made_id(&collection, request_id), |id| Ok(id.to_owned()))?;
        let stored = collection.get(&id)?;
        let mut matched = Matched::find(&collection, matcher.clone(), fields, Some(&id), cancel)?;

        let content = fields.iter().flat_map(|(name, value)| [name.as_str(), value]);
        let asked = request_id.map(|request| marks::digest([request].into_iter().chain(content)));
        let answers = stored.as_ref().map_or(&[][..], |record| marks::list(record, REQUESTS));
        if let Some((outcome, entity, merged)) = answers.iter().find_map(|answer| read_answer(answer, asked.as_ref()?))
        {
            matched.outcome = outcome;
            return Ok(Resolved { id, entity, merged, matched });
        }
        if let Some(request) = request_id.filter(|_| is_made && stored.is_some()) {
            return Err(Error::Invalid(format!("the request id {request:?} was already used for the record {id:?}")));
        }

        let record = record_of(&collection, &matcher, &id, fields, stored)?;
        let Placement { entities, is_match, doubts } = place(&collection, &record, &matched, cancel)?;
        let mut change = Change::new(&collection);
        change.put(record);
        let (entity, merged) = match change.merge(&entities)? {
            Some(joined) => joined,
            None => (members::fresh_id(&collection, &id, collection.sequence())?, Vec::new()),
        };
        matched.outcome = match (is_match, doubts.is_empty()) {
            (true, _) => Outcome::Match,
            (false, false) => Outcome::Review,
            (false, true) => Outcome::NoMatch,
        };
        for candidate in matched.candidates.iter_mut().filter(|candidate| merged.contains(&candidate.entity)) {
            candidate.entity.clone_from(&entity);
        }
        let record = change.edit(&id)?;
        marks::set_entity(record, &entity);
        doubts.iter().for_each(|other| marks::add(record, REVIEW, other));
        if let Some(asked) = &asked {
            let outcome = OUTCOMES.iter().find(|known| known.0 == matched.outcome).map_or("", |known| known.1);
            let answers = record.attributes.entry(REQUESTS.into()).or_default();
            answers.insert(0, serde_json::json!([asked, outcome, entity, merged]).to_string());
            answers.truncate(ANSWERS);
        }
        cancel.check()?;
        collection.write_after(seen, change.into_puts(), request_id)?;
        Ok(Resolved { id, entity, merged, matched })
    }
}

fn read_answer(answer: &str, asked: &str) -> Option<(Outcome, String, Vec<String>)> {
    let (request, outcome, entity, merged): (String, String, _, _) = serde_json::from_str(answer).ok()?;
    let &(outcome, _) = OUTCOMES.iter().find(|known| known.1 == outcome)?;
    (request == asked).then_some((outcome, entity, merged))
}

/// A retry makes the same id, and so finds its record.
fn made_id(collection: &Collection, request_id: Option<&str>) -> Result<String> {
    let mut id = collection.sequence().to_string();
    loop {
        id = format!("r{}", marks::digest(request_id.map_or(["sequence", &id], |request| ["request", request])));
        if request_id.is_some() || collection.get(&id)?.is_none() {
            return Ok(id);
        }
    }
}

/// A field is a term, unless the collection has it only as an attribute.
fn record_of(
    collection: &Collection,
    matcher: &Matcher,
    id: &str,
    fields: &Fields,
    stored: Option<Record>,
) -> Result<Record> {
    let (info, mut stored) = (collection.info()?, stored.unwrap_or_default());
    let mut filled = Vec::from_iter(fields.iter().filter(|(_, value)| !value.trim().is_empty()));
    filled.sort_by_key(|(name, _)| place_in_model(matcher, name).unwrap_or(usize::MAX));
    let is_term = |name: &String| info.fields.contains(name) || !info.attributes.contains(name);
    let has_term = filled.iter().any(|(name, _)| is_term(name));
    let attributes = marks::take(&mut stored);
    let mut record = Record { id: id.into(), terms: Vec::new(), weight: stored.weight, attributes };
    for (name, value) in filled {
        let needs_term = !has_term && record.terms.is_empty();
        if is_term(name) || needs_term {
            let field = if name == "text" && !info.fields.contains(name) { "" } else { name };
            record.terms.push(Term { text: value.clone(), field: field.into(), ..Term::default() });
        }
        if !is_term(name) {
            record.attributes.entry(name.clone()).or_default().push(value.clone());
        }
    }
    Ok(record)
}

/// Takes the candidates' entities in turn, the likeliest first.
fn place(collection: &Collection, record: &Record, matched: &Matched, cancel: &Cancel) -> Result<Placement> {
    let (mut placed, mut ours) = (Placement::default(), vec![record.clone()]);
    if let Ok(own) = marks::entity(record) {
        placed.entities.insert(own.into());
        ours = members::witnesses(collection, record)?;
    }
    let (mut seen, mut doubtful) = (BTreeSet::new(), Vec::new());
    for candidate in matched.candidates.iter().filter(|candidate| candidate.verdict.outcome != Outcome::NoMatch) {
        let (entity, is_match) = (&candidate.entity, candidate.verdict.outcome == Outcome::Match);
        if !seen.insert(entity) {
            continue;
        }
        if placed.entities.contains(entity) {
            placed.is_match |= is_match;
            continue;
        }
        if is_match && members::kept_apart(collection, entity, &placed.entities)?.is_none() {
            let theirs = members::witnesses(collection, &candidate.record)?;
            let is_lone_pair = ours.len() + theirs.len() == 2;
            if is_lone_pair || may_join(&members::compare(collection, &matched.matcher, [&ours, &theirs], cancel)?) {
                placed.entities.insert(entity.clone());
                placed.is_match = true;
                ours.extend(theirs);
                ours.truncate(2 * WITNESSES);
                continue;
            }
        }
        doubtful.push(candidate);
    }
    for candidate in doubtful {
        if placed.doubts.len() < DOUBTS
            && !marks::list(&candidate.record, REVIEW).contains(&record.id)
            && members::kept_apart(collection, &candidate.entity, &placed.entities)?.is_none()
        {
            placed.doubts.push(candidate.record.id.clone());
        }
    }
    Ok(placed)
}
