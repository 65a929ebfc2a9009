//! Known values, among them inputs on which other libraries have gone wrong.

use nearish_similarity::{Score, Served, definitions, metric};

use crate::random::Counted;

pub fn chars(text: &str) -> Vec<char> {
    text.chars().collect()
}

pub fn compare(spec: &str, a: &str, b: &str) -> Score {
    metric(spec).unwrap().compare(&chars(a), &chars(b))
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
        ("cosine", "methyl", "methylene", 6.0 / 88f64.sqrt()),
        ("overlap", "methyl", "methylene", 0.75),
        ("prefix", "methyl", "methane", 4.0 / 7.0),
        ("lacp:alpha=2", "anorexia", "angina", 3.0 / 7.0),
        ("lacp:alpha=3", "anorexia", "angina", 4.0 / 7.0),
        ("lacp:alpha=auto", "anorexia", "angina", 2.0 / 7.0),
        ("dice", "zantac", "contac", 0.6),
        ("dice", "verelan", "virilon", 0.0),
        ("dice", "xanex", "nexan", 1.0),
        ("dice", "zzz", "zzzzz", 2.0 / 3.0),
        ("dice", "über", "übel", 2.0 / 3.0),
        ("dice", "a", "a", 1.0),
        ("dice", "a", "b", 0.0),
        ("xxdice", "zantac", "contac", 0.6),
        ("xxdice", "abab", "xabab", 3.0 / 7.0),
        ("bi-sim", "toradol", "tegretol", 4.0 / 8.0),
        ("levenshtein-path", "ab", "ba", 1.0 / 3.0),
        ("needleman-wunsch", "crat", "cart", 5.0 / 8.0),
        ("needleman-wunsch:match=0", "kitten", "sitting", 4.0 / 7.0),
        ("smith-waterman", "ab", "xacabx", 1.0),
        ("trigram", "word", "two words", 4.0 / 11.0),
        ("trigram", "cat cat cat", "cat", 1.0),
        ("trigram", "λόγος", "λόγος", 1.0),
        ("trigram", "", "", 0.0),
        ("trigram", "!", "?", 0.0),
        ("token-sort", "myocardail infraction", "infarction myocardial", 19.0 / 21.0),
        ("token-sort", "b\ta", "a\tb", 1.0),
        ("token-sort", "b  a", "a b", 6.0 / 7.0),
        ("token-set", "east gate", "west gate", 8.0 / 9.0),
        ("token-set", "kidney failure", "acute kidney failure", 1.0),
        ("token-set", "kidney failure x", "kidney failure unspecified", 28.0 / 30.0),
        ("token-set", "", "", 0.0),
        ("token-jaccard", "Granite Works", "Works, Granite Valley", 2.0 / 3.0),
        ("tfidf", "Granite Works", "Works, Granite Valley", (2f64 / 3.0).sqrt()),
        ("soft-tfidf", "balloon fish", "fish baloon", (1.0 + 0.9667) / 2.0),
        ("soft-tfidf", "delta", "delta delta deltas", 3f64.ln() / 3f64.ln().hypot(2f64.ln())),
        ("monge-elkan:inner=levenshtein", "elm farm", "farm of elms", (0.75 + 1.0) / 2.0),
    ] {
        let found = compare(spec, a, b).score;
        assert!((found - score).abs() < 5e-5, "{spec} {a} {b}: {found}");
    }
}

#[test]
fn raw_figures_are_the_published_ones() {
    for (spec, a, b, raw) in [
        ("hamming", "karolin", "kathrine", 4.0),
        ("lacp", "ammonium", "ammonium ion", 0.2),
        ("lcs", "natural", "contrary", 4.0),
        ("needleman-wunsch", "crat", "cart", 1.0),
        ("needleman-wunsch", "crat", "arts", -1.0),
        ("smith-waterman", "cart", "arts", 3.0),
        ("smith-waterman", "ab", "xacabx", 2.0),
        ("qgram", "crat", "cart", 6.0),
        ("qgram", "crat", "arts", 10.0),
        // The correlation is 1, 0, 6, 0, 1 around its peak: a height of 6 and a width of 1.
        ("cross-correlation", "1Biologv", "Biology", 3.0),
        ("weighted-edit", "cat", "cst", 0.5),
        ("weighted-edit", "cat", "cpt", 1.0),
        ("weighted-edit", "cat", "act", 0.75),
        ("weighted-edit:table=ocr", "bum", "burn", 0.3),
        ("weighted-edit:table=ocr", "bum", "bug", 1.0),
        ("weighted-edit:table=ocr,rules=m/rn:0.9", "bum", "burn", 0.9),
        ("weighted-edit:rules=ph/f:0.1; %2C/:0.2; s/z", "sulphate,", "zulfate", 0.8),
    ] {
        let found = compare(spec, a, b).raw;
        assert!((found - raw).abs() < 1e-12, "{spec} {a} {b}: {found}");
    }
}

#[test]
fn a_score_equal_to_the_floor_is_kept() {
    for (spec, a, b, floor) in [("indel", "ox", "oxe", 0.8), ("token-set", "east gate", "west gate", 0.8)] {
        let found = metric(spec).unwrap().prepare(&chars(a)).score(&chars(b), floor);
        assert_eq!(found, Some(compare(spec, a, b)), "{spec}");
    }
}

#[test]
fn a_rare_token_weighs_more() {
    let corpus = Counted::new(["acute gout", "acute pain", "acute cough", "chronic gout"].map(chars));
    let score = |spec, term| {
        let weighted = metric(spec).unwrap().in_corpus(corpus.clone()).unwrap();
        weighted.compare(&chars("acute gout"), &chars(term)).score
    };
    let (acute, gout) = ((4f64 / 3.0).ln_1p(), 2f64.ln_1p());
    for spec in ["tfidf", "soft-tfidf"] {
        assert!((score(spec, "gout") - gout / gout.hypot(acute)).abs() < 1e-12, "{spec}");
    }
    assert!(score("ngram-tfidf", "gout") > score("ngram-tfidf", "acute"));
    assert!(compare("ngram-tfidf", "acute gout", "gout").score < compare("ngram-tfidf", "acute gout", "acute").score);
}

#[test]
fn a_definition_says_how_it_is_served() {
    for (name, served) in [
        ("osa", Served::Grams),
        ("trigram", Served::TrigramSets),
        ("monge-elkan", Served::Words),
        ("nysiis", Served::Sounds),
        ("ipa", Served::Tree),
        ("token-set", Served::Scan),
    ] {
        assert_eq!(definitions().iter().find(|definition| definition.name == name).unwrap().served(), served);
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
        ("bi-sim:variant=binray", r#"unknown bi-sim variant "binray"; did you mean "binary"?"#),
        ("lacp:alpha=0", "alpha must be a number from 1 to 1000"),
        ("smith-waterman:insert=1", "insert must be a number from -1000 to 0"),
        ("smith-waterman:match=NaN", "match must be a number from 0.001 to 1000"),
        ("needleman-wunsch:match=0,replace=0", "a match must gain more than a replacement"),
        ("monge-elkan:inner=monge-elkan", "inner must be a metric of characters"),
        ("monge-elkan:inner=tfidf", "inner must be a metric of characters"),
        ("weighted-edit:table=dvorak", "the choices are auto, keyboard, ocr, none"),
        ("weighted-edit:rules=rn", r#"rule "rn" must be from/to or from/to:cost"#),
        ("weighted-edit:rules=/", "has the same text on both sides"),
        ("weighted-edit:rules=ough/f", "has a side of more than 3 characters"),
        ("weighted-edit:rules=a/b:-1", "must have a cost from 0 to 3"),
        ("weighted-edit:rules=%/b", "write % as %25"),
    ] {
        let error = metric(spec).err().unwrap().to_string();
        assert!(error.contains(message), "{spec}: {error}");
    }
}
