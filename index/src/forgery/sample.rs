//! What is in the sample database, and the calls that between them read every part of every file.

use std::{path::Path, sync::Arc};

use nearish_similarity::{
    metric,
    phrase::{Signature, Stem},
    sequence::Alphabet,
};

use crate::{
    Align, Cancel, Collection, Cue, CueReader, Database, Generator, LoadOptions, Locate, Mode, Operation, Record,
    Result, Search, Settings,
};

/// In the order in which they are made.
pub(super) const NAMES: [&str; 4] = ["terms", "dna", "texts", "logged"];

const PHRASES: [&str; 6] = [
    "heart attack",
    "Heart Attack",
    "acute heart failure type 2",
    "Ménière",
    "инфаркт миокарда",
    "attack of the heart",
];
const DNA: &str = "ACGGTCATTGCAGGCTAACGTTAGCCATGGATCCGTAAGCTTGACCTGAAGTCCATCGATTACAGGTNACCAGT";
const PROSE: &str = "The Straße  was ﬁne, and the heart of the old town lay quiet beside the river.";

fn record(id: usize, text: &str) -> Record {
    let mut record = Record { weight: id as u64 % 7, ..Record::new(id.to_string(), [text]) };
    record.attributes.insert("half".into(), vec![(id % 2).to_string()]);
    record
}

/// Enough words of one length for rows and a summary, and enough letters that some are beyond the alphabet.
fn terms() -> Vec<Record> {
    let word = |number: usize| String::from_iter((0..4).map(|place| b"heart"[number / 5usize.pow(place) % 5] as char));
    let letters = String::from_iter('一'..'伀');
    let texts = PHRASES.map(String::from).into_iter().chain((0..260).map(word)).chain([letters]);
    let mut records = Vec::from_iter(texts.enumerate().map(|(id, text)| record(id, &text)));
    (records[2].terms[0].field, records[2].terms[0].language) = ("name".into(), "en".into());
    records
}

pub(super) fn build(folder: &Path) -> Result<Database> {
    let database = Database::open(folder)?;
    let sequences = |text: &str| vec![record(0, text), record(1, &text.repeat(2)), record(2, "AC")];
    let contents = [
        (None, terms()),
        (Some(Alphabet::Dna), sequences(DNA)),
        (Some(Alphabet::Text), sequences(PROSE)),
        (None, terms()[..4].into()),
    ];
    for (name, (alphabet, records)) in NAMES.into_iter().zip(contents) {
        let equivalences = Vec::from_iter(alphabet.is_none().then(|| ("mi".into(), "heart attack".into())));
        let settings = Some(Settings { alphabet, equivalences, ..Settings::default() });
        let mut load = database.load(name, LoadOptions { settings, ..LoadOptions::default() })?;
        records.iter().try_for_each(|record| load.add(record))?;
        load.name_release("Demo", "1")?;
        load.commit(&Cancel::default())?;
    }
    database.set_blob("note", Some(b"content"))?;
    let terms = database.collection("terms")?;
    terms.write(vec![Operation::Delete("9".into()), Operation::Delete("absent".into())], Some("first"))?;
    terms.add_tree(&metric("levenshtein")?)?;
    NAMES.iter().try_for_each(|name| use_index(&database, name, None))?;
    let logged = database.collection("logged")?;
    logged.write(vec![Operation::Put(record(7, "heart")), Operation::Delete("1".into())], Some("second"))?;
    logged.write(vec![Operation::Put(record(0, "héat"))], None)?;
    Ok(database)
}

/// Reads a collection through the index with this extension, or else in every way. It goes on after an error, and gives
/// the first.
pub(super) fn use_index(database: &Database, name: &str, index: Option<&str>) -> Result<()> {
    let collection = database.collection(name)?;
    let blobs = database
        .blob("note")
        .into_iter()
        .chain(collection.blob_names().into_iter().flat_map(|name| collection.blob(&name)));
    let mut used = Vec::from_iter(blobs.map(|blob| blob.bytes().map(drop)));
    used.extend([
        collection.info().map(drop),
        collection.get("1").map(drop),
        collection.records().try_for_each(|record| record.map(drop)),
        collection.records_with(&[("half", "1")], "", 5).map(drop),
    ]);
    match name {
        "dna" => used.extend(align(&collection, &DNA[3..50])),
        "texts" => used.extend(align(&collection, "strasse was fine, and the heart of the old")),
        "terms" => {
            let wants = |kind: &str| index.is_none_or(|index| index.starts_with(kind));
            for (_, search) in searches()?.iter().filter(|(kind, _)| wants(kind)) {
                used.extend(["heat", "acute heart falure type 2"].map(|query| hits(&collection, query, search)));
            }
            used.extend(wants("phrases").then(|| look_up(&collection)));
            used.extend(wants("cues").then(|| find_cues(&collection)));
        }
        _ => used.push(hits(&collection, "heart", &Search::new(metric("osa")?))),
    }
    used.into_iter().collect()
}

/// Replaces and merges what is stored, if the collection is open.
pub(super) fn rewrite(database: &Database, name: &str) -> Option<Result<()>> {
    let collection = database.opened(name)?;
    let written = collection.write(vec![Operation::Delete("0".into())], Some("third"));
    Some(written.and_then(|_| collection.compact(&Cancel::default())))
}

fn hits(collection: &Collection, query: &str, search: &Search) -> Result<()> {
    collection.search(query, search, &Cancel::default())?.hits().try_for_each(|hit| hit.map(drop))
}

/// Each with the index that it reads.
fn searches() -> Result<[(&'static str, Search); 11]> {
    let by = |spec, generator| Ok::<_, crate::Error>(Search { generator, ..Search::new(metric(spec)?) });
    Ok([
        ("keys", by("osa", Generator::Scan)?),
        ("keys", Search { max_edits: Some(1), ..by("osa", Generator::Neighbourhood)? }),
        ("keys", Search { max_edits: Some(1), ..by("levenshtein", Generator::Ngram)? }),
        ("keys", Search { filters: vec![("half".into(), "0".into())], ..by("jaro-winkler", Generator::Ngram)? }),
        ("keys", Search { languages: vec!["en".into()], same_numbers: true, ..by("jaccard", Generator::Ngram)? }),
        ("tree", Search { max_edits: Some(1), ..by("levenshtein", Generator::BkTree)? }),
        ("trigram-sets", by("trigram", Generator::Ngram)?),
        ("words", by("words", Generator::Words)?),
        ("words", by("tfidf", Generator::Words)?),
        ("vocabulary", by("soft-tfidf", Generator::Words)?),
        ("sounds", by("soundex", Generator::Phonetic)?),
    ])
}

fn look_up(collection: &Collection) -> Result<()> {
    collection.with_lexicon(&Search::new(metric("osa")?), &Cancel::default(), |lexicon| {
        for phrase in ["heart attack", "hear", "tree"] {
            let mut signature = Signature::default();
            for word in phrase.split(' ').map(|word| Vec::from_iter(word.chars())) {
                signature = signature.and(Stem::of(&word));
                lexicon.words_near(&word, 2)?;
                lexicon.leads_on(signature.in_order())?;
                lexicon.terms(signature.in_order(), 3)?;
            }
        }
        Ok(())
    })
}

struct Labels;

impl CueReader for Labels {
    fn fingerprint(&self) -> u64 {
        1
    }

    fn read(&self, record: &Record, take: &mut dyn FnMut(Cue<'_>)) {
        take(Cue { space: 0, text: &Vec::from_iter(record.label().chars()), is_fuzzy: true });
    }
}

fn find_cues(collection: &Collection) -> Result<()> {
    let cue = Cue { space: 0, text: &['h', 'e', 'a', 'h'], is_fuzzy: true };
    collection.with_cues(&Arc::new(Labels), &Cancel::default(), |cues| {
        cues.records_with(cue).and(cues.best(&[cue], 3).map(drop))
    })
}

fn align(collection: &Arc<Collection>, query: &str) -> [Result<()>; 4] {
    let align = |mode| {
        let aligner = collection.aligner(Align { mode, limit: 5, with_rows: true, ..Align::default() })?;
        aligner.align("query", query, &Cancel::default()).map(drop)
    };
    let locate = |max_edits| {
        let locator = collection.locator(Locate { max_edits, limit: 5, ..Locate::default() })?;
        locator.locate("query", query, &Cancel::default()).map(drop)
    };
    [align(Mode::Sensitive), align(Mode::Exact), locate(1), locate(8)]
}
