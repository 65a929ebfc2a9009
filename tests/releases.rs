//! Releases from the command line: loading one, replacing it, and looking before a load.

use std::fs;

use serde_json::json;

use crate::harness::{Sandbox, succeeded};

fn ontology(version: &str, terms: &[(&str, &str)]) -> String {
    let stanzas = terms.iter().map(|(id, rest)| format!("\n[Term]\nid: {id}\n{rest}\n"));
    format!("format-version: 1.4\nontology: demo\ndata-version: {version}\n{}", String::from_iter(stanzas))
}

#[test]
fn a_folder_loads_with_no_flags_and_its_attributes_filter() {
    let sandbox = Sandbox::new();
    fs::create_dir(sandbox.path().join("2025AB")).unwrap();
    let names = "C0000001|ENG|P|L1|PF|S1|Y|A1||||MSH|MH|D1|Cold|0|N||\n\
                 C0000002|ENG|P|L1|PF|S1|Y|A2||||NCI|PT|2|Cold|0|N||\n\
                 C0000003|ENG|P|L1|PF|S1|Y|A3||||NCI|PT|3|Cold|0|O||\n";
    sandbox.write("2025AB/MRCONSO.RRF", names);
    sandbox.write("2025AB/MRSTY.RRF", "C0000001|T047|B2|Disease or Syndrome|AT1||\n");
    let loaded = sandbox.json(&["load", "c", "2025AB"]);
    assert_eq!(loaded, [json!({"records": 2, "terms": 2, "skipped": {"retired concept": 1}})]);
    assert_eq!(sandbox.found(&["cold", "--filter", "semantic_type=Disease or Syndrome"]), ["C0000001"]);
    assert_eq!(sandbox.found(&["cold", "--filter", "source=NCI", "--language", "en"]), ["C0000002"]);
    assert!(sandbox.run(&["info", "c", "--output", "table"]).contains("UMLS 2025AB"));

    sandbox.run(&["load", "c", "2025AB", "--replace", "--retired", "--sources", "NCI", "--languages", "en,de"]);
    assert_eq!(sandbox.found(&["cold", "--filter", "status=retired"]), ["C0000003"]);
    assert_eq!(sandbox.stored(), ["C0000002", "C0000003"]);
}

#[test]
fn a_new_release_reports_what_changed_and_takes_over_the_name() {
    let sandbox = Sandbox::new();
    let (same, gone) = (("X:1", "name: same"), ("X:3", "name: gone"));
    sandbox.write("1.obo", ontology("1", &[same, ("X:2", "name: old"), gone]));
    let new = [same, ("X:2", "name: new"), ("X:3", "is_obsolete: true"), ("X:4", "name: a"), ("X:5", "name: b")];
    sandbox.write("2.obo", ontology("2", &new));
    sandbox.write("broken.obo", ontology("3", &[same, ("X:6", "synonym: unquoted")]));
    sandbox.write("empty.obo", ontology("4", &[]));
    let releases = || sandbox.json(&["info", "c"])[0]["releases"].clone();

    sandbox.run(&["load", "c", "1.obo"]);
    let loaded = &sandbox.json(&["load", "c", "2.obo", "--replace"])[0];
    assert_eq!([&loaded["added"], &loaded["changed"], &loaded["gone"]], [2, 1, 1]);
    sandbox.assert_fails(&["load", "c", "broken.obo", "--replace"], 1, &["broken.obo, line 11", "--skip-bad"]);
    sandbox.assert_fails(&["load", "c", "empty.obo", "--replace"], 1, &["no records in empty.obo"]);
    assert_eq!(releases(), json!([{"name": "demo", "version": "2"}]));

    sandbox.pipe("word\n", &["load", "c", "-", "--replace"]);
    assert_eq!(releases(), json!([]));
}

#[test]
fn skipped_rows_are_listed_and_counted() {
    let sandbox = Sandbox::new();
    sandbox.write("t.csv", "id,text\n1,a\n2,b,c\n3,d\n");
    let output = sandbox.output(&["load", "c", "t.csv", "--skip-bad", "--output", "jsonl"]);
    assert!(String::from_utf8_lossy(&output.stderr).contains("skipped t.csv, line 3: the header has 2 columns"));
    assert_eq!(succeeded(output), "{\"records\":2,\"terms\":2,\"skipped\":{\"bad row\":1}}\n");
}

#[test]
fn a_dry_run_shows_the_first_records_and_stores_nothing() {
    let sandbox = Sandbox::new();
    let rows = (0..50).map(|number| format!("{number};term {number};x\n"));
    sandbox.write("t.csv", format!("My terms\ncode;name;kind\n{}", String::from_iter(rows)));
    let output = sandbox.output(&["load", "c", "t.csv", "--dry-run"]);
    let messages = String::from_utf8_lossy(&output.stderr).into_owned();
    assert!(messages.contains("line 2: this is taken for the header"), "{messages}");
    assert!(messages.contains("as CSV: id from \"code\"; text from \"name\""), "{messages}");
    let shown = succeeded(output);
    assert!(shown.starts_with("id\ttext\tweight\tkind\n0\tterm 0\t0\tx\n") && shown.lines().count() == 11, "{shown}");
    assert!(!sandbox.data().exists());
}
