//! `locate`, on the cases that other tools get wrong.

use super::{hits, holding, holding_text, messages};
use crate::harness::Sandbox;

#[track_caller]
fn located(letters: &str, pattern: &str, edits: &str) -> Vec<String> {
    hits(&holding(letters), &["locate", "c", pattern, "--max-edits", edits], &["start", "end", "strand", "cigar"])
}

#[test]
fn every_occurrence_is_given_and_not_only_the_best() {
    assert_eq!(located("GATTACATTTTGATCACA", "GATTACA", "1"), ["0 7 + 7=", "11 18 + 3=1X3="]);
    assert_eq!(located("GATTACACCGATTACA", "GATTACA", "0"), ["0 7 + 7=", "9 16 + 7="]);
    assert_eq!(located("MKPPSPPSPPSPPSL", "PPSPPSPPSPPS", "0"), ["2 14 + 12="]);
}

#[test]
fn an_ambiguity_code_matches_in_the_pattern_and_never_in_the_sequence() {
    assert!(located("NNNNNNNNNNNN", "GATTACA", "1").is_empty());
    let found =
        hits(&holding("CCGATTGCACC"), &["locate", "c", "GAYTACA", "--max-edits", "1"], &["start", "end", "edits"]);
    assert_eq!(found, ["2 9 1"]);
}

#[test]
fn a_cigar_runs_as_in_sam_and_prefers_a_mismatch_to_a_gap() {
    assert_eq!(located("TTGACGTTCATT", "GACTTCA", "1"), ["2 10 + 3=1D4="]);
    assert_eq!(located("GACGTTCATGCA", "TGCATGAAGTC", "1"), ["0 12 - 3=1D8="]);
    assert_eq!(located("CCGATTACTACC", "GATTACA", "1"), ["2 9 + 6=1X"]);
}

#[test]
fn overlaps_strands_and_limits_are_the_users_choice() {
    let sandbox = holding("CAAAAACTTTTC");
    let starts = |flags: &[&str]| hits(&sandbox, &[&["locate", "c", "AAAA"], flags].concat(), &["start", "strand"]);
    assert_eq!(starts(&[]), ["1 +", "7 -"]);
    assert_eq!(starts(&["--overlaps"]), ["1 +", "2 +", "7 -"]);
    assert_eq!(starts(&["--strand", "minus"]), ["7 -"]);
    assert_eq!(sandbox.json(&["locate", "c", "AAAA", "--limit", "1"])[0]["more"], true);
    assert!(messages(&sandbox, &["locate", "c", "AAAA", "--limit", "1"]).contains("more hits for \"AAAA\""));
    let csv = sandbox.run(&["locate", "c", "AAAA", "--strand", "minus", "--output", "csv"]);
    assert_eq!(csv, "query,id,start,end,edits,strand,cigar,text\nAAAA,s,7,11,0,-,4=,TTTT\n");
}

#[test]
fn answers_line_up_with_a_file_of_patterns() {
    let sandbox = holding("GATTACACCGATTACA");
    sandbox.write("patterns.txt", "\nGATTACA\n\n\nCCCCC\nACACC\n\n");
    let lines = sandbox.json(&["locate", "c", "--queries", "patterns.txt"]);
    let lines = lines.iter().map(|line| (line["query"].as_str().unwrap(), line["hits"].as_array().unwrap().len()));
    assert!(lines.eq([("", 0), ("GATTACA", 2), ("", 0), ("", 0), ("CCCCC", 0), ("ACACC", 1), ("", 0)]));
    assert!(sandbox.pipe(">probe\nACACC\n", &["locate", "c", "--queries", "-"]).contains("\nprobe\ts\t4\t9\t0\t+"));
}

#[test]
fn text_in_any_script_is_found_with_the_words_around_it() {
    let sandbox =
        holding_text("😀 Все счастливые семьи похожи друг на друга,\nкаждая несчастливая семья несчастлива по-своему.");
    let locate = ["locate", "c", "СЕМЬИ ПАХОЖИ", "--max-edits", "1"];
    assert_eq!(hits(&sandbox, &locate, &["id", "start", "end", "edits", "text"]), ["book.txt 17 29 1 семьи похожи"]);
    let table = sandbox.run(&[&locate[..], &["--output", "table"]].concat());
    assert!(table.contains("счастливые [семьи похожи] друг на"), "{table}");
}

#[test]
fn a_passage_stays_text_in_every_format() {
    let sandbox = holding_text("before\tthe\u{1b}[2J needle\nin a\u{9b} haystack of some words");
    for format in ["table", "tsv", "jsonl"] {
        for command in [&["locate", "c", "needle in"][..], &["align", "c", "--query", "the [2J needle in a haystack"]] {
            let printed = sandbox.run(&[command, &["--output", format]].concat());
            assert!(printed.contains("needle") && !printed.contains(['\x1b', '\u{9b}']), "{printed:?}");
            let widths = Vec::from_iter(printed.lines().map(|line| line.matches('\t').count()));
            assert!(widths.iter().all(|&width| width == widths[0]), "{printed:?}");
        }
    }
}

#[test]
fn a_pattern_that_cannot_be_located_says_why() {
    let sandbox = holding("GATTACA");
    sandbox.assert_fails(&["locate", "c", ""], 2, &["empty"]);
    sandbox.assert_fails(&["locate", "c", "MKLV"], 2, &["L"]);
    sandbox.assert_fails(&["locate", "c", "GAT", "--max-edits", "3"], 2, &["3"]);
    sandbox.assert_fails(&["search", "c", "GATTACA"], 2, &["align"]);
    Sandbox::loaded("mint\n").assert_fails(&["locate", "c", "mint"], 2, &["holds terms", "--kind sequence"]);
}
