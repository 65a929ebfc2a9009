//! The flags that say what counts as a hit.

use std::path::{Path, PathBuf};

use clap::{Args, ValueEnum};
use nearish_client::{Generator, SearchOptions};

use super::rules::{RULES_HELP, apply_rules};
use super::{METRIC_HELP, parse_attribute};
use crate::failure::Result;

#[derive(Args)]
#[command(next_help_heading = "Searching")]
pub struct SearchFlags {
    #[arg(long, help = format!("{METRIC_HELP} [default: blend, or osa with --max-edits]"))]
    metric: Option<String>,
    /// A mode of the LACP spell checker: lacp-dynamic, lacp-static, or such as
    /// lacp-custom:alpha=2,shorter=4,longer=4,threshold=0.3
    #[arg(long, value_name = "NAME")]
    preset: Option<String>,
    /// Keep only hits within this many edits; with --prefix or the metric words, typos in each word
    #[arg(long, value_name = "K", allow_negative_numbers = true)]
    max_edits: Option<u32>,
    /// Keep only hits with at least this score, from 0 to 1
    #[arg(long, value_name = "S", allow_negative_numbers = true)]
    min_score: Option<f64>,
    /// The most records for each query, or 0 for all
    #[arg(long, value_name = "N", default_value_t = 10, allow_negative_numbers = true)]
    limit: u32,
    /// Search as you type: each word of the query begins a word of the term, in any order, give or take a typo
    #[arg(long)]
    prefix: bool,
    /// Score the best records again by this metric, which then gives the order
    #[arg(long, value_name = "METRIC")]
    rerank: Option<String>,
    /// How many records to score again [default: 100, or what the blend chooses]
    #[arg(long, value_name = "N", allow_negative_numbers = true)]
    rerank_depth: Option<u32>,
    #[arg(long, value_name = "FILE", help = RULES_HELP)]
    rules: Option<PathBuf>,
    /// How to find candidates; it changes the speed, never the hits of a given metric
    #[arg(long, default_value = "auto")]
    generator: GeneratorFlag,
    /// Report the parts of each hit that match the query, and those that differ
    #[arg(long)]
    include_spans: bool,
    /// Report the generator, why it was chosen, and what each stage kept and took
    #[arg(long)]
    explain: bool,
    #[command(flatten)]
    narrowing: NarrowingFlags,
}

#[derive(Args)]
#[command(next_help_heading = "Narrowing a search")]
struct NarrowingFlags {
    /// Keep only records with this attribute; of the values given for one name, any will do
    #[arg(long, value_name = "NAME=VALUE", value_parser = parse_attribute)]
    filter: Vec<(String, String)>,
    /// Compare only terms in this field; may be repeated
    #[arg(long, value_name = "NAME")]
    field: Vec<String>,
    /// Compare only terms in these languages; may be repeated
    #[arg(long, value_name = "CODE,...", value_delimiter = ',')]
    language: Vec<String>,
    /// Compare only terms of at least this many characters
    #[arg(long, value_name = "N", allow_negative_numbers = true)]
    min_length: Option<u32>,
    /// Compare only terms of at most this many characters
    #[arg(long, value_name = "N", allow_negative_numbers = true)]
    max_length: Option<u32>,
    /// Compare only terms that have the query's numbers, so that 'type 1' cannot match 'type 2'
    #[arg(long)]
    same_numbers: bool,
}

/// A search's flags, once any file that they name is read.
pub struct Searching {
    pub options: SearchOptions,
    /// The metrics that it names.
    pub metrics: Vec<String>,
    pub languages: Vec<String>,
    /// Whether the user drew a line around the hits, and so would expect all of those within it.
    pub has_floor: bool,
    pub prints_spans: bool,
}

impl SearchFlags {
    pub fn file(&self) -> Option<&Path> {
        self.rules.as_deref()
    }

    pub fn read(mut self) -> Result<Searching> {
        apply_rules(self.rules.as_deref(), &mut self.metric, self.rerank.as_mut())?;
        let metrics = self.metric.iter().chain(&self.rerank).cloned().collect();
        let languages = self.narrowing.language.clone();
        let mut options = self.narrowing.options().limit(self.limit).prefix(self.prefix);
        options = options.generator(self.generator.into()).explain(self.explain);
        options = self.metric.into_iter().fold(options, SearchOptions::metric);
        options = self.preset.iter().fold(options, SearchOptions::preset);
        options = self.max_edits.into_iter().fold(options, SearchOptions::max_edits);
        options = self.min_score.into_iter().fold(options, SearchOptions::min_score);
        options = self.rerank.into_iter().fold(options, SearchOptions::rerank);
        options = self.rerank_depth.into_iter().fold(options, SearchOptions::rerank_depth);
        let has_floor = self.max_edits.is_some() || self.min_score.is_some() || self.preset.is_some();
        Ok(Searching { options, metrics, languages, has_floor, prints_spans: self.include_spans })
    }
}

impl NarrowingFlags {
    fn options(self) -> SearchOptions {
        let mut options = SearchOptions::new().same_numbers(self.same_numbers);
        options = self.field.into_iter().fold(options, SearchOptions::field);
        options = self.language.into_iter().fold(options, SearchOptions::language);
        options = self.min_length.into_iter().fold(options, SearchOptions::min_length);
        options = self.max_length.into_iter().fold(options, SearchOptions::max_length);
        self.filter.into_iter().fold(options, |options, (name, value)| options.filter(name, value))
    }
}

#[derive(Clone, Copy, ValueEnum)]
enum GeneratorFlag {
    Auto,
    Scan,
    Ngram,
    #[value(alias = "neighborhood")]
    Neighbourhood,
    BkTree,
    Words,
    Phonetic,
}

impl From<GeneratorFlag> for Generator {
    fn from(flag: GeneratorFlag) -> Self {
        match flag {
            GeneratorFlag::Auto => Self::Unspecified,
            GeneratorFlag::Scan => Self::Scan,
            GeneratorFlag::Ngram => Self::Ngram,
            GeneratorFlag::Neighbourhood => Self::Neighbourhood,
            GeneratorFlag::BkTree => Self::BkTree,
            GeneratorFlag::Words => Self::Words,
            GeneratorFlag::Phonetic => Self::Phonetic,
        }
    }
}
