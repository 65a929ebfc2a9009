//! The limits on size, load and time hold for plain HTTP.

use std::net::TcpStream;
use std::thread::sleep;
use std::time::Duration;

use serde_json::json;

use super::{DRUGS, RECONCILE, SEARCH, serving, wire::Reply};
use crate::harness::Server;

const MIB: usize = 1 << 20;

/// A route of each kind that reads a body.
const READERS: [&str; 3] = ["/v1/collections/c/records", "/v1/collections/c/upload", RECONCILE];

/// A request whose body never comes.
fn stalled(server: &Server, path: &str) -> TcpStream {
    server.begin(&format!("POST {path}"), &["Content-Length: 1"], b"")
}

fn wait_for_open_calls(server: &Server, wanted: usize) {
    for _ in 0..6000 {
        let figures = server.get("/metrics").body;
        let open = figures.lines().filter(|line| line.starts_with("nearish_grpc_open_calls") && line.ends_with(" 1"));
        if open.count() == wanted {
            return;
        }
        sleep(Duration::from_millis(10));
    }
    panic!("there are never {wanted} open calls");
}

#[test]
fn a_request_past_a_limit_on_size_is_told_the_limit() {
    let (_sandbox, server) = serving(DRUGS, &[]);
    let search = |bytes| {
        server.post("/v1/SearchService/Search?collection=c", format!(r#"{{"query": "{}"}}"#, "x".repeat(bytes)))
    };
    search(16_385).assert_invalid(&["16384"]);
    search(4 * MIB).assert_fails(413, "OUT_OF_RANGE", &["4194304"]);
    // The client is still sending when this is refused, and must get to read why.
    search(24 * MIB).assert_fails(413, "OUT_OF_RANGE", &["8388608"]);
    server.post(RECONCILE, " ".repeat(MIB + 1)).assert_fails(413, "OUT_OF_RANGE", &["1048576"]);
    let annotate = server
        .post("/v1/AnnotationService/Annotate?collection=d", format!(r#"{{"texts": ["{}"]}}"#, " ".repeat(5 * MIB)));
    annotate.assert_fails(404, "NOT_FOUND", &["\"d\""]);
}

#[test]
fn a_full_server_refuses_until_a_caller_goes_away() {
    let (_sandbox, server) = serving(DRUGS, &["--max-calls", "1"]);
    for path in READERS {
        let holder = stalled(&server, path);
        wait_for_open_calls(&server, 1);
        for refused in [server.get(SEARCH), server.get(RECONCILE), server.post("/v1/collections/d/upload", "a\n")] {
            refused.assert_fails(429, "RESOURCE_EXHAUSTED", &["--max-calls"]);
            assert_eq!(refused.header("retry-after"), Some("1"));
        }
        drop(holder);
        wait_for_open_calls(&server, 0);
        assert_eq!(server.get(SEARCH).json()["hits"][0]["id"], "1");
    }
}

#[test]
fn a_long_reply_counts_as_a_call_until_it_is_read() {
    let (_sandbox, server) = serving(DRUGS, &["--max-calls", "1"]);
    // As JSON each takes 6 MB, and the two are more than the sockets hold.
    let long = json!({"notes": {"values": ["\u{1}".repeat(1_000_000)]}});
    for id in ["5", "6"] {
        let record = json!({"id": id, "terms": [{"text": "Aspirin"}], "attributes": long});
        server.post("/v1/collections/c/records", json!({"records": [record]}).to_string()).json();
    }
    for request in [format!("GET {SEARCH}"), "POST /v1/SearchService/Search?collection=c&q=asprin".to_owned()] {
        let unread = server.begin(&format!("{request}&include_records"), &[], b"");
        unread.peek(&mut [0]).unwrap();
        server.get(SEARCH).assert_fails(429, "RESOURCE_EXHAUSTED", &["--max-calls"]);
        assert!(Reply::read(unread).json().to_string().len() > 12_000_000);
        wait_for_open_calls(&server, 0);
    }
}

#[test]
fn the_bytes_of_a_body_count_as_they_were_sent() {
    let (_sandbox, server) = serving(DRUGS, &["--max-request-mib", "1"]);
    for path in &READERS[..2] {
        server.post(path, " ".repeat(2 * MIB)).assert_fails(429, "RESOURCE_EXHAUSTED", &["--max-request-mib"]);
    }
}

#[test]
fn a_deadline_or_a_quiet_client_ends_the_call() {
    let (_sandbox, server) = serving(DRUGS, &["--idle-seconds", "1"]);
    for stream in READERS.map(|path| stalled(&server, path)) {
        Reply::read(stream).assert_fails(504, "DEADLINE_EXCEEDED", &["--idle-seconds"]);
    }
    let pairs = vec![json!({"a": "ab".repeat(8192), "b": "cd".repeat(8192)}); 32];
    let endless = json!({"pairs": pairs, "metric": "damerau"}).to_string();
    let reply = server.send("POST /v1/SearchService/Compare", &["grpc-timeout: 200m"], endless);
    reply.assert_fails(504, "DEADLINE_EXCEEDED", &["deadline"]);
}
