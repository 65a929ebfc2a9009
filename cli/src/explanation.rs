//! `--explain`: what the planner chose, and what each stage kept and took.

use indicatif::HumanCount;
use nearish_client::{Explain, Generator, Stage};
use serde::Serialize;

use crate::flags::flag_name;
use crate::output::{count, note};

#[derive(Serialize)]
pub struct Explanation<'a> {
    metric: &'a str,
    #[serde(skip_serializing_if = "str::is_empty")]
    rerank: &'a str,
    generator: String,
    reason: &'a str,
    keys: u64,
    candidates: u64,
    scored_over_floor: u64,
    stages: Vec<StageLine<'a>>,
}

#[derive(Serialize)]
struct StageLine<'a> {
    name: &'a str,
    #[serde(skip_serializing_if = "Option::is_none")]
    generator: Option<String>,
    scored: u64,
    kept: u64,
    elapsed_micros: u64,
}

impl<'a> Explanation<'a> {
    /// `None` for a blank query, for which nothing ran.
    pub fn new(explain: &'a Explain) -> Option<Self> {
        let stage = |stage: &'a Stage| StageLine {
            name: &stage.name,
            generator: name_of(stage.generator()),
            scored: stage.scored,
            kept: stage.kept,
            elapsed_micros: stage.elapsed_micros,
        };
        Some(Self {
            metric: &explain.metric,
            rerank: &explain.rerank,
            generator: name_of(explain.generator())?,
            reason: &explain.reason,
            keys: explain.keys,
            candidates: explain.candidates,
            scored_over_floor: explain.scored_over_floor,
            stages: explain.stages.iter().map(stage).collect(),
        })
    }

    /// Tells it on standard error.
    pub fn note(&self, query: &str) {
        let Self { metric, generator, reason, .. } = self;
        let rerank = if self.rerank.is_empty() { String::new() } else { format!(", then {},", self.rerank) };
        note(&format!("{query:?} by {metric}{rerank} over {}: {generator}, since {reason}", count(self.keys, "key")));
        let title = |stage: &StageLine| match &stage.generator {
            Some(generator) => format!("{} ({generator})", stage.name),
            None => stage.name.to_owned(),
        };
        let width = self.stages.iter().map(|stage| title(stage).len()).max().unwrap_or_default();
        for stage in &self.stages {
            let [scored, kept] = [stage.scored, stage.kept].map(|number| HumanCount(number).to_string());
            let milliseconds = stage.elapsed_micros as f64 / 1000.0;
            note(&format!("  {:width$}  {scored:>9} scored  {kept:>6} kept  {milliseconds:>8.3} ms", title(stage)));
        }
    }
}

fn name_of(generator: Generator) -> Option<String> {
    (generator != Generator::Unspecified).then(|| flag_name(generator.as_str_name()))
}
