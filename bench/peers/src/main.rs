//! The Rust peers, brute force, and the speed of memory.

mod automaton;
mod bandwidth;
mod oracle;
mod scan;
mod symspell;
mod tantivy;

use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use bench_harness::{Workload, print, read_task};
use serde::Deserialize;

#[derive(Deserialize)]
#[serde(tag = "task", rename_all = "kebab-case")]
enum Task {
    BuildSymspell(symspell::Build),
    BuildFst(Build),
    BuildTantivy(Build),
    Symspell(Within),
    Fst(Within),
    Tantivy(Within),
    Scan(Within),
    Oracle(oracle::Task),
    Bandwidth,
}

/// Index a corpus into a folder.
#[derive(Deserialize)]
struct Build {
    corpus: PathBuf,
    index: PathBuf,
}

/// Time the search for all terms within some edits.
#[derive(Deserialize)]
struct Within {
    corpus: PathBuf,
    index: Option<PathBuf>,
    edits: u8,
    workload: Workload,
}

impl Within {
    fn index(&self) -> Result<&Path> {
        self.index.as_deref().context("this peer needs an index")
    }
}

fn main() -> Result<()> {
    match read_task()? {
        Task::BuildSymspell(task) => symspell::build(&task),
        Task::BuildFst(task) => automaton::build(&task),
        Task::BuildTantivy(task) => tantivy::build(&task),
        Task::Symspell(task) => print(symspell::time(&task)?),
        Task::Fst(task) => print(automaton::time(&task)?),
        Task::Tantivy(task) => print(tantivy::time(&task)?),
        Task::Scan(task) => print(scan::time(&task)?),
        Task::Oracle(task) => print(oracle::answers(&task)?),
        Task::Bandwidth => print(bandwidth::bytes_a_second()),
    }
}
