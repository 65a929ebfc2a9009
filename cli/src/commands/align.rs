//! `nearish align`

use std::path::PathBuf;

use clap::{ArgGroup, ValueEnum};
use nearish_client::{AlignMode, AlignOptions};

use crate::context::Context;
use crate::failure::{Failure, Result};
use crate::flags::{ScoreFlags, SequenceQueryFlags, StrandFlag};
use crate::output::OutputFormat;
use crate::sequences::{AlignmentReport, Asked, Target};

/// Find where each query is like a part of the stored genomes, proteins or long texts
#[derive(clap::Args)]
#[command(
    override_usage = "nearish align [OPTIONS] <COLLECTION> <QUERIES | --query TEXT>",
    group(ArgGroup::new("asked").args(["queries", "query"]).required(true))
)]
pub struct Args {
    /// A collection of sequences
    collection: String,
    /// A file of FASTA or FASTQ, or with a query a line; - for standard input
    queries: Option<PathBuf>,
    /// One query, such as a read or a quotation, in place of the file
    #[arg(long, value_name = "TEXT", allow_hyphen_values = true, conflicts_with = "SequenceQueryFlags")]
    query: Option<String>,
    /// How hard to look
    #[arg(long, default_value = "sensitive")]
    mode: Mode,
    /// Keep only hits with this E-value or a lower one [default: 10, unless there is a --min-score]
    #[arg(long, value_name = "E", allow_negative_numbers = true)]
    evalue: Option<f64>,
    /// Keep only hits with at least this score; needed for DNA or protein whose scores have no tabulated statistics
    #[arg(long, value_name = "S", allow_negative_numbers = true)]
    min_score: Option<u32>,
    /// The most hits for each query, or 0 for all
    #[arg(long, value_name = "N", default_value_t = 0, allow_negative_numbers = true)]
    limit: u32,
    /// Which strands of DNA to align
    #[arg(long, default_value = "both")]
    strand: StrandFlag,
    /// Follow no seed that the collection has more often than this [default: from 2,000, by its size]
    #[arg(long, value_name = "N", allow_negative_numbers = true)]
    max_seed_repeats: Option<u32>,
    #[command(flatten)]
    scores: ScoreFlags,
    #[command(flatten)]
    reading: SequenceQueryFlags,
}

#[derive(Clone, Copy, ValueEnum)]
enum Mode {
    /// From few seeds, for sequences that are nearly the same
    Fast,
    /// From many seeds, for distant relatives too
    Sensitive,
    /// Smith-Waterman over every sequence, which misses nothing
    Exact,
}

pub async fn run(args: Args, context: &mut Context) -> Result {
    let format = context.output();
    let mode = match args.mode {
        Mode::Fast => AlignMode::Fast,
        Mode::Sensitive => AlignMode::Sensitive,
        Mode::Exact => AlignMode::Exact,
    };
    let mut options = AlignOptions::new().mode(mode).scores(args.scores.read()?).strand(args.strand.into());
    options = options.limit(args.limit).include_rows(format == OutputFormat::Table);
    options = args.evalue.into_iter().fold(options, AlignOptions::evalue);
    options = args.min_score.into_iter().fold(options, AlignOptions::min_score);
    options = args.max_seed_repeats.into_iter().fold(options, AlignOptions::max_seed_repeats);

    let asked = match &args.queries {
        Some(path) => Asked::file(path, args.reading.options()).map_err(|failure| match failure {
            Failure::Error(cause) if !path.exists() && path.as_os_str() != "-" => {
                Failure::Error(format!("{cause}; to give the query itself, pass --query"))
            }
            other => other,
        })?,
        None => Asked::One(args.query.unwrap_or_default()),
    };
    let Target { collection, alphabet } = Target::find(&args.collection, context).await?;
    let report = AlignmentReport::new(format, alphabet, asked.is_batch());
    asked.answer(alphabet, report, |queries| collection.align_batch(queries, &options)).await
}
