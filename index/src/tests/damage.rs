//! A file that is not as it was written gives the right answer or an error that names it, and never anything else.

use std::{fs, path::Path};

use super::{copy_of, files, ids, load, open, put, small, texts::Texts, within};
use crate::{Cancel, Database, Error, LoadOptions, Record, Result, Settings, storage::Format};

fn read_everything(directory: &Path, query: &str) -> Result<(Vec<String>, Vec<Record>)> {
    let database = Database::open(directory)?;
    let collection = database.collection("c")?;
    let matches = collection.search(query, &within(6), &Cancel::default())?;
    let hits = matches.hits().map(|hit| Ok(hit?.id.into_owned())).collect::<Result<_>>()?;
    Ok((hits, collection.records().collect::<Result<_>>()?))
}

#[test]
fn a_flipped_bit_or_a_cut_is_named_or_mended() {
    let directory = tempfile::tempdir().unwrap();
    let mut texts = Texts::new(1);
    let records: Vec<Record> = (0..2000).map(|id| Record::new(id.to_string(), [texts.next()])).collect();
    load(&open(directory.path(), small()), LoadOptions::default(), &records).unwrap();
    let wanted = read_everything(directory.path(), "abcdeabc").unwrap();

    for trial in 0..40 {
        let copy = copy_of(directory.path());
        let mut files = files(copy.path());
        files.sort();
        let file = &files[trial % files.len()];
        let mut bytes = fs::read(file).unwrap();
        let place = texts.rng.usize(..bytes.len());
        if trial < 10 {
            bytes.truncate(place)
        } else {
            bytes[place] ^= 1 << texts.rng.u8(..8)
        }
        fs::write(file, bytes).unwrap();

        let is_derived = file.extension().is_some_and(|extension| extension == "keys");
        match read_everything(copy.path(), "abcdeabc") {
            Ok(found) => assert!(is_derived && found == wanted, "{file:?} at {place}"),
            Err(error) => {
                assert!(!is_derived && matches!(&error, Error::Damaged { path, .. } if path == file), "{error}")
            }
        }
    }
}

#[test]
fn a_torn_end_of_the_log_is_dropped_and_damage_to_a_stored_write_is_reported() {
    let directory = tempfile::tempdir().unwrap();
    let database = open(directory.path(), small());
    let collection = database.create("c", Settings::default()).unwrap();
    for (id, text) in [("1", "early"), ("2", "final")] {
        collection.write(vec![put(id, text)], None).unwrap();
    }
    let with_log = |text: &[u8], change: fn(&mut Vec<u8>, usize)| {
        let copy = copy_of(directory.path());
        let log = files(copy.path()).into_iter().find(|file| file.extension().is_some_and(|e| e == "log")).unwrap();
        let mut bytes = fs::read(&log).unwrap();
        let place = bytes.windows(text.len()).position(|window| window == text).unwrap();
        change(&mut bytes, place);
        fs::write(log, bytes).unwrap();
        copy
    };

    for text in [b"early", b"final"] {
        let copy = with_log(text, |bytes, place| bytes[place] ^= 1);
        let error = open(copy.path(), small()).collection("c").err().unwrap().to_string();
        assert!(error.contains(".log is damaged"), "{error}");
    }
    let torn = with_log(b"final", |bytes, place| bytes.truncate(place));
    let database = open(torn.path(), small());
    database.collection("c").unwrap().write(vec![put("3", "after")], None).unwrap();
    let killed = copy_of(torn.path());
    assert_eq!(ids(&open(killed.path(), small()).collection("c").unwrap()), ["1", "3"]);
}

#[test]
fn a_newer_format_or_a_lost_catalogue_is_refused_untouched() {
    let directory = tempfile::tempdir().unwrap();
    load(&open(directory.path(), small()), LoadOptions::default(), &[Record::new("1", ["kept"])]).unwrap();
    let stored = files(&directory.path().join("store"));
    let catalog = directory.path().join("CATALOG");
    fs::write(&catalog, Format { magic: b"nearish-cata", version: 99 }.header()).unwrap();
    assert!(matches!(Database::open(directory.path()), Err(Error::NewerFormat { found: 99, .. })));
    fs::remove_file(catalog).unwrap();
    assert!(matches!(Database::open(directory.path()), Err(Error::Damaged { .. })));
    assert_eq!(files(&directory.path().join("store")), stored);
}
