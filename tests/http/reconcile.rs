//! The manifest and the queries of the Reconciliation Service API 0.2.

use serde_json::{Map, Value, json};

use super::{
    DRUGS, RECONCILE, ids_in, serving,
    wire::{Reply, encoded},
};
use crate::harness::Server;

const PLACES: &str = "\
id,name,type,country
p1,Harbour Library,library,NZ
p2,Springfield,town,US
p3,Springfield,town,NZ
p4,Cold Harbour,town,UK
p5,Coldwater Bay,bay,UK
p5,Cold Harbour,bay,UK
p6,Museum of Natural History,museum,UK
p7,Northern Railway Station East,station,UK
p8,Northern Railway Station West,station,UK
p9,International Airport Terminal 4,station,US
";

fn post(server: &Server, batch: &Value) -> Reply {
    server.post(RECONCILE, format!("queries={}", encoded(&batch.to_string())))
}

/// The ids of a query's candidates, and that of its match. It checks what the protocol asks of any result.
#[track_caller]
fn ask(server: &Server, query: Value) -> (Vec<String>, Option<String>) {
    let result = post(server, &json!({"q0": query})).json()["q0"]["result"].take();
    let candidates = result.as_array().unwrap();
    assert!(candidates.iter().all(|it| it["name"].is_string() && it["type"][0]["id"] == "any-record"), "{result}");
    assert!(candidates.is_sorted_by_key(|it| -it["score"].as_f64().unwrap()), "{result}");
    assert!(candidates.iter().skip(1).all(|it| it["match"] == false), "{result}");
    (ids_in(&result), (result[0]["match"] == true).then(|| ids_in(&result).remove(0)))
}

#[test]
fn the_manifest_has_addresses_that_its_reader_can_reach() {
    let (sandbox, server) = serving(DRUGS, &["--allow-host", "db.example.org"]);
    let manifest = server.get(RECONCILE).json();
    assert_eq!((&manifest["versions"], &manifest["batchSize"]), (&json!(["0.2"]), &json!(100)));
    assert!(["name", "identifierSpace", "schemaSpace"].iter().all(|key| manifest[key].is_string()));
    assert_eq!(manifest["view"]["url"], format!("{}{RECONCILE}/preview?id={{{{id}}}}", server.url));
    assert!(manifest.get("authentication").is_none());
    let proxied = server.send(&format!("GET {RECONCILE}"), &["Host: db.example.org", "X-Forwarded-Proto: https"], "");
    assert_eq!(proxied.json()["suggest"]["entity"]["service_url"], format!("https://db.example.org{RECONCILE}"));

    server.get("/v1/collections/d/reconcile").assert_fails(404, "NOT_FOUND", &["\"d\""]);
    server.get(&format!("{RECONCILE}?callback=steal")).assert_invalid(&["callback"]);
    sandbox.pipe(">a\nACGT\n", &["load", "genes", "-"]);
    server.get("/v1/collections/genes/reconcile").assert_invalid(&["genes", "only terms"]);
}

#[test]
fn a_batch_is_answered_under_its_own_keys() {
    let (_sandbox, server) = serving(DRUGS, &[]);
    let batch = json!({"q0": {"query": "ACETYLSALICYLIC ACID", "limit": 1}, "<é>": {"query": "paracetamol"}, "q2": {"query": ""}});
    let answers = post(&server, &batch).json();
    let types = json!([{"id": "any-record", "name": "Any record of c"}, {"id": "analgesic", "name": "analgesic"}]);
    let description = "Acetylsalicylic acid; analgesic";
    let aspirin =
        json!({"id": "1", "name": "Aspirin", "description": description, "type": types, "score": 100.0, "match": true});
    assert_eq!((&answers["q0"], &answers["q2"]), (&json!({"result": [aspirin]}), &json!({"result": []})));
    assert_eq!(answers["<é>"]["result"][0]["name"], "Paracétamol");
    assert_eq!(server.get(&format!("{RECONCILE}?queries={}", encoded(&batch.to_string()))).json(), answers);
}

#[test]
fn only_a_clear_single_winner_is_a_match() {
    let (_sandbox, server) = serving(PLACES, &[]);
    for (query, best, is_match) in [
        ("Harbour Library", "p1", true),
        (" harbour LIBRARY ", "p1", true),
        ("p6", "p6", true),
        ("Museum of Natural Histroy", "p6", true),
        ("Northern Railway Station East", "p7", true),
        ("International Airport Terminl 4", "p9", true),
        ("Springfield", "p2", false),
        ("Cold Harbour", "p4", false),
        ("Northern Railway Station Eest", "p7", false),
        ("International Airport Terminal 5", "p9", false),
        ("Museum of History", "p6", false),
    ] {
        // A limit of 1 hides the rivals, and must not make a match.
        for limit in [1, 5] {
            let (ids, matched) = ask(&server, json!({"query": query, "limit": limit}));
            assert!(ids.len() <= limit && (ids[0] == best || query.ends_with("Eest")), "{query}: {ids:?}");
            assert_eq!(matched.as_deref(), is_match.then_some(best), "{query}");
        }
    }
}

#[test]
fn a_type_narrows_the_candidates() {
    let (_sandbox, server) = serving(PLACES, &[]);
    let typed =
        |types: Value, strict| ask(&server, json!({"query": "Cold Harbour", "type": types, "type_strict": strict}));
    assert_eq!(typed(json!("bay"), "should"), (vec!["p5".into()], Some("p5".into())));
    assert_eq!(typed(json!(["bay", "town"]), "any").0[..2], ["p4", "p5"]);
    assert_eq!(typed(json!("any-record"), "should").0[..2], ["p4", "p5"]);
    assert_eq!(typed(json!(["bay", "town"]), "all"), (vec![], None));
    assert_eq!(typed(json!("volcano"), "should"), (vec![], None));
}

#[test]
fn a_property_tells_namesakes_apart() {
    let namesakes = String::from_iter((0..40).map(|number| format!("s{number},Smith,person,{}\n", 1960 + number)));
    let (_sandbox, server) = serving(&format!("{PLACES}{namesakes}"), &[]);
    let matched =
        |query: &str, v: Value| ask(&server, json!({"query": query, "properties": [{"pid": "country", "v": v}]})).1;
    for value in [json!("NZ"), json!("nz"), json!(["FR", "NZ"]), json!({"id": "Q664", "name": "NZ"})] {
        assert_eq!(matched("Springfield", value).as_deref(), Some("p3"));
    }
    for value in [json!("FR"), json!(""), json!(["US", "NZ"])] {
        assert_eq!(matched("Springfield", value), None);
    }
    assert_eq!(matched("Harbour Library", json!("UK")), None);
    assert_eq!(matched("Harbour Library", json!("")).as_deref(), Some("p1"));
    assert_eq!(matched("Smith", json!(1999.0)).as_deref(), Some("s39"));
    let alone = |v| ask(&server, json!({"properties": [{"pid": "country", "v": v}]}));
    assert_eq!(alone("1970"), (vec!["s10".into()], Some("s10".into())));
    assert_eq!((alone("US").0.len(), alone("US").1), (2, None));
}

#[test]
fn an_odd_cell_spares_the_rest_of_its_batch() {
    let (sandbox, server) = serving(DRUGS, &[]);
    sandbox.run(&["load", "c", "input.txt", "--replace", "--fold", "biomedical"]);
    let cells = ["heparin", "?", "\u{200b}", "\u{301}", "\0", &"x".repeat(16_385)];
    let mut batch =
        Value::from_iter(cells.iter().enumerate().map(|(at, cell)| (format!("q{at}"), json!({"query": cell}))));
    batch["alone"] = json!({"properties": [{"pid": "class", "v": "anticoagulant"}]});
    let answers = post(&server, &batch).json();
    assert_eq!(answers["q0"]["result"][0]["match"], true);
    assert!((1..5).all(|at| answers[format!("q{at}")] == json!({"result": []})), "{answers}");
    assert!(answers["q5"].get("result").is_none() && answers["q5"]["error"].to_string().contains("16384"));
    assert_eq!(ids_in(&answers["alone"]["result"]).len(), 2);
}

#[test]
fn a_bad_batch_is_named() {
    let (_sandbox, server) = serving(DRUGS, &[]);
    for (query, parts) in [
        (json!({}), ["q0", "neither"]),
        (json!({"query": ["a"]}), ["q0.query", "text"]),
        (json!({"query": "a", "limit": 0}), ["q0.limit", "nonzero"]),
        (json!({"query": "a", "type_strict": "some"}), ["q0.type_strict", "should"]),
        (json!({"query": "a", "properties": [{"pid": "colour", "v": "red"}]}), ["\"colour\"", "class"]),
    ] {
        post(&server, &json!({"q0": query})).assert_invalid(&parts);
    }
    server.post(RECONCILE, "queries=%7B").assert_invalid(&["queries", "EOF"]);
    server.post(RECONCILE, r#"{"q0": {"query": "a"}}"#).assert_invalid(&["`queries`"]);
    let batch = |size| Map::from_iter((0..size).map(|at| (format!("q{at}"), json!({"query": "heparin"})))).into();
    assert_eq!(post(&server, &batch(100)).json()["q99"]["result"][0]["id"], "3");
    post(&server, &batch(101)).assert_fails(413, "OUT_OF_RANGE", &["101", "100"]);
}
