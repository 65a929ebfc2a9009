//! A collection in the protocol's terms: its manifest, types and properties, and the calls that read it.

use nearish_proto::v1::{
    Collection, GetRecordRequest, GetRecordResponse, Hit, Record, SearchOptions, SearchRequest, SearchResponse,
};
use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, utf8_percent_encode};
use serde_json::{Value, json};
use tonic::Status;

use super::queries::BATCH_QUERIES;
use crate::{
    http::{problem::invalid, rpc::Rpcs},
    status::quoted,
};

/// The type that every record has.
pub(super) const ANY_TYPE: &str = "any-record";

/// The first of these attributes that a collection has gives its records' other types.
const TYPE_ATTRIBUTES: [&str; 8] =
    ["type", "semantic_type", "tag", "domain", "class", "namespace", "rank", "record_type"];

const ESCAPED: &AsciiSet = &NON_ALPHANUMERIC.remove(b'_').remove(b'-');

pub(super) struct Service {
    rpcs: Rpcs,
    pub collection: Collection,
    pub type_attribute: Option<&'static str>,
}

impl Service {
    pub(super) fn new(rpcs: Rpcs, collection: Collection) -> Result<Self, Status> {
        if let Some(alphabet) = collection.alphabet() {
            let (name, held) = (quoted(&collection.name), alphabet.noun());
            return Err(invalid(format!("the collection {name} holds {held}, and only terms can be reconciled")));
        }
        let type_attribute = TYPE_ATTRIBUTES.into_iter().find(|name| collection.attributes.iter().any(|it| it == name));
        Ok(Self { rpcs, collection, type_attribute })
    }

    /// The names of its attributes, and of its terms' fields.
    pub(super) fn properties(&self) -> impl Iterator<Item = &String> {
        let Collection { attributes, fields, .. } = &self.collection;
        attributes.iter().chain(fields.iter().filter(|field| !field.is_empty() && !attributes.contains(field)))
    }

    pub(super) fn check_property(&self, name: &str) -> Result<(), Status> {
        if self.properties().any(|known| known == name) {
            return Ok(());
        }
        Err(invalid(format!(
            "there is no property {}; there are {:?}",
            quoted(name),
            Vec::from_iter(self.properties())
        )))
    }

    pub(super) fn types_of<'a>(&self, record: &'a Record) -> &'a [String] {
        self.type_attribute.and_then(|name| record.attributes.get(name)).map_or(&[], |types| &types.values)
    }

    /// The collection's own is first, so that OpenRefine offers it first.
    pub(super) fn shown_types(&self, record: &Record) -> Vec<Value> {
        let own = self.types_of(record).iter().map(|name| json!({"id": name, "name": name}));
        [any_type(&self.collection.name)].into_iter().chain(own).collect()
    }

    /// Each hit has its record.
    pub(super) async fn search(&self, query: &str, options: SearchOptions) -> Result<Vec<Hit>, Status> {
        let options = Some(SearchOptions { include_records: true, ..options });
        let request = SearchRequest { collection: self.collection.name.clone(), query: query.to_owned(), options };
        let reply: SearchResponse = self.rpcs.ask("Search", request).await?.decoded().await?;
        Ok(reply.result.unwrap_or_default().hits)
    }

    /// The record with this id, as a perfect hit.
    pub(super) async fn by_id(&self, id: &str) -> Result<Option<Hit>, Status> {
        let request = GetRecordRequest { collection: self.collection.name.clone(), id: id.to_owned() };
        let reply: Option<GetRecordResponse> = self.rpcs.look_up("GetRecord", request).await?;
        Ok(reply.and_then(|reply| reply.record).map(|record| {
            let (id, label) = (record.id.clone(), record.label().to_owned());
            Hit { id, text: label.clone(), label, score: 1.0, record: Some(record), ..Hit::default() }
        }))
    }

    /// What tells a hit from its namesakes: the synonym that was found, and the record's types.
    pub(super) fn describe(&self, hit: &Hit) -> String {
        let synonym = Some(&hit.text).filter(|text| **text != hit.label);
        let types = hit.record.iter().flat_map(|record| self.types_of(record));
        Vec::from_iter(synonym.into_iter().chain(types).map(String::as_str)).join("; ")
    }
}

fn any_type(collection: &str) -> Value {
    json!({"id": ANY_TYPE, "name": format!("Any record of {collection}")})
}

/// The addresses in it have the `key` that the service's own `url` came with.
pub(super) fn manifest(collection: &str, url: &str, key: Option<&str>, needs_key: bool) -> Value {
    let key = key.map(|key| format!("key={}&", utf8_percent_encode(key, ESCAPED))).unwrap_or_default();
    let preview = format!("{url}/preview?{key}id={{{{id}}}}");
    let suggest = |path| {
        let path = if key.is_empty() { path } else { &*format!("{path}?{key}") };
        json!({"service_url": url, "service_path": path})
    };
    let name = utf8_percent_encode(collection, ESCAPED);
    let mut manifest = json!({
        "versions": ["0.2"],
        "name": format!("{collection} (Nearish)"),
        "identifierSpace": format!("urn:nearish:{name}:record:"),
        "schemaSpace": format!("urn:nearish:{name}:property:"),
        "serviceVersion": env!("CARGO_PKG_VERSION"),
        "defaultTypes": [any_type(collection)],
        "batchSize": BATCH_QUERIES,
        "view": {"url": preview},
        "preview": {"url": preview, "width": 400, "height": 220},
        "suggest": {"entity": suggest("/suggest"), "property": suggest("/suggest/property")},
    });
    if needs_key {
        manifest["authentication"] = json!({"type": "apiKey", "in": "query", "name": "key"});
    }
    manifest
}
