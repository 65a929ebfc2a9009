//! Abbreviations that a text defines.

use nearish_index::Record;
use nearish_matching::Heuristic;

use crate::Scratch;

fn diseases() -> Scratch {
    Scratch::with([
        Record::new("wilson", ["Wilson disease"]),
        Record::new("wolman", ["Wolman disease", "WD"]),
        Record::new("myotonic", ["Myotonic dystrophy"]),
        Record::new("g6pd", ["Glucose-6-phosphate dehydrogenase deficiency"]),
    ])
}

fn ids(text: &str) -> Vec<String> {
    diseases().mentions(text).into_iter().map(|mention| mention.id).collect()
}

#[test]
fn a_definition_holds_all_through_its_text_and_beats_the_collection() {
    let scratch = diseases();
    let mentions = scratch.mentions("On WD. Wilson disease (WD) is rare; WDs, but not wd or WD40.");
    assert_eq!(super::named(&mentions), ["WD=wilson", "Wilson disease=wilson", "WD=wilson", "WDs=wilson"]);
    assert_eq!((&*mentions[2].term, &*mentions[2].heuristics), ("Wilson disease", &[Heuristic::Abbreviation][..]));
    assert_eq!(scratch.found("WD is rare."), ["WD=wolman"]);
}

#[test]
fn a_definition_may_be_written_in_several_ways() {
    assert_eq!(ids("WD (Wilson disease) and WD"), ["wilson"; 3]);
    assert_eq!(ids("Wilson's diseese [WD; see below] and WD"), ["wilson"; 3]);
    assert_eq!(ids("myotonic dystrophy (DM) and DM"), ["myotonic"; 3]);
}

#[test]
fn not_all_that_is_in_brackets_is_a_definition() {
    assert_eq!(ids("Wilson disease (ATP7B) and ATP7B; Wilson disease (see) and see"), ["wilson"; 2]);
}

#[test]
fn a_later_definition_takes_over() {
    let wanted = ["wilson", "wilson", "wilson", "wolman", "wolman", "wolman"];
    assert_eq!(ids("Wilson disease (WD): WD. Wolman disease (WD): WD."), wanted);
}

#[test]
fn an_abbreviation_of_something_else_is_no_term() {
    assert_eq!(ids("The working distance (WD) was short, and so WD mattered."), [""; 0]);
}

#[test]
fn an_abbreviation_may_be_part_of_a_longer_term() {
    let found = diseases().found("Glucose-6-phosphate dehydrogenase (G6PD) is an enzyme. G6PD deficiency is common.");
    assert_eq!(found, ["G6PD deficiency=g6pd"]);
    let inside = "glucose-6-phosphate dehydrogenase (G6PD) deficiency";
    assert_eq!(diseases().found(inside), [format!("{inside}=g6pd")]);
}

#[test]
fn an_abbreviation_of_part_of_a_term_is_not_that_term() {
    let found = diseases().found("A deficiency of glucose-6-phosphate dehydrogenase (G6PD). G6PD is an enzyme.");
    assert_eq!(found, ["deficiency of glucose-6-phosphate dehydrogenase=g6pd"]);
}
