//! Definitions beside independent ones: another library's, or the formula written out with no care for speed.

use std::collections::BTreeMap;

use nearish_similarity::metric;
use rapidfuzz::distance as oracle;

use crate::random::pairs;

fn short_pairs(seed: u64) -> impl Iterator<Item = (Vec<char>, Vec<char>)> {
    pairs(seed, 400).filter(|(a, b)| (1..25).contains(&a.len()) && (1..25).contains(&b.len()))
}

#[track_caller]
fn assert_raw(spec: &str, a: &[char], b: &[char], wanted: f64) {
    let raw = metric(spec).unwrap().compare(a, b).raw;
    assert!((raw - wanted).abs() < 1e-12, "{spec} {a:?} {b:?}: {raw}, not {wanted}");
}

/// The last cell of a table in which `moves` lists the cells that lead to each, and at what cost.
fn cheapest(n: usize, m: usize, moves: impl Fn(usize, usize) -> Vec<(usize, usize, f64)>) -> f64 {
    let mut table = vec![vec![0.0; m + 1]; n + 1];
    for (i, j) in (0..=n).flat_map(|i| (0..=m).map(move |j| (i, j))).skip(1) {
        let possible = moves(i, j).into_iter().filter(|&(up, back, _)| up <= i && back <= j);
        table[i][j] = possible.map(|(up, back, cost)| table[i - up][j - back] + cost).fold(f64::INFINITY, f64::min);
    }
    table[n][m]
}

fn unit_edits(a: &[char], b: &[char]) -> [(usize, usize, f64); 3] {
    [(1, 0, 1.0), (0, 1, 1.0), (1, 1, f64::from(a.last() != b.last()))]
}

fn edit(n: usize, m: usize, (delete, insert): (f64, f64), replace: impl Fn(usize, usize) -> f64) -> f64 {
    cheapest(n, m, |i, j| vec![(1, 0, delete), (0, 1, insert), (1, 1, replace(i.max(1) - 1, j.max(1) - 1))])
}

#[test]
fn definitions_agree_with_rapidfuzz() {
    for (a, b) in pairs(5, 1500) {
        let (x, y) = (|| a.iter().copied(), || b.iter().copied());
        let padded = oracle::hamming::Args::default().pad(true);
        for (spec, wanted) in [
            ("levenshtein", oracle::levenshtein::distance(x(), y()) as f64),
            ("osa", oracle::osa::distance(x(), y()) as f64),
            ("damerau", oracle::damerau_levenshtein::distance(x(), y()) as f64),
            ("hamming", oracle::hamming::distance_with_args(x(), y(), &padded) as f64),
            ("indel", oracle::indel::distance(x(), y()) as f64),
            ("lcs", oracle::lcs_seq::similarity(x(), y()) as f64),
            ("prefix", oracle::prefix::similarity(x(), y()) as f64),
            ("jaro", oracle::jaro::similarity(x(), y())),
            ("jaro-winkler", oracle::jaro_winkler::similarity(x(), y())),
            ("weighted-edit:table=none", oracle::levenshtein::distance(x(), y()) as f64),
            ("ngram-sim:n=1", oracle::lcs_seq::normalized_similarity(x(), y())),
            ("ngram-dist:n=1", oracle::levenshtein::normalized_distance(x(), y())),
        ] {
            assert_raw(spec, &a, &b, wanted);
        }
    }
}

#[test]
fn damerau_allows_a_swap_across_any_gaps() {
    for (a, b) in short_pairs(13) {
        let wanted = cheapest(a.len(), b.len(), |i, j| {
            let reaches = (2..=i).flat_map(|up| (2..=j).map(move |back| (up, back)));
            let swaps = reaches.filter(|&(up, back)| a[i - up] == b[j - 1] && a[i - 1] == b[j - back]);
            swaps.map(|(up, back)| (up, back, (up + back - 3) as f64)).chain(unit_edits(&a[..i], &b[..j])).collect()
        });
        assert_raw("damerau", &a, &b, wanted);
    }
}

#[test]
fn levenshtein_path_is_the_best_over_every_length_of_path() {
    for (a, b) in short_pairs(9) {
        // For each cell, the fewest edits by the number of steps.
        let mut table = vec![vec![BTreeMap::new(); b.len() + 2]; a.len() + 2];
        table[0][0].insert(0, 0);
        for (i, j) in (0..=a.len()).flat_map(|i| (0..=b.len()).map(move |j| (i, j))) {
            for (steps, edits) in table[i][j].clone() {
                for (i, j, cost) in [(i + 1, j, 1), (i, j + 1, 1), (i + 1, j + 1, i32::from(a.get(i) != b.get(j)))] {
                    let fewest = table[i][j].entry(steps + 1).or_insert(i32::MAX);
                    *fewest = (edits + cost).min(*fewest);
                }
            }
        }
        let shares = table[a.len()][b.len()].iter().map(|(&steps, &edits)| f64::from(edits) / f64::from(steps));
        assert_raw("levenshtein-path", &a, &b, shares.fold(1.0, f64::min));
    }
}

#[test]
fn ngram_alignments_follow_kondraks_recurrence() {
    for ((a, b), n) in short_pairs(10).zip([2, 3, 4].into_iter().cycle()) {
        let affixed =
            |text: &[char]| [vec![-1 - text[0] as i32; n - 1], text.iter().map(|&c| c as i32).collect()].concat();
        let (ours, theirs, longer) = (affixed(&a), affixed(&b), a.len().max(b.len()) as f64);
        for variant in ["binary", "positional", "comprehensive"] {
            let likeness = |i: usize, j: usize, by_edits: bool| {
                let (x, y) = (ours[i..i + n].iter().copied(), theirs[j..j + n].iter().copied());
                match variant {
                    "binary" => f64::from(x.eq(y)),
                    "positional" => x.zip(y).filter(|(x, y)| x == y).count() as f64 / n as f64,
                    _ if by_edits => oracle::levenshtein::normalized_similarity(x, y),
                    _ => oracle::lcs_seq::normalized_similarity(x, y),
                }
            };
            let similarity = -edit(a.len(), b.len(), (0.0, 0.0), |i, j| -likeness(i, j, false));
            let distance = edit(a.len(), b.len(), (1.0, 1.0), |i, j| 1.0 - likeness(i, j, true));
            assert_raw(&format!("ngram-sim:n={n},variant={variant}"), &a, &b, similarity / longer);
            assert_raw(&format!("ngram-dist:n={n},variant={variant}"), &a, &b, distance / longer);
        }
    }
}

#[test]
fn a_local_alignment_is_the_best_global_one_of_any_stretches() {
    let settings = "match=2,replace=-1.5,insert=-0.5,delete=-1";
    let global =
        |a: &[char], b: &[char]| -edit(a.len(), b.len(), (1.0, 0.5), |i, j| if a[i] == b[j] { -2.0 } else { 1.5 });
    let stretches = |n: usize| (0..n).flat_map(move |start| (start + 1..=n).map(move |end| start..end));
    for (a, b) in short_pairs(11).filter(|(a, b)| a.len() + b.len() < 14) {
        let all = stretches(a.len()).flat_map(|x| stretches(b.len()).map(move |y| (x.clone(), y)));
        let local = all.map(|(x, y)| global(&a[x], &b[y])).fold(0.0, f64::max);
        assert_raw(&format!("needleman-wunsch:{settings}"), &a, &b, global(&a, &b));
        assert_raw(&format!("smith-waterman:{settings}"), &a, &b, local);
    }
}

#[test]
fn a_weighted_edit_takes_the_cheapest_mix_of_rules() {
    let rules = [("rn", "m", 0.25), ("aab", "b", 0.5), ("c", "", 0.125), ("", "ab", 0.75), ("aba", "bab", 0.0)];
    let written: Vec<String> = rules.iter().map(|(from, to, cost)| format!("{from}/{to}:{cost}")).collect();
    for (a, b) in short_pairs(12) {
        let wanted = cheapest(a.len(), b.len(), |i, j| {
            let (ours, theirs) = (String::from_iter(&a[..i]), String::from_iter(&b[..j]));
            let both_ways = rules.iter().flat_map(|&(from, to, cost)| [(from, to, cost), (to, from, cost)]);
            let fitting = both_ways.filter(|(from, to, _)| ours.ends_with(from) && theirs.ends_with(to));
            fitting.map(|(from, to, cost)| (from.len(), to.len(), cost)).chain(unit_edits(&a[..i], &b[..j])).collect()
        });
        assert_raw(&format!("weighted-edit:rules={}", written.join(";")), &a, &b, wanted);
    }
}
