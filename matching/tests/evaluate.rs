//! The figures, on data small enough to work out by hand.

use nearish_index::{Cancel, ErrorKind, Record};
use nearish_matching::{Cases, Example, JudgedPair, JudgedPairs};
use nearish_similarity::{Folder, Folding, metric};

use crate::Scratch;

fn carts() -> Scratch {
    Scratch::with([Record::new("1", ["cart", "wagon"]), Record::new("2", ["card"]), Record::new("3", ["horse", "2"])])
}

fn judged(pairs: &[(&str, &str, bool)]) -> nearish_index::Result<JudgedPairs> {
    let pairs = pairs.iter().map(|&(a, b, is_match)| JudgedPair { a: a.into(), b: b.into(), is_match });
    JudgedPairs::new(pairs.collect(), &Folder::new(Folding::Standard), &Cancel::default())
}

#[test]
fn ranks_are_weighted_by_count_and_a_missing_record_is_a_miss() {
    let (scratch, cancel) = (carts(), Cancel::default());
    let examples = vec![
        Example { count: 4, ..Example::new("carts", ["WAGON"]) },
        Example { count: 2, ..Example::new("cart", ["9", "2"]) },
        Example::new("cart", ["3"]),
        Example::new("horse", ["pony"]),
    ];
    let cases = Cases::new(scratch.collection.clone(), examples, 2, &cancel).unwrap();
    assert_eq!((cases.total(), Vec::from_iter(cases.unreachable())), (8, vec![(&["pony".to_owned()][..], 1)]));

    let evaluation = cases.evaluate(&metric("osa").unwrap(), &cancel).unwrap();
    let ranking = evaluation.ranking.unwrap();
    assert_eq!((ranking.top_1, ranking.recall_at_k, ranking.mean_reciprocal_rank), (0.5, 0.75, 0.625));
    assert_eq!((ranking.misses.len(), ranking.misses[0].count), (3, 2));
    assert_eq!(ranking.misses[0].found, Some(("1".into(), "cart".into())));
    assert_eq!((evaluation.separation.best_f1, evaluation.separation.threshold), (0.5, Some(0.8)));
}

#[test]
fn an_id_is_not_taken_for_another_records_term() {
    let (scratch, cancel) = (carts(), Cancel::default());
    let cases = Cases::new(scratch.collection.clone(), vec![Example::new("horse", ["2"])], 1, &cancel).unwrap();
    assert_eq!(cases.evaluate(&metric("osa").unwrap(), &cancel).unwrap().ranking.unwrap().top_1, 0.0);
}

#[test]
fn words_in_judged_pairs_weigh_by_their_rarity_there() {
    let pairs = [("Acme Ltd", "acme plc", true), ("Bolt Ltd", "Cog Ltd", false), ("Dart Ltd", "Elm plc", false)];
    let precision = |spec| {
        let evaluation = judged(&pairs).unwrap().evaluate(&metric(spec).unwrap(), &Cancel::default());
        evaluation.unwrap().separation.average_precision
    };
    assert_eq!((precision("tfidf"), precision("token-jaccard")), (1.0, 0.5));
}

#[test]
fn labels_that_can_measure_nothing_are_refused() {
    assert!(judged(&[("a", "b", true)]).err().unwrap().to_string().contains("a non-match"));
    let scratch = carts();
    let refusal =
        |examples| Cases::new(scratch.collection.clone(), examples, 1, &Cancel::default()).err().unwrap().to_string();
    assert!(refusal(Vec::new()).contains("no examples"));
    assert!(refusal(vec![Example::new("cart", ["D001"])]).contains("\"D001\""));
}

#[test]
fn work_stops_when_it_is_cancelled() {
    let (scratch, cancel, long) = (carts(), Cancel::default(), "a".repeat(300));
    let cases = Cases::new(scratch.collection.clone(), vec![Example::new("cart", ["1"])], 1, &cancel).unwrap();
    let pairs = judged(&[(&long, &long, true), ("a", "b", false)]).unwrap();
    cancel.cancel();
    let osa = metric("osa").unwrap();
    assert_eq!(cases.evaluate(&osa, &cancel).unwrap_err().kind(), ErrorKind::Cancelled);
    assert_eq!(pairs.evaluate(&osa, &cancel).unwrap_err().kind(), ErrorKind::Cancelled);
    assert_eq!(nearish_matching::fit(&cases, &cancel).err().unwrap().kind(), ErrorKind::Cancelled);
}
