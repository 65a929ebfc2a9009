//! Keys guard each route as they guard its RPC.

use std::fs;

use super::{DRUGS, RECONCILE, SEARCH, described_routes, serving, wire::encoded};
use crate::access::{methods, only_reads};
use crate::harness::Sandbox;

fn key(sandbox: &Sandbox, name: &str, flags: &[&str]) -> String {
    sandbox.run(&[&["keys", "create", name], flags].concat()).trim().to_owned()
}

fn bearer(key: &str) -> String {
    format!("Authorization: Bearer {key}")
}

#[test]
fn no_route_answers_without_a_key() {
    let (sandbox, server) = serving(DRUGS, &[]);
    let root = bearer(&key(&sandbox, "root", &["--role", "admin"]));
    for (request, _) in described_routes(&server, "c") {
        server.send(&request, &[&bearer("nearish_wrong")], "").assert_fails(401, "UNAUTHENTICATED", &["key"]);
        // Only the manifest is open.
        let request = if request == format!("GET {RECONCILE}") { format!("{request}?queries=%7B%7D") } else { request };
        let reply = server.send(&request, &[], "");
        reply.assert_fails(401, "UNAUTHENTICATED", &["key"]);
        assert_eq!(reply.header("www-authenticate"), Some("Bearer"));
        let reply = server.send(&request, &[&root], "");
        assert!(!matches!(reply.status, 401 | 403), "{request}: {reply:?}");
    }
}

#[test]
fn no_route_lets_a_read_key_write() {
    let sandbox = Sandbox::loaded(DRUGS);
    let reader = bearer(&key(&sandbox, "reader", &["--role", "read"]));
    let (server, methods, mut refused) = (sandbox.serve_logged(&[]), methods(), 0);
    for (request, operation) in described_routes(&server, "c") {
        let name = operation["operationId"].as_str().unwrap().rsplit('_').next().unwrap();
        if methods.iter().any(|method| method.name() == name && !only_reads(method)) {
            server.send(&request, &[&reader], "{}").assert_fails(403, "PERMISSION_DENIED", &["reader"]);
            refused += 1;
        }
    }
    assert!(refused > 20);
    assert_eq!(server.send(&format!("GET {SEARCH}"), &[&reader], "").json()["hits"][0]["id"], "1");
}

#[test]
fn no_route_lets_a_key_reach_another_collection() {
    let sandbox = Sandbox::loaded(DRUGS);
    let limited = bearer(&key(&sandbox, "limited", &["--role", "admin", "--collection", "mine"]));
    let server = sandbox.serve_logged(&[]);
    let short = described_routes(&server, "c").into_iter().filter(|(request, _)| request.contains("/collections/c"));
    let by_name = [
        ("POST /v1/SearchService/Search?collection=c&q=a", ""),
        ("POST /v1/SearchService/Search", r#"{"collection": "c", "query": "a"}"#),
        ("POST /v1/RecordService/LoadRecords", r#"{"start": {"collection": "c", "replace": true}} {"commit": {}}"#),
    ];
    for (request, body) in short.map(|(request, _)| (request, "")).chain(by_name.map(|(it, body)| (it.into(), body))) {
        server.send(&request, &[&limited], body).assert_fails(403, "PERMISSION_DENIED", &["\"c\""]);
    }
    assert_eq!(server.send("POST /v1/collections/mine/upload", &[&limited], "a\n").json()["loaded"]["records"], 1);
    assert_eq!(server.send("GET /v1/collections", &[&limited], "").json()["names"], serde_json::json!(["mine"]));
}

#[test]
fn openrefine_has_its_key_in_the_address_and_no_log_has_it() {
    let sandbox = Sandbox::loaded(DRUGS);
    let key = key(&sandbox, "refine", &["--role", "read", "--collection", "c"]);
    let server = sandbox.serve_logged(&["--log", "debug"]);
    let open = server.get(RECONCILE).json();
    assert_eq!(open["authentication"], serde_json::json!({"type": "apiKey", "in": "query", "name": "key"}));
    let absent = server.get("/v1/collections/absent/reconcile").json();
    assert_eq!(absent.to_string().replace("absent", "c"), open.to_string());
    server.get(&format!("{RECONCILE}?key=wrong")).assert_fails(401, "UNAUTHENTICATED", &["key"]);
    server.get(&format!("{RECONCILE}?key=a%0D%0Ab")).assert_invalid(&["key"]);
    server.get(&format!("{SEARCH}&key={key}")).assert_invalid(&["no parameter \"key\""]);

    let service = format!("{RECONCILE}?key={key}");
    let manifest = server.get(&service).json();
    let form = format!("queries={}", encoded(r#"{"q0": {"query": "heparin"}}"#));
    assert_eq!(server.post(&service, form).json()["q0"]["result"][0]["id"], "3");
    let suggest = manifest["suggest"]["entity"]["service_path"].as_str().unwrap();
    assert_eq!(server.get(&format!("{RECONCILE}{suggest}?prefix=hepa")).json()["result"][0]["id"], "3");
    let preview = manifest["preview"]["url"].as_str().unwrap().replace(&server.url, "").replace("{{id}}", "3");
    assert!(server.get(&preview).body.contains("<h1>Heparin</h1>"));

    server.stop("TERM");
    let log = fs::read_to_string(sandbox.log()).unwrap();
    assert!(log.contains("GetRecord") && !log.contains(&key) && !log.contains("hepa"), "{log}");
}
