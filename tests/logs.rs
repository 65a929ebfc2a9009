//! What a server logs.

use std::fs;

use serde_json::Value;

use crate::harness::Sandbox;

/// The log of a search that succeeds, and of a look-up that fails with a message that quotes the id.
fn log_with(flags: &[&str]) -> String {
    let sandbox = Sandbox::loaded("kettle\n");
    let server = sandbox.serve_logged(flags);
    sandbox.run(&["search", "c", "Zofia"]);
    sandbox.assert_fails(&["entities", "get", "Zofia", "Zofia"], 1, &["Zofia"]);
    assert!(server.stop("TERM").success());
    fs::read_to_string(sandbox.log()).unwrap()
}

#[test]
fn each_failed_call_has_a_line_without_the_users_text() {
    let log = log_with(&[]);
    assert!(log.contains(r#"call failed method="nearish.v1.EntityService/GetEntity" code="NotFound" ms="#), "{log}");
    assert!(!log.contains("SearchService") && !log.contains("Zofia"), "{log}");
}

#[test]
fn at_debug_level_each_call_has_a_line_of_json() {
    let log = log_with(&["--log", "debug", "--log-format", "json"]);
    let lines = Vec::from_iter(log.lines().map(|line| serde_json::from_str::<Value>(line).unwrap()));
    let search = lines.iter().find(|line| line["method"].as_str().is_some_and(|name| name.contains("SearchService")));
    assert!(
        search.is_some_and(|line| line["level"] == "DEBUG" && line["code"] == "OK" && line["ms"].is_f64()),
        "{log}"
    );
    assert!(!log.contains("Zofia"), "{log}");
}

#[test]
fn the_messages_of_failures_are_logged_on_request() {
    let log = log_with(&["--log-queries"]);
    assert!(log.lines().any(|line| line.contains("call failed") && line.contains("Zofia")), "{log}");
}
