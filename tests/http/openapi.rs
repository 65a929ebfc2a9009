//! The description says what the routes do.

use std::collections::BTreeSet;

use serde_json::{Value, json};

use super::{DRUGS, SEARCH, described_routes, serving};
use crate::access::methods;

#[test]
fn it_has_every_rpc_and_just_the_methods_that_each_path_takes() {
    let (_sandbox, server) = serving(DRUGS, &[]);
    let routes = described_routes(&server, "absent");
    let requests = BTreeSet::from_iter(routes.iter().map(|(request, _)| request.clone()));
    let names = BTreeSet::from_iter(routes.iter().map(|(_, operation)| operation["operationId"].as_str().unwrap()));
    assert_eq!(names.len(), routes.len());
    for method in methods() {
        assert!(requests.contains(&format!("POST /v1/{}/{}", method.parent_service().name(), method.name())));
    }
    for (request, operation) in &routes {
        let path = request.split_once(' ').unwrap().1;
        let refusal = server.send(&format!("PATCH {path}"), &[], "");
        let taken = refusal.header("allow").unwrap().split(", ").map(|method| format!("{method} {path}"));
        let described = requests.iter().filter(|other| other.ends_with(&format!(" {path}"))).cloned();
        assert_eq!(BTreeSet::from_iter(taken), BTreeSet::from_iter(described));
        assert_ne!(operation["description"], "", "{request}");
    }
}

#[test]
fn each_parameter_in_it_is_taken() {
    let (_sandbox, server) = serving(DRUGS, &[]);
    let mut taken = 0;
    for (request, operation) in described_routes(&server, "absent") {
        for parameter in operation["parameters"].as_array().unwrap().iter().filter(|it| it["in"] == "query") {
            let schema = parameter["schema"].get("items").unwrap_or(&parameter["schema"]);
            let text = if schema["type"] == "string" { "a=b" } else { "1" };
            let value = schema["enum"][1].as_str().unwrap_or(text);
            let reply = server.send(&format!("{request}?{}={value}", parameter["name"].as_str().unwrap()), &[], "");
            assert!(!reply.body.contains("parameter"), "{request}: {}", reply.body);
            taken += 1;
        }
    }
    assert!(taken > 40);
}

#[test]
fn replies_fit_their_schemas() {
    let (_sandbox, server) = serving(DRUGS, &[]);
    let description = server.get("/v1/openapi.json").json();
    for reference in description.to_string().split("\"$ref\":\"#").skip(1) {
        assert!(description.pointer(reference.split('"').next().unwrap()).is_some_and(Value::is_object));
    }
    let routes = described_routes(&server, "c");
    let full = [
        (format!("GET {SEARCH}&include_spans&explain&include_records"), ""),
        ("GET /v1/collections/c".into(), ""),
        ("GET /v1/collections/c/records".into(), ""),
        ("POST /v1/collections/c/search?include_spans&explain".into(), r#"{"queries": ["asprin"]}"#),
        ("POST /v1/collections/c/upload?skip_bad".into(), "id,name\n5,a\n6,b\n7,c,d\n"),
        ("POST /v1/AnnotationService/Annotate?collection=c&text=take+asprin".into(), ""),
    ];
    full.iter().for_each(|(request, body)| assert_eq!(server.send(request, &[], body).status, 200, "{request}"));
    for (request, body) in full.into_iter().chain(routes.iter().map(|(request, _)| (request.clone(), ""))) {
        let (_, operation) = routes.iter().find(|(route, _)| request.split('?').next() == Some(route)).unwrap();
        let reply = server.send(&request, &[], body);
        let content = &operation["responses"][if reply.status == 200 { "200" } else { "default" }]["content"];
        let schema = &content[reply.header("content-type").unwrap()]["schema"];
        for line in reply.body.lines() {
            assert!(fits(&description, schema, &serde_json::from_str(line).unwrap()), "{request}: {line}");
        }
    }
}

/// Unlike in JSON Schema, an object with some properties described may have no others.
fn fits(description: &Value, schema: &Value, value: &Value) -> bool {
    let list = |key| schema[key].as_array().into_iter().flatten();
    let fit = |schema, value| fits(description, schema, value);
    if let Some(reference) = schema["$ref"].as_str() {
        return fit(description.pointer(&reference[1..]).unwrap(), value);
    }
    match (schema["type"].as_str(), value) {
        (None, _) => list("allOf").chain(list("anyOf")).any(|schema| fit(schema, value)),
        (Some("object"), Value::Object(_)) if *schema == json!({"type": "object"}) => true,
        (Some("object"), Value::Object(members)) => {
            let of = |name| schema["properties"].get(name).unwrap_or(&schema["additionalProperties"]);
            list("required").all(|name| members.contains_key(name.as_str().unwrap()))
                && members.iter().all(|(name, member)| fit(of(name), member))
        }
        (Some("array"), Value::Array(items)) => items.iter().all(|item| fit(&schema["items"], item)),
        (Some("string"), Value::String(_)) => schema["enum"].is_null() || list("enum").any(|choice| choice == value),
        (Some("integer"), Value::Number(number)) => !number.is_f64(),
        (Some("number"), Value::Number(_)) | (Some("boolean"), Value::Bool(_)) => true,
        _ => false,
    }
}
