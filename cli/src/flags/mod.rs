//! Flags that several commands share.

mod cluster;
mod collection;
mod limits;
mod linkage;
mod rules;
mod search;
mod sequence;
mod table;

use clap::Args;
use clap::builder::{PossibleValuesParser, TypedValueParser};
use nearish_formats::{DecimalMark, Encoding, Format, Options};

pub use self::cluster::ClusterFlags;
pub use self::collection::{CollectionFlags, Fold, parse_equivalence};
pub use self::limits::LimitFlags;
pub use self::linkage::LinkFlags;
pub use self::rules::{RULES_HELP, apply_rules};
pub use self::search::{SearchFlags, Searching};
pub use self::sequence::{AlphabetFlag, ScoreFlags, StrandFlag};
pub use self::table::TableFlags;

pub const METRIC_HELP: &str = "How to score, such as osa, jaro-winkler or jaccard:n=2; `nearish metrics` lists them";

/// How to read a file of records.
#[derive(Args)]
#[command(next_help_heading = "Reading records")]
pub struct RecordFlags {
    /// The format [default: by the content]
    #[arg(long, value_parser = format_parser(|_| true))]
    format: Option<Format>,
    /// The encoding, such as windows-1252, if there is no byte-order mark [default: by the content]
    #[arg(long, value_name = "NAME")]
    encoding: Option<Encoding>,
    /// Leave out a row that cannot be read, with a warning, and go on
    #[arg(long)]
    skip_bad: bool,
    /// The sheet of a workbook [default: the first that is neither hidden nor empty]
    #[arg(long, value_name = "NAME")]
    sheet: Option<String>,
    /// The names of the columns, such as id,text, for a table that has no header
    #[arg(long, value_name = "COL,...", value_delimiter = ',')]
    header: Vec<String>,
    /// The column of ids, or '' to make each text its own id [default: id, code, ...]
    #[arg(long, value_name = "COL")]
    id: Option<String>,
    /// The column of texts; repeat it for several, which become fields [default: text, term, name, ...]
    #[arg(long, value_name = "COL")]
    text: Vec<String>,
    /// The column of weights, which break ties, or '' for none [default: weight, count, ...]
    #[arg(long, value_name = "COL")]
    weight: Option<String>,
    /// The mark before a weight's fraction, which settles whether 1.200 is 1 or 1200 [default: by the content]
    #[arg(long, value_name = "point|comma")]
    decimal: Option<DecimalMark>,
    #[command(flatten)]
    release: ReleaseFlags,
}

#[derive(Args)]
#[command(next_help_heading = "Reading releases")]
struct ReleaseFlags {
    /// Keep only names in these languages, such as de,en; the first gives the labels [default: all]
    #[arg(long, value_name = "CODE,...", value_delimiter = ',')]
    languages: Vec<String>,
    /// Keep only names from these sources, such as MSH,NCI [default: all]
    #[arg(long, value_name = "NAME,...", value_delimiter = ',')]
    sources: Vec<String>,
    /// Keep retired concepts and names too
    #[arg(long)]
    retired: bool,
    /// Keep the NCBI taxonomy's citations, strain codes and names that are no equivalents too
    #[arg(long)]
    all_names: bool,
}

impl RecordFlags {
    pub fn options(self) -> Options {
        let Self { format, encoding, skip_bad, sheet, header, id, text, weight, decimal, release } = self;
        let ReleaseFlags { languages, sources, retired, all_names } = release;
        Options {
            format,
            encoding,
            skip_bad,
            sheet,
            header,
            id,
            text,
            weight,
            decimal,
            languages,
            sources,
            retired,
            all_names,
            ..Options::default()
        }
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
    #[arg(long, value_name = "FORMAT", value_parser = format_parser(Format::has_rows))]
    query_format: Option<Format>,
    /// The encoding, such as windows-1252, if there is no byte-order mark [default: by the content]
    #[arg(long, value_name = "NAME")]
    query_encoding: Option<Encoding>,
    /// The sheet of a workbook [default: the first that is neither hidden nor empty]
    #[arg(long, value_name = "NAME")]
    query_sheet: Option<String>,
    /// The names of the columns, such as id,query, for a table that has no header
    #[arg(long, value_name = "COL,...", value_delimiter = ',')]
    query_header: Vec<String>,
}

impl QueryFlags {
    pub fn options(self) -> Options {
        let text = Vec::from_iter(self.query_column);
        let (sheet, header) = (self.query_sheet, self.query_header);
        Options { format: self.query_format, encoding: self.query_encoding, sheet, header, text, ..Options::default() }
    }
}

/// How to read a file of sequences to look for.
#[derive(Args)]
#[command(next_help_heading = "Reading queries")]
#[group(args = ["skip_bad", "query_column", "query_format", "query_encoding", "query_sheet", "query_header"])]
pub struct SequenceQueryFlags {
    /// Leave out a query that is empty or has a wrong letter, with a warning, and go on
    #[arg(long)]
    skip_bad: bool,
    #[command(flatten)]
    file: QueryFlags,
}

impl SequenceQueryFlags {
    pub fn options(self) -> Options {
        Options { skip_bad: self.skip_bad, ..self.file.options() }
    }
}

fn format_parser(is_offered: fn(Format) -> bool) -> impl TypedValueParser<Value = Format> {
    let names =
        PossibleValuesParser::new(Format::all().iter().copied().filter(|&format| is_offered(format)).map(Format::name));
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
