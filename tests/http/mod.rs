//! Plain HTTP: the JSON routes, and OpenRefine's protocol.

mod errors;
mod keys;
mod limits;
mod openapi;
mod origins;
mod reconcile;
mod routes;
mod suggest;
mod uploads;
mod wire;

use serde_json::Value;

use crate::harness::{Sandbox, Server, ids};

const DRUGS: &str = "\
id,name,class
1,Aspirin,analgesic
1,Acetylsalicylic acid,analgesic
2,Paracétamol,analgesic
3,Heparin,anticoagulant
4,Warfarin,anticoagulant
";

const SEARCH: &str = "/v1/collections/c/search?q=asprin";
const RECONCILE: &str = "/v1/collections/c/reconcile";

/// A server with the collection `c`, loaded from this content.
fn serving(content: &str, flags: &[&str]) -> (Sandbox, Server) {
    let sandbox = Sandbox::loaded(content);
    let server = sandbox.serve_logged(flags);
    (sandbox, server)
}

#[track_caller]
fn ids_in(list: &Value) -> Vec<String> {
    ids(list.as_array().unwrap())
}

/// Each route that the server describes, as a request about a collection and the record `1`, with its description.
fn described_routes(server: &Server, collection: &str) -> Vec<(String, Value)> {
    let (description, mut routes) = (server.get("/v1/openapi.json").json(), Vec::new());
    for (path, operations) in description["paths"].as_object().unwrap() {
        let path = path.replace("{collection}", collection).replace("{id}", "1");
        let operations = operations.as_object().unwrap().iter();
        routes.extend(operations.map(|(method, it)| (format!("{} {path}", method.to_uppercase()), it.clone())));
    }
    assert!(routes.len() > 55);
    routes
}
