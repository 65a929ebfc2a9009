//! Ties, filters, writes and deadlines.

use std::time::Instant;

use nearish_index::{Cancel, ErrorKind, Operation, Record};
use nearish_matching::{Annotate, Annotator, Heuristic};

use super::{named, options, terms};
use crate::Scratch;

#[test]
fn a_tie_is_settled_as_in_a_search_and_is_reported() {
    let scratch = Scratch::with([
        Record::new("1", ["Low temperature", "cold"]),
        Record::new("2", ["cold"]),
        Record { weight: 5, ..Record::new("3", ["Common cold", "Cold"]) },
    ]);
    let cold = &scratch.mentions("a cold")[0];
    assert_eq!((&*cold.id, &*cold.label, &*cold.term), ("3", "Common cold", "Cold"));
    assert_eq!(cold.alternatives, ["2", "1"]);
    assert_eq!(cold.heuristics, [Heuristic::Ambiguous]);
    assert_eq!(scratch.found("cold, or low temperature"), ["cold=1", "low temperature=1"]);
}

#[test]
fn a_filter_applies_before_the_longest_is_chosen() {
    let of_kind = |id: &str, term: &str, kind: &str| Record {
        attributes: [("kind".to_owned(), vec![kind.to_owned()])].into(),
        ..Record::new(id, [term])
    };
    let scratch = Scratch::with([of_kind("1", "lung", "organ"), of_kind("2", "lung cancer", "disease")]);
    let filtered = |name: &str, value: &str| options(|it| it.filters.push((name.into(), value.into())));
    assert_eq!(named(&scratch.annotate("lung cancer", filtered("kind", "organ"))), ["lung=1"]);
    assert_eq!(scratch.annotate("lung cancer", filtered("kind", "drug")), []);
    let error = Annotator::new(scratch.collection.clone(), filtered("knid", "organ")).err().unwrap();
    assert!(error.to_string().contains("unknown attribute \"knid\""), "{error}");
}

#[test]
fn writes_show_at_once_and_no_answer_depends_on_the_parts() {
    let scratch = terms(&["marital", "martial arts", "cough"]);
    scratch.collection.compact(&Cancel::default()).unwrap();
    let text = "martial cough, asthma";
    assert_eq!(scratch.found(text), ["cough=cough"]);

    let deletes = ["martial arts", "cough"].map(|id| Operation::Delete(id.into()));
    let writes = deletes.into_iter().chain([Operation::Put(Record::new("new", ["asthma"]))]);
    scratch.collection.write(writes.collect(), None).unwrap();
    let before = scratch.mentions(text);
    assert_eq!(named(&before), ["martial=marital", "asthma=new"]);
    scratch.collection.compact(&Cancel::default()).unwrap();
    assert_eq!(scratch.mentions(text), before);
}

#[test]
fn a_deadline_stops_the_work() {
    let scratch = terms(&["cough"]);
    let annotator = Annotator::new(scratch.collection.clone(), Annotate::default()).unwrap();
    let error = annotator.annotate("a cough", &Cancel::at(Instant::now())).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::DeadlineExceeded);
}
