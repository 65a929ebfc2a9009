//! The OpenAPI description, made from the table of routes and the comments of the `.proto` files.

use std::sync::LazyLock;

use http::Method;
use prost_reflect::{MethodDescriptor, ServiceDescriptor};
use serde_json::{Map, Value, json};

use super::{
    json::{JSON, JSON_LINES},
    parameters::{ALIASES, offered, resolve},
    reconcile::Endpoint,
    schemas::{Schemas, comment, reference},
    table::{self, Route, Shape, Target},
};

pub(super) fn description() -> &'static str {
    static DESCRIPTION: LazyLock<String> = LazyLock::new(|| format!("{:#}\n", describe()));
    &DESCRIPTION
}

fn describe() -> Value {
    let (mut paths, mut schemas) = (json!({}), Schemas::default());
    for route in table::routes() {
        let mut operation = match &route.target {
            Target::Rpc(rpc, shape) => rpc_operation(route, rpc, *shape, &mut schemas),
            Target::Reconcile(endpoint) => reconciling_operation(route, *endpoint),
        };
        operation["responses"]["default"] = reply("Why it failed.", JSON, reference("Error"));
        paths[&route.path][route.method.as_str().to_lowercase()] = operation;
    }
    let failure = object([("code", text()), ("message", text())], 2);
    schemas.insert("Error", object([("error", failure)], 1));
    json!({
        "openapi": "3.0.3",
        "info": {"title": "Nearish", "version": env!("CARGO_PKG_VERSION")},
        "paths": paths,
        "components": {"schemas": schemas, "securitySchemes": {"key": {"type": "http", "scheme": "bearer"}}},
        "security": [{"key": []}, {}],
    })
}

fn rpc_operation(route: &Route, rpc: &MethodDescriptor, shape: Shape, schemas: &mut Schemas) -> Value {
    let is_short = route.path.starts_with("/v1/collections");
    let has_body = shape == Shape::Plain && matches!(route.method, Method::POST | Method::PUT);
    let in_path = Vec::from_iter(route.parameters().filter_map(|name| Some(resolve(&rpc.input(), name)?.1)));
    let mut parameters = Vec::from_iter(route.parameters().map(|name| parameter(name, "path", text())));
    for field in offered(&rpc.input()).into_iter().filter(|field| !has_body && !in_path.contains(field)) {
        let name = ALIASES.iter().find(|(_, full)| *full == field.name()).map_or(field.name(), |(alias, _)| alias);
        let mut described = parameter(name, "query", schemas.of_parameter(&field));
        described["description"] = comment(&field.parent_file(), field.path()).into();
        parameters.push(described);
    }
    let answer = match shape {
        Shape::Hits => reply("The hits, as the command line prints them.", JSON, hits(schemas)),
        _ if rpc.is_server_streaming() => {
            let line = json!({"anyOf": [schemas.of_message(&rpc.output()), reference("Error")]});
            reply("A message on each line. A failure midway is the last line.", JSON_LINES, line)
        }
        _ => reply("The reply.", JSON, schemas.of_message(&rpc.output())),
    };
    let mut operation = json!({
        "operationId": if is_short { rpc.name().to_owned() } else { format!("{}_{}", rpc.parent_service().name(), rpc.name()) },
        "tags": [tag(rpc.parent_service())],
        "description": comment(&rpc.parent_file(), rpc.path()),
        "parameters": parameters,
        "responses": {"200": answer},
    });
    if shape == Shape::File {
        let file = json!({"schema": {"type": "string", "format": "binary"}});
        operation["requestBody"] = json!({"required": true, "content": {"application/octet-stream": file}});
    } else if has_body {
        let kind = if rpc.is_client_streaming() { JSON_LINES } else { JSON };
        operation["requestBody"] = json!({"content": {kind: {"schema": schemas.of_message(&rpc.input())}}});
    }
    operation
}

fn tag(service: &ServiceDescriptor) -> &str {
    service.name().trim_end_matches("Service")
}

fn reconciling_operation(route: &Route, endpoint: Endpoint) -> Value {
    let is_post = route.method == Method::POST;
    let (id, summary, names): (_, _, &[&str]) = match endpoint {
        Endpoint::Queries if is_post => ("Reconcile", "The candidates for each query.", &[]),
        Endpoint::Queries => ("GetReconciliation", "The manifest, or the candidates for each query.", &["queries"]),
        Endpoint::SuggestEntities => ("SuggestEntities", "The records that begin so.", &["prefix", "cursor"]),
        Endpoint::SuggestProperties => ("SuggestProperties", "Attributes and fields.", &["prefix", "cursor"]),
        Endpoint::Preview => ("PreviewRecord", "A record as a small web page.", &["id"]),
    };
    let in_query = names.iter().chain(&["key"]).map(|name| parameter(name, "query", text()));
    let answer = match endpoint {
        Endpoint::Preview => reply(summary, "text/html", text()),
        _ => reply(summary, JSON, json!({"type": "object"})),
    };
    let mut operation = json!({
        "operationId": id,
        "tags": ["Reconciliation"],
        "description": "Part of the Reconciliation Service API 0.2, which OpenRefine speaks.",
        "parameters": Vec::from_iter(route.parameters().map(|name| parameter(name, "path", text())).chain(in_query)),
        "responses": {"200": answer},
    });
    if is_post {
        let form = json!({"schema": object([("queries", text())], 1)});
        operation["requestBody"] = json!({"required": true, "content": {"application/x-www-form-urlencoded": form}});
    }
    operation
}

fn hits(schemas: &mut Schemas) -> Value {
    let list = |items| json!({"type": "array", "items": items});
    let [number, flag, whole] = ["number", "boolean", "integer"].map(|kind| json!({"type": kind}));
    let [record, explain] = ["Record", "Explain"].map(|name| schemas.of_message(&table::message(name)));
    let spans = list(list(whole));
    let always = [("id", text()), ("text", text()), ("label", text()), ("score", number.clone()), ("raw", number)];
    let if_any = [
        ("field", text()),
        ("language", text()),
        ("matched", spans.clone()),
        ("differences", spans),
        ("record", record),
    ];
    let hit = object(always.into_iter().chain(if_any), 5);
    object([("query", text()), ("exact", flag.clone()), ("more", flag), ("hits", list(hit)), ("explain", explain)], 4)
}

fn parameter(name: &str, place: &str, schema: Value) -> Value {
    json!({"name": name, "in": place, "required": place == "path", "schema": schema})
}

fn reply(description: &str, kind: &str, schema: Value) -> Value {
    json!({"description": description, "content": {kind: {"schema": schema}}})
}

/// The first few properties are `required`.
fn object<'a>(properties: impl IntoIterator<Item = (&'a str, Value)>, required: usize) -> Value {
    let properties = Vec::from_iter(properties.into_iter().map(|(name, schema)| (name.to_owned(), schema)));
    let required = Vec::from_iter(properties.iter().take(required).map(|(name, _)| name.clone()));
    json!({"type": "object", "required": required, "properties": Map::from_iter(properties)})
}

fn text() -> Value {
    json!({"type": "string"})
}
