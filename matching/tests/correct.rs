//! Correcting words, on real collections.

use std::sync::Arc;

use nearish_index::{Cancel, Collection, Record};
use nearish_matching::{Correct, Corrections, ErrorModel, Method, Misspelling, Speller};

use crate::Scratch;

const WORDS: &str = "the:5000 The:400 from:900 form:80 burn:20 bug:20 physics:9 letter:30 litter:3 latter:8 cat:40 cot:40 \
    cut:40 bird:50 birds:40 nest:30 north:20 wing:25 wind:25 under:30 night:20 green:9 brown:12 garden:7 winter:9";

fn dictionary() -> Scratch {
    let words = WORDS.split_whitespace().map(|entry| entry.split_once(':').unwrap());
    let records = words.map(|(word, weight)| Record { weight: weight.parse().unwrap(), ..Record::new(word, [word]) });
    Scratch::with(records.chain([Record::new("D1", ["Myocardial infarction", "Myocardial infarct"])]))
}

fn speller(collection: &Arc<Collection>, model: ErrorModel) -> Speller {
    Speller::new(collection.clone(), Arc::new(model), &Cancel::default()).unwrap()
}

fn correct(speller: &Speller, word: &str, confidence: &str, options: Correct) -> Corrections {
    speller.correct(word, confidence, &options, &Cancel::default()).unwrap()
}

fn first(speller: &Speller, word: &str) -> String {
    correct(speller, word, "", Correct::default()).hits[0].text.clone()
}

fn pair(input: &str, expected: &str) -> Misspelling {
    Misspelling { input: input.into(), expected: expected.into(), count: 1, confidence: String::new() }
}

#[test]
fn untrained_it_knows_keys_sounds_and_glyphs_and_leaves_a_word_alone() {
    let Scratch { collection, .. } = &dictionary();
    let speller = speller(collection, ErrorModel::built_in());
    let cases =
        [("bum", "burn"), ("fysics", "physics"), ("leter", "letter"), ("teh", "the"), ("Teh", "The"), ("form", "form")];
    assert_eq!(cases.map(|(word, _)| first(&speller, word)), cases.map(|(_, expected)| expected));
    assert_eq!(
        correct(&speller, "bum", "", Correct { method: Method::Edit, ..Correct::default() }).hits[0].text,
        "bug"
    );
    for method in [Method::Edit, Method::CrossCorrelation, Method::Probability, Method::Bayes, Method::BayesThinned] {
        let found = correct(&speller, "myocardail infarcton", "", Correct { method, ..Correct::default() });
        assert_eq!((&*found.hits[0].id, found.exact), ("D1", method == Method::Edit));
        assert!(found.hits[1..].iter().all(|hit| hit.id != "D1" && (0.0..=found.hits[0].score).contains(&hit.score)));
    }
}

#[test]
fn posteriors_and_the_unknown_make_one() {
    let Scratch { collection, .. } = &dictionary();
    let speller = speller(collection, ErrorModel::built_in());
    for word in ["cxt", "the", "Schwarzenegger", "😀", &"ab".repeat(2000)] {
        let found = correct(&speller, word, "", Correct::default());
        assert!((found.hits.iter().map(|hit| hit.score).sum::<f64>() + found.unknown.unwrap() - 1.0).abs() < 1e-9);
    }
    assert!(correct(&speller, "Schwarzenegger", "", Correct::default()).unknown > Some(0.99));
    let covering = |cover| correct(&speller, "cxt", "", Correct { cover: Some(cover), ..Correct::default() }).hits;
    let (few, more) = (covering(0.2), covering(0.7));
    assert!(few.len() == 1 && more.len() > 1 && more[..more.len() - 1].iter().map(|hit| hit.score).sum::<f64>() < 0.7);
}

#[test]
fn training_overrules_the_built_in_costs_and_survives_being_stored() {
    let Scratch { collection, .. } = &dictionary();
    assert_eq!(first(&speller(collection, ErrorModel::built_in()), "wi%e"), "wind");
    let with_g = ["night", "green", "garden", "bug", "bring", "song", "gull", "long"];
    let mut pairs = Vec::from_iter(with_g.map(|word| pair(&word.replace('g', "e").replace('n', "%"), word)));
    pairs.push(pair("zebra", "physics"));
    let (model, learnt) = ErrorModel::learn(collection, &pairs, &Cancel::default()).unwrap();
    assert_eq!((learnt.pairs, learnt.passed_over), (8, 1));
    let stored = model.to_text();
    assert_eq!(first(&speller(collection, ErrorModel::from_text(&stored).unwrap()), "wi%e"), "wing");
    pairs.reverse();
    assert_eq!(ErrorModel::learn(collection, &pairs, &Cancel::default()).unwrap().0.to_text(), stored);
    assert!(ErrorModel::from_text(&stored.replace("model 1", "model 2")).is_err());
}

#[test]
fn confidences_choose_between_words_and_must_fit() {
    let Scratch { collection, .. } = &dictionary();
    let speller = speller(collection, ErrorModel::built_in());
    let first = |confidence| correct(&speller, "but", confidence, Correct::default()).hits[0].text.clone();
    assert_eq!([first("199"), first("991")], ["cut", "bug"]);
    let fault = |confidence| Speller::check_word("naïve", confidence).unwrap_err().to_string();
    assert!(fault("999").ends_with("of \"naïve\" has 3 digits for 5 characters") && fault("99099").contains("'0'"));
    let error = ErrorModel::learn(collection, &[pair("Cat", "cat")], &Cancel::default()).err().unwrap();
    assert!(error.to_string().starts_with("none of the 1 pairs, the first \"Cat\" for \"cat\""));
}

#[test]
fn a_model_whose_weights_would_overflow_is_refused() {
    let stored = ErrorModel::built_in().to_text();
    let reads =
        |weight| ErrorModel::from_text(&stored.replacen("\nknown ", &format!("\nknown {weight}\nwas "), 1)).is_ok();
    assert_eq!(["-1e3", "1e308"].map(reads), [true, false]);
}
