//! What must hold for every metric in the registry, on seeded random text.

use std::collections::HashMap;

use nearish_similarity::{Alphabet, Clause, CodedKeys, Evidence, Grams, Near, Tokens, WordQuery, metric, words};

use crate::random::{families, metrics, pairs};

/// The most that an index could know of a pair.
fn evidence(grams: Grams, query: &[char], term: &[char]) -> Evidence {
    let prefix = query.iter().zip(term).take_while(|(a, b)| a == b).count();
    if grams == Grams::TrigramSet {
        let (ours, theirs) = (Tokens::Trigrams.distinct(query), Tokens::Trigrams.distinct(term));
        let shared = ours.iter().filter(|token| theirs.contains(token)).count();
        return Evidence { query_len: ours.len(), term_len: theirs.len(), grams, shared, prefix };
    }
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
    let theirs = cut(term);
    let shared = cut(query).iter().map(|(gram, count)| *count.min(theirs.get(gram).unwrap_or(&0))).sum();
    Evidence { query_len: query.len(), term_len: term.len(), grams, shared, prefix }
}

/// What a word index would credit the term with for this word of the query.
fn gain(clause: &Clause, term: &[char]) -> f64 {
    let counts = |word: &[char]| match &clause.near {
        Near::Same => f64::from(word == clause.word),
        Near::Sounds(coder) => {
            let ours = coder.codes(&clause.word);
            f64::from(word == clause.word || coder.codes(word).iter().any(|code| ours.contains(code)))
        }
        Near::Similar { metric, least, base } => {
            assert!(base <= least);
            Some(metric.compare(&clause.word, word).score).filter(|score| score >= least).map_or(0.0, |s| s - base)
        }
    };
    clause.weight * words(term).map(counts).fold(0.0, f64::max)
}

#[test]
fn scores_lie_from_zero_to_one_and_a_text_with_words_matches_itself() {
    for (spec, metric) in metrics() {
        for (query, term) in pairs(1, 300) {
            let found = metric.compare(&query, &term);
            assert!((0.0..=1.0).contains(&found.score) && found.raw.is_finite(), "{spec} {query:?} {term:?} {found:?}");
            assert!(found.score.is_sign_positive(), "{spec} {query:?} {term:?}");
            assert!(words(&term).next().is_none() || metric.compare(&term, &term).score == 1.0, "{spec} {term:?}");
        }
    }
}

#[test]
fn the_prepared_form_equals_the_definition_at_any_floor() {
    for (spec, metric) in metrics() {
        for [query, terms @ ..] in families::<3>(2, 400) {
            let mut scorer = metric.prepare(&query);
            for term in terms {
                let truth = metric.compare(&query, &term);
                for (floor, extra) in [(0.0, 'ß'), (truth.score, 'я'), (truth.score + 1e-7, 'ß'), (0.8, '日')] {
                    let wanted = Some(truth).filter(|truth| truth.score >= floor);
                    assert_eq!(scorer.score(&term, floor), wanted, "{spec} {query:?} {term:?} over {floor}");

                    let alphabet = Alphabet::new(term.iter().copied().chain([extra]));
                    let codes: Vec<u8> = term.iter().map(|&letter| alphabet.encode(letter).unwrap()).collect();
                    let keys = CodedKeys {
                        alphabet: &alphabet,
                        length: term.len(),
                        codes: &codes.repeat(2),
                        level: fearless_simd::Level::new(),
                    };
                    let mut found = Vec::new();
                    scorer.score_coded(&keys, &[1], floor, &mut found);
                    assert_eq!(found, Vec::from_iter(wanted.map(|score| (1, score))), "{spec} {query:?} {term:?}");
                }
            }
        }
    }
}

#[test]
fn the_ceiling_is_never_under_the_score_and_never_falls() {
    let metrics = metrics();
    for (query, term) in pairs(3, 1000) {
        let all = [Grams::Characters, Grams::Bigrams, Grams::Trigrams, Grams::TrigramSet];
        let known = all.map(|grams| evidence(grams, &query, &term));
        for (spec, metric) in metrics.iter().filter(|(_, metric)| !metric.grams().is_empty()) {
            let score = metric.compare(&query, &term).score;
            for known in known.iter().filter(|known| metric.grams().contains(&known.grams)) {
                let (mut least, prefix) = (score, known.prefix.min(metric.prefix_reach()));
                for shared in known.shared..=known.grams.count(known.query_len.min(known.term_len)) {
                    let evidence = Evidence { shared, prefix, ..*known };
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
    for (spec, metric) in metrics() {
        for (&grams, query_len) in metric.grams().iter().flat_map(|grams| (0..40).map(move |n| (grams, n))) {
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
fn a_metric_gives_one_kind_of_bound() {
    for (spec, metric) in metrics() {
        let grams = metric.grams();
        assert!(grams.is_empty() || metric.word_query(&['a']).is_none(), "{spec}");
        assert!(!grams.contains(&Grams::TrigramSet) || grams.len() == 1, "{spec}");
    }
}

#[test]
fn the_bound_by_words_is_never_under_the_score_and_never_falls() {
    for (spec, metric) in metrics() {
        for (query, term) in pairs(6, 400) {
            let score = || metric.compare(&query, &term).score;
            match metric.word_query(&query) {
                Some(WordQuery::Any { clauses, ceiling }) => {
                    assert!(clauses.iter().all(|clause| clause.weight > 0.0), "{spec} {query:?}");
                    let gain: f64 = clauses.iter().map(|clause| gain(clause, &term)).sum();
                    assert!(ceiling(gain) >= score(), "{spec} {query:?} {term:?}");
                    assert!(ceiling(gain * 0.9) <= ceiling(gain) && ceiling(gain) <= ceiling(gain + 0.1), "{spec}");
                }
                Some(WordQuery::All { words: wanted, prefix, ceiling }) => {
                    let typos =
                        wanted.iter().map(|(word, most)| fewest_typos(word, &term, prefix).filter(|n| n <= most));
                    let bound = typos.sum::<Option<usize>>().map_or(0.0, |typos| ceiling(typos, term.len()));
                    assert!(bound >= score() - 1e-12, "{spec} {query:?} {term:?}");
                }
                None => {}
            }
        }
    }
}

fn fewest_typos(word: &[char], term: &[char], prefix: bool) -> Option<usize> {
    let osa = metric("osa").unwrap();
    let mut scorer = osa.prepare(word);
    let parts = words(term).flat_map(|whole| (if prefix { 0 } else { whole.len() }..=whole.len()).map(|n| &whole[..n]));
    parts.map(|part| scorer.score(part, 0.0).unwrap().raw as usize).min()
}

#[test]
fn an_edit_metric_scores_by_its_edits_which_are_no_fewer_than_damerau() {
    let damerau = metric("damerau").unwrap();
    for (spec, metric) in metrics().iter().filter(|(_, metric)| metric.score_at_edits(1, 1, 0).is_some()) {
        for (query, term) in pairs(4, 100) {
            let found = metric.compare(&query, &term);
            let by_edits = metric.score_at_edits(query.len(), term.len(), found.raw as usize);
            assert_eq!(by_edits, Some(found.score), "{spec} {query:?} {term:?}");
            assert!(found.raw >= damerau.compare(&query, &term).raw, "{spec} {query:?} {term:?}");
        }
    }
}

#[test]
fn a_term_lies_within_the_radius_for_its_score() {
    for (spec, metric) in metrics().iter().filter(|(_, metric)| metric.radius(1, 0.5).is_finite()) {
        for (query, term) in pairs(7, 500) {
            let found = metric.compare(&query, &term);
            assert!(found.raw <= metric.radius(query.len(), found.score) + 1e-9, "{spec} {query:?} {term:?}");
        }
    }
}

#[test]
fn a_true_metric_is_symmetric_and_keeps_the_triangle_rule() {
    let mut by_name = HashMap::new();
    for (spec, metric) in metrics() {
        let Some(name) = metric.true_metric() else { continue };
        let distance = |a: &[char], b: &[char]| metric.compare(a, b).raw;
        let mut distances = Vec::new();
        for [a, b, c] in families(8, 400) {
            let (ab, bc, ac) = (distance(&a, &b), distance(&b, &c), distance(&a, &c));
            assert_eq!((distance(&b, &a), distance(&a, &a)), (ab, 0.0), "{spec} {a:?} {b:?}");
            assert!(2.0 * ab.max(bc).max(ac) <= ab + bc + ac + 1e-9, "{spec} {a:?} {b:?} {c:?}");
            distances.push(ab);
        }
        assert_eq!(*by_name.entry(name.to_owned()).or_insert(distances.clone()), distances, "{spec}");
    }
}
