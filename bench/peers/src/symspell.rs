//! SymSpell, in its author's Rust port, with a dictionary for each number of edits.

mod spread;

use std::{
    fs::{self, File},
    io::{BufWriter, Write},
    mem,
};

use anyhow::Result;
use bench_harness::{Timed, text};
use serde::Deserialize;
use symspell_rs::{SymSpell, Verbosity};

use crate::Within;

const FILE: &str = "dictionary";

#[derive(Deserialize)]
pub struct Build {
    #[serde(flatten)]
    paths: crate::Build,
    edits: usize,
    prefix: usize,
}

pub fn build(task: &Build) -> Result<()> {
    let mut dictionary = SymSpell::new(task.edits, None, task.prefix, 1);
    for term in text(&task.paths.corpus)?.lines() {
        dictionary.create_dictionary_entry(term, 1);
    }
    let mut file = BufWriter::new(File::create(task.paths.index.join(FILE))?);
    spread::write(&postcard::to_stdvec(&dictionary)?, &mut file)?;
    leave(dictionary);
    Ok(file.flush()?)
}

pub fn time(task: &Within) -> Result<Timed> {
    let dictionary: SymSpell = postcard::from_bytes(&fs::read(task.index()?.join(FILE))?)?;
    let timed = task.workload.warm_up_and_time(
        |query| Ok(dictionary.lookup(query, Verbosity::All, task.edits.into(), &None, None, false)),
        |found| Ok(found.into_iter().map(|hit| (hit.term, hit.distance as f64)).collect()),
    );
    leave(dictionary);
    timed
}

/// Freeing its millions of lists takes seconds, and the process is about to end.
fn leave(dictionary: SymSpell) {
    mem::forget(dictionary);
}
