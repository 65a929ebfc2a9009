//! `nearish train`, and `nearish correct` on words.

use serde_json::{Value, json};

use crate::harness::Sandbox;

const METHODS: [&str; 5] = ["edit", "cross-correlation", "probability", "bayes", "bayes-thinned"];
const STEMS: [&str; 8] = ["bal", "cor", "dim", "fen", "gul", "hap", "jor", "lim"];

/// Each stem ends in `ka` and in `xa`, which is the commoner. The pairs say that `k` is read as `7`, for all stems but
/// the last.
fn stems() -> Sandbox {
    let words = STEMS.map(|stem| format!("{stem}ka\t10\n{stem}xa\t40\n"));
    let sandbox = Sandbox::loaded(&format!("text\tweight\n{}", words.concat()));
    let pairs = STEMS[..7].iter().map(|stem| format!("{stem}7a,{stem}ka,5\n"));
    sandbox.write("pairs.csv", format!("input,expected,count\n{}", pairs.collect::<String>()));
    sandbox
}

fn answer(sandbox: &Sandbox, args: &[&str]) -> Value {
    sandbox.json(&[&["correct", "c"], args].concat()).remove(0)
}

fn best(sandbox: &Sandbox, word: &str) -> Value {
    answer(sandbox, &[word])["hits"][0]["text"].clone()
}

fn scores(answer: &Value) -> Vec<f64> {
    answer["hits"].as_array().unwrap().iter().map(|hit| hit["score"].as_f64().unwrap()).collect()
}

#[test]
fn every_method_corrects_untrained() {
    let sandbox = Sandbox::loaded("Biology\nPathology\nMedicine\nUniversity\n");
    for method in METHODS {
        let answer = answer(&sandbox, &["1Biologv", "--method", method, "--limit", "1"]);
        assert_eq!((&answer["hits"][0]["text"], scores(&answer).len()), (&json!("Biology"), 1), "{method}");
        assert_eq!(answer.get("unknown").is_some(), method.starts_with("bayes"), "{method}");
    }
    assert!(sandbox.run(&["correct", "c", "medicin"]).starts_with("query\tscore\traw\ttext\tid\tlabel\tunknown\n"));
}

#[test]
fn merged_glyphs_beat_a_nearer_word() {
    let sandbox = Sandbox::loaded("burn\nbug\n");
    assert_eq!(answer(&sandbox, &["bum", "--method", "edit"])["hits"][0]["text"], "bug");
    assert_eq!(best(&sandbox, "bum"), "burn");
}

#[test]
fn posteriors_and_the_unknown_add_up_and_a_cover_is_the_fewest_that_reach_it() {
    let sandbox = stems();
    let all = answer(&sandbox, &["lim7a", "--limit", "0"]);
    let posteriors = scores(&all);
    assert!((posteriors.iter().sum::<f64>() + all["unknown"].as_f64().unwrap() - 1.0).abs() < 1e-6, "{all}");
    for (cover, hits) in [(posteriors[0] * 0.9, 1), (posteriors[0] + posteriors[1] / 2.0, 2)] {
        assert_eq!(scores(&answer(&sandbox, &["lim7a", "--cover", &cover.to_string()])).len(), hits);
    }
}

#[test]
fn training_lasts_until_it_is_forgotten_and_a_failed_one_keeps_it() {
    let sandbox = stems();
    let _server = sandbox.serve(&[]);
    let trained = || sandbox.json(&["info", "c"])[0]["trained"].clone();
    assert_eq!((best(&sandbox, "lim7a"), trained()), (json!("limxa"), json!([])));

    let learnt = &sandbox.json(&["train", "c", "pairs.csv"])[0];
    assert!(
        learnt["commonest"].as_array().unwrap().iter().any(|rule| rule["expected"] == "k" && rule["written"] == "7")
    );
    assert_eq!((best(&sandbox, "lim7a"), trained()), (json!("limka"), json!(["errors"])));

    sandbox.write("unlike.csv", "input,expected\nqqqqqqqqqqqq,balka\n");
    sandbox.write("clean.txt", "balka corka");
    sandbox.assert_fails(&["train", "c", "unlike.csv"], 1, &["unlike.csv"]);
    sandbox.assert_fails(&["train", "c", "unlike.csv", "--clean", "clean.txt"], 1, &["cannot train c"]);
    assert_eq!((best(&sandbox, "lim7a"), trained()), (json!("limka"), json!(["errors"])));

    sandbox.run(&["train", "c", "--clean", "clean.txt"]);
    assert_eq!((best(&sandbox, "lim7a"), trained()), (json!("limka"), json!(["errors", "neighbours"])));
    sandbox.run(&["train", "c", "--forget"]);
    assert_eq!((best(&sandbox, "lim7a"), trained()), (json!("limxa"), json!([])));
}

#[test]
fn a_running_server_corrects_by_the_latest_records() {
    let sandbox = Sandbox::loaded("mint\n");
    let _server = sandbox.serve(&[]);
    assert_eq!(best(&sandbox, "lint"), "mint");
    sandbox.run(&["put", "c", "hint", "hint"]);
    sandbox.run(&["delete", "c", "mint"]);
    assert_eq!(best(&sandbox, "lint"), "hint");
    sandbox.run(&["drop", "c"]);
    sandbox.pipe("tint\n", &["load", "c", "-"]);
    assert_eq!(best(&sandbox, "lint"), "tint");
}

#[test]
fn a_batch_keeps_its_order_and_its_confidences() {
    let sandbox = Sandbox::loaded("bat\ncab\n");
    sandbox.write("q.tsv", format!("Query\tConfidence\n{}", "cat\t199\n\t\ncat\t991\n".repeat(200)));
    let lines = sandbox.json(&["correct", "c", "--queries", "q.tsv"]);
    let firsts = Vec::from_iter(lines.iter().map(|line| line["hits"][0]["text"].as_str()));
    assert_eq!(firsts, [Some("bat"), None, Some("cab")].repeat(200));
    assert_eq!(answer(&sandbox, &["cat", "--confidence", "991"]), lines[2]);
}

#[test]
fn bad_pairs_confidences_and_options_are_named() {
    let sandbox = stems();
    for (content, parts) in [
        ("input\texpected\n", &["p.tsv", "no pairs"][..]),
        ("input\tmeant\nbal7a\tbalka\n", &["line 1", "\"expected\""]),
        ("input\texpected\nbal7a\t\n", &["line 2", "\"expected\" is empty"]),
        ("input\texpected\tcount\nbal7a\tbalka\t0\n", &["line 2", "count \"0\""]),
        ("input\texpected\tconfidence\nbal7a\tbalka\t99\n", &["line 2", "\"bal7a\"", "5 characters"]),
    ] {
        sandbox.write("p.tsv", content);
        sandbox.assert_fails(&["train", "c", "p.tsv"], 1, parts);
    }
    sandbox.write("q.csv", "query,confidence\nbal7a,99919\ncor7a,99909\n");
    sandbox.assert_fails(&["correct", "c", "--queries", "q.csv"], 1, &["line 3", "\"cor7a\"", "from 1 to 9"]);
    for (args, part) in [
        (&["bal7a", "--confidence", "99"][..], "bal7a"),
        (&["bal7a", "--cover", "1.5"], "cover"),
        (&["bal7a", "--cover", "0.9", "--method", "edit"], "cover"),
        (&["bal7a", "--error-rate", "-1"], "-1"),
        (&[" "], "blank"),
        (&["--text", "q.csv", "--method", "edit"], "--method"),
        (&["--text", "q.csv", "--error-rate", "NaN"], "NaN"),
    ] {
        sandbox.assert_fails(&[&["correct", "c"], args].concat(), 2, &[part]);
    }
    sandbox.assert_fails(&["correct", "d", "bal7a"], 1, &["\"d\""]);
    sandbox.pipe(">s\nGATTACA\n", &["load", "dna", "-"]);
    sandbox.assert_fails(&["train", "dna", "pairs.csv"], 1, &["sequences"]);
    sandbox.assert_fails(&["correct", "dna", "GATTACA"], 2, &["\"dna\""]);
}
