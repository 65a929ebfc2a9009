//! A search's reply in the form that the command line prints.

use axum::response::Response;
use nearish_proto::v1::{Hit, SearchRequest, SearchResponse, SearchResult, Span};
use prost::Message;
use prost_reflect::DynamicMessage;
use serde::Serialize;
use tonic::Status;

use super::{
    json::{self, Mapped},
    rpc::{Rpcs, fault},
    table,
};

#[derive(Serialize)]
struct Answer {
    query: String,
    exact: bool,
    more: bool,
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    partial: bool,
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    stale: bool,
    hits: Vec<HitLine>,
    #[serde(skip_serializing_if = "Option::is_none")]
    explain: Option<Mapped>,
}

#[derive(Serialize)]
struct HitLine {
    id: String,
    text: String,
    label: String,
    score: f64,
    raw: f64,
    #[serde(skip_serializing_if = "String::is_empty")]
    field: String,
    #[serde(skip_serializing_if = "String::is_empty")]
    language: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    matched: Option<Vec<[u32; 2]>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    differences: Option<Vec<[u32; 2]>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    record: Option<Mapped>,
}

pub(super) async fn answer(rpcs: &Rpcs, request: DynamicMessage) -> Result<Response, Status> {
    let request: SearchRequest = request.transcode_to().map_err(fault)?;
    let (query, has_spans) = (request.query.clone(), request.options.as_ref().is_some_and(|it| it.include_spans));
    let mut call = rpcs.ask("Search", request).await?;
    let reply: SearchResponse = call.decoded().await?;
    let line = json::convert(reply.encoded_len(), move || {
        let SearchResult { hits, exact, more, partial, stale, explain, .. } = reply.result.unwrap_or_default();
        let hits = hits.into_iter().map(|hit| HitLine::new(hit, has_spans)).collect::<Result<_, _>>()?;
        json::line(&Answer { query, exact, more, partial, stale, hits, explain: mapped("Explain", explain)? })
    });
    Ok(json::ending(call, line.await?))
}

impl HitLine {
    fn new(hit: Hit, has_spans: bool) -> Result<Self, Status> {
        let Hit { id, text, label, score, raw, field, language, matched, differences, record, .. } = hit;
        let ends = |spans: Vec<Span>| has_spans.then(|| spans.iter().map(|span| [span.start, span.end]).collect());
        let (matched, differences, record) = (ends(matched), ends(differences), mapped("Record", record)?);
        Ok(Self { id, text, label, score, raw, field, language, matched, differences, record })
    }
}

fn mapped(name: &str, message: Option<impl Message>) -> Result<Option<Mapped>, Status> {
    message.map(|message| Mapped::decode(table::message(name), message.encode_to_vec().into())).transpose()
}
