//! `nearish evaluate`: its figures, its report, and the fitted blend.

use std::fs;

use crate::harness::Sandbox;

const ORGANS: [&str; 8] = ["lung", "liver", "skin", "bone", "brain", "kidney", "colon", "breast"];

fn carts() -> Sandbox {
    Sandbox::loaded("id\ttext\n1\tcart\n1\twagon\n2\tcard\n3\t<b>horse</b>\n")
}

/// The collection says `neoplasm` where the examples say `tumour`, and has no example of `eye`.
fn organs() -> Sandbox {
    let terms = ORGANS.iter().chain(&["eye"]).map(|organ| format!("{organ} neoplasm\n{organ} trauma\n"));
    let sandbox = Sandbox::loaded(&terms.collect::<String>());
    let examples = ORGANS.map(|organ| format!("{organ} tumour,{organ} neoplasm\n"));
    sandbox.write("train.csv", format!("input,expected\n{}", examples.concat()));
    sandbox
}

#[test]
fn each_metric_gets_a_line_of_figures() {
    let sandbox = carts();
    sandbox.write("p.tsv", "Input\tExpected\tcount\ncarts\tWagon\t2\ncart\t9 | 2\t1\n\nhorse\tpony\t\n");
    let args = ["evaluate", "c", "p.tsv", "--metric", "osa", "--metric", "jaro", "--limit", "2"];
    let lines = sandbox.json(&args);
    assert_eq!(Vec::from_iter(lines.iter().map(|line| &line["metric"])), ["osa", "jaro"]);
    let figures = ["top_1", "recall_at_k", "mrr", "best_f1", "threshold"].map(|key| lines[0][key].as_f64().unwrap());
    assert_eq!(figures, [0.5, 0.75, 0.625, 4.0 / 7.0, 0.8]);

    let output = sandbox.output(&args);
    assert!(
        output.stdout.starts_with(b"metric\ttop_1\trecall_at_2\tmrr\tap\tap_11\tbest_f1\tthreshold\tmicroseconds\n")
    );
    assert!(String::from_utf8_lossy(&output.stderr).contains("1 example whose expected value, such as \"pony\""));
    assert_eq!(sandbox.json(&["evaluate", "c", "p.tsv"]).len(), 8);
}

#[test]
fn judged_pairs_need_no_collection_and_may_fill_many_messages() {
    let sandbox = Sandbox::new();
    let pairs = (0..20_000).map(|n| format!("colour {n},color {n},yes\ncolour {n},zzzzzz,FALSE\n"));
    sandbox.write("p.csv", format!("a,b,match\n{}", pairs.collect::<String>()));
    let line = &sandbox.json(&["evaluate", "--pairs", "p.csv", "--metric", "osa"])[0];
    assert_eq!(["ap", "ap_11", "best_f1", "threshold"].map(|key| line[key].as_f64().unwrap()), [1.0, 1.0, 1.0, 0.875]);
    assert!(line.get("top_1").is_none() && !sandbox.data().exists());
}

#[test]
fn a_fitted_blend_serves_searches_until_it_is_forgotten() {
    let sandbox = organs();
    let first_hit = || sandbox.found(&["eye tumour", "--metric", "blend"]).remove(0);
    assert_eq!(first_hit(), "eye trauma");

    let lines = sandbox.json(&["evaluate", "c", "train.csv", "--fit"]);
    assert_eq!([&lines[0]["top_1"], &lines[1]["top_1"], &lines[1]["gain"]], [0.0, 1.0, 1.0]);
    assert_eq!(lines[1]["spec"], sandbox.json(&["info", "c"])[0]["fitted_blend"]);
    assert_eq!(first_hit(), "eye neoplasm");
    let lines = sandbox.json(&["evaluate", "c", "train.csv"]);
    assert_eq!([&lines[0]["metric"], &lines[1]["metric"]], ["blend", "blend (default)"]);
    assert_eq!([&lines[0]["top_1"], &lines[1]["top_1"]], [1.0, 0.0]);

    sandbox.run(&["evaluate", "c", "--forget"]);
    assert_eq!(first_hit(), "eye trauma");
}

#[test]
fn the_report_has_a_curve_for_each_metric_and_keeps_text_as_text() {
    let sandbox = carts();
    sandbox.write("a&b.tsv", "input\texpected\n<i>horse</i>\t1\ncarts\t1\n");
    sandbox.run(&["evaluate", "c", "a&b.tsv", "--metric", "osa", "--metric", "blend", "--report", "r.html"]);
    let page = fs::read_to_string(sandbox.path().join("r.html")).unwrap();
    assert_eq!(page.matches("<polyline").count(), 2);
    for escaped in ["a&amp;b.tsv", "&lt;i&gt;horse", "&lt;b&gt;horse"] {
        assert!(page.contains(escaped), "{escaped}");
    }
    assert!(["<i>", "<b>horse", "<script", "src=", "href="].iter().all(|markup| !page.contains(markup)));
}

#[test]
fn bad_labels_and_options_are_named() {
    let sandbox = carts();
    for (content, more, code, parts) in [
        ("input\texpect\ncart\t1\n", &[][..], 1, &["line 1", "\"expected\""][..]),
        ("input\texpected\ncart\t1\ncard\t|\n", &[], 1, &["line 3", "empty"]),
        ("input\texpected\tcount\ncart\t1\t-2\n", &[], 1, &["line 2", "count \"-2\""]),
        ("input\texpected\n", &[], 2, &["no examples"]),
        ("input\texpected\ncart\tD001\n", &[], 2, &["\"D001\"", "an id or a term"]),
        ("input\texpected\ncart\t1\n", &["--metric", "jarro"], 2, &["did you mean \"jaro\""]),
        ("input\texpected\ncart\t1\n", &["--fit"], 2, &["at least 5 distinct inputs"]),
        ("input\texpected\ncart\t1\n", &["--report", "p.tsv"], 2, &["the file of labelled pairs"]),
    ] {
        sandbox.write("p.tsv", content);
        sandbox.assert_fails(&[&["evaluate", "c", "p.tsv"], more].concat(), code, parts);
    }
    sandbox.write("p.tsv", "a\tb\tmatch\nx\ty\t1\nx\tz\tmaybe\n");
    sandbox.assert_fails(&["evaluate", "--pairs", "p.tsv"], 1, &["line 3", "\"maybe\""]);
    sandbox.assert_fails(&["evaluate", "--pairs", "p.tsv", "--fit"], 2, &["--fit"]);
}
