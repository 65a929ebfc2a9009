//! Keys that are scored many at a time get the scores of the plain definition, at each SIMD level.

use fastrand::Rng;
use fearless_simd::Level;
use nearish_similarity::{Alphabet, CodedKeys, metric};

pub fn levels() -> Vec<Level> {
    let best = Level::new();
    #[cfg(target_arch = "x86_64")]
    let lower = [best.as_avx2().map(Level::Avx2), best.as_sse4_2().map(Level::Sse4_2)];
    #[cfg(not(target_arch = "x86_64"))]
    let lower = [];
    [Some(best), Some(Level::baseline())].into_iter().chain(lower).flatten().collect()
}

#[test]
fn a_batch_scores_as_its_keys_do_alone() {
    let mut rng = Rng::with_seed(1);
    for round in 0..150 {
        let letters: Vec<char> = ["ab", "abcde", "aéñкот山川😀 etoinshr"][round % 3].chars().collect();
        let letter = |rng: &mut Rng| letters[rng.usize(..letters.len())];
        let query_len = rng.choice([1, 2, 3, 5, 7, 8, 9, 14, 16, 17, 24, 31, 33, 40, 65]).unwrap();
        let query_len = if round == 0 { 254 } else { query_len };
        let length = if rng.bool() { rng.usize(1..80) } else { (query_len + rng.usize(..7)).saturating_sub(3).max(1) };
        let query: Vec<char> = (0..query_len).map(|_| letter(&mut rng)).collect();
        let terms = Vec::from_iter((0..60).map(|_| {
            let mut term = query.clone();
            while term.len() != length {
                let place = rng.usize(..term.len());
                if term.len() > length { _ = term.remove(place) } else { term.insert(place, letter(&mut rng)) }
            }
            for _ in 0..rng.choice([0, 1, 2, 3, 8, 60]).unwrap() {
                let place = rng.usize(..length);
                if rng.bool() { term.swap(place.saturating_sub(1), place) } else { term[place] = letter(&mut rng) }
            }
            term
        }));
        let alphabet = Alphabet::new(letters.iter().copied());
        let codes = Vec::from_iter(terms.concat().into_iter().map(|letter| alphabet.encode(letter).unwrap()));
        let picks = Vec::from_iter((0..60).filter(|&pick| pick < 4 || rng.usize(..5) > round % 5));

        for spec in ["levenshtein", "osa", "damerau", "indel", "lcs", "jaro", "jaro-winkler"] {
            let metric = metric(spec).unwrap();
            let truth = Vec::from_iter(picks.iter().map(|&pick| (pick, metric.compare(&query, &terms[pick as usize]))));
            let mut scorer = metric.prepare(&query);
            for (level, floor) in
                levels().into_iter().flat_map(|level| [0.0, truth[0].1.score, 0.9].map(|floor| (level, floor)))
            {
                let mut found = Vec::new();
                scorer.score_coded(
                    &CodedKeys { alphabet: &alphabet, length, codes: &codes, level },
                    &picks,
                    floor,
                    &mut found,
                );
                let wanted = Vec::from_iter(truth.iter().copied().filter(|(_, found)| found.score >= floor));
                assert_eq!(found, wanted, "{spec} {query:?} at length {length} over {floor}");
            }
        }
    }
}
