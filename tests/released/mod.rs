//! What each release stored still opens. `write` made the numbered folders, which never change.

use std::fs;

use serde_json::{Value, json};

use crate::harness::{Sandbox, copy_folder, ids, root};

const FORMATS: [&str; 1] = ["1"];

/// A copy of each format's folder.
pub fn copies() -> impl Iterator<Item = Sandbox> {
    FORMATS.into_iter().map(|format| {
        let sandbox = Sandbox::new();
        copy_folder(&root().join("tests/released").join(format), sandbox.path());
        sandbox
    })
}

/// A later release may print more keys, but no other values.
fn assert_has(now: &Value, then: &Value) {
    match (now, then) {
        (Value::Object(_), Value::Object(then)) => then.iter().for_each(|(key, then)| assert_has(&now[key], then)),
        (Value::Array(now), Value::Array(then)) => {
            assert_eq!(now.len(), then.len(), "{now:?}");
            now.iter().zip(then).for_each(|(now, then)| assert_has(now, then));
        }
        _ => assert_eq!(now, then),
    }
}

/// Checks all that `write` stored, through a server.
pub fn assert_whole(home: &Sandbox, url: &str) {
    let ask = |args: &[&str]| home.json(&[&["--server", url, "--key-file", "admin.key"], args].concat());
    // A `~` is a space inside an argument.
    let first = |line: &str| {
        let args = Vec::from_iter(line.split(' ').map(|arg| arg.replace('~', " ")));
        ask(&Vec::from_iter(args.iter().map(String::as_str))).remove(0)
    };
    let stored = |file: &str| {
        let lines = fs::read_to_string(home.path().join(file)).unwrap();
        Value::from_iter(lines.lines().map(|line| serde_json::from_str::<Value>(line).unwrap()))
    };

    let names = ["books", "dna", "organs", "people", "protein", "terms", "words"];
    assert_has(&ask(&["list"]).into(), &Value::from_iter(names.map(|name| json!({"name": name}))));
    for name in names {
        assert_has(&ask(&["export", name]).into(), &stored(&format!("records/{name}.jsonl")));
    }
    assert_eq!(ids(&ask(&["export", "terms"])), ["1", "2", "3", "5", "X:1", "X:2", "X:4"]);

    for (command, best) in [
        ("search terms oedema~in~the~lag --max-edits 1 --filter source=log", "5"),
        ("search terms saint~vitus~dance --max-edits 0", "3"),
        ("search terms tgf-beta~😀 --max-edits 0", "3"),
        ("search terms болезнь~меньира --field other", "2"),
        ("search terms infarc~myoc --prefix", "1"),
        ("search terms feever --metric soundex", "X:1"),
        ("search terms hertzinfarkt --metric trigram --language de", "1"),
        ("search terms rsah --metric damerau --generator bk-tree", "X:4"),
        ("search words unicorner --metric suffix", "corner"),
        ("search organs eye~tumour", "eye neoplasm"),
        ("correct words bam", "barn"),
        ("locate dna AGAGTTTGATCATGGCTCAG --max-edits 1", "chr"),
        ("align protein --query MKWVTFISLLHRAYQGD", "p"),
        ("locate books netherfeild~park --max-edits 2", "village.txt"),
    ] {
        assert_eq!(first(command)["hits"][0]["id"], best, "{command}");
    }
    assert_eq!(first("info words")["trained"], json!(["errors", "neighbours"]));

    let entity = stored("entity.json")[0].take();
    assert_has(&first(&format!("entities get people {}", entity["former"][0].as_str().unwrap())), &entity);
    let matched = first("entities match people first_name=Ana surname=Müller born=1980-03-14 town=Graz");
    assert_eq!(matched["entity"], first("entities get people c1")["entity"]);
    let retried = first("entities resolve people o4 first_name=Lars surname=Berg born=1979-05-09 --request-id first");
    assert_eq!(retried["outcome"], "no-match");
    assert_has(&ask(&["export", "people"]).into(), &stored("records/people.jsonl"));

    let with = |key, args: &[&'static str]| [&["--server", url, "--key-file", key], args].concat();
    home.assert_fails(&["--server", url, "list"], 1, &["key"]);
    home.assert_fails(&with("read.key", &["put", "terms", "6", "new"]), 1, &["role"]);
    assert_eq!(home.json(&with("ward.key", &["list"])), [json!({"name": "people"})]);
    home.assert_fails(&with("ward.key", &["entities", "same", "people", "c2", "c4"]), 1, &["c2", "c4"]);
    ask(&["put", "terms", "6", "new"]);
    ask(&["compact", "terms"]);
    assert_eq!(first("search terms knew")["hits"][0]["id"], "6");
    assert_eq!(first("check")["damaged"], json!([]));
}

#[test]
fn a_data_directory_opens_whole() {
    for home in copies() {
        let info = home.json(&["info", "terms", "--data", "data"]).remove(0);
        assert_has(&info, &json!({"unsealed_records": 1, "releases": [{"name": "demo", "version": "2"}]}));
        assert_whole(&home, &home.serve_logged(&["--data", "data"]).url);
    }
}

#[test]
fn a_backup_restores_whole() {
    for home in copies() {
        home.run(&["restore", "backup"]);
        assert_whole(&home, &home.serve_logged(&[]).url);
    }
}

#[test]
fn the_file_of_a_model_still_links() {
    for home in copies() {
        copy_folder(&root().join("tests/manual/samples"), home.path());
        let pairs = home.json(&["link", "customers.csv", "orders.csv", "--model", "model.json"]);
        assert_eq!(Vec::from_iter(pairs.iter().map(|pair| &pair["right"])), ["o1", "o3", "o2"]);
    }
}
