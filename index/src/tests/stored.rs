//! A directory with every kind of stored thing, and a question for each.

use std::{
    collections::BTreeMap,
    fs,
    path::{Path, PathBuf},
    sync::Arc,
};

use nearish_similarity::{Folding, metric, sequence::Alphabet};
use tempfile::TempDir;

use super::{copy_of, files, load, open, put, small, texts::Texts, within};
use crate::{
    Align, Cancel, Collection, Cue, CueReader, Database, Generator, LoadOptions, Locate, Operation, Record, Result,
    Search, Settings,
};

const QUERY: &str = "kanetro subida";
const MOTIF: &str = "ACGTTGCATGCCGATAGGCTAACGTTAGCCATGGATCCGATTACAGGCATC";

/// As a killed process leaves it: the collections `c` and `dna`, each with deletes and writes that are in its log alone.
pub fn everything() -> TempDir {
    let (directory, mut texts) = (tempfile::tempdir().unwrap(), Texts::phrases(7));
    let database = open(directory.path(), small());
    let record = |id: usize| {
        let mut record = Record::new(id.to_string(), [texts.next(), format!("{QUERY}{}", id % 7)]);
        record.attributes.insert("kind".into(), vec![(id % 3).to_string()]);
        Record { weight: id as u64 % 5, ..record }
    };
    let settings =
        Settings { folding: Folding::Case, equivalences: vec![("st".into(), "saint".into())], alphabet: None };
    let options = LoadOptions { settings: Some(settings), ..LoadOptions::default() };
    load(&database, options, &Vec::from_iter((0..700).map(record))).unwrap();
    let terms = database.collection("c").unwrap();
    terms.write(vec![Operation::Delete("3".into())], Some("sealed")).unwrap();
    terms.set_blob("model", Some("μ".repeat(10_000).as_bytes())).unwrap();
    terms.add_tree(&metric("levenshtein").unwrap()).unwrap();
    database.set_blob("plug-in", Some(b"of no collection")).unwrap();

    let dna = database.create("dna", Settings { alphabet: Some(Alphabet::Dna), ..Settings::default() }).unwrap();
    let mut bases = || String::from_iter((0..2000).map(|_| b"ACGT"[texts.rng.usize(..4)] as char));
    dna.write((0..6).map(|id| put(&id.to_string(), &[&bases(), MOTIF, &bases()].concat())).collect(), None).unwrap();
    dna.compact(&Cancel::default()).unwrap();
    for (collection, text) in [(&terms, "kanetro subidá"), (&dna, MOTIF)] {
        collection.write(vec![put("late", text)], Some("logged")).unwrap();
        collection.write(vec![Operation::Delete("4".into())], None).unwrap();
        collection.write(vec![put("last", text)], None).unwrap();
    }
    // They build the derived files.
    assert!(answers(&database).into_values().all(|answer| !answer.unwrap().is_empty()));
    copy_of(directory.path())
}

struct Labels;

impl CueReader for Labels {
    fn fingerprint(&self) -> u64 {
        1
    }

    fn read(&self, record: &Record, take: &mut dyn FnMut(Cue<'_>)) {
        record.terms.iter().for_each(|term| take(cue(&Vec::from_iter(term.text.chars()))));
    }
}

fn cue(text: &[char]) -> Cue<'_> {
    Cue { space: 0, text, is_fuzzy: true }
}

fn shown<T: std::fmt::Debug>(items: impl IntoIterator<Item = Result<T>>) -> Result<String> {
    items.into_iter().map(|item| Ok(format!("{:?}\n", item?))).collect()
}

/// By collection and question. The database's own are under no name.
pub type Answers = BTreeMap<(&'static str, String), Result<String>>;

pub fn answers(database: &Database) -> Answers {
    let (mut answers, cancel) = (Answers::new(), &Cancel::default());
    let mut ask = |name, question: &str, answer: &dyn Fn(&Arc<Collection>) -> Result<String>| {
        answers.insert((name, question.into()), database.collection(name).and_then(|collection| answer(&collection)));
    };
    for name in ["c", "dna"] {
        ask(name, "info", &|collection| {
            shown([collection.info().map(|it| (it.settings, it.records, it.terms, it.letters, it.sequence))])
        });
        ask(name, "get", &|collection| shown(["1", "3", "4", "699", "late", "last"].map(|id| collection.get(id))));
        ask(name, "export", &|collection| shown(collection.records()));
        ask(name, "receipts", &|collection| shown(["sealed", "logged"].map(|id| collection.receipt(id, &[]))));
    }
    let by = |spec| Search::new(metric(spec).unwrap());
    let searches = [
        within(1),
        Search { filters: vec![("kind".into(), "1".into())], ..within(4) },
        Search { generator: Generator::BkTree, ..by("levenshtein") },
        Search { generator: Generator::Scan, ..by("jaro") },
    ];
    for (place, search) in
        searches.into_iter().chain(["blend", "words", "trigram", "soundex", "monge-elkan"].map(by)).enumerate()
    {
        ask("c", &format!("search {place}"), &|collection| shown(collection.search(QUERY, &search, cancel)?.hits()));
    }
    let query = Vec::from_iter(QUERY.chars());
    ask("c", "phrases", &|collection| {
        collection.with_lexicon(&within(1), cancel, |lexicon| shown((0..50).map(|hash| lexicon.leads_on(hash << 26))))
    });
    ask("c", "cues", &|collection| {
        collection.with_cues(&Arc::new(Labels), cancel, |cues| shown([cues.best(&[cue(&query)], 1000).map(sorted)]))
    });
    ask("c", "blobs", &|collection| {
        shown([collection.blob("model").unwrap().bytes().map(|bytes| (bytes.to_vec(), collection.trees()))])
    });
    ask("dna", "align", &|dna| shown([Ok(dna.aligner(Align::default())?.align("", MOTIF, cancel)?.hits)]));
    ask("dna", "locate", &|dna| shown([Ok(dna.locator(Locate::default())?.locate("", MOTIF, cancel)?.hits)]));
    answers.insert(("", "blob".into()), shown([database.blob("plug-in").unwrap().bytes()]));
    answers
}

fn sorted(mut records: Vec<Record>) -> Vec<Record> {
    records.sort_by(|a, b| a.id.cmp(&b.id));
    records
}

/// The answers of a sound directory, which is left as it is.
pub fn right_answers(directory: &Path) -> BTreeMap<(&'static str, String), String> {
    let copy = copy_of(directory);
    answers(&open(copy.path(), small())).into_iter().map(|(question, answer)| (question, answer.unwrap())).collect()
}

/// Each file's bytes.
pub fn contents(directory: &Path) -> BTreeMap<PathBuf, Vec<u8>> {
    files(directory).into_iter().map(|file| (file.clone(), fs::read(file).unwrap())).collect()
}

/// Such as `MANIFEST`, `log` or `tree`.
pub fn kind_of(file: &Path) -> &str {
    let name = file.extension().or(file.file_name()).unwrap().to_str().unwrap();
    name.split('-').next().unwrap()
}
