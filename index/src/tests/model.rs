//! Random writes, loads, merges and restarts, against a plain map that is searched by brute force.

use nearish_similarity::{definitions, metric};

use super::{
    copy_of, levels, load, open,
    oracle::{Model, Oracle},
    small,
    texts::Texts,
};
use crate::{Cancel, Collection, Generator, LoadOptions, Operation, Record, Search, Term, collection::Tuning};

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

fn random_search(texts: &mut Texts, spec: &str) -> Search {
    let rng = &mut texts.rng;
    let mut search = Search::new(metric(spec).unwrap());
    search.limit = [None, Some(1), Some(3), Some(10), Some(70)][rng.usize(..5)];
    search.min_score = [None, Some(0.3), Some(0.6), Some(0.8), Some(1.0)][rng.usize(..5)];
    if search.metric.score_at_edits(1, 1, 0).is_some() && rng.u8(..3) > 0 {
        (search.max_edits, search.min_score) =
            (rng.choice([0, 1, 1, 2, 2, 3, 7, 40]), search.min_score.filter(|_| rng.bool()));
    }
    match rng.u8(..12) {
        3 => (search.min_length, search.max_length) = (Some(6), Some(9)),
        4 => search.same_numbers = true,
        5 => (search.rerank, search.rerank_depth) = (Some(metric("jaro").unwrap()), Some(20)),
        0 => search.fields = vec!["town".into()],
        1 => search.languages = vec!["en".into()],
        2 => search.filters = ["1", "3", "none"].map(|value| ("kind".into(), value.into())).into(),
        _ => {}
    }
    search
}

fn check_searches(collection: &Collection, model: &Model, texts: &mut Texts, specs: &[&str]) {
    use Generator::{Auto, BkTree, Neighbourhood, Ngram, Phonetic, Scan, Words};
    let oracle = Oracle::new(model, collection.folder());
    for spec in specs {
        let (query, mut search) = (texts.query(), random_search(texts, spec));
        let wanted = oracle.answer(&query, &search);
        for generator in [Auto, Scan, Ngram, Neighbourhood, BkTree, Words, Phonetic] {
            search.generator = generator;
            let matches = match collection.search(&query, &search, &Cancel::default()) {
                Err(error) if ![Auto, Scan].contains(&generator) && error.to_string().contains("cannot serve") => {
                    continue;
                }
                matches => matches.unwrap(),
            };
            let hits =
                matches.hits().map(Result::unwrap).map(|hit| (hit.id.into(), hit.text.into(), hit.score, hit.raw));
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
    let mut specs = definitions().iter().map(|definition| definition.name).cycle().skip(11 * seed as usize);

    for step in 0..24 {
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
            4 if step > 12 => database.collection("c").unwrap().compact(&Cancel::default()).unwrap(),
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
        if step % 8 == 7 {
            assert!(collection.records().map(Result::unwrap).eq(model.values().cloned()), "seed {seed}, step {step}");
        }
        check_searches(&collection, &model, &mut texts, &["osa", specs.next().unwrap()]);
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

#[test]
fn each_generator_equals_brute_force_for_every_metric() {
    let directory = tempfile::tempdir().unwrap();
    let database = open(directory.path(), Tuning { seal_operations: 1000, ..small() });
    let mut texts = Texts::phrases(7);
    let mut model: Model = (0..700).map(|id| (id.to_string(), record(&mut texts, id.to_string()))).collect();
    let records = Vec::from_iter(model.values().cloned());
    load(&database, LoadOptions::default(), &records[..600]).unwrap();
    let collection = database.collection("c").unwrap();
    collection.write(records[600..].iter().cloned().map(Operation::Put).collect(), None).unwrap();

    let variants = ["words:prefix=true", "words:prefix=true,typos=1,swaps=false", "words:typos=3"];
    for (step, spec) in definitions().iter().map(|definition| definition.name).chain(variants).enumerate() {
        let id = (13 * step).to_string();
        model.remove(&id);
        collection.write(vec![Operation::Delete(id)], None).unwrap();
        check_searches(&collection, &model, &mut texts, &[spec; 12]);
    }
}
