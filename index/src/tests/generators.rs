//! What the random model seldom reaches: large buckets of long keys, and the life of indexes built on request.

use std::{fs, sync::Arc};

use fastrand::Rng;
use nearish_similarity::{Metric, Score, metric};

use super::{
    files, found, levels, load, open,
    oracle::{Model, Oracle},
    put, small,
    texts::Texts,
    within,
};
use crate::{Cancel, Generator, LoadOptions, Operation, Record, Search, collection::Tuning};

fn mistyped(text: &[char], edits: usize, letters: &[char], rng: &mut Rng) -> String {
    let mut text = text.to_vec();
    for _ in 0..edits {
        let (place, letter) = (rng.usize(1..text.len()), letters[rng.usize(..letters.len())]);
        match rng.u8(..4) {
            0 => _ = text.remove(place - rng.usize(..2)),
            1 => text.insert(place - 1 + rng.usize(..3), letter),
            2 => text.swap(place - 1, place),
            _ => text[place - rng.usize(..2)] = letter,
        }
    }
    String::from_iter(text)
}

#[test]
fn the_summary_loses_no_hit_at_any_simd_level() {
    let mut rng = Rng::with_seed(1);
    let letters: Vec<char> = "abcdefghijklmnopqrstuvwxyz абвгдежзик山".chars().collect();
    let stems = Vec::from_iter((0..4000).map(|_| Vec::from_iter((0..27).map(|_| letters[rng.usize(..letters.len())]))));
    let records = Vec::from_iter(
        stems.iter().enumerate().map(|(id, stem)| Record::new(id.to_string(), [mistyped(stem, 1, &letters, &mut rng)])),
    );
    let directory = tempfile::tempdir().unwrap();
    load(&open(directory.path(), small()), LoadOptions::default(), &records).unwrap();

    for level in levels() {
        let database = open(directory.path(), Tuning { level, ..small() });
        let collection = database.collection("c").unwrap();
        for round in 0..400 {
            let (record, spec) =
                (&records[rng.usize(..records.len())], ["osa", "damerau", "levenshtein", "jaccard"][round % 4]);
            let query = mistyped(&Vec::from_iter(record.label().chars()), rng.usize(..7), &letters, &mut rng);
            // The record is as far away as a hit can be, where a bound that is too tight would show.
            let mut search = Search::new(metric(spec).unwrap());
            let truth =
                search.metric.compare(&collection.folder().fold(&query), &collection.folder().fold(record.label()));
            if spec == "jaccard" || rng.bool() {
                search.min_score = Some(truth.score)
            } else {
                search.max_edits = Some(truth.raw as u32)
            }
            let hits = found(&collection, &query, &search);
            assert!(hits.contains(&record.id), "{spec} {query:?} {:?}", record.label());
            if round % 10 == 0 {
                assert_eq!(hits, found(&collection, &query, &Search { generator: Generator::Scan, ..search }));
            }
        }
    }
}

/// A user's own true metric: how far apart the sums of two texts' characters are.
struct Sums;

impl Metric for Sums {
    fn compare(&self, query: &[char], term: &[char]) -> Score {
        let sum = |text: &[char]| text.iter().map(|&letter| f64::from(u32::from(letter)).sqrt()).sum::<f64>();
        let raw = (sum(query) - sum(term)).abs();
        Score { score: 1.0 / (1.0 + raw), raw }
    }

    fn true_metric(&self) -> Option<&str> {
        Some("sums")
    }

    fn radius(&self, _query_len: usize, floor: f64) -> f64 {
        if floor > 0.0 { 1.0 / floor - 1.0 } else { f64::INFINITY }
    }
}

#[test]
fn a_true_metric_of_a_users_gets_a_tree_that_outlives_writes_and_restarts() {
    let directory = tempfile::tempdir().unwrap();
    let mut texts = Texts::new(3);
    let mut model: Model = (0..3000).map(|id| (id.to_string(), Record::new(id.to_string(), [texts.next()]))).collect();
    let search = Search::new(Arc::new(Sums));
    {
        let database = open(directory.path(), small());
        load(&database, LoadOptions::default(), &Vec::from_iter(model.values().cloned())).unwrap();
        let collection = database.collection("c").unwrap();
        assert_eq!(collection.search("ab", &search, &Cancel::default()).unwrap().explain.generator, Generator::Scan);
        collection.add_tree(&search.metric).unwrap();
        assert!(collection.add_tree(&metric("jaro").unwrap()).unwrap_err().to_string().contains("no true distance"));
        for id in (0..3000).step_by(9).map(|id| id.to_string()) {
            model.insert(id.clone(), Record::new(&id, [texts.next()]));
            collection.write(vec![Operation::Put(model[&id].clone())], None).unwrap();
        }
    }
    let database = open(directory.path(), small());
    let collection = database.collection("c").unwrap();
    let oracle = Oracle::new(&model, collection.folder());
    for query in (0..20).map(|_| texts.next()) {
        let matches = collection.search(&query, &search, &Cancel::default()).unwrap();
        assert_eq!(
            found(&collection, &query, &search),
            Vec::from_iter(oracle.answer(&query, &search).0.into_iter().map(|hit| hit.0))
        );
        assert!(
            matches.explain.generator == Generator::BkTree && matches.explain.candidates < matches.explain.keys / 4
        );
    }
}

#[test]
fn an_index_built_on_request_is_stored_mended_and_removed_with_its_segment() {
    let directory = tempfile::tempdir().unwrap();
    let mut texts = Texts::phrases(5);
    let records = Vec::from_iter((0..4000).map(|id| Record::new(id.to_string(), [texts.next()])));
    load(&open(directory.path(), small()), LoadOptions::default(), &records).unwrap();
    let before = files(directory.path());

    let answers = || {
        let database = open(directory.path(), small());
        let collection = database.collection("c").unwrap();
        let mut searches = Vec::from(
            ["trigram", "words:prefix=true", "soundex", "soft-tfidf", "osa"]
                .map(|spec| Search::new(metric(spec).unwrap())),
        );
        searches[4].generator = Generator::BkTree;
        Vec::from_iter(
            searches
                .iter()
                .flat_map(|search| records[..5].iter().map(|record| found(&collection, record.label(), search))),
        )
    };
    let wanted = answers();
    let built = Vec::from_iter(files(directory.path()).into_iter().filter(|file| !before.contains(file)));
    assert_eq!(built.len(), 5, "{built:?}");
    for start in [0, 100, 20_000] {
        for file in &built {
            let mut bytes = fs::read(file).unwrap();
            let end = bytes.len().saturating_sub(17_000).max(200);
            bytes[..end].iter_mut().skip(start).step_by(64).for_each(|byte| *byte ^= 1);
            fs::write(file, bytes).unwrap();
        }
        assert_eq!(answers(), wanted);
    }

    let database = open(directory.path(), small());
    let collection = database.collection("c").unwrap();
    collection.write(vec![put("0", "changed")], None).unwrap();
    collection.compact(&Cancel::default()).unwrap();
    assert!(built.iter().all(|file| !file.exists()));
}

#[test]
fn the_neighbourhood_has_every_edit_of_a_key_of_any_length() {
    let letters = Vec::from_iter("abcdéfghijklmnopqrstuvwxyzкот山川0123".chars());
    let folder = tempfile::tempdir().unwrap();
    let database = open(folder.path(), small());
    let records = Vec::from_iter(
        (2..letters.len()).map(|length| Record::new(length.to_string(), [String::from_iter(&letters[..length])])),
    );
    load(&database, LoadOptions::default(), &records).unwrap();
    let collection = database.collection("c").unwrap();
    let by = |generator| Search { generator, ..within(1) };
    for length in 2..letters.len() {
        for (place, edit) in (0..length).flat_map(|place| (0..4).map(move |edit| (place, edit))) {
            let mut query = letters[..length].to_vec();
            match edit {
                0 => query[place] = '!',
                1 => query.insert(place + 1, '!'),
                2 => _ = query.remove(place),
                _ => query.swap(place.saturating_sub(1), place),
            }
            let query = String::from_iter(query);
            let hits = found(&collection, &query, &by(Generator::Neighbourhood));
            assert!(hits.contains(&length.to_string()), "{query}");
            assert_eq!(hits, found(&collection, &query, &by(Generator::Scan)));
        }
    }
}
