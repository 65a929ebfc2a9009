//! Word lists, frequency lists and running text.

use nearish_formats::{Format, Options, Queries};
use nearish_proto::v1::Record;

use crate::fixtures::*;

fn as_format(name: &str) -> Options {
    Options { format: Format::named(name), ..Options::default() }
}

fn counted(entries: &[(&str, u64)]) -> Vec<Record> {
    entries.iter().map(|&(word, count)| Record::new(word, [word]).with_weight(count)).collect()
}

#[test]
fn a_list_is_not_mistaken_for_a_table_or_a_release() {
    let numbered = String::from_iter((1..300).rev().map(|number| format!("chromosome {number}\n")));
    let lists = [
        "Smith, John\nJones, Mary",
        "name\nword",
        "name, given\nplain",
        "plain\nname, given",
        "{x}\n[y]",
        "[3H]thymidine\n[Term]",
        "[\"a\"]\n[\"b\"]",
        ">5 cm\n<5 cm",
        "\"a\nb",
        "1,2-dichloroethane\n1,4-dioxane",
        "Boeing 747\nArea 51\nApollo 11",
        "covid 19\nomega 3\ninterleukin 2",
        "A319neo Airbus\nA320neo Airbus",
        "C0000005|aspirin\nC0000039|ibuprofen",
        "GO:0001\nGO:0002",
        "*NEWRECORD\nother",
        "sep=word\nother",
        "car $30000\ntea $2",
        &numbered,
    ];
    for list in lists {
        let expected: Vec<_> = list.lines().map(|line| Record::new(line, [line])).collect();
        assert_eq!(read("list.txt", list), expected);
    }
}

#[test]
fn a_frequency_list_has_weights_of_64_bits() {
    let expected = counted(&[("the", 23_000_000_000), ("name", 70), (".", 5)]);
    for separator in [" ", "\t"] {
        assert_eq!(read("en.txt", "\u{feff}the 23000000000\nname 70\n. 5".replace(' ', separator)), expected);
    }
    assert_eq!(read("en.txt", "out of$90000\nin a$4\n"), counted(&[("out of", 90_000), ("in a", 4)]));
    assert_eq!(load_with("t", "New York 2\n", &as_format("symspell")).records, counted(&[("New York", 2)]));
    assert_eq!(load_with("t", "  7 b\n  9 a\n", &as_format("symspell")).records, counted(&[("b", 7), ("a", 9)]));
    assert_refused_with("t", "a 2\nb\n", &as_format("symspell"), "line 2: the line is not a word and its count");
}

#[test]
fn queries_are_never_a_frequency_list() {
    let queries = Queries::new(source("q.txt", "atcc 25922\ninterleukin 2\n"), &Options::default()).unwrap();
    assert!(queries.map(Result::unwrap).eq(["atcc 25922", "interleukin 2"]));
}

#[test]
fn words_are_counted_over_all_the_files() {
    let texts = [source("a", "The cat’s p53, the end.The 42"), source("b", "_Cat's_ naïve-cat")];
    let expected = counted(&[("the", 3), ("cat's", 2), ("cat", 1), ("end", 1), ("naïve", 1), ("p53", 1)]);
    assert_eq!(load_all(texts, &as_format("words")).unwrap().records, expected);
}

#[test]
fn a_flag_for_releases_is_refused_on_a_list() {
    assert_refused_with("t.txt", "a\n", &in_languages(&["de"]), "--languages is for terminology releases");
}
