//! A record as a small page, which OpenRefine shows in a frame.

use axum::response::{Html, IntoResponse, Response};
use http::header::CONTENT_SECURITY_POLICY;
use nearish_proto::v1::Record;
use tonic::Status;

use super::service::Service;
use crate::{
    http::{Origins, parameters::Parameters, problem::invalid},
    status::quoted,
};

const STYLE: &str = ":root{color-scheme:light dark}body{font:14px/1.4 system-ui,sans-serif;margin:.75em}\
    h1{font-size:1.15em;margin:0 0 .4em}dl{display:grid;grid-template-columns:auto 1fr;gap:.2em 1em;margin:0}\
    dt{opacity:.65}dd{margin:0;overflow-wrap:anywhere}";

pub(super) async fn page(service: &Service, origins: &Origins, mut parameters: Parameters) -> Result<Response, Status> {
    let id = parameters.take("id")?.ok_or_else(|| invalid("the parameter id is missing"))?;
    let missing = || Status::not_found(format!("no record has the id {}", quoted(&id)));
    let record = service.by_id(&id).await?.and_then(|hit| hit.record).ok_or_else(missing)?;
    let framers = Vec::from_iter(["'self'"].into_iter().chain(origins.allowed())).join(" ");
    let policy = format!("default-src 'none'; style-src 'unsafe-inline'; frame-ancestors {framers}");
    Ok(([(CONTENT_SECURITY_POLICY, policy)], Html(html(&record))).into_response())
}

fn html(record: &Record) -> String {
    let synonyms = record.terms.iter().map(|term| term.text.as_str()).filter(|text| *text != record.label());
    let attributes = record.attributes.iter().map(|(name, stored)| (name.as_str(), stored.values.join("; ")));
    let rows = [("id", record.id.clone())].into_iter().chain(attributes);
    let rows = rows.chain([("also", Vec::from_iter(synonyms).join("; "))]).filter(|(_, value)| !value.is_empty());
    let rows = String::from_iter(rows.map(|(name, value)| format!("<dt>{}<dd>{}", escaped(name), escaped(&value))));
    let label = escaped(record.label());
    format!("<!doctype html><title>{label}</title><style>{STYLE}</style><h1>{label}</h1><dl>{rows}</dl>\n")
}

/// For text between tags.
fn escaped(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;")
}
