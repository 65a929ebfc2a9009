//! What a load says of its release, and of the records that it replaced.

use std::thread;

use super::{open, put, small};
use crate::{Cancel, Database, ErrorKind, LoadOptions, Loaded, Record};

fn load_release(database: &Database, version: &str, replace: bool, records: &[Record]) -> Loaded {
    let mut load = database.load("c", LoadOptions { replace, ..LoadOptions::default() }).unwrap();
    records.iter().for_each(|record| load.add(record).unwrap());
    load.name_release("demo", version).unwrap();
    load.commit(&Cancel::default()).unwrap()
}

fn versions(database: &Database) -> Vec<String> {
    let releases = database.collection("c").unwrap().info().unwrap().releases().unwrap();
    releases.into_iter().map(|(_, version)| version).collect()
}

#[test]
fn a_replacing_load_counts_what_differs_in_more_than_order() {
    let directory = tempfile::tempdir().unwrap();
    let database = open(directory.path(), small());
    let old = [("order", ["a", "b", "c"]), ("label", ["a", "b", "c"]), ("gone", ["a", "b", "c"])];
    let first = load_release(&database, "1", true, &old.map(|(id, texts)| Record::new(id, texts)));
    assert_eq!([first.added, first.changed, first.gone], [3, 0, 0].map(Some));
    database.collection("c").unwrap().write(vec![put("live", "a"), put("weight", "a")], None).unwrap();

    let new = [
        Record::new("order", ["a", "c", "b"]),
        Record::new("label", ["b", "a", "c"]),
        Record::new("live", ["a"]),
        Record { weight: 1, ..Record::new("weight", ["a"]) },
        Record::new("new", ["a"]),
    ];
    let second = load_release(&database, "2", true, &new);
    assert_eq!([second.added, second.changed, second.gone], [1, 2, 1].map(Some));
    assert_eq!(load_release(&database, "2", false, &new).added, None);
}

#[test]
fn releases_add_up_until_the_collection_is_replaced() {
    let directory = tempfile::tempdir().unwrap();
    let (database, records) = (open(directory.path(), small()), [Record::new("1", ["a"])]);
    for version in ["1", "2", "1"] {
        load_release(&database, version, false, &records);
    }
    drop(database);
    let database = open(directory.path(), small());
    assert_eq!(versions(&database), ["1", "2"]);
    load_release(&database, "3", true, &records);
    assert_eq!(versions(&database), ["3"]);

    let mut load = database.load("c", LoadOptions::default()).unwrap();
    assert_eq!(load.name_release(" ", "1").unwrap_err().kind(), ErrorKind::Invalid);
}

#[test]
fn the_name_changes_at_the_same_instant_as_the_records() {
    let directory = tempfile::tempdir().unwrap();
    let database = open(directory.path(), small());
    let load_of_size = |size: u64| {
        let records = Vec::from_iter((0..size).map(|id| Record::new(id.to_string(), ["a"])));
        load_release(&database, &size.to_string(), true, &records);
    };
    load_of_size(1);
    let collection = database.collection("c").unwrap();
    thread::scope(|scope| {
        let loader = scope.spawn(|| (2..20).for_each(load_of_size));
        while !loader.is_finished() {
            let info = collection.info().unwrap();
            assert_eq!(info.releases().unwrap(), [("demo".to_owned(), info.records.to_string())]);
        }
    });
}
