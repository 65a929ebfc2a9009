//! Random writes, loads, merges and restarts, against a plain map that is searched by brute force.

use std::{cmp::Reverse, collections::BTreeMap};

use fearless_simd::Level;
use nearish_similarity::{Folder, definitions, metric};

use super::{copy_of, load, open, small, texts::Texts};
use crate::{Cancel, Collection, Generator, LoadOptions, Operation, Record, Search, Term, collection::Tuning};

type Model = BTreeMap<String, Record>;

/// Each SIMD level that this machine has.
fn levels() -> Vec<Level> {
    let best = Level::new();
    let mut levels = vec![best, Level::fallback()];
    #[cfg(target_arch = "x86_64")]
    levels.extend(
        [best.as_avx2().map(Level::Avx2), best.as_sse4_2().map(Level::Sse4_2), best.as_sse2().map(Level::Sse2)]
            .into_iter()
            .flatten()
            .filter(|level| std::mem::discriminant(level) != std::mem::discriminant(&best)),
    );
    levels
}

fn record(texts: &mut Texts, id: String) -> Record {
    let mut record = Record { id, weight: texts.rng.u64(..3), ..Record::default() };
    for _ in 0..[1, 1, 1, 2, 4][texts.rng.usize(..5)] {
        let (field, language) = (["", "", "", "", "town"][texts.rng.usize(..5)], ["", "en"][texts.rng.usize(..2)]);
        let term = Term { text: texts.next(), field: field.into(), language: language.into(), preferred: false };
        if !record.terms.contains(&term) {
            record.terms.push(term);
        }
    }
    let label = texts.rng.usize(..record.terms.len());
    record.terms[label].preferred = true;
    record.attributes.insert("kind".into(), vec![texts.rng.u8(..4).to_string()]);
    record
}

/// Each hit's id, text and score, and whether the limit cut any.
type Answer = (Vec<(String, String, f64)>, bool);

fn brute_force(model: &Model, folder: &Folder, query: &str, search: &Search) -> Answer {
    let folded = folder.fold(query);
    let wanted = |names: &[String], name: &String| names.is_empty() || names.contains(name);
    let mut hits = Vec::new();
    for record in model.values() {
        let has =
            |name: &String| search.filters.iter().any(|(n, value)| n == name && record.attributes[n].contains(value));
        let terms =
            record.terms.iter().filter(|t| wanted(&search.fields, &t.field) && wanted(&search.languages, &t.language));
        let scored = terms.filter(|_| search.filters.iter().all(|(name, _)| has(name))).filter_map(|term| {
            let found = search.metric.compare(&folded, &folder.fold(&term.text));
            let is_hit = found.score >= search.min_score.unwrap_or(0.0) - 1e-9
                && search.max_edits.is_none_or(|most| found.raw <= most.into());
            let merit = Reverse((found.score.to_bits(), term.text == query, record.weight, term.preferred));
            is_hit.then(|| (merit, (record.id.clone(), term.text.clone(), found.score)))
        });
        hits.extend(scored.min_by_key(|hit| hit.0));
    }
    hits.sort_by_key(|hit| hit.0);
    let limit = search.limit.unwrap_or(usize::MAX);
    let more = hits.len() > limit;
    (hits.into_iter().take(limit).map(|hit| hit.1).collect(), more)
}

fn random_search(texts: &mut Texts, spec: &str) -> Search {
    let rng = &mut texts.rng;
    let mut search = Search::new(metric(spec).unwrap());
    search.limit = [None, Some(1), Some(3), Some(10), Some(70)][rng.usize(..5)];
    search.min_score = [None, Some(0.3), Some(0.6), Some(0.8), Some(1.0)][rng.usize(..5)];
    if search.metric.score_at_edits(1, 1, 0).is_some() && rng.u8(..3) > 0 {
        (search.max_edits, search.min_score) =
            (rng.choice([0, 1, 1, 2, 2, 3, 7, 40]), search.min_score.filter(|_| rng.bool()));
    }
    match rng.u8(..8) {
        0 => search.fields = vec!["town".into()],
        1 => search.languages = vec!["en".into()],
        2 => search.filters = ["1", "3", "none"].map(|value| ("kind".into(), value.into())).into(),
        _ => {}
    }
    search
}

fn check_searches(collection: &Collection, model: &Model, texts: &mut Texts, specs: &[&str]) {
    for spec in specs {
        let (query, mut search) = (texts.next(), random_search(texts, spec));
        let wanted = brute_force(model, &collection.folder(), &query, &search);
        for generator in [Generator::Auto, Generator::Scan, Generator::Ngram] {
            search.generator = generator;
            if generator != Generator::Auto && collection.check(&search).is_err() {
                continue;
            }
            let matches = collection.search(&query, &search, &Cancel::default()).unwrap();
            let hits = matches.hits().map(Result::unwrap).map(|hit| (hit.id.into(), hit.text.into(), hit.score));
            let Search { limit, min_score, max_edits, .. } = search;
            assert_eq!(
                (hits.collect(), matches.more),
                wanted,
                "{spec} {query:?} {generator:?} {limit:?} {min_score:?} {max_edits:?}"
            );
        }
    }
}

fn run(seed: u64, tuning: Tuning) {
    let mut directory = tempfile::tempdir().unwrap();
    let mut database = open(directory.path(), tuning);
    let (mut texts, mut model) = (Texts::new(seed), Model::new());
    let any_id = |texts: &mut Texts| format!("r{}", texts.rng.u32(..5000));
    let mut specs = definitions().iter().map(|definition| definition.name).cycle().skip(seed as usize);

    for step in 0..40 {
        match if step == 0 { 0 } else { texts.rng.u8(..14) } {
            0 => {
                let (count, replace) = (if step == 0 { 5000 } else { 400 }, texts.rng.u8(..8) == 0);
                let ids: std::collections::HashSet<String> = (0..count).map(|_| any_id(&mut texts)).collect();
                let mut ids = Vec::from_iter(ids);
                ids.sort();
                texts.rng.shuffle(&mut ids);
                let records: Vec<Record> = ids.into_iter().map(|id| record(&mut texts, id)).collect();
                load(&database, LoadOptions { replace, ..LoadOptions::default() }, &records).unwrap();
                model.retain(|_, _| !replace);
                model.extend(records.into_iter().map(|record| (record.id.clone(), record)));
            }
            1 => {
                drop(database);
                database = open(directory.path(), tuning);
            }
            2 if !tuning.background_merges => {
                let killed = copy_of(directory.path());
                database = open(killed.path(), tuning);
                directory = killed;
            }
            3 => database.collection("c").unwrap().merge_due(u64::MAX, &Cancel::default()).unwrap(),
            4 if step > 20 => database.collection("c").unwrap().compact(&Cancel::default()).unwrap(),
            _ => {
                for _ in 0..4 {
                    let (mut operations, mut missing) = (Vec::new(), Vec::new());
                    for _ in 0..[1, 1, 5, 60][texts.rng.usize(..4)] {
                        let id = any_id(&mut texts);
                        if texts.rng.u8(..3) == 0 {
                            missing.extend(model.remove(&id).is_none().then(|| id.clone()));
                            operations.push(Operation::Delete(id));
                        } else {
                            model.insert(id.clone(), record(&mut texts, id.clone()));
                            operations.push(Operation::Put(model[&id].clone()));
                        }
                    }
                    assert_eq!(database.collection("c").unwrap().write(operations, None).unwrap().missing, missing);
                }
            }
        }

        let collection = database.collection("c").unwrap();
        let info = collection.info().unwrap();
        let terms: usize = model.values().map(|record| record.terms.len()).sum();
        assert_eq!((info.records, info.terms), (model.len() as u64, terms as u64), "seed {seed}, step {step}");
        let id = any_id(&mut texts);
        assert_eq!(collection.get(&id).unwrap().as_ref(), model.get(&id));
        if step % 10 == 9 {
            assert!(collection.records().map(Result::unwrap).eq(model.values().cloned()), "seed {seed}, step {step}");
        }
        check_searches(&collection, &model, &mut texts, &["osa", specs.next().unwrap(), specs.next().unwrap()]);
    }
}

#[test]
fn the_index_equals_brute_force_at_each_simd_level() {
    for (seed, level) in (1..).zip(levels()) {
        run(seed, Tuning { level, ..small() });
    }
}

#[test]
fn the_index_equals_brute_force_while_merges_run() {
    run(0, Tuning { background_merges: true, seal_operations: 40, ..small() });
}
