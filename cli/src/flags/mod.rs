//! Flags that several commands share.

mod collection;
mod rules;
mod search;

use clap::Args;
use clap::builder::{PossibleValuesParser, TypedValueParser};
use nearish_formats::{Encoding, Format, Options};

pub use self::collection::{CollectionFlags, Fold};
pub use self::rules::{RULES_HELP, apply_rules};
pub use self::search::{SearchFlags, Searching};

pub const METRIC_HELP: &str = "How to score, such as osa, jaro-winkler or jaccard:n=2; `nearish metrics` lists them";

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

pub fn parse_attribute(attribute: &str) -> Result<(String, String), &'static str> {
    let (name, value) = attribute.split_once('=').ok_or("write it as NAME=VALUE")?;
    Ok((name.to_owned(), value.to_owned()))
}

/// An API enum's value as a flag spells it: `FOLDING_NONE` is `none`.
pub fn flag_name(api_name: &str) -> String {
    api_name.split_once('_').map_or(api_name, |(_, name)| name).to_lowercase().replace('_', "-")
}
