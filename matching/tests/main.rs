//! Tests of the crate's public face, in one binary.

mod annotate;
mod correct;
mod evaluate;
mod fit;
mod link;
mod resolve;
mod transfer;

use std::sync::Arc;

use nearish_index::{Collection, Database, Operation, Record, Settings};
use tempfile::TempDir;

/// A collection in a scratch folder.
struct Scratch {
    collection: Arc<Collection>,
    _database: Database,
    _folder: TempDir,
}

impl Scratch {
    fn with(records: impl IntoIterator<Item = Record>) -> Self {
        let folder = TempDir::new().unwrap();
        let database = Database::open(folder.path()).unwrap();
        let collection = database.create("c", Settings::default()).unwrap();
        collection.write(records.into_iter().map(Operation::Put).collect(), None).unwrap();
        Self { collection, _database: database, _folder: folder }
    }
}
