//! Sequences through the store: the index equals a scan, and no answer depends on how the records are split.

use std::{collections::BTreeMap, fs, ops::ControlFlow, sync::Arc, time::Instant};

use fastrand::Rng;
use nearish_similarity::sequence::{Alphabet, Finder, Letter, Scheme, Scores, best_local, reverse_complement};

use super::{copy_of, files, load, open, put, small};
use crate::{
    Align, Alignments, Cancel, Collection, ErrorKind, LoadOptions, Locate, Mode, Occurrences, Operation, Record,
    Settings, Strand,
};

fn settings(alphabet: Alphabet) -> Settings {
    Settings { alphabet: Some(alphabet), ..Settings::default() }
}

fn loading(alphabet: Alphabet) -> LoadOptions {
    LoadOptions { settings: Some(settings(alphabet)), ..LoadOptions::default() }
}

fn random(rng: &mut Rng, alphabet: Alphabet, length: usize) -> String {
    let letters = Vec::from_iter(
        match alphabet {
            Alphabet::Dna => "ACGT".repeat(60) + "N",
            Alphabet::Protein => "ARNDCQEGHILKMFPSTWYV".repeat(9) + "X",
            Alphabet::Text => "etaoinshrкотαβ山川😀".into(),
        }
        .chars(),
    );
    (0..length).map(|_| letters[rng.usize(..letters.len())]).collect()
}

fn mutated(rng: &mut Rng, alphabet: Alphabet, letters: &str, edits: usize) -> String {
    let mut copy = Vec::from_iter(letters.chars());
    for _ in 0..edits {
        let (place, (taken, put)) = (rng.usize(..copy.len()), rng.choice([(1, 1), (1, 1), (1, 0), (0, 1)]).unwrap());
        copy.splice(place..place + taken, random(rng, alphabet, put).chars());
    }
    String::from_iter(copy)
}

fn align(collection: &Arc<Collection>, query: &str, options: Align) -> Alignments {
    collection.aligner(options).unwrap().align("", query, &Cancel::default()).unwrap()
}

fn locate(collection: &Arc<Collection>, pattern: &str, max_edits: u32) -> Occurrences {
    collection
        .locator(Locate { max_edits, ..Locate::default() })
        .unwrap()
        .locate("", pattern, &Cancel::default())
        .unwrap()
}

/// The twins read each sequence whole, with no index and no sweep.
fn compare<L: Letter>(
    collection: &Arc<Collection>,
    model: &BTreeMap<String, String>,
    (alphabet, query, edits): (Alphabet, &str, usize),
    strands: Vec<(Strand, Vec<L>)>,
    encode: impl Fn(&str) -> Vec<L>,
) {
    let (scheme, mut spans, mut best) =
        (Scheme::new(alphabet, &Scores::default()).unwrap(), Vec::new(), BTreeMap::new());
    for (id, stored) in model {
        for (strand, codes) in &strands {
            let take = &mut |span: nearish_similarity::sequence::Span| {
                spans.push((span.edits, id.clone(), span.place.start, span.place.end, *strand));
                ControlFlow::Continue(())
            };
            Finder::new(alphabet, codes, edits).best(&encode(stored), &|| false, take).unwrap();
            let score = best_local(&scheme, codes, &encode(stored), &|| false).unwrap().unwrap().score;
            best.extend((score >= 24).then(|| ((id.clone(), *strand), score)));
        }
    }
    spans.sort();
    let found = locate(collection, query, edits as u32).hits.into_iter();
    assert_eq!(Vec::from_iter(found.map(|hit| (hit.edits, hit.id, hit.span.start, hit.span.end, hit.strand))), spans);
    let exact = align(collection, query, Align { mode: Mode::Exact, min_score: Some(24), ..Align::default() });
    assert!(exact.exact);
    assert_eq!(BTreeMap::from_iter(exact.hits.into_iter().rev().map(|hit| ((hit.id, hit.strand), hit.score))), best);
}

#[test]
fn answers_hold_across_puts_deletes_merges_and_restarts() {
    for (seed, alphabet) in (1..).zip([Alphabet::Dna, Alphabet::Protein, Alphabet::Text]) {
        let (rng, mut folder) = (&mut Rng::with_seed(seed), tempfile::tempdir().unwrap());
        let mut database = open(folder.path(), small());
        let mut collection = database.create("c", settings(alphabet)).unwrap();
        let (motif, mut model, mut indexed) = (random(rng, alphabet, 90), BTreeMap::new(), 0);
        for round in 0..10 {
            let mut fresh = BTreeMap::new();
            for _ in 0..4 {
                let [before, after] = [(); 2].map(|()| rng.choice([0, 3, 700]).unwrap());
                let edits = rng.usize(..9);
                let parts = [
                    random(rng, alphabet, before),
                    mutated(rng, alphabet, &motif, edits),
                    random(rng, alphabet, after),
                ];
                fresh.insert(
                    format!("s{}", rng.usize(..14)),
                    if rng.u8(..9) == 0 { String::new() } else { parts.concat() },
                );
            }
            if round % 3 == 0 {
                let records = Vec::from_iter(fresh.iter().map(|(id, letters)| Record::new(id, [letters])));
                load(&database, LoadOptions::default(), &records).unwrap();
            } else {
                collection.write(fresh.iter().map(|(id, letters)| put(id, letters)).collect(), None).unwrap();
            }
            model.extend(fresh);
            let gone = format!("s{}", rng.usize(..14));
            model.remove(&gone);
            collection.write(vec![Operation::Delete(gone)], None).unwrap();
            if round % 4 == 2 {
                let copy = copy_of(folder.path());
                database = open(copy.path(), small());
                (collection, folder) = (database.collection("c").unwrap(), copy);
            }
            let letters = model.values().map(|letters: &String| letters.chars().count() as u64).sum::<u64>();
            assert_eq!(collection.info().unwrap().letters, letters);

            let (query, edits) = (mutated(rng, alphabet, &motif, 2), rng.choice([3, 5, 6, 30]).unwrap());
            indexed += usize::from(!locate(&collection, &query, edits as u32).scanned);
            if let Some(codes) = alphabet.encode(&query) {
                let minus = (alphabet == Alphabet::Dna).then(|| (Strand::Minus, reverse_complement(&codes)));
                let strands = [(Strand::Plus, codes)].into_iter().chain(minus).collect();
                compare(&collection, &model, (alphabet, &query, edits), strands, |text| alphabet.encode(text).unwrap());
            } else {
                let encode = |text: &str| Vec::from_iter(text.chars().map(u32::from));
                compare(&collection, &model, (alphabet, &query, edits), vec![(Strand::Plus, encode(&query))], encode);
            }

            let whole = tempfile::tempdir().unwrap();
            let whole = open(whole.path(), small());
            let records = Vec::from_iter(model.iter().map(|(id, letters)| Record::new(id, [letters])));
            load(&whole, loading(alphabet), &records).unwrap();
            for (mode, max_seed_repeats) in [(Mode::Fast, None), (Mode::Sensitive, None), (Mode::Sensitive, Some(3))] {
                let options = Align { mode, max_seed_repeats, with_rows: true, ..Align::default() };
                let found = align(&collection, &query, options.clone());
                assert_eq!(found, align(&whole.collection("c").unwrap(), &query, options));
                let has = |id: &String| found.hits.iter().any(|hit| hit.id == *id && hit.query.len() > 60);
                if (mode, max_seed_repeats) == (Mode::Sensitive, None) {
                    assert!(!found.exact && model.iter().all(|(id, letters)| has(id) != letters.is_empty()));
                }
            }
            if round == 7 {
                collection.compact(&Cancel::default()).unwrap();
            }
        }
        assert!(indexed >= 3);
    }
}

#[test]
fn places_in_a_text_count_its_characters_as_written() {
    let folder = tempfile::tempdir().unwrap();
    let database = open(folder.path(), small());
    let text = "😀  Die STRAßE   war\r\nleer, und Œdipus' Cafe\u{301} blieb ﬁnster bis zum Morgen.";
    load(&database, loading(Alphabet::Text), &[Record::new("a", ["zz"]), Record::new("b", [text])]).unwrap();
    let collection = database.collection("c").unwrap();
    let written = |span: &std::ops::Range<usize>| String::from_iter(text.chars().take(span.end).skip(span.start));
    for (pattern, expected) in [("strasse wor leer", "STRAßE   war\r\nleer"), ("oedipus' café", "Œdipus' Cafe\u{301}")]
    {
        let hit = &locate(&collection, pattern, 1).hits[0];
        assert_eq!((&*written(&hit.span), &*hit.passage.text), (expected, expected));
        assert!(
            text.contains(&[&*hit.passage.before, expected, &hit.passage.after].concat())
                && hit.passage.after.len() > 9
        );
    }
    let hit = &align(&collection, "XX  Café bleib finster bis", Align::default()).hits[0];
    assert_eq!((written(&hit.subject).trim(), hit.query.end), ("Cafe\u{301} blieb ﬁnster bis", 26));
}

#[test]
fn repeats_are_capped_and_owned_up_to() {
    let (rng, folder) = (&mut Rng::with_seed(4), tempfile::tempdir().unwrap());
    let (database, gene) = (open(folder.path(), small()), random(rng, Alphabet::Dna, 120));
    let mut records = Vec::from_iter((0..2100).map(|copy| Record::new(format!("copy {copy}"), [&gene])));
    records.push(Record::new("tail", ["A".repeat(30_000)]));
    load(&database, loading(Alphabet::Dna), &records).unwrap();
    let collection = database.collection("c").unwrap();

    let found = align(&collection, &gene, Align { evalue: Some(1e-20), ..Align::default() });
    assert_eq!((found.hits.len(), found.capped), (2100, true));
    let found =
        align(&collection, &gene, Align { max_seed_repeats: Some(100), min_score: Some(99), ..Align::default() });
    assert_eq!((found.hits.len(), found.capped), (0, true));
    let found = align(&collection, &"A".repeat(300), Align { limit: 5, ..Align::default() });
    assert_eq!((found.hits[4].score, found.hits.len(), found.capped, found.more), (600, 5, true, true));

    let late = collection.aligner(Align::default()).unwrap().align("", &gene, &Cancel::at(Instant::now()));
    assert_eq!(late.unwrap_err().kind(), ErrorKind::DeadlineExceeded);
}

#[test]
fn a_genome_is_not_rewritten_for_a_few_reads() {
    let (rng, folder) = (&mut Rng::with_seed(6), tempfile::tempdir().unwrap());
    let database = open(folder.path(), crate::collection::Tuning { background_merges: false, ..Default::default() });
    for (id, letters) in (0..).zip([300_000, 50, 50, 50, 50]) {
        let record = Record::new(format!("s{id}"), [random(rng, Alphabet::Dna, letters)]);
        load(&database, loading(Alphabet::Dna), &[record]).unwrap();
    }
    let collection = database.collection("c").unwrap();
    collection.merge_due(u64::MAX, &Cancel::default()).unwrap();
    assert_eq!(collection.info().unwrap().segments, 2);
}

#[test]
fn damaged_seeds_are_made_anew() {
    let (rng, folder) = (&mut Rng::with_seed(5), tempfile::tempdir().unwrap());
    let genome = random(rng, Alphabet::Dna, 50_000);
    load(&open(folder.path(), small()), loading(Alphabet::Dna), &[Record::new("g", [&genome])]).unwrap();
    let seeds = files(folder.path()).into_iter().find(|file| file.extension().is_some_and(|it| it == "seeds")).unwrap();
    let whole = fs::read(&seeds).unwrap();
    let mut damaged = whole.clone();
    damaged[20_100] ^= 1;
    fs::write(&seeds, damaged).unwrap();

    let database = open(folder.path(), small());
    let hit = &align(&database.collection("c").unwrap(), &genome[20_000..20_200], Align::default()).hits[0];
    assert_eq!((hit.subject.clone(), hit.cigar.columns()), (20_000..20_200, 200));
    assert_eq!(fs::read(&seeds).unwrap(), whole);
}

#[test]
fn bad_sequences_and_queries_are_named() {
    let folder = tempfile::tempdir().unwrap();
    let database = open(folder.path(), small());
    let fault = |records: &[Record]| load(&database, loading(Alphabet::Dna), records).unwrap_err().to_string();
    assert!(fault(&[Record::new("p", ["MKLE"])]).starts_with("the record \"p\" has 'L' at letter 3"));
    assert!(fault(&[Record::new("a", ["AC"]), Record::new("a", ["GT"])]).contains("have the id \"a\""));
    assert!(fault(&[Record::new("a", ["AC", "GT"])]).contains("several terms"));
    load(&database, loading(Alphabet::Dna), &[Record::new("a", ["GATTACA"])]).unwrap();
    assert!(load(&database, loading(Alphabet::Protein), &[]).unwrap_err().to_string().contains("holds DNA"));

    let collection = database.collection("c").unwrap();
    let aligner = collection.aligner(Align::default()).unwrap();
    assert_eq!(aligner.check("q7", "").unwrap_err().to_string(), "the query \"q7\" is empty");
    assert!(aligner.check("q7", "MKLE").unwrap_err().to_string().ends_with("is it protein?"));
    let locator = collection.locator(Locate { max_edits: 3, ..Locate::default() }).unwrap();
    assert!(locator.check("", "GAT").unwrap_err().to_string().contains("the limit is 2 edits"));
    let untabulated = Align { scores: Scores { matched: Some(3), ..Scores::default() }, ..Align::default() };
    assert!(collection.aligner(untabulated).err().unwrap().to_string().contains("minimum score"));
    let search = collection.search("gattaca", &super::within(1), &Cancel::default());
    assert!(search.err().unwrap().to_string().ends_with("use align or locate"));
}
