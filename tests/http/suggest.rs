//! What OpenRefine shows while a person types or points.

use serde_json::json;

use super::{DRUGS, RECONCILE, ids_in, serving, wire::encoded};

#[test]
fn records_and_properties_are_suggested_by_their_beginnings() {
    let vitamins = String::from_iter((10..25).map(|number| format!("v{number},Vitamin {number},vitamin\n")));
    let (_sandbox, server) = serving(&format!("{DRUGS}{vitamins}"), &[]);
    let suggest = |rest: &str| server.get(&format!("{RECONCILE}/suggest{rest}"));
    let aspirin = json!({"id": "1", "name": "Aspirin", "description": "Acetylsalicylic acid; analgesic"});
    assert_eq!(suggest("?prefix=acetyls&spell=always&type=any-record").json()["result"], json!([aspirin]));
    assert_eq!(suggest("?prefix=3").json()["result"][0]["name"], "Heparin");
    for blank in ["", "+", "%CC%81"] {
        assert_eq!(suggest(&format!("?prefix={blank}")).json(), json!({"result": []}));
    }

    let pages = [0, 10].map(|cursor| ids_in(&suggest(&format!("?prefix=vitam&cursor={cursor}")).json()["result"]));
    assert_eq!(pages[0].len(), 10);
    assert_eq!(pages.concat(), Vec::from_iter((10..25).map(|number| format!("v{number}"))));
    assert_eq!(suggest("/property?prefix=CL").json(), json!({"result": [{"id": "class", "name": "class"}]}));
    suggest("").assert_invalid(&["prefix"]);
    suggest("?prefix=a&cursor=1001").assert_invalid(&["cursor", "1000"]);
}

#[test]
fn a_preview_shows_stored_text_as_text_and_only_in_allowed_frames() {
    let (sandbox, server) = serving(DRUGS, &["--allow-origin", "http://127.0.0.1:3333"]);
    let id = "<script>id</script>&x=1";
    let attribute = "<script>name</script>=<script>value</script>";
    sandbox.run(&["put", "c", id, "</title><script>label</script>", "<script>&lt;</script>", "--attribute", attribute]);
    let page = server.get(&format!("{RECONCILE}/preview?id={}", encoded(id)));
    assert_eq!((page.status, page.header("content-type")), (200, Some("text/html; charset=utf-8")));
    assert!(!page.body.contains("<script") && page.body.matches("</title>").count() == 1, "{}", page.body);
    for text in ["id", "label", "&amp;lt;", "name", "value"] {
        assert!(page.body.contains(&format!("&lt;script&gt;{text}&lt;/script&gt;")), "{text}");
    }
    let policy = page.header("content-security-policy").unwrap();
    assert!(policy.starts_with("default-src 'none';") && policy.ends_with("ancestors 'self' http://127.0.0.1:3333"));

    let missing = server.get(&format!("{RECONCILE}/preview?id={}", encoded("<script>")));
    missing.assert_fails(404, "NOT_FOUND", &["<script>"]);
    assert_eq!(missing.header("x-content-type-options"), Some("nosniff"));
}
