//! Tests on real files. They sit inside the crate to choose the SIMD level and to shrink its sizes.

mod backups;
mod damage;
mod derived;
mod faults;
mod forged;
mod generators;
mod model;
mod oracle;
mod ranking;
mod releases;
mod sequences;
mod stored;
mod texts;
mod writes;

use std::{
    fs,
    path::{Path, PathBuf},
    sync::Arc,
};

use fearless_simd::Level;
use nearish_similarity::metric;

use crate::{
    Cancel, Collection, Database, LoadOptions, Loaded, Operation, Record, Search, collection::Tuning,
    part::SegmentLimits, storage::Disk,
};

/// Sizes at which a few hundred records spill, seal, split and merge.
fn small() -> Tuning {
    let segment = SegmentLimits { terms: 6000, bytes: 1 << 20 };
    Tuning { segment, sort_bytes: 32 << 10, seal_operations: 150, background_merges: false, ..Tuning::default() }
}

/// Each SIMD level that this machine has, and the portable one.
fn levels() -> impl Iterator<Item = Level> {
    crate::simd::levels().into_iter().map(|(_, level)| level).chain([Level::fallback()])
}

fn open(path: &Path, tuning: Tuning) -> Database {
    Database::open_with(path, Arc::new(Disk), tuning).unwrap()
}

fn load(database: &Database, options: LoadOptions, records: &[Record]) -> crate::Result<Loaded> {
    let mut load = database.load("c", options)?;
    records.iter().try_for_each(|record| load.add(record))?;
    load.commit(&Cancel::default())
}

fn put(id: &str, text: &str) -> Operation {
    Operation::Put(Record::new(id, [text]))
}

fn within(edits: u32) -> Search {
    Search { max_edits: Some(edits), limit: None, ..Search::new(metric("osa").unwrap()) }
}

fn found(collection: &Collection, query: &str, search: &Search) -> Vec<String> {
    let matches = collection.search(query, search, &Cancel::default()).unwrap();
    matches.hits().map(|hit| hit.unwrap().id.into_owned()).collect()
}

fn ids(collection: &Collection) -> Vec<String> {
    collection.records().map(|record| record.unwrap().id).collect()
}

fn files(directory: &Path) -> Vec<PathBuf> {
    let entries = fs::read_dir(directory).unwrap().map(|entry| entry.unwrap().path());
    entries.flat_map(|path| if path.is_dir() { files(&path) } else { vec![path] }).collect()
}

/// What a killed process would leave of an open database.
fn copy_of(directory: &Path) -> tempfile::TempDir {
    let copy = tempfile::tempdir().unwrap();
    let kept = ["CATALOG"].map(|name| directory.join(name)).into_iter().chain(files(&directory.join("store")));
    for file in kept {
        let to = copy.path().join(file.strip_prefix(directory).unwrap());
        fs::create_dir_all(to.parent().unwrap()).unwrap();
        fs::copy(&file, to).unwrap();
    }
    copy
}
