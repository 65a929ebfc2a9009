//! Nearish's side of the benchmark.

mod grow;
mod grpc;
mod matches;
mod searcher;
mod threads;
mod writes;

use std::path::PathBuf;

use anyhow::Result;
use bench_harness::{print, read_task, text};
use nearish_index::{Cancel, Database, LoadOptions, Record, Settings};
use nearish_similarity::Folding;
use serde::Deserialize;

/// The one collection in each data directory.
const COLLECTION: &str = "corpus";

#[derive(Deserialize)]
#[serde(tag = "task", rename_all = "kebab-case")]
enum Task {
    SimdLevel,
    Load(Load),
    Grow(grow::Task),
    Search(searcher::Task),
    Threads(searcher::Task),
    Writes(writes::Task),
    Grpc(grpc::Task),
    Matches(matches::Task),
}

#[derive(Deserialize)]
struct Load {
    corpus: PathBuf,
    data: PathBuf,
    fold: bool,
}

fn main() -> Result<()> {
    match read_task()? {
        Task::SimdLevel => print(nearish_index::simd_level()),
        Task::Load(task) => load(&task),
        Task::Grow(task) => grow::write(&task),
        Task::Search(task) => print(searcher::time(&task)?),
        Task::Threads(task) => print(threads::time(&task)?),
        Task::Writes(task) => print(writes::time(&task)?),
        Task::Grpc(task) => print(grpc::time(&task)?),
        Task::Matches(task) => print(matches::time(task)?),
    }
}

/// As `nearish load` does with a word list: each line is a record, and its own id.
fn load(task: &Load) -> Result<()> {
    let folding = if task.fold { Folding::Standard } else { Folding::None };
    let options = LoadOptions { settings: Some(Settings { folding, ..Settings::default() }), ..LoadOptions::default() };
    let database = Database::open(&task.data)?;
    let mut load = database.load(COLLECTION, options)?;
    for term in text(&task.corpus)?.lines() {
        load.add(&Record::new(term, [term]))?;
    }
    load.commit(&Cancel::default())?;
    Ok(())
}
