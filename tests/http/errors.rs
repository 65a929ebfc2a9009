//! A failure has the right status, and a body that names its cause.

use super::{DRUGS, SEARCH, serving};
use crate::manual::shell::run;

#[test]
fn a_failed_call_has_the_status_of_its_code() {
    let (_sandbox, server) = serving(DRUGS, &[]);
    server.get("/v1/collections/d/search?q=a").assert_fails(404, "NOT_FOUND", &["collection \"d\""]);
    server.get("/v1/collections/d/records").assert_fails(404, "NOT_FOUND", &["collection \"d\""]);
    server.get("/v1/collections/c/records/%E6%9D%B1").assert_fails(404, "NOT_FOUND", &["東"]);
    server.send("PUT /v1/collections/c", &[], "").assert_fails(409, "ALREADY_EXISTS", &["\"c\""]);
    server.get(&format!("{SEARCH}&metric=jarro")).assert_invalid(&["jarro", "jaro"]);
    server.get("/v1/collections/c/search").assert_invalid(&["query"]);
    server.send(&format!("GET {SEARCH}"), &["grpc-timeout: soon"], "").assert_invalid(&["grpc-timeout"]);
}

#[test]
fn a_wrong_path_or_method_is_told_the_right_ones() {
    let (_sandbox, server) = serving(DRUGS, &[]);
    for path in ["/v1/", "/v1/collections//search", "/v1/collections/c/serch", "/v1/SearchService/Find"] {
        server.get(path).assert_fails(404, "NOT_FOUND", &[path, "/v1/openapi.json"]);
    }
    server.get("/search").assert_fails(404, "NOT_FOUND", &["/search", "/v1/"]);
    let reply = server.post("/v1/collections/c", "");
    reply.assert_fails(405, "UNIMPLEMENTED", &["POST"]);
    assert_eq!(reply.header("allow"), Some("GET, PUT, DELETE"));
    server.get("/v1/CollectionService/DropCollection?collection=c").assert_fails(405, "UNIMPLEMENTED", &["POST"]);
}

#[test]
fn a_bad_parameter_is_named() {
    let (_sandbox, server) = serving(DRUGS, &[]);
    for (parameter, parts) in [
        ("limt=1", ["\"limt\"", "limit"]),
        ("limit=-1", ["limit", "whole number"]),
        ("limit=1&options.limit=2", ["limit", "twice"]),
        ("query=b", ["query", "twice"]),
        ("collection=d", ["collection", "twice"]),
        ("min_score=high", ["min_score", "a number"]),
        ("min_score=NaN", ["min_score", "NaN"]),
        ("prefix=maybe", ["prefix", "true or false"]),
        ("generator=tree", ["generator", "bk-tree"]),
        ("filter=class", ["filter", "NAME=VALUE"]),
        ("metric=%FF", ["%FF", "UTF-8"]),
    ] {
        server.get(&format!("{SEARCH}&{parameter}")).assert_invalid(&parts);
    }
}

#[test]
fn a_bad_body_is_named_and_stores_nothing() {
    let (sandbox, server) = serving(DRUGS, &[]);
    let deep = format!("{{\"records\": {}}}", "[".repeat(100_000));
    for (body, parts) in [
        (&br#"{"records": [{"id": "5", "terms": [{"text": 5}]}]}"#[..], ["records[0].terms[0].text", "string"]),
        (br#"{"records": [{"id": "5", "trems": []}]}"#, ["PutRecordsRequest", "trems"]),
        (br#"{"records": [{"id": "5", "terms": [{"text": "a"}]}]"#, ["the body", "EOF"]),
        (br#"{"records": [{"id": "5", "terms": [{"text": "a"}]}]} {}"#, ["several", "takes one"]),
        (br#"{"records": [{"id": "5", "terms": [{"text": "a"}]}], "collection": "d"}"#, ["collection", "differ"]),
        (b"{\"request_id\": \"\xff\"}", ["the body", "unicode"]),
        (b"id=5", ["the body", "JSON object"]),
        (deep.as_bytes(), ["the body", "records"]),
    ] {
        server.post("/v1/collections/c/records", body).assert_invalid(&parts);
    }
    assert_eq!(sandbox.stored(), ["1", "2", "3", "4"]);
}

#[test]
fn a_client_that_is_still_sending_gets_to_read_the_error() {
    let (sandbox, server) = serving(DRUGS, &[]);
    sandbox.write("long.txt", "kettle\n".repeat(500_000));
    for version in ["--http1.1", "--http2-prior-knowledge"].repeat(10) {
        let command = format!("curl {version} --data-binary @long.txt localhost/v1/collections/c/records");
        assert!(run(&sandbox, &server, &command).contains("JSON object"), "{version}");
    }
}

#[test]
fn a_stream_that_fails_midway_ends_with_the_error() {
    let (_sandbox, server) = serving(DRUGS, &["--threads", "1"]);
    let queries = vec!["acetylsalicylic acid and paracetamol"; 100_000];
    let body = serde_json::json!({"queries": queries}).to_string();
    // The deadline must fall after the first answer and before the last, on a machine of any speed.
    let mut replies = (6..16)
        .map(|power| server.send("POST /v1/collections/c/search", &[&format!("grpc-timeout: {}m", 1 << power)], &body));
    let lines = replies.find(|reply| reply.status != 504).unwrap().lines();
    assert!(lines[0]["results"].is_array());
    assert_eq!(lines.last().unwrap()["error"]["code"], "DEADLINE_EXCEEDED");
}
