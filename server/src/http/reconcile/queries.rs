//! A batch of queries as a client writes it.

use std::{collections::BTreeMap, num::NonZeroUsize};

use serde::Deserialize;
use serde_json::Value;
use tonic::Status;

use crate::http::problem::{invalid, too_large};

pub(super) const BATCH_QUERIES: usize = 100;

#[derive(Deserialize)]
pub(crate) struct Query {
    query: Option<Value>,
    #[serde(rename = "type")]
    types: Option<Value>,
    type_strict: Option<Strictness>,
    pub limit: Option<NonZeroUsize>,
    properties: Option<Vec<Stated>>,
}

#[derive(Deserialize, PartialEq)]
#[serde(rename_all = "lowercase")]
enum Strictness {
    Should,
    Any,
    All,
}

#[derive(Deserialize)]
struct Stated {
    pid: String,
    v: Value,
}

/// An attribute or a field, which should have any of some values.
pub(crate) struct Property {
    pub name: String,
    pub values: Vec<String>,
}

impl Query {
    /// Empty if there is none.
    pub(crate) fn text(&self) -> String {
        self.query.iter().flat_map(texts).collect()
    }

    pub(crate) fn types(&self) -> Vec<String> {
        self.types.iter().flat_map(texts).collect()
    }

    pub(crate) fn needs_all_types(&self) -> bool {
        self.type_strict == Some(Strictness::All)
    }

    /// A blank cell says nothing.
    pub(crate) fn properties(&self) -> Vec<Property> {
        let stated = self.properties.iter().flatten();
        let properties = stated.map(|Stated { pid, v }| Property { name: pid.clone(), values: texts(v) });
        properties.filter(|property| !property.values.is_empty()).collect()
    }
}

/// Gives each query with its key.
pub(crate) fn read(batch: &str) -> Result<BTreeMap<String, Query>, Status> {
    let mut reader = serde_json::Deserializer::from_str(batch);
    let malformed = |error: &dyn std::error::Error| invalid(format!("queries is no batch of queries: {error}"));
    let queries: BTreeMap<String, Query> =
        serde_path_to_error::deserialize(&mut reader).map_err(|it| malformed(&it))?;
    reader.end().map_err(|error| malformed(&error))?;
    if queries.len() > BATCH_QUERIES {
        return Err(too_large(format!("the batch has {} queries, and the limit is {BATCH_QUERIES}", queries.len())));
    }
    for (key, Query { query, properties, .. }) in &queries {
        match query {
            None if properties.is_none() => return Err(invalid(format!("{key} has neither `query` nor `properties`"))),
            Some(Value::Array(_) | Value::Object(_)) => return Err(invalid(format!("{key}.query must be a text"))),
            _ => {}
        }
    }
    Ok(queries)
}

/// A value as the texts that may be stored for it. An entity of another service has an id and a name.
fn texts(value: &Value) -> Vec<String> {
    match value {
        Value::Null => Vec::new(),
        Value::String(text) => Vec::from_iter(Some(text.trim()).filter(|text| !text.is_empty()).map(str::to_owned)),
        // A cell with the number 1998 may be sent as 1998.0.
        Value::Number(number) if number.is_f64() => Vec::from_iter(number.as_f64().map(|number| number.to_string())),
        Value::Number(_) | Value::Bool(_) => vec![value.to_string()],
        Value::Array(values) => values.iter().flat_map(texts).collect(),
        Value::Object(entity) => ["id", "name"].iter().filter_map(|key| entity.get(*key)).flat_map(texts).collect(),
    }
}
