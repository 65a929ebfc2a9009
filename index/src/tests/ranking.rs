//! The order of hits, and the edges of a search.

use std::time::Instant;

use nearish_similarity::metric;

use super::{found, load, open, small, within};
use crate::{Cancel, ErrorKind, LoadOptions, Record, Search, limits};

#[test]
fn ties_go_by_spelling_then_weight_then_preference_then_id() {
    let directory = tempfile::tempdir().unwrap();
    let database = open(directory.path(), small());
    let mut records = vec![
        Record::new("synonym", ["other", "aids"]),
        Record { weight: 9, ..Record::new("heavy", ["Aids"]) },
        Record::new("typed", ["AIDS"]),
        Record { weight: 99, ..Record::new("near", ["AIDE"]) },
    ];
    records.extend((0..2000).map(|number| Record::new(format!("z{number:04}"), ["aids"])));
    load(&database, LoadOptions::default(), &records).unwrap();
    let collection = database.collection("c").unwrap();

    let all = found(&collection, "AIDS", &within(1));
    assert_eq!([&all[..3], &all[all.len() - 2..]].concat(), ["typed", "heavy", "z0000", "synonym", "near"]);
    assert_eq!(found(&collection, "AIDS", &Search { limit: Some(4), ..within(1) }), all[..4]);
}

#[test]
fn a_score_equal_to_the_floor_is_kept_and_edits_are_never_exceeded() {
    let directory = tempfile::tempdir().unwrap();
    let database = open(directory.path(), small());
    let records = ["oxe", "x", "\u{ad}"].map(|text| Record::new(text, [text]));
    load(&database, LoadOptions::default(), &records).unwrap();
    let collection = database.collection("c").unwrap();
    assert_eq!(
        found(&collection, "ox", &Search { min_score: Some(0.8), ..Search::new(metric("indel").unwrap()) }),
        ["oxe"]
    );
    assert_eq!(found(&collection, "q", &within(1)), ["x", "\u{ad}"]);
    assert!(found(&collection, " ", &within(9)).is_empty());
}

#[test]
fn the_longest_texts_work_and_bad_requests_are_explained() {
    let directory = tempfile::tempdir().unwrap();
    let database = open(directory.path(), small());
    let longest = "я".repeat(limits::TEXT_CHARS);
    let records: Vec<Record> = ('a'..='z').map(|end| Record::new(end, [format!("{}{end}", &longest[2..])])).collect();
    load(&database, LoadOptions::default(), &records).unwrap();
    let collection = database.collection("c").unwrap();
    assert_eq!(found(&collection, &format!("{}q", &longest[2..]), &within(0)), ["q"]);

    let failure =
        |query: &str, search: &Search, cancel: &Cancel| collection.search(query, search, cancel).err().unwrap();
    for (query, search, message) in [
        (&*format!("{longest}!"), within(1), "16385 characters, and the limit is 16384"),
        ("a", Search { min_score: Some(f64::NAN), ..within(1) }, "min_score must be from 0 to 1"),
        ("a", Search { metric: metric("jaro").unwrap(), ..within(1) }, "needs an edit metric"),
        ("a", Search { fields: vec!["town".into()], ..within(1) }, "unknown field \"town\""),
        ("a", Search { filters: vec![("kind".into(), "x".into())], ..within(1) }, "unknown attribute \"kind\""),
    ] {
        let error = failure(query, &search, &Cancel::default());
        assert!(error.kind() == ErrorKind::Invalid && error.to_string().contains(message), "{error}");
    }
    assert_eq!(failure("a", &within(1), &Cancel::at(Instant::now())).kind(), ErrorKind::DeadlineExceeded);
}
