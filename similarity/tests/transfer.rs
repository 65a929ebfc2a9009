//! The generalised LCS: Kim's figures, and a plain twin.

use std::ops::Range;

use fastrand::Rng;
use nearish_similarity::transfer::{Dictionary, glcs, simplify};

fn chars(text: &str) -> Vec<char> {
    text.chars().collect()
}

fn owned(pairs: &[(&str, &str)]) -> Vec<(String, String)> {
    pairs.iter().map(|&(from, to)| (from.into(), to.into())).collect()
}

/// The rows of a diff, as the paper prints them.
fn diff(a: &str, b: &str, dictionary: &Dictionary) -> Vec<String> {
    let (a, b) = (chars(a), chars(b));
    let (mut rows, mut done) = (Vec::new(), [0, 0]);
    let changed = |x: Range<usize>, y: Range<usize>| {
        x.map(|i| format!("- {i} {}", a[i])).chain(y.map(|j| format!("+ {j} {}", b[j])))
    };
    for [x, y] in glcs(&a, &b, dictionary) {
        rows.extend(changed(done[0]..x.start, done[1]..y.start));
        done = [x.end, y.end];
        if a[x.clone()] == b[y.clone()] {
            rows.push(format!("= {} {} {} {}", x.start, a[x.start], y.start, b[y.start]));
        } else {
            rows.extend(changed(x, y));
        }
    }
    rows.extend(changed(done[0]..a.len(), done[1]..b.len()));
    rows
}

fn figure(variation: &str) -> Vec<String> {
    let before = "= 0 T 0 T,= 1 G 1 G,= 2 F 2 F,= 3 - 3 -";
    let after = "= 6 i 9 i,= 7 n 10 n,= 8 d 11 d,= 9 u 12 u,= 10 c 13 c,= 11 e 14 e,= 12 d 15 d";
    format!("{before},{variation},{after}").split(',').map(String::from).collect()
}

#[test]
fn kims_figure_6_needs_only_one_of_its_two_equivalences() {
    let expected = figure("- 4 β,+ 4 b,+ 5 e,+ 6 t,+ 7 a,- 5 –,+ 8 -");
    let partial = [("β", "beta"), ("–", "-")].map(|pair| Dictionary::new(&owned(&[pair])));
    for dictionary in partial.iter().chain([&Dictionary::with_built_in(&[])]) {
        assert_eq!(diff("TGF-β–induced", "TGF-beta-induced", dictionary), expected);
    }
}

#[test]
fn with_no_dictionary_it_is_kims_figure_5() {
    let expected = figure("- 4 β,- 5 –,+ 4 b,+ 5 e,+ 6 t,+ 7 a,+ 8 -");
    assert_eq!(diff("TGF-β–induced", "TGF-beta-induced", &Dictionary::new(&[])), expected);
}

#[test]
fn built_in_spellings_pair_as_wholes() {
    let dictionary = Dictionary::with_built_in(&owned(&[("b.", "β")]));
    let pairs = [
        ("&beta;", "beta"),
        ("&#946;", "beta"),
        ("&#x3B2;", "&beta;"),
        ("b.", "&beta;"),
        ("Δ", "Delta"),
        ("&Eacute;", "É"),
        ("&#128512;", "😀"),
        ("—", "--"),
        ("“", "``"),
        ("\r\n", "\u{a0}"),
        ("&amp;", "&"),
        ("ﬃ", "ffi"),
    ];
    for (a, b) in pairs {
        let (x, y) = (simplify(a), simplify(b));
        assert_eq!(glcs(&x, &y, &dictionary), [[0..x.len(), 0..y.len()]], "{a} {b}");
    }
}

#[test]
fn a_tie_keeps_words_whole() {
    let links = glcs(&chars("so. tgf"), &chars("so. the end. tgf"), &Dictionary::new(&[]));
    assert_eq!(Vec::from_iter(links.iter().map(|[_, y]| y.start)), [0, 1, 2, 3, 13, 14, 15]);
}

fn are_equivalent(x: &[char], y: &[char], sets: &[Vec<Vec<char>>]) -> bool {
    (x == y && x.len() == 1) || sets.iter().any(|set| [x, y].iter().all(|side| set.iter().any(|known| known == side)))
}

/// The recurrence as it is written: every pair of suffixes competes with the two skips.
fn plain_length(a: &[char], b: &[char], sets: &[Vec<Vec<char>>]) -> usize {
    let mut table = vec![vec![0; b.len() + 1]; a.len() + 1];
    for i in 1..=a.len() {
        for j in 1..=b.len() {
            table[i][j] = table[i - 1][j].max(table[i][j - 1]);
            for (m, n) in (1..=i.min(3)).flat_map(|m| (1..=j.min(3)).map(move |n| (m, n))) {
                if are_equivalent(&a[i - m..i], &b[j - n..j], sets) {
                    table[i][j] = table[i][j].max(table[i - m][j - n] + m.min(n));
                }
            }
        }
    }
    table[a.len()][b.len()]
}

#[test]
fn it_finds_as_long_a_subsequence_as_the_plain_recurrence() {
    let (mut rng, alphabet) = (Rng::with_seed(2013), chars("abβ山😀. "));
    let mut text = |lengths: Range<usize>| -> Vec<char> {
        (0..rng.usize(lengths)).map(|_| alphabet[rng.usize(..alphabet.len())]).collect()
    };
    for round in 0..2000 {
        let pairs: Vec<_> = (0..round % 7).map(|_| [text(1..4), text(1..3)]).collect();
        let mut sets: Vec<Vec<Vec<char>>> = Vec::new();
        for pair in &pairs {
            let joined: Vec<_> = sets.extract_if(.., |set| pair.iter().any(|side| set.contains(side))).collect();
            sets.push([joined.concat(), pair.to_vec()].concat());
        }
        let pairs: Vec<_> = pairs.iter().map(|[x, y]| (String::from_iter(x), String::from_iter(y))).collect();
        let (a, b) = (text(0..20), text(0..20));
        let links = glcs(&a, &b, &Dictionary::new(&pairs));

        let case = format!("{a:?} {b:?} {pairs:?}");
        assert!(links.iter().all(|[x, y]| are_equivalent(&a[x.clone()], &b[y.clone()], &sets)), "{case}");
        assert!(links.windows(2).all(|two| (0..2).all(|side| two[0][side].end <= two[1][side].start)), "{case}");
        let length: usize = links.iter().map(|[x, y]| x.len().min(y.len())).sum();
        assert_eq!(length, plain_length(&a, &b, &sets), "{case}");
    }
}
