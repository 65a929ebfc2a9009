//! The options of a search: prefixes, reranking, filters, spans, equivalences and rules.

use serde_json::json;

use crate::harness::Sandbox;

const TERMS: &str = "Myocardial infarction\nMyocarditis\nCerebral infarction\n";

#[test]
fn the_default_is_a_blend_that_says_it_is_not_exact() {
    let sandbox = Sandbox::loaded(TERMS);
    let floored = sandbox.output(&["search", "c", "myocarditis", "--min-score", "0.5"]);
    assert!(String::from_utf8_lossy(&floored.stderr).contains("shortlist"));
    let answer = sandbox.json(&["search", "c", "infarction, myocardial", "--explain"]).remove(0);
    assert_eq!((&answer["explain"]["metric"], &answer["exact"]), (&json!("blend"), &json!(false)));
    assert_eq!(answer["hits"][0]["id"], "Myocardial infarction");
}

#[test]
fn a_prefix_search_takes_unfinished_words_in_any_order_with_typos() {
    let sandbox = Sandbox::loaded(TERMS);
    for query in ["myo infarc", "infraction myoc"] {
        assert_eq!(sandbox.found(&[query, "--prefix"]), ["Myocardial infarction"]);
    }
    let within_one = |metric| sandbox.found(&["infraction myoc", "--prefix", "--max-edits", "1", "--metric", metric]);
    assert_eq!([within_one("osa").len(), within_one("levenshtein").len()], [1, 0]);
    assert!(sandbox.found(&["infraction myoc", "--prefix", "--max-edits", "0"]).is_empty());
}

#[test]
fn reranking_scores_the_best_records_again() {
    let sandbox = Sandbox::loaded("gate east\neast gates\nwest gate\n");
    let rerank = ["east gate", "--metric", "osa", "--rerank", "token-sort", "--limit", "1"];
    let answer = sandbox.json(&[&["search", "c"], &rerank[..]].concat()).remove(0);
    let best = &answer["hits"][0];
    assert_eq!([&best["id"], &best["score"], &answer["exact"]], [&json!("gate east"), &json!(1.0), &json!(false)]);
    assert_eq!(sandbox.found(&[&rerank[..], &["--rerank-depth", "2"]].concat()), ["east gates"]);
}

#[test]
fn filters_apply_before_the_limit_whatever_the_metric() {
    let sandbox = Sandbox::loaded(concat!(
        r#"{"id":"1","terms":[{"text":"cold","language":"en"}],"attributes":{"kind":["a"]}}"#,
        "\n",
        r#"{"id":"2","terms":[{"text":"colds","language":"fr"}],"attributes":{"kind":["a"]}}"#,
        "\n",
        r#"{"id":"3","terms":[{"text":"cold sore","language":"en"}],"attributes":{"kind":["b"]}}"#,
    ));
    for metric in ["blend", "osa", "words:prefix=true"] {
        let best = |flags: &[&str]| sandbox.found(&[&["cold", "--limit", "1", "--metric", metric], flags].concat());
        assert_eq!(best(&["--language", "fr"]), ["2"]);
        assert_eq!(best(&["--filter", "kind=b"]), ["3"]);
        assert_eq!(best(&["--min-length", "6"]), ["3"]);
        assert_eq!(best(&["--min-length", "5", "--max-length", "5"]), ["2"]);
        assert!(best(&["--max-length", "3"]).is_empty());
    }
}

#[test]
fn spans_count_the_characters_of_the_term_as_written() {
    let sandbox = Sandbox::loaded("😀 Ménière\nMyocardial infarction\n");
    let hit = sandbox.json(&["search", "c", "😀 menixre", "--include-spans"]).remove(0)["hits"][0].take();
    assert_eq!([&hit["matched"], &hit["differences"]], [&json!([[0, 6], [7, 9]]), &json!([[6, 7]])]);
    let rows = sandbox.run(&["search", "c", "infarc myoc", "--prefix", "--include-spans"]);
    assert!(rows.contains("\tmatched\tdifferences\n") && rows.ends_with("\t0..4|11..17\t4..10|17..21\n"), "{rows}");
}

#[test]
fn equivalences_come_from_flags_and_a_file_and_outlive_later_loads() {
    let sandbox = Sandbox::new();
    sandbox.write("streets.txt", "Saint John Road\nStone Road\n");
    sandbox.write("short.csv", "From,To\nrd,road\n\n");
    sandbox.run(&["load", "c", "streets.txt", "--equivalence", "st=saint", "--equivalences", "short.csv"]);
    sandbox.run(&["load", "c", "streets.txt", "--replace", "--fold", "case"]);
    assert_eq!(sandbox.json(&["info", "c"])[0]["equivalences"], json!(["rd=road", "st=saint"]));
    assert_eq!(sandbox.found(&["St John Rd", "--max-edits", "0"]), ["Saint John Road"]);
    assert_eq!(sandbox.json(&["compare", "st", "Saint", "--collection", "c"])[0]["score"], 1.0);
    sandbox.assert_fails(&["load", "c", "streets.txt", "--equivalence", "st=street"], 1, &["equivalences", "replaces"]);
}

#[test]
fn compare_in_a_collection_gives_the_score_of_a_search() {
    let sandbox = Sandbox::loaded(TERMS);
    let (query, term) = ("acute myocardial infarction", "Myocardial infarction");
    for metric in ["tfidf", "blend"] {
        let searched = sandbox.json(&["search", "c", query, "--metric", metric])[0]["hits"][0]["score"].take();
        let compared = |flags: &[&str]| {
            sandbox.json(&[&["compare", query, term, "--metric", metric], flags].concat())[0]["score"].take()
        };
        assert_eq!(compared(&["--collection", "c"]), searched);
        assert_ne!(compared(&[]), searched);
    }
}

#[test]
fn a_file_of_rules_makes_edits_cheap() {
    let sandbox = Sandbox::loaded("burn\nbug\n");
    sandbox.write("rules.csv", "from;to;cost\nrn;m;0,25\n\";\";,;\n ;;0.125\n");
    assert_eq!(sandbox.found(&["bum", "--rules", "rules.csv"]), ["burn", "bug"]);
    assert_eq!(sandbox.found(&["bum", "--rerank", "weighted-edit", "--rules", "rules.csv"])[0], "burn");
    let cost = |a, b| sandbox.json(&["compare", a, b, "--rules", "rules.csv"])[0]["raw"].as_f64().unwrap();
    assert_eq!([cost("bum", "burn"), cost("a;b", "a,b"), cost("a b", "ab")], [0.25, 0.5, 0.125]);
}

#[test]
fn a_bad_table_of_rules_or_equivalences_is_named_with_its_line() {
    let sandbox = Sandbox::loaded("word\n");
    let cases: [(&[u8], _); 4] = [
        (b"from,to,cost\nrn,m,cheap\n", "line 2: the cost \"cheap\""),
        (b"from,to,price\nrn,m,1\n", "no column is named \"cost\""),
        (b"from,to\n", "no rules"),
        (b"from,to\n\xc3\xa8,e\n\xe9,e\n", "line 3: this is not valid UTF-8; save it as UTF-8"),
    ];
    for (content, part) in cases {
        sandbox.write("table.csv", content);
        sandbox.assert_fails(&["search", "c", "x", "--rules", "table.csv"], 1, &["table.csv", part]);
    }
    sandbox.write("table.csv", "from,to\nst,saint\nrd,\n");
    sandbox.assert_fails(&["load", "d", "input.txt", "--equivalences", "table.csv"], 1, &["line 3", "\"to\" is empty"]);
}

#[test]
fn options_that_do_not_fit_the_metric_name_it() {
    let sandbox = Sandbox::loaded("word\n");
    let cases: [(&[&str], &[&str]); 7] = [
        (&["--prefix", "--metric", "jaro"], &["prefix", "\"jaro\""]),
        (&["--max-edits", "1", "--metric", "blend"], &["max_edits", "\"blend\""]),
        (&["--max-edits", "1", "--metric", "words:typos=2"], &["typos=1", "\"2\""]),
        (&["--rerank-depth", "5", "--metric", "osa"], &["rerank_depth", "\"osa\""]),
        (&["--rules", "input.txt", "--metric", "osa"], &["weighted-edit", "\"osa\""]),
        (&["--rerank", "jarro"], &["jarro", "\"jaro\""]),
        (&["--min-length", "5", "--max-length", "4"], &["5", "4"]),
    ];
    for (flags, parts) in cases {
        sandbox.assert_fails(&[&["search", "c", "x"], flags].concat(), 2, parts);
    }
}

#[test]
fn match_takes_the_options_of_search_and_load() {
    let sandbox = Sandbox::new();
    sandbox.write("typed.txt", "dm typ 2\n");
    sandbox.write("terms.txt", "Diabetes type 1\nDiabetes type 2\n");
    let flags = ["--prefix", "--max-edits", "1", "--same-numbers", "--equivalence", "dm=diabetes", "--rerank", "jaro"];
    let answer =
        sandbox.json(&[&["match", "typed.txt", "terms.txt", "--include-spans"], &flags[..]].concat()).remove(0);
    let hits = answer["hits"].as_array().unwrap();
    assert_eq!((hits.len(), &hits[0]["id"]), (1, &json!("Diabetes type 2")));
    assert_eq!(hits[0]["differences"], json!([[12, 13]]));
}

#[test]
fn metrics_are_listed_with_their_parameters_and_how_they_are_served() {
    let sandbox = Sandbox::new();
    let metrics = sandbox.json(&["metrics"]);
    let named = |name| metrics.iter().find(|metric| metric["name"] == name).unwrap();
    assert_eq!([&named("lacp")["parameters"][0]["name"], &named("lacp")["parameters"][0]["default"]], ["alpha", "3"]);
    assert_eq!([&named("osa")["served_by"], &named("soundex")["served_by"]], ["n-gram index", "phonetic keys"]);
    assert_eq!([&named("osa")["exact"], &named("blend")["exact"]], [true, false]);
    assert!(metrics.iter().all(|metric| metric["summary"] != ""));
    assert!(sandbox.run(&["metrics", "words", "--output", "table"]).contains("whether a word may be unfinished"));
    sandbox.assert_fails(&["metrics", "sundex"], 2, &["soundex"]);
}
