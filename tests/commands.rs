//! Each command, used as intended.

use std::fs;
use std::io::Write;

use flate2::{Compression, write::GzEncoder};
use serde_json::json;

use crate::harness::{Sandbox, succeeded};

const TERMS: &str = "\
code,name,count,source
1,Myocardial infarction,7,MeSH
2,Aspirin,,RxNorm
1,Heart attack,9,SNOMED
3,\"Ménière's disease, left ear\",,MeSH
";

#[test]
fn load_reports_what_it_read_stored_and_skipped() {
    let sandbox = Sandbox::new();
    sandbox.write("terms.csv", format!("{TERMS}\n4,,,\n2,Aspirin,,\n"));
    let output = sandbox.output(&["load", "c", "terms.csv", "--output", "jsonl"]);
    let messages = String::from_utf8_lossy(&output.stderr).into_owned();
    assert!(messages.contains("as CSV: id from \"code\"; text from \"name\""), "{messages}");
    assert!(messages.contains("skipped 1 row (no text), from line 7"), "{messages}");
    let skipped = r#"{"blank line":1,"no text":1,"repeated term":1}"#;
    assert_eq!(succeeded(output), format!("{{\"records\":3,\"terms\":4,\"skipped\":{skipped}}}\n"));
}

#[test]
fn rows_that_share_an_id_are_one_record() {
    let record = json!({
        "id": "1",
        "label": "Myocardial infarction",
        "terms": [{"text": "Myocardial infarction", "preferred": true}, {"text": "Heart attack"}],
        "weight": 9,
        "attributes": {"source": ["MeSH", "SNOMED"]},
    });
    assert_eq!(Sandbox::loaded(TERMS).json(&["get", "c", "1"]), [record]);
}

#[test]
fn one_load_takes_several_files_gzip_and_standard_input() {
    let sandbox = Sandbox::new();
    let mut gzip = GzEncoder::new(Vec::new(), Compression::fast());
    gzip.write_all(b"id\ttext\n1\tfirst\n").unwrap();
    sandbox.write("a.bin", gzip.finish().unwrap());
    sandbox.write("b.txt", "word\n");
    sandbox.pipe(r#"{"id": 1, "text": "second"}"#, &["load", "c", "a.bin", "b.txt", "-"]);
    assert_eq!(sandbox.run(&["export", "c"]), "id\ttext\tweight\n1\tfirst\t0\n1\tsecond\t0\nword\tword\t0\n");
}

#[test]
fn a_later_load_replaces_its_ids_and_with_replace_the_collection() {
    let sandbox = Sandbox::loaded(TERMS);
    sandbox.write("more.csv", "id,text\n1,Stroke\n4,Asthma\n");
    sandbox.run(&["load", "c", "more.csv"]);
    assert_eq!(sandbox.stored(), ["1", "2", "3", "4"]);
    assert_eq!(sandbox.json(&["get", "c", "1"])[0]["terms"], json!([{"text": "Stroke", "preferred": true}]));
    sandbox.run(&["load", "c", "more.csv", "--replace"]);
    assert_eq!(sandbox.stored(), ["1", "4"]);
}

#[test]
fn an_export_loads_back_whole() {
    let sandbox = Sandbox::loaded(
        r#"{"id":" a\n","label":"\u001b\"b\"\t","terms":[{"text":" x ","field":"f","language":"fr"},{"text":"\u001b\"b\"\t","preferred":true}],"weight":18446744073709551615,"attributes":{"k":["1","2"]}}"#,
    );
    let exported = sandbox.run(&["export", "c", "--output", "jsonl"]);
    assert_eq!(exported.trim_end(), fs::read_to_string(sandbox.path().join("input.txt")).unwrap());
    sandbox.pipe(&exported, &["load", "copy", "-"]);
    assert_eq!(sandbox.run(&["export", "copy", "--output", "jsonl"]), exported);
}

#[test]
fn search_gives_the_matching_term_and_the_label() {
    let hit = json!({"id": "1", "text": "Heart attack", "label": "Myocardial infarction", "score": 0.75, "raw": 3.0});
    let answer = json!({"query": "HART ATAK", "exact": true, "more": false, "hits": [hit]});
    assert_eq!(Sandbox::loaded(TERMS).json(&["search", "c", "HART ATAK", "--max-edits", "3"]), [answer]);
}

#[test]
fn search_says_when_the_limit_cuts_hits() {
    let sandbox = Sandbox::loaded("cat\nbat\nrat\nmouse\n");
    let more = |limit| sandbox.json(&["search", "c", "hat", "--max-edits", "1", "--limit", limit])[0]["more"].clone();
    assert_eq!([more("2"), more("3"), more("0")], [true, false, false]);
    let output = sandbox.output(&["search", "c", "hat", "--max-edits", "1", "--limit", "2"]);
    assert!(String::from_utf8_lossy(&output.stderr).contains("more hits"));
}

#[test]
fn filters_and_fields_narrow_a_search() {
    let sandbox = Sandbox::new();
    sandbox.write("people.csv", "id,name,town,team\n1,Chester,York,red\n2,York,Chester,red\n3,York,Hull,blue\n");
    sandbox.run(&["load", "c", "people.csv", "--text", "name", "--text", "town"]);
    assert_eq!(sandbox.found(&["yorc", "--max-edits", "1", "--field", "name"]), ["2", "3"]);
    assert_eq!(sandbox.found(&["yorc", "--max-edits", "1", "--filter", "team=blue"]), ["3"]);
}

#[test]
fn explain_names_the_generator_which_never_changes_the_hits() {
    let sandbox = Sandbox::loaded(TERMS);
    let by = |generator| sandbox.json(&["search", "c", "asprin", "--explain", "--generator", generator]).remove(0);
    let (scan, ngram) = (by("scan"), by("ngram"));
    assert_eq!([&scan["explain"]["generator"], &ngram["explain"]["generator"]], ["scan", "ngram"]);
    assert_eq!(scan["hits"], ngram["hits"]);
}

#[test]
fn a_batch_has_a_line_for_every_query_in_order() {
    let sandbox = Sandbox::loaded(TERMS);
    let answers = sandbox.pipe("aspirin\n\nzzz\n", &["search", "c", "--queries", "-", "--max-edits", "1"]);
    let header = "query\tscore\traw\ttext\tid\tlabel\n";
    assert_eq!(answers, format!("{header}aspirin\t1\t0\tAspirin\t2\tAspirin\n\t\t\t\t\t\nzzz\t\t\t\t\t\n"));
}

#[test]
fn match_answers_as_search_does_and_leaves_nothing_behind() {
    let sandbox = Sandbox::new();
    sandbox.write("queries.csv", "row,written\n1,asprin\n2,heart atack\n");
    sandbox.write("terms.csv", TERMS);
    let matched = sandbox.json(&["match", "queries.csv", "terms.csv", "--query-column", "written"]);
    assert_eq!(fs::read_dir(sandbox.path()).unwrap().count(), 2);
    sandbox.run(&["load", "c", "terms.csv"]);
    assert_eq!(matched, sandbox.json(&["search", "c", "--queries", "queries.csv", "--query-column", "written"]));
    assert_eq!(matched[1]["hits"][0]["id"], "1");
}

#[test]
fn compare_scores_two_texts_or_a_file_of_pairs() {
    let sandbox = Sandbox::new();
    assert_eq!(
        sandbox.json(&["compare", "Form", "from"])[0],
        json!({"score": 0.75, "raw": 1.0, "a": "Form", "b": "from"})
    );
    sandbox.write("pairs.tsv", format!("a\tb\n{}\t\n", "Form\tfrom\n".repeat(10_000)));
    let compared = sandbox.json(&["compare", "--pairs", "pairs.tsv", "--metric", "levenshtein", "--fold", "none"]);
    assert_eq!(compared.len(), 10_001);
    assert_eq!([&compared[9_999]["raw"], &compared[10_000]["raw"]], [3.0, 0.0]);
}

#[test]
fn put_delete_and_compact_change_the_collection() {
    let sandbox = Sandbox::loaded(TERMS);
    sandbox.run(&["put", "c", "4", "Warfarin", "Coumadin", "--weight", "3", "--attribute", "source=RxNorm"]);
    assert_eq!(sandbox.found(&["cumadin", "--max-edits", "1", "--filter", "source=RxNorm"]), ["4"]);
    let deleted = sandbox.json(&["delete", "c", "2", "2", "nine"]).remove(0);
    assert_eq!((&deleted["deleted"], &deleted["missing"]), (&json!(1), &json!(["nine"])));
    assert_eq!(sandbox.json(&["compact", "c"])[0]["deleted_records"], 0);
    assert_eq!(sandbox.stored(), ["1", "3", "4"]);
}

#[test]
fn list_info_and_drop_follow_the_collections() {
    let sandbox = Sandbox::loaded(TERMS);
    sandbox.run(&["load", "b", "input.txt", "--fold", "case"]);
    assert_eq!(sandbox.run(&["list"]), "name\nb\nc\n");
    let info = sandbox.json(&["info", "b"]).remove(0);
    let facts = ["records", "terms", "fold", "attributes"].map(|key| info[key].clone());
    assert_eq!(facts, [json!(3), json!(4), json!("case"), json!(["source"])]);
    sandbox.run(&["drop", "b"]);
    assert_eq!(sandbox.run(&["list"]), "name\nc\n");
}

#[test]
fn a_command_that_only_reads_makes_no_data_directory() {
    let sandbox = Sandbox::new();
    assert_eq!(sandbox.run(&["list"]), "name\n");
    assert_eq!(sandbox.run(&["list", "--data", "."]), "name\n");
    sandbox.run(&["compare", "a", "b"]);
    for args in [&["search", "c", "x"][..], &["get", "c", "1"], &["export", "c"], &["info", "c"]] {
        sandbox.assert_fails(args, 1, &["\"c\"", "nearish-data"]);
    }
    assert_eq!(fs::read_dir(sandbox.path()).unwrap().count(), 0);
}

#[test]
fn a_command_that_only_reads_leaves_an_unrelated_folder_as_it_was() {
    let sandbox = Sandbox::new();
    let folder = sandbox.path().join("photos");
    fs::create_dir_all(folder.join("store")).unwrap();
    for args in [&["list"][..], &["metrics"], &["plugins", "list"]] {
        sandbox.run(&[&["--data", "photos"], args].concat());
    }
    for args in [&["search", "c", "x"][..], &["get", "c", "1"], &["export", "c"], &["info", "c"], &["drop", "c"]] {
        sandbox.assert_fails(&[&["--data", "photos"], args].concat(), 1, &["no data in photos"]);
    }
    sandbox.assert_fails(&["--data", "photos", "compare", "a", "b", "--metric", "mine"], 2, &["mine"]);
    assert_eq!(fs::read_dir(folder).unwrap().count(), 1);
}

#[test]
fn flags_beat_the_environment_before_or_after_the_command() {
    let sandbox = Sandbox::loaded(TERMS);
    let list = |args: &[&str], name, value| succeeded(sandbox.command(args).env(name, value).output().unwrap());
    assert_eq!(list(&["list"], "NEARISH_DATA", "elsewhere"), "name\n");
    assert_eq!(list(&["--data", "nearish-data", "list"], "NEARISH_DATA", "elsewhere"), "name\nc\n");
    assert_eq!(
        list(&["list", "--data", "nearish-data", "--threads", "1"], "NEARISH_SERVER", "no address"),
        "name\nc\n"
    );
}
