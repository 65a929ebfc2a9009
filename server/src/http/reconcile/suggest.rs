//! Records and properties for a person who is typing. OpenRefine sends other parameters too, which mean nothing here.

use std::collections::HashSet;

use axum::response::Response;
use nearish_proto::v1::SearchOptions;
use serde_json::{Value, json};
use tonic::Status;

use super::service::Service;
use crate::{
    http::{json, parameters::Parameters, problem::invalid},
    status::quoted,
};

const PAGE: usize = 10;
const MOST_SKIPPED: usize = 1000;

pub(super) async fn entities(service: &Service, parameters: Parameters) -> Result<Response, Status> {
    let (prefix, skipped) = read(parameters)?;
    let mut hits = Vec::new();
    if !prefix.is_empty() {
        let options = SearchOptions { prefix: true, limit: Some((skipped + PAGE) as u32), ..SearchOptions::default() };
        hits.extend(service.by_id(&prefix).await?);
        hits.extend(service.search(&prefix, options).await?);
    }
    let mut seen = HashSet::new();
    let distinct = hits.iter().filter(|hit| seen.insert(&hit.id));
    page(distinct.map(|hit| json!({"id": hit.id, "name": hit.label, "description": service.describe(hit)})), skipped)
}

pub(super) fn properties(service: &Service, parameters: Parameters) -> Result<Response, Status> {
    let (prefix, skipped) = read(parameters)?;
    let names = service.properties().filter(|name| name.to_lowercase().contains(&prefix.to_lowercase()));
    page(names.map(|name| json!({"id": name, "name": name})), skipped)
}

fn read(mut parameters: Parameters) -> Result<(String, usize), Status> {
    let prefix = parameters.take("prefix")?.ok_or_else(|| invalid("the parameter prefix is missing"))?;
    let skipped = parameters.take("cursor")?.map_or(Ok(0), |cursor| {
        let wrong = || invalid(format!("cursor is {}, and must be from 0 to {MOST_SKIPPED}", quoted(&cursor)));
        cursor.parse().ok().filter(|&skipped| skipped <= MOST_SKIPPED).ok_or_else(wrong)
    })?;
    Ok((prefix.trim().to_owned(), skipped))
}

fn page(all: impl Iterator<Item = Value>, skipped: usize) -> Result<Response, Status> {
    json::response(&json!({"result": Vec::from_iter(all.skip(skipped).take(PAGE))}))
}
