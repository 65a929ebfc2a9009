//! What a fit learns, and that it does not flatter itself.

use nearish_index::{Cancel, Record};
use nearish_matching::{Cases, Example, fit};
use nearish_similarity::{Blend, metric};

use crate::Scratch;

const ORGANS: [&str; 10] = ["lung", "liver", "skin", "bone", "brain", "kidney", "colon", "breast", "eye", "thyroid"];

fn cases(scratch: &Scratch, examples: impl IntoIterator<Item = Example>) -> Cases {
    Cases::new(scratch.collection.clone(), examples.into_iter().collect(), 10, &Cancel::default()).unwrap()
}

fn organs() -> Scratch {
    let texts = ORGANS.iter().flat_map(|organ| [format!("{organ} neoplasm"), format!("{organ} trauma")]);
    Scratch::with(texts.map(|text| Record::new(text.clone(), [text])))
}

#[test]
fn a_rewrite_carries_over_to_inputs_never_seen() {
    let scratch = organs();
    let cases =
        cases(&scratch, ORGANS.map(|organ| Example::new(format!("{organ} tumour"), [format!("{organ} neoplasm")])));
    let fitted = fit(&cases, &Cancel::default()).unwrap();
    assert_eq!((fitted.blend.rewrites.to_string(), fitted.gain()), ("tumour>neoplasm".into(), 1.0));
    assert_eq!(fitted.blend.to_string(), fit(&cases, &Cancel::default()).unwrap().blend.to_string());
}

#[test]
fn what_is_only_remembered_earns_no_held_out_gain() {
    let scratch = organs();
    let codes = ["qq", "QQ", "ww", "xx", "zz", "jj"].into_iter().zip([0, 0, 1, 2, 3, 4]);
    let examples =
        codes.map(|(code, organ)| Example { count: 3, ..Example::new(code, [format!("{} trauma", ORGANS[organ])]) });
    let cases = cases(&scratch, examples);
    let fitted = fit(&cases, &Cancel::default()).unwrap();
    assert_eq!(fitted.gain(), 0.0);
    let on_its_own_examples = cases.evaluate(&metric(&fitted.blend.to_string()).unwrap(), &Cancel::default());
    assert_eq!(on_its_own_examples.unwrap().ranking.unwrap().top_1, 1.0);
}

#[test]
fn one_input_makes_no_rule_for_a_part_of_itself() {
    let scratch = organs();
    let frequent = Example { count: 9, ..Example::new("lung tumour", ["lung neoplasm"]) };
    let others = ORGANS.map(|organ| Example::new(format!("{organ} traumas"), [format!("{organ} trauma")]));
    let fitted = fit(&cases(&scratch, others.into_iter().chain([frequent])), &Cancel::default()).unwrap();
    assert_eq!(fitted.blend.rewrites.to_string(), "lung tumour>lung neoplasm");
}

#[test]
fn weights_follow_the_kind_of_error() {
    // Every input has lost its vowels, and a decoy is fewer edits away than the right word.
    let consonants = "bdfgjlmnprtv".chars().collect::<Vec<_>>();
    let stems = Vec::from_iter((0..60).map(|n| [n % 12, (n % 12 + n / 12 + 1) % 12, n % 12].map(|at| consonants[at])));
    let word = |[a, b, c]: [char; 3]| format!("{a}oo{b}ee{c}a");
    let texts = stems.iter().flat_map(|&[a, b, c]| [word([a, b, c]), format!("k{a}{b}{c}")]);
    let scratch = Scratch::with(texts.map(|text| Record::new(text.clone(), [text])));
    let cases = cases(&scratch, stems.iter().map(|&stem| Example::new(String::from_iter(stem), [word(stem)])));
    let fitted = fit(&cases, &Cancel::default()).unwrap();
    assert!(fitted.gain() > 0.5 && fitted.blend.rewrites.is_empty(), "{} {}", fitted.gain(), fitted.blend);
    assert_eq!(fitted.blend.for_phrase, Blend::default().for_phrase);
}

#[test]
fn too_few_inputs_are_refused() {
    let scratch = organs();
    let refusal = fit(&cases(&scratch, [Example::new("lung", ["lung trauma"])]), &Cancel::default()).err().unwrap();
    assert!(refusal.to_string().contains("at least 5 distinct inputs"));
}
