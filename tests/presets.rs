//! The modes of the LACP spell checker.

use crate::harness::Sandbox;

/// Terms of each length from `shortest` to `longest`, each the start of the next.
fn starts(shortest: usize, longest: usize) -> Sandbox {
    Sandbox::loaded(&String::from_iter((shortest..=longest).map(|length| format!("{}\n", start(length)))))
}

fn start(length: usize) -> String {
    ('a'..='z').cycle().take(length).collect()
}

fn lengths(sandbox: &Sandbox, query: usize, preset: &str) -> Vec<usize> {
    let found = sandbox.found(&[&start(query), "--preset", preset, "--limit", "0"]);
    let mut lengths = Vec::from_iter(found.iter().map(String::len));
    lengths.sort_unstable();
    lengths
}

#[test]
fn each_mode_keeps_to_its_window() {
    let sandbox = starts(30, 50);
    assert_eq!(lengths(&sandbox, 40, "lacp-dynamic"), Vec::from_iter(34..=46));
    assert_eq!(lengths(&sandbox, 40, "lacp-static"), Vec::from_iter(38..=42));
    assert_eq!(lengths(&sandbox, 40, "lacp-custom:shorter=1,longer=5"), Vec::from_iter(40..=44));
}

#[test]
fn a_distance_that_equals_the_threshold_is_no_match() {
    // Nine letters and eleven are 1 - 9/10 apart.
    let sandbox = starts(8, 12);
    assert_eq!(lengths(&sandbox, 9, "lacp-static"), [8, 9, 10]);
    assert_eq!(lengths(&sandbox, 9, "lacp-custom:threshold=0.2"), [8, 9, 10, 11]);
}

#[test]
fn the_dynamic_mode_allows_more_slips_in_a_longer_term() {
    let sandbox = Sandbox::loaded("Myocardial infarction\n");
    let found = |preset| sandbox.found(&["miocardial infarction", "--preset", preset]).len();
    assert_eq!(["lacp-dynamic", "lacp-static", "lacp-custom:alpha=2"].map(found), [1, 0, 1]);
    for (args, part) in [
        (&["lacp"][..], "lacp-dynamic"),
        (&["lacp-custom:alpha=16"], "alpha=16"),
        (&["lacp-static", "--metric", "osa"], "metric"),
    ] {
        sandbox.assert_fails(&[&["search", "c", "heart", "--preset"], args].concat(), 2, &[part]);
    }
}
