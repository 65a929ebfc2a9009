//! A web page from elsewhere can neither read nor change a server.

use super::{DRUGS, RECONCILE, SEARCH, described_routes, serving, wire::Reply};
use crate::harness::{Sandbox, Server};

const SHARED_WITH: &str = "access-control-allow-origin";
const REFINE: &str = "http://127.0.0.1:3333";

fn search(server: &Server, headers: &[&str]) -> Reply {
    server.send(&format!("GET {SEARCH}"), headers, "")
}

fn preflight(server: &Server, origin: &str) -> Reply {
    server.send("OPTIONS /v1/collections/c", &[origin, "Access-Control-Request-Method: DELETE"], "")
}

#[test]
fn no_route_answers_a_page_from_elsewhere_or_under_a_strangers_name() {
    let (sandbox, server) = serving(DRUGS, &[]);
    let others = ["GET /", "GET /metrics", "GET /v1/openapi.json", "POST /nearish.v1.CollectionService/DropCollection"];
    for request in described_routes(&server, "c").iter().map(|(request, _)| request.as_str()).chain(others) {
        let foreign = server.send(request, &["Origin: https://example.org", "Content-Type: text/plain"], "{}");
        foreign.assert_fails(403, "PERMISSION_DENIED", &["https://example.org", "--allow-origin"]);
        assert_eq!(foreign.header(SHARED_WITH), None);
        let rebound = server.send(request, &["Host: example.org:7878", "Origin: http://example.org:7878"], "{}");
        rebound.assert_fails(403, "PERMISSION_DENIED", &["example.org", "--allow-host"]);
    }
    let drop = b"\0\0\0\0\x03\x0a\x01c";
    let as_grpc = server.send(others[3], &["Origin: https://example.org", "Content-Type: application/grpc"], drop);
    assert_eq!(as_grpc.header("grpc-status"), Some("7"));
    assert_eq!(sandbox.stored().len(), 4);
}

#[test]
fn only_the_servers_own_origin_and_names_are_let_in() {
    let (_sandbox, server) = serving(DRUGS, &[]);
    for headers in [
        &[&*format!("Origin: {}", server.url), "Sec-Fetch-Site: same-origin"][..],
        &["Host: localhost:7878", "Origin: http://localhost:7878"],
        &["Host: [::1]:7878"],
        &["Sec-Fetch-Site: cross-site", "Sec-Fetch-Dest: document"],
    ] {
        assert_eq!(search(&server, headers).status, 200, "{headers:?}");
    }
    for headers in [
        &["Origin: null"][..],
        &[&format!("Origin: {REFINE}")],
        &["Host: localhost:7878", "Origin: http://localhost:7878.example.org"],
        &["Host: localhost.example.org"],
        &["Sec-Fetch-Site: cross-site", "Sec-Fetch-Dest: script"],
        &["Sec-Fetch-Site: same-site", "Sec-Fetch-Dest: image"],
    ] {
        assert_eq!(search(&server, headers).status, 403, "{headers:?}");
    }
    assert_eq!(preflight(&server, "Origin: https://example.org").status, 403);
    assert_eq!(server.send("GET /livez", &["Host: example.org"], "").status, 200);
}

#[test]
fn a_setting_allows_other_origins_and_names() {
    let sandbox = Sandbox::loaded(DRUGS);
    sandbox.write("nearish.toml", format!("allow_origin = [\"https://App.example.org:443/\", \"{REFINE}\"]"));
    let server = sandbox.serve_logged(&["--config", "nearish.toml", "--allow-host", "db.example.org"]);
    for origin in [REFINE, "https://app.example.org"] {
        let header = format!("Origin: {origin}");
        let asked = preflight(&server, &header);
        assert_eq!((asked.status, asked.header(SHARED_WITH)), (204, Some(origin)));
        assert!(asked.header("access-control-allow-headers").unwrap().contains("authorization"));
        for (path, status) in [(SEARCH, 200), (RECONCILE, 200), ("/v1/collections/absent", 404)] {
            let reply = server.send(&format!("GET {path}"), &[&header, "Sec-Fetch-Site: cross-site"], "");
            assert_eq!((reply.status, reply.header(SHARED_WITH)), (status, Some(origin)));
            assert_eq!(reply.header("vary"), Some("origin"));
        }
    }
    assert_eq!(search(&server, &["Origin: http://app.example.org"]).status, 403);
    assert_eq!(search(&server, &["Host: DB.example.org:7878"]).status, 200);
    assert_eq!(search(&server, &["Host: a.db.example.org"]).status, 403);
    sandbox.assert_fails(&["serve", "--allow-origin", "*"], 2, &["--allow-origin", REFINE]);
}

#[test]
fn a_server_with_keys_goes_by_any_name_and_shares_with_no_page() {
    let (sandbox, server) = serving(DRUGS, &[]);
    let key = format!("Authorization: Bearer {}", sandbox.run(&["keys", "create", "k", "--role", "admin"]).trim());
    let [host, origin] = ["Host: db.example.org", "Origin: https://example.org"];
    assert_eq!(search(&server, &[host]).status, 401);
    let reply = search(&server, &[host, origin, &key]);
    assert_eq!((reply.status, reply.header(SHARED_WITH)), (200, None));
    assert_eq!(preflight(&server, origin).status, 403);
}
