//! The candidates for one query, and whether the best is a match.

use std::collections::HashSet;

use nearish_proto::v1::{Filter, Hit, Record, SearchOptions};
use serde_json::{Value, json};
use tonic::Status;

use super::{
    queries::{Property, Query},
    service::{ANY_TYPE, Service},
};

const DEFAULT_LIMIT: usize = 5;
const MOST_CANDIDATES: usize = 100;

/// How many hits are weighed at least, so that a low limit hides no rival.
const WEIGHED: usize = 20;

/// What is left of a score for each property that the record does not have.
const DISAGREEMENT: f64 = 0.5;

/// What a best candidate that is not exact must score, and by how much it must lead.
const CLEAR_SCORE: f64 = 0.85;
const CLEAR_LEAD: f64 = 0.15;

pub(super) async fn find(service: &Service, query: Query) -> Result<Vec<Value>, Status> {
    let (text, properties) = (query.text(), query.properties());
    let mut types = query.types();
    let allows_any = !query.needs_all_types() && types.iter().any(|name| name == ANY_TYPE);
    types.retain(|name| name != ANY_TYPE && !allows_any);
    let of_type = match service.type_attribute {
        Some(attribute) => filters(attribute, &types).collect(),
        None if types.is_empty() => Vec::new(),
        None => return Ok(Vec::new()),
    };
    let limit = query.limit.map_or(DEFAULT_LIMIT, usize::from).min(MOST_CANDIDATES);
    let Pool { mut hits, unseen } = Pool::gather(service, &text, of_type, &properties, limit.max(WEIGHED)).await?;

    let mut seen = HashSet::new();
    hits.retain(|hit| {
        let own = hit.record.as_ref().map_or(&[][..], |record| service.types_of(record));
        let shared = types.iter().filter(|name| own.contains(name)).count();
        let needed = if query.needs_all_types() { types.len() } else { types.len().min(1) };
        shared >= needed && hit.score > 0.0 && seen.insert(hit.id.clone())
    });
    for hit in &mut hits {
        let lacking = properties.iter().filter(|property| !hit.record.iter().any(|record| has(record, property)));
        hit.score = lacking.fold(hit.score, |score, _| score * DISAGREEMENT);
    }
    hits.sort_by(|a, b| b.score.total_cmp(&a.score));
    let rival = hits.get(1).map_or(0.0, |second| second.score).max(unseen);
    let has_match = hits.first().is_some_and(|best| is_clear(&text, best, rival));
    let shown = |(rank, hit): (usize, &Hit)| {
        json!({
            "id": hit.id,
            "name": hit.label,
            "description": service.describe(hit),
            "type": hit.record.as_ref().map(|record| service.shown_types(record)),
            "score": (hit.score * 10_000.0).round() / 100.0,
            "match": has_match && rank == 0,
        })
    };
    Ok(hits.iter().take(limit).enumerate().map(shown).collect())
}

/// The hits to weigh, some of them more than once.
struct Pool {
    hits: Vec<Hit>,
    /// The most that a record could score which has the properties and is not among them.
    unseen: f64,
}

impl Pool {
    async fn gather(
        service: &Service,
        text: &str,
        of_type: Vec<Filter>,
        properties: &[Property],
        depth: usize,
    ) -> Result<Self, Status> {
        let attributes = properties.iter().filter(|property| service.collection.attributes.contains(&property.name));
        let narrow = Vec::from_iter(attributes.flat_map(|it| filters(&it.name, &it.values)).chain(of_type.clone()));
        let is_narrower = narrow.len() > of_type.len();
        let options = |filters| SearchOptions { filters, limit: Some(depth as u32), ..SearchOptions::default() };
        let floor = |hits: &[Hit]| hits.get(depth - 1).map_or(0.0, |last| last.score);
        if text.is_empty() {
            // This metric passes every record that the filters do, whatever the query.
            let options = SearchOptions { metric: "osa".to_owned(), ..options(narrow) };
            let mut hits = if is_narrower { service.search("?", options).await? } else { Vec::new() };
            hits.iter_mut().for_each(|hit| (hit.score, hit.text) = (1.0, hit.label.clone()));
            return Ok(Self { unseen: floor(&hits), hits });
        }
        let wide = service.search(text, options(of_type)).await?;
        let narrow = if is_narrower { service.search(text, options(narrow)).await? } else { Vec::new() };
        // Filters miss a value in another case, so they settle it only if they found the best name.
        let is_settled = narrow.first().zip(wide.first()).is_some_and(|(narrow, wide)| narrow.score >= wide.score);
        let unseen = floor(if is_settled { &narrow } else { &wide });
        Ok(Self { hits: service.by_id(text).await?.into_iter().chain(wide).chain(narrow).collect(), unseen })
    }
}

fn filters(name: &str, values: &[String]) -> impl Iterator<Item = Filter> {
    values.iter().map(move |value| Filter { name: name.to_owned(), value: value.clone() })
}

fn has(record: &Record, Property { name, values }: &Property) -> bool {
    let as_attribute = record.attributes.get(name).into_iter().flat_map(|stored| &stored.values);
    let as_term = record.terms.iter().filter(|term| term.field == *name).map(|term| &term.text);
    let stored = HashSet::<String>::from_iter(as_attribute.chain(as_term).map(|text| text.trim().to_lowercase()));
    values.iter().any(|value| stored.contains(&value.to_lowercase()))
}

fn is_clear(query: &str, best: &Hit, rival: f64) -> bool {
    fn numbers(text: &str) -> impl Iterator<Item = &str> {
        text.split(|character: char| !character.is_numeric()).filter(|number| !number.is_empty())
    }
    if best.score >= 1.0 {
        return rival < 1.0;
    }
    best.score >= CLEAR_SCORE && best.score - rival >= CLEAR_LEAD && numbers(query).eq(numbers(&best.text))
}
