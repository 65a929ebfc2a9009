//! Writes, loads, blobs and the life of collections.

use std::fs;

use nearish_similarity::Folding;

use super::{copy_of, files, found, ids, load, open, put, small, within};
use crate::{Cancel, Database, Error, ErrorKind, LoadOptions, Operation, Record, Settings, collection::Tuning};

#[test]
fn a_retry_is_applied_once_also_after_a_kill_and_a_restart() {
    let directory = tempfile::tempdir().unwrap();
    let database = open(directory.path(), small());
    let collection = database.create("c", Settings::default()).unwrap();
    let write = || vec![Operation::Delete("1".into()), put("1", "first")];
    let receipt = collection.write(write(), Some("request")).unwrap();
    assert_eq!(receipt.missing, ["1"]);
    let options = LoadOptions { request_id: Some("load".into()), ..LoadOptions::default() };
    let killed_early = copy_of(directory.path());
    let loaded = load(&database, options.clone(), &[Record::new("1", ["loaded"])]).unwrap();
    collection.write(vec![put("1", "latest")], None).unwrap();
    drop(database);

    let database = open(directory.path(), small());
    let collection = database.collection("c").unwrap();
    assert_eq!(collection.write(write(), Some("request")).unwrap(), receipt);
    assert_eq!(load(&database, options, &[Record::new("1", ["loaded"])]).unwrap(), loaded);
    assert_eq!(collection.get("1").unwrap().unwrap().label(), "latest");
    let error = collection.write(vec![put("2", "other")], Some("request")).unwrap_err();
    assert!(error.to_string().contains("already used for a different write"), "{error}");

    let database = open(killed_early.path(), small());
    assert_eq!(database.collection("c").unwrap().write(write(), Some("request")).unwrap(), receipt);
}

#[test]
fn writers_on_many_threads_all_land_while_segments_merge() {
    let directory = tempfile::tempdir().unwrap();
    let database = open(directory.path(), Tuning { background_merges: true, seal_operations: 20, ..small() });
    let collection = database.create("c", Settings::default()).unwrap();
    std::thread::scope(|scope| {
        for writer in 0..4 {
            let collection = &collection;
            scope.spawn(move || {
                for number in 0..100 {
                    let (id, earlier) = (format!("{writer}-{number}"), format!("{writer}-{}", number - 10));
                    let receipt = collection.write(vec![put(&id, &id), Operation::Delete(earlier)], None).unwrap();
                    assert_eq!(receipt.missing.is_empty(), number >= 10);
                    assert_eq!(found(collection, &id, &within(0)), [id]);
                }
            });
        }
    });
    let info = collection.info().unwrap();
    assert_eq!((info.records, info.sequence, ids(&collection).len()), (40, 400, 40));
}

#[test]
fn a_load_joins_fragments_from_anywhere_in_it() {
    let directory = tempfile::tempdir().unwrap();
    let database = open(directory.path(), small());
    let attribute = |value: &str| [("source".to_string(), vec![value.to_string()])].into();
    let mut fragments = vec![Record { weight: 3, attributes: attribute("a"), ..Record::new("x", ["first"]) }];
    fragments.extend((0..3000).map(|number| Record::new(number.to_string(), ["filler, enough to spill"])));
    fragments.push(Record { weight: 7, attributes: attribute("b"), ..Record::new("x", ["second", "first"]) });
    fragments.push(Record { attributes: attribute("a"), ..Record::new("x", ["third"]) });
    let loaded = load(&database, LoadOptions::default(), &fragments).unwrap();
    assert_eq!((loaded.records, loaded.terms, loaded.repeated_terms), (3001, 3003, 1));

    let record = database.collection("c").unwrap().get("x").unwrap().unwrap();
    let terms = Vec::from_iter(record.terms.iter().map(|term| (&*term.text, term.preferred)));
    assert_eq!(terms, [("first", true), ("second", false), ("third", false)]);
    assert_eq!((record.weight, &record.attributes["source"][..]), (7, &["a", "b"].map(String::from)[..]));
}

#[test]
fn a_load_that_does_not_finish_leaves_nothing() {
    let directory = tempfile::tempdir().unwrap();
    let database = open(directory.path(), small());
    let before = files(directory.path());
    let error = load(&database, LoadOptions::default(), &[Record::new("1", ["fine"]), Record::new("2", [" "])]);
    assert_eq!(error.unwrap_err().to_string(), "the record \"2\" has a blank term");

    let (mut cancelled, cancel) = (database.load("c", LoadOptions::default()).unwrap(), Cancel::default());
    cancelled.add(&Record::new("1", ["fine"])).unwrap();
    cancel.cancel();
    assert_eq!(cancelled.commit(&cancel).unwrap_err().kind(), ErrorKind::Cancelled);
    assert_eq!((database.names(), files(directory.path())), (vec![], before));
}

#[test]
fn only_a_replacing_load_changes_the_settings() {
    let directory = tempfile::tempdir().unwrap();
    let database = open(directory.path(), small());
    load(&database, LoadOptions::default(), &[Record::new("old", ["Sør"])]).unwrap();
    let settings =
        Some(Settings { folding: Folding::None, equivalences: vec![("St".into(), "Street".into())], alphabet: None });
    let (options, records) = (LoadOptions { settings, ..LoadOptions::default() }, [Record::new("new", ["Sør St"])]);
    assert_eq!(load(&database, options.clone(), &records).unwrap_err().kind(), ErrorKind::Invalid);
    load(&database, LoadOptions { replace: true, ..options }, &records).unwrap();
    drop(database);

    let collection = open(directory.path(), small()).collection("c").unwrap();
    assert_eq!(ids(&collection), ["new"]);
    assert_eq!(found(&collection, "Sør Street", &within(0)), ["new"]);
    assert!(found(&collection, "sor street", &within(0)).is_empty());
}

#[test]
fn compacting_leaves_no_trace_of_a_deleted_record() {
    let directory = tempfile::tempdir().unwrap();
    let database = open(directory.path(), small());
    load(&database, LoadOptions::default(), &[Record::new("1", ["secret sealed"]), Record::new("2", ["kept"])])
        .unwrap();
    let collection = database.collection("c").unwrap();
    collection.write(vec![put("3", "secret live")], None).unwrap();
    let has_secret =
        || files(directory.path()).iter().flat_map(fs::read).any(|bytes| bytes.windows(6).any(|w| w == b"secret"));
    let mut early_reader = collection.records();
    collection.write(["1", "3"].map(|id| Operation::Delete(id.into())).into(), None).unwrap();
    assert!(has_secret());
    collection.compact(&Cancel::default()).unwrap();
    assert!(!has_secret());
    assert_eq!(ids(&collection), ["2"]);
    assert_eq!(early_reader.nth(2).unwrap().unwrap().label(), "secret live");
}

#[test]
fn blobs_are_versioned_and_durable() {
    let directory = tempfile::tempdir().unwrap();
    let database = open(directory.path(), small());
    let collection = database.create("c", Settings::default()).unwrap();
    collection.set_blob("model", Some(b"one")).unwrap();
    let first = collection.blob("model").unwrap();
    collection.set_blob("model", Some(b"two")).unwrap();
    database.set_blob("kept", Some(b"")).unwrap();
    database.set_blob("gone", Some(b"x")).unwrap();
    database.set_blob("gone", None).unwrap();
    assert_eq!(first.bytes().unwrap(), b"one");

    let killed = copy_of(directory.path());
    let database = open(killed.path(), small());
    let second = database.collection("c").unwrap().blob("model").unwrap();
    assert!(second.version() > first.version() && second.bytes().unwrap() == b"two");
    assert_eq!(database.blob_names(), ["kept"]);
}

#[test]
fn collections_come_and_go_and_a_directory_has_one_owner() {
    let directory = tempfile::tempdir().unwrap();
    let database = open(directory.path(), small());
    let drugs = database.create("../drugs", Settings::default()).unwrap();
    assert_eq!(database.create("../drugs", Settings::default()).err().unwrap().kind(), ErrorKind::AlreadyExists);
    assert!(database.collection("../drusg").err().unwrap().to_string().contains("did you mean \"../drugs\""));
    database.remove("../drugs").unwrap();
    assert_eq!(drugs.write(vec![put("1", "late")], None).unwrap_err().kind(), ErrorKind::NotFound);
    assert!(files(&directory.path().join("store")).is_empty());

    database.advertise("127.0.0.1:7").unwrap();
    let second = Database::open(directory.path()).err().unwrap();
    assert!(matches!(second, Error::Locked { address: Some(address), .. } if address == "127.0.0.1:7"));
    database.close();
    assert!(Database::open(directory.path()).unwrap().names().is_empty());
}
