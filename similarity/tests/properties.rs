//! What must hold for every metric in the registry, on seeded random text.

use std::collections::HashMap;

use fastrand::Rng;
use nearish_similarity::{Alphabet, CodedKeys, Evidence, Grams, definitions, metric};
use rapidfuzz::distance as oracle;

const ALPHABETS: [&str; 5] = ["ab", "abcde ", "etaoinshrdlucmfw  ", "aéñкот山川😀 ", "a1-!\0"];
const LENGTHS: [usize; 20] = [0, 1, 1, 2, 2, 3, 3, 4, 5, 5, 8, 8, 13, 21, 31, 33, 63, 65, 129, 200];

/// Settings beyond each metric's defaults.
const VARIANTS: &[&str] = &["jaccard:n=1", "jaccard:n=2", "jaccard:n=5"];

fn specs() -> impl Iterator<Item = &'static str> {
    definitions().iter().map(|definition| definition.name).chain(VARIANTS.iter().copied())
}

fn pairs(seed: u64, count: usize) -> impl Iterator<Item = (Vec<char>, Vec<char>)> {
    let mut rng = Rng::with_seed(seed);
    (0..count).map(move |_| {
        let letters: Vec<char> = rng.choice(ALPHABETS).unwrap().chars().collect();
        let text = |rng: &mut Rng| -> Vec<char> {
            (0..rng.choice(LENGTHS).unwrap()).map(|_| letters[rng.usize(..letters.len())]).collect()
        };
        let query = text(&mut rng);
        let mut term = if rng.u8(..4) == 0 { text(&mut rng) } else { query.clone() };
        for _ in 0..rng.usize(..7) {
            let (place, letter) = (rng.usize(..=term.len()), letters[rng.usize(..letters.len())]);
            match rng.u8(..4) {
                0 if place < term.len() => drop(term.remove(place)),
                1 if place < term.len() => term[place] = letter,
                2 if place + 1 < term.len() => term.swap(place, place + 1),
                _ => term.insert(place, letter),
            }
        }
        (query, term)
    })
}

fn shared(grams: Grams, a: &[char], b: &[char]) -> usize {
    let cut = |text: &[char]| {
        let pads = vec![None; grams as usize];
        let padded = [pads.clone(), text.iter().copied().map(Some).collect(), pads].concat();
        let mut counts: HashMap<Vec<Option<char>>, usize> = HashMap::new();
        for window in padded.windows(grams as usize + 1) {
            let mut gram = window.to_vec();
            if grams == Grams::Bigrams {
                gram.sort();
            }
            *counts.entry(gram).or_default() += 1;
        }
        counts
    };
    let theirs = cut(b);
    cut(a).iter().map(|(gram, count)| *count.min(theirs.get(gram).unwrap_or(&0))).sum()
}

#[test]
fn scores_lie_from_zero_to_one() {
    for spec in specs() {
        let metric = metric(spec).unwrap();
        for (query, term) in pairs(1, 300) {
            let found = metric.compare(&query, &term);
            assert!((0.0..=1.0).contains(&found.score) && found.raw.is_finite(), "{spec} {query:?} {term:?} {found:?}");
        }
    }
}

#[test]
fn the_prepared_form_equals_the_definition_at_any_floor() {
    for spec in specs() {
        let metric = metric(spec).unwrap();
        for (query, term) in pairs(2, 800) {
            let truth = metric.compare(&query, &term);
            let mut scorer = metric.prepare(&query);
            for (floor, extra) in [(0.0, 'ß'), (truth.score, 'я'), (truth.score + 1e-7, 'ß'), (0.8, '日')] {
                let wanted = Some(truth).filter(|truth| truth.score >= floor);
                assert_eq!(scorer.score(&term, floor), wanted, "{spec} {query:?} {term:?} over {floor}");

                let alphabet = Alphabet::new(term.iter().copied().chain([extra]));
                let codes: Vec<u8> = term.iter().map(|&letter| alphabet.encode(letter).unwrap()).collect();
                let keys = CodedKeys { alphabet: &alphabet, length: term.len(), codes: &codes.repeat(2) };
                let mut found = Vec::new();
                scorer.score_coded(&keys, &[1], floor, &mut found);
                assert_eq!(found, Vec::from_iter(wanted.map(|score| (1, score))), "{spec} {query:?} {term:?}");
            }
        }
    }
}

#[test]
fn the_ceiling_is_never_under_the_score_and_never_falls() {
    for spec in specs() {
        let metric = metric(spec).unwrap();
        for (query, term) in pairs(3, 1000) {
            for &grams in metric.grams() {
                let prefix = query.iter().zip(&term).take_while(|(a, b)| a == b).count();
                let mut least = metric.compare(&query, &term).score;
                for shared in shared(grams, &query, &term)..=grams.count(query.len().min(term.len())) {
                    let evidence = Evidence { query_len: query.len(), term_len: term.len(), grams, shared, prefix };
                    let ceiling = metric.ceiling(&evidence);
                    assert!(ceiling >= least - 1e-12, "{spec} {query:?} {term:?} {evidence:?}");
                    assert!(metric.ceiling(&Evidence { prefix: prefix + 1, ..evidence }) >= ceiling);
                    least = ceiling;
                }
            }
        }
    }
}

#[test]
fn the_ceiling_never_rises_as_lengths_part() {
    for spec in specs() {
        let metric = metric(spec).unwrap();
        for (&grams, query_len) in metric.grams().iter().flat_map(|grams| (1..40).map(move |n| (grams, n))) {
            let best = |term_len: usize| {
                let prefix = query_len.min(term_len);
                metric.ceiling(&Evidence { query_len, term_len, grams, shared: grams.count(prefix), prefix })
            };
            assert!((query_len..80).all(|m| best(m + 1) <= best(m) + 1e-12), "{spec} {query_len}");
            assert!((0..query_len).all(|m| best(m) <= best(m + 1) + 1e-12), "{spec} {query_len}");
        }
    }
}

#[test]
fn an_edit_metric_scores_by_its_edits() {
    for spec in specs() {
        let metric = metric(spec).unwrap();
        for (query, term) in pairs(4, 100) {
            let found = metric.compare(&query, &term);
            let by_edits = metric.score_at_edits(query.len(), term.len(), found.raw as usize);
            assert!(by_edits.is_none_or(|score| score == found.score), "{spec} {query:?} {term:?}");
        }
    }
}

#[test]
fn definitions_agree_with_rapidfuzz() {
    for (a, b) in pairs(5, 1500) {
        let (x, y) = (|| a.iter().copied(), || b.iter().copied());
        for (spec, wanted) in [
            ("levenshtein", oracle::levenshtein::distance(x(), y()) as f64),
            ("osa", oracle::osa::distance(x(), y()) as f64),
            ("damerau", oracle::damerau_levenshtein::distance(x(), y()) as f64),
            ("indel", oracle::indel::distance(x(), y()) as f64),
            ("lcs", oracle::lcs_seq::similarity(x(), y()) as f64),
            ("jaro", oracle::jaro::similarity(x(), y())),
            ("jaro-winkler", oracle::jaro_winkler::similarity(x(), y())),
        ] {
            let raw = metric(spec).unwrap().compare(&a, &b).raw;
            assert!((raw - wanted).abs() < 1e-12, "{spec} {a:?} {b:?}: {raw}, not {wanted}");
        }
    }
}
