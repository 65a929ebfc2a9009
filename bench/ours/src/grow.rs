//! New terms from real ones. They keep the corpus's letters, lengths and common starts, and sort among the real terms.

use std::{
    collections::HashSet,
    fs::File,
    hash::{BuildHasher, BuildHasherDefault, DefaultHasher},
    io::{BufWriter, Write},
    path::PathBuf,
};

use anyhow::{Result, ensure};
use bench_harness::text;
use fastrand::Rng;
use serde::Deserialize;

#[derive(Deserialize)]
pub struct Task {
    corpus: PathBuf,
    grown: PathBuf,
    new_terms: usize,
    /// Whether the real terms come first in the file.
    keep_real: bool,
}

pub fn write(task: &Task) -> Result<()> {
    let corpus = text(&task.corpus)?;
    ensure!(corpus.is_ascii(), "only an ASCII corpus can be grown");
    let terms: Vec<&str> = corpus.lines().collect();
    let hasher = BuildHasherDefault::<DefaultHasher>::default();
    let mut seen = HashSet::with_capacity(terms.len() + task.new_terms);
    seen.extend(terms.iter().map(|term| hasher.hash_one(term)));

    let mut out = BufWriter::new(File::create(&task.grown)?);
    if task.keep_real {
        out.write_all(corpus.as_bytes())?;
    }
    let (mut rng, mut left) = (Rng::with_seed(1), task.new_terms);
    for _ in 0..task.new_terms * 10 {
        let term = cross(terms[rng.usize(..terms.len())], terms[rng.usize(..terms.len())], &mut rng);
        if seen.insert(hasher.hash_one(&term)) {
            writeln!(out, "{term}")?;
            left -= 1;
        }
        if left == 0 {
            break;
        }
    }
    ensure!(left == 0, "the corpus is too small to yield {} new terms", task.new_terms);
    Ok(out.flush()?)
}

/// Puts the donor's word in the place of one of the term's. A term of one word gets the donor's ending instead.
fn cross(term: &str, donor: &str, rng: &mut Rng) -> String {
    let mut words: Vec<&str> = term.split(' ').collect();
    let place = rng.usize(..words.len());
    let given = donor.split(' ').take(place + 1).last().unwrap_or(donor);
    if words.len() == 1 {
        let cut = rng.usize(1..=term.len());
        return [&term[..cut], &given[given.len().saturating_sub(term.len() - cut)..]].concat();
    }
    words[place] = given;
    words.join(" ")
}
