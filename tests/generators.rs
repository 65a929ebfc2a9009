//! The generators, the planner that picks one, and its explanation.

use serde_json::{Value, json};

use crate::harness::Sandbox;

/// Enough terms that their segment is indexed and not scanned, with a later put and delete.
fn stocked() -> Sandbox {
    let syllables = ["mar", "ten", "sol", "phi", "kra", "dun", "fi", "mor"];
    let words = Vec::from_iter(syllables.iter().flat_map(|a| syllables.map(|b| format!("{a}{b}"))));
    let phrases = words.iter().zip(words.iter().cycle().skip(11)).map(|(a, b)| format!("{a} {b}"));
    let sandbox = Sandbox::loaded(&words.iter().cloned().chain(phrases).collect::<Vec<_>>().join("\n"));
    sandbox.run(&["put", "c", "martin", "Martin"]);
    sandbox.run(&["delete", "c", "marten"]);
    sandbox
}

fn explained(sandbox: &Sandbox, args: &[&str]) -> Value {
    sandbox.json(&[&["search", "c", "--explain"], args].concat()).remove(0)
}

#[test]
fn every_generator_finds_what_a_scan_does() {
    let sandbox = stocked();
    let cases: [(&str, &[&str]); 7] = [
        ("ngram", &["morten", "--max-edits", "2"]),
        ("ngram", &["morten solfi"]),
        ("neighbourhood", &["marten", "--max-edits", "1"]),
        ("bk-tree", &["mraten", "--max-edits", "2"]),
        ("words", &["sol mart", "--prefix"]),
        ("words", &["solphi dunmar", "--metric", "tfidf", "--min-score", "0.1"]),
        ("phonetic", &["solfy", "--metric", "metaphone", "--min-score", "0.1"]),
    ];
    for (generator, args) in cases {
        let [indexed, scanned] =
            [generator, "scan"].map(|generator| explained(&sandbox, &[args, &["--generator", generator]].concat()));
        assert_eq!([&indexed["explain"]["generator"], &scanned["explain"]["generator"]], [generator, "scan"]);
        assert_eq!(indexed["hits"], scanned["hits"], "{args:?}");
        assert_ne!(indexed["hits"], json!([]), "{args:?}");
    }
}

#[test]
fn the_planner_says_what_it_chose_and_why() {
    let sandbox = stocked();
    let cases: [(&[&str], _, _, _); 4] = [
        (&["--max-edits", "1"], "osa", "neighbourhood", "one edit"),
        (&["--max-edits", "2"], "osa", "ngram", "grams"),
        (&["--prefix", "--max-edits", "1"], "words:prefix=true,typos=1", "words", "words"),
        (&["--metric", "soundex"], "soundex", "phonetic", "bound"),
    ];
    for (flags, metric, generator, reason) in cases {
        let answer = explained(&sandbox, &[&["morten"], flags].concat());
        let (explain, stage) = (&answer["explain"], &answer["explain"]["stages"][0]);
        assert_eq!([&explain["metric"], &explain["generator"], &stage["generator"]], [metric, generator, generator]);
        assert!(explain["reason"].as_str().unwrap().contains(reason), "{explain}");
        assert_eq!(stage["kept"], answer["hits"].as_array().unwrap().len());
        assert!(stage["scored"].as_u64() < explain["keys"].as_u64() && stage["elapsed_micros"].is_u64(), "{explain}");
    }
}

#[test]
fn outside_json_an_explanation_goes_to_standard_error() {
    let output = stocked().output(&["search", "c", "morten", "--metric", "osa", "--rerank", "jaro", "--explain"]);
    let message = String::from_utf8_lossy(&output.stderr);
    for part in ["by osa, then jaro,", "shortlist (ngram)", "rerank", "100 kept", " ms"] {
        assert!(message.contains(part), "{message}");
    }
}

#[test]
fn a_generator_that_fits_few_metrics_implies_one() {
    let sandbox = stocked();
    for (generator, metric) in [("bk-tree", "osa"), ("words", "words"), ("phonetic", "double-metaphone")] {
        assert_eq!(explained(&sandbox, &["morten", "--generator", generator])["explain"]["metric"], metric);
    }
}

#[test]
fn a_generator_that_would_lose_hits_is_refused_with_the_reason() {
    let sandbox = Sandbox::loaded("word\n");
    for (generator, metric, reason) in [
        ("bk-tree", "jaro", "triangle"),
        ("neighbourhood", "osa", "one edit"),
        ("ngram", "soundex", "grams"),
        ("words", "osa", "shared words"),
        ("phonetic", "tfidf", "phonetic codes"),
    ] {
        let args = ["search", "c", "x", "--generator", generator, "--metric", metric];
        sandbox.assert_fails(&args, 2, &[generator, metric, reason]);
    }
}

#[test]
fn a_tree_is_added_by_a_load_or_later_and_never_loses_an_osa_hit() {
    let sandbox = Sandbox::new();
    let filler: String = (0..100).map(|number| format!("filler {number}\n")).collect();
    sandbox.pipe(&format!("to\nout\n{filler}"), &["load", "c", "-", "--bk-tree", "osa"]);
    assert_eq!(sandbox.json(&["info", "c"])[0]["bk_trees"], json!(["damerau"]));
    assert_eq!(sandbox.found(&["ot", "--max-edits", "1", "--generator", "bk-tree"]), ["out", "to"]);
    sandbox.run(&["index", "c", "--bk-tree", "levenshtein"]);
    assert_eq!(sandbox.json(&["info", "c"])[0]["bk_trees"], json!(["damerau", "levenshtein"]));
}

#[test]
fn a_tree_of_no_true_metric_is_refused_before_anything_is_stored() {
    let sandbox = Sandbox::loaded("word\n");
    sandbox.assert_fails(&["load", "new", "input.txt", "--bk-tree", "jaro"], 1, &["jaro", "triangle"]);
    sandbox.assert_fails(&["index", "c", "--bk-tree", "jaro"], 2, &["jaro", "triangle"]);
    assert_eq!(sandbox.run(&["list"]), "name\nc\n");
}
