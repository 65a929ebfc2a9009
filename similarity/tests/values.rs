//! Known values, among them inputs on which other libraries have gone wrong.

use nearish_similarity::{Score, metric};

pub fn compare(spec: &str, a: &str, b: &str) -> Score {
    metric(spec).unwrap().compare(&a.chars().collect::<Vec<_>>(), &b.chars().collect::<Vec<_>>())
}

#[test]
fn edits_count_characters_and_keep_osa_apart_from_damerau() {
    for (spec, a, b, edits) in [
        ("levenshtein", "山", "川", 1),
        ("levenshtein", "naïve", "naive", 1),
        ("levenshtein", "teapot", "tea pot", 1),
        ("levenshtein", "ox", "fox", 1),
        ("levenshtein", "GATTACA", "", 7),
        ("osa", "to", "ot", 1),
        ("osa", "to", "out", 3),
        ("damerau", "to", "out", 2),
    ] {
        assert_eq!(compare(spec, a, b).raw, f64::from(edits), "{spec} {a} {b}");
    }
}

#[test]
fn scores_are_the_published_ones() {
    for (spec, a, b, score) in [
        ("jaro-winkler", "thermoplastic", "thermoplastik", 0.9692),
        ("jaro-winkler", "thermoplastic", "thermoplasmon", 0.9077),
        ("jaro-winkler", "stamp", "stove", 0.6),
        ("jaro-winkler", "balloon fish", "baloon fish", 0.9806),
        ("jaro", "k", "k", 1.0),
        ("jaro", "ox", "fox", 0.0),
        ("jaro", "", "", 1.0),
        ("indel", "ox", "oxe", 0.8),
        ("lcs", "natural", "contrary", 0.5),
        ("levenshtein", "Elm Farm", "Elms Farm", 0.8889),
        ("jaccard", "Cardiac", "cardiac", 0.5),
        ("jaccard", "λόγος", "λόγος", 1.0),
        ("jaccard", "!", "?", 0.0),
        ("jaccard:n=1", "", "", 1.0),
    ] {
        let found = compare(spec, a, b).score;
        assert!((found - score).abs() < 5e-5, "{spec} {a} {b}: {found}");
    }
}

#[test]
fn a_bad_spec_is_explained() {
    for (spec, message) in [
        ("levenstein", r#"unknown metric "levenstein"; did you mean "levenshtein"?"#),
        ("qqqqqqqq", "the choices are levenshtein, osa"),
        ("jaccard:n=0", r#"the jaccard parameter n must be a number from 1 to 8, not "0""#),
        ("jaccard:size=2", r#"unknown jaccard parameter "size"; the choices are n"#),
        ("jaccard:3", "must be name=value"),
        ("jaccard:n=2,n=3", "given twice"),
        ("osa:n=2", "there are none"),
    ] {
        let error = metric(spec).err().unwrap().to_string();
        assert!(error.contains(message), "{spec}: {error}");
    }
}
