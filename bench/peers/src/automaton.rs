//! An `fst` map from term to id, walked by a `levenshtein_automata` automaton.

use std::fs;

use anyhow::Result;
use bench_harness::{Timed, lines, text};
use fst::{IntoStreamer, Map, Streamer};
use levenshtein_automata::LevenshteinAutomatonBuilder;

use crate::{Build, Within};

const FILE: &str = "map";

pub fn build(task: &Build) -> Result<()> {
    let corpus = text(&task.corpus)?;
    let mut ids: Vec<(&str, u64)> = corpus.lines().zip(0..).collect();
    ids.sort_unstable();
    Ok(fs::write(task.index.join(FILE), Map::from_iter(ids)?.as_fst().as_bytes())?)
}

pub fn time(task: &Within) -> Result<Timed> {
    let (terms, map) = (lines(&task.corpus)?, Map::new(fs::read(task.index()?.join(FILE))?)?);
    let builder = LevenshteinAutomatonBuilder::new(task.edits, true);
    task.workload.warm_up_and_time(
        |query| {
            let automaton = builder.build_dfa(query);
            let (mut stream, mut found) = (map.search_with_state(&automaton).into_stream(), Vec::new());
            while let Some((_, id, state)) = stream.next() {
                found.push((id, automaton.distance(state).to_u8()));
            }
            Ok(found)
        },
        |found| Ok(found.into_iter().map(|(id, edits)| (terms[id as usize].clone(), edits.into())).collect()),
    )
}
