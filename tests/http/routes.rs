//! The routes do what their RPCs do.

use serde_json::json;

use super::{DRUGS, ids_in, serving, wire::encoded};
use crate::access::methods;

#[test]
fn a_search_gives_what_the_command_line_prints() {
    let (sandbox, server) = serving(DRUGS, &[]);
    let term = json!({"text": "Aspirine 東京", "field": "brand", "language": "fr"});
    server.post("/v1/collections/c/records", json!({"records": [{"id": "5", "terms": [term]}]}).to_string()).json();
    for (query, parameters, flags) in [
        ("asprin", "", ""),
        ("PARACETAMOL", "&limit=1", "--limit 1"),
        ("arin & 東京", "&metric=jaccard:n=2&min_score=0.1", "--metric jaccard:n=2 --min-score 0.1"),
        ("heparn", "&max_edits=4&limit=0&generator=scan", "--max-edits 4 --limit 0 --generator scan"),
        ("aspirin", "&metric=osa&filter=class=anticoagulant", "--metric osa --filter class=anticoagulant"),
        ("aspirin", "&field=brand&language=de,fr&include_spans", "--field brand --language de,fr --include-spans"),
        ("acetyl", "&prefix=true&options.limit=2", "--prefix --limit 2"),
    ] {
        let printed = sandbox.json(&Vec::from_iter(["search", "c", query].into_iter().chain(flags.split_whitespace())));
        let answer = server.get(&format!("/v1/collections/c/search?q={}{parameters}", encoded(query))).json();
        assert!(answer == printed[0] && !ids_in(&answer["hits"]).is_empty(), "{answer}\n{}", printed[0]);
    }
    let answer = server.get("/v1/collections/c/search?q=acetylsalicylic+acid&include_records&explain").json();
    assert_eq!(answer["hits"][0]["score"], 1.0);
    assert_eq!(answer["hits"][0]["record"]["attributes"]["class"]["values"], json!(["analgesic"]));
    assert!(answer["explain"]["stages"][0]["scored"].is_u64(), "{answer}");
}

#[test]
fn a_collection_and_its_records_live_by_the_short_routes() {
    let (sandbox, server) = serving(DRUGS, &[]);
    let (name, id) = ("東京 a+b", "a/b?c=%20 é");
    let collection = format!("/v1/collections/{}", encoded(name));
    let record = format!("{collection}/records/{}", encoded(id));
    let made = server.send(&format!("PUT {collection}?fold=none"), &[], "").json();
    assert_eq!(made["collection"]["settings"]["fold"], "FOLDING_NONE");
    assert_eq!(server.get("/v1/collections").json(), json!({"names": ["c", name]}));

    let records = json!([{"id": id, "terms": [{"text": "Kettle"}], "weight": u64::MAX}, {"id": "z", "terms": [{"text": "Nettle"}]}]);
    server.post(&format!("{collection}/records"), json!({"records": records}).to_string()).json();
    assert_eq!(server.get(&record).json()["record"]["weight"], u64::MAX);
    assert_eq!(sandbox.json(&["get", name, id])[0]["label"], "Kettle");
    let batch = server.post(&format!("{collection}/search?limit=1"), r#"{"queries": ["Netle", "Ketle"]}"#).lines();
    let results = batch.iter().flat_map(|message| message["results"].as_array().unwrap());
    assert_eq!(Vec::from_iter(results.flat_map(|result| ids_in(&result["hits"]))), ["z", id]);

    assert_eq!(server.send(&format!("DELETE {record}"), &[], "").json()["missing"], json!([]));
    assert_eq!(ids_in(&server.get(&format!("{collection}/records")).lines()[0]["records"]), ["z"]);
    assert_eq!(server.get(&collection).json()["collection"]["records"], 1);
    server.send(&format!("DELETE {collection}"), &[], "").json();
    assert_eq!(server.get("/v1/collections").json(), json!({"names": ["c"]}));
}

#[test]
fn every_rpc_is_reached_by_its_name() {
    let (_sandbox, server) = serving(DRUGS, &[]);
    for method in methods() {
        let (service, name) = (method.parent_service().name(), method.name());
        let path = format!("/v1/{service}/{name}");
        server.post(&path, r#"{"no_such_field": 1}"#).assert_invalid(&[method.input().name(), "no_such_field"]);
        let reply = server.post(&path, "{}");
        assert!(reply.status < 500, "{path}: {reply:?}");
        let calls = format!("nearish_grpc_calls_total{{method=\"nearish.v1.{service}/{name}\"");
        let figures = server.get("/metrics").body;
        assert!(figures.lines().any(|line| line.starts_with(&calls) && !line.ends_with(" 0")), "{path}");
    }
}

#[test]
fn a_stream_goes_in_and_comes_out_as_lines() {
    let (sandbox, server) = serving(DRUGS, &[]);
    let batch = |id: usize| json!({"batch": {"records": [{"id": format!("{id:01000}"), "terms": [{"text": "}\n"}]}]}});
    let batches = String::from_iter((0..600).map(|id| format!("{}\n", batch(id))));
    let load = |end: &str| server.post("/v1/RecordService/LoadRecords?collection=c&replace", format!("{batches}{end}"));
    load("").assert_fails(409, "ABORTED", &["commit"]);
    load("{\"commit\": {").assert_invalid(&["message 601", "EOF"]);
    assert_eq!(sandbox.stored().len(), 4);
    assert_eq!(load("{\n  \"commit\": {}\n}").json()["records"], 600);

    let lines = server.post("/v1/RecordService/ExportRecords", r#"{"collection": "c"}"#).lines();
    assert!(lines.len() > 1);
    assert_eq!(Vec::from_iter(lines.iter().flat_map(|line| ids_in(&line["records"]))), sandbox.stored());
}

#[test]
fn a_field_may_have_either_of_its_names() {
    let (_sandbox, server) = serving(DRUGS, &[]);
    for name in ["max_edits", "maxEdits"] {
        let request = json!({"collection": "c", "query": "asprin", "options": {name: 1}});
        assert_eq!(
            ids_in(&server.post("/v1/SearchService/Search", request.to_string()).json()["result"]["hits"]),
            ["1"]
        );
    }
}
