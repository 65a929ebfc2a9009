//! Flags that several commands share.

use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{Args, ValueEnum};
use nearish_client::{Folding, Generator, SearchOptions, Settings};
use nearish_formats::{Encoding, Format, Options};

pub const METRIC_HELP: &str = "How to score: osa, levenshtein, damerau, indel, lcs, jaro, jaro-winkler or jaccard, with \
                               any parameters, as in jaccard:n=2 [default: osa]";

/// How to read a file of records.
#[derive(Args)]
#[command(next_help_heading = "Reading records")]
pub struct RecordFlags {
    /// The format [default: by the content]
    #[arg(long, value_parser = format_parser())]
    format: Option<Format>,
    /// The encoding, such as windows-1252, if there is no byte-order mark [default: utf-8]
    #[arg(long, value_name = "NAME")]
    encoding: Option<Encoding>,
    /// The column of ids, or '' to make each text its own id [default: id, code, ...]
    #[arg(long, value_name = "COL")]
    id: Option<String>,
    /// The column of texts; repeat it for several, which become fields [default: text, term, name, ...]
    #[arg(long, value_name = "COL")]
    text: Vec<String>,
    /// The column of weights, which break ties, or '' for none [default: weight, count, ...]
    #[arg(long, value_name = "COL")]
    weight: Option<String>,
}

impl RecordFlags {
    pub fn options(self) -> Options {
        let Self { format, encoding, id, text, weight } = self;
        Options { format, encoding, id, text, weight }
    }
}

/// How to read a file of queries.
#[derive(Args)]
#[command(next_help_heading = "Reading queries")]
pub struct QueryFlags {
    /// The column of queries in a table [default: query, input, text, ...]
    #[arg(long, value_name = "COL")]
    query_column: Option<String>,
    /// The format [default: by the content]
    #[arg(long, value_name = "FORMAT", value_parser = format_parser())]
    query_format: Option<Format>,
    /// The encoding, such as windows-1252, if there is no byte-order mark [default: utf-8]
    #[arg(long, value_name = "NAME")]
    query_encoding: Option<Encoding>,
}

impl QueryFlags {
    pub fn options(self) -> Options {
        let text = Vec::from_iter(self.query_column);
        Options { format: self.query_format, encoding: self.query_encoding, text, ..Options::default() }
    }
}

fn format_parser() -> impl TypedValueParser<Value = Format> {
    let names = PossibleValuesParser::new(Format::all().iter().map(|format| format.name()));
    names.try_map(|name| Format::named(&name).ok_or("unknown format"))
}

/// What counts as a hit.
#[derive(Args)]
#[command(next_help_heading = "Searching")]
pub struct SearchFlags {
    #[arg(long, help = METRIC_HELP)]
    metric: Option<String>,
    /// Keep only hits within this many edits; needs an edit metric
    #[arg(long, value_name = "K", allow_negative_numbers = true)]
    max_edits: Option<u32>,
    /// Keep only hits with at least this score, from 0 to 1
    #[arg(long, value_name = "S", allow_negative_numbers = true)]
    min_score: Option<f64>,
    /// The most records for each query, or 0 for all
    #[arg(long, value_name = "N", default_value_t = 10, allow_negative_numbers = true)]
    limit: u32,
    /// Keep only records with this attribute; of the values given for one name, any will do
    #[arg(long, value_name = "NAME=VALUE", value_parser = parse_attribute)]
    filter: Vec<(String, String)>,
    /// Compare only terms in this field; may be repeated
    #[arg(long, value_name = "NAME")]
    field: Vec<String>,
    /// Compare only terms in this language; may be repeated
    #[arg(long, value_name = "CODE")]
    language: Vec<String>,
    /// How to find candidates; it changes the speed, never the hits
    #[arg(long, default_value = "auto")]
    generator: GeneratorFlag,
    /// Report how much each stage of the search kept
    #[arg(long)]
    explain: bool,
}

impl SearchFlags {
    /// Whether the user drew a line around the hits, and so would expect all of those within it.
    pub fn has_floor(&self) -> bool {
        self.max_edits.is_some() || self.min_score.is_some()
    }

    pub fn options(self) -> SearchOptions {
        let mut options = SearchOptions::new().limit(self.limit).generator(self.generator.into()).explain(self.explain);
        options = self.metric.into_iter().fold(options, SearchOptions::metric);
        options = self.max_edits.into_iter().fold(options, SearchOptions::max_edits);
        options = self.min_score.into_iter().fold(options, SearchOptions::min_score);
        options = self.field.into_iter().fold(options, SearchOptions::field);
        options = self.language.into_iter().fold(options, SearchOptions::language);
        self.filter.into_iter().fold(options, |options, (name, value)| options.filter(name, value))
    }
}

pub fn parse_attribute(attribute: &str) -> Result<(String, String), &'static str> {
    let (name, value) = attribute.split_once('=').ok_or("write it as NAME=VALUE")?;
    Ok((name.to_owned(), value.to_owned()))
}

#[derive(Clone, Copy, ValueEnum)]
enum GeneratorFlag {
    Auto,
    Scan,
    Ngram,
}

impl From<GeneratorFlag> for Generator {
    fn from(flag: GeneratorFlag) -> Self {
        match flag {
            GeneratorFlag::Auto => Self::Unspecified,
            GeneratorFlag::Scan => Self::Scan,
            GeneratorFlag::Ngram => Self::Ngram,
        }
    }
}

#[derive(Clone, Copy, ValueEnum)]
pub enum Fold {
    /// Case, accents, ligatures, dashes, quotes and runs of white space
    Standard,
    /// As standard, and lone Greek letters are spelled out
    Biomedical,
    /// Case alone
    Case,
    /// Nothing
    None,
}

impl From<Fold> for Folding {
    fn from(fold: Fold) -> Self {
        match fold {
            Fold::Standard => Self::Standard,
            Fold::Biomedical => Self::Biomedical,
            Fold::Case => Self::Case,
            Fold::None => Self::None,
        }
    }
}

impl From<Fold> for Settings {
    fn from(fold: Fold) -> Self {
        Self { folding: Folding::from(fold).into(), ..Self::default() }
    }
}

/// An API enum's value as a flag spells it: `FOLDING_NONE` is `none`.
pub fn flag_name(api_name: &str) -> String {
    api_name.split_once('_').map_or(api_name, |(_, name)| name).to_lowercase().replace('_', "-")
}
