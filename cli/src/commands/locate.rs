//! `nearish locate`

use std::path::PathBuf;

use clap::ArgGroup;
use nearish_client::LocateOptions;

use crate::context::Context;
use crate::failure::Result;
use crate::flags::{SequenceQueryFlags, StrandFlag};
use crate::pipes;
use crate::sequences::{Asked, OccurrenceReport, Target};

/// Find every place in the stored sequences where a pattern occurs within some edits
#[derive(clap::Args)]
#[command(
    override_usage = "nearish locate [OPTIONS] <COLLECTION> <PATTERN | --queries FILE>",
    group(ArgGroup::new("asked").args(["pattern", "queries"]).required(true))
)]
pub struct Args {
    /// A collection of sequences
    collection: String,
    /// The letters to look for; in DNA, an ambiguity code matches each base that it stands for
    #[arg(conflicts_with = "SequenceQueryFlags")]
    pattern: Option<String>,
    /// A file of FASTA or FASTQ, or with a pattern a line; - for standard input
    #[arg(long, value_name = "FILE")]
    queries: Option<PathBuf>,
    /// The most substitutions, insertions and deletions
    #[arg(long, value_name = "K", default_value_t = 0, allow_negative_numbers = true)]
    max_edits: u32,
    /// Give every span, and not only the best of those that overlap
    #[arg(long)]
    overlaps: bool,
    /// The most hits for each pattern, or 0 for all
    #[arg(long, value_name = "N", default_value_t = 0, allow_negative_numbers = true)]
    limit: u32,
    /// Which strands of DNA to look for
    #[arg(long, default_value = "both")]
    strand: StrandFlag,
    #[command(flatten)]
    reading: SequenceQueryFlags,
}

pub async fn run(args: Args, context: &mut Context) -> Result {
    pipes::warn_if_file(args.pattern.as_deref(), "--queries");
    let options = LocateOptions::new().max_edits(args.max_edits).overlaps(args.overlaps);
    let options = options.limit(args.limit).strand(args.strand.into());
    let asked = match &args.queries {
        Some(path) => Asked::file(path, args.reading.options())?,
        None => Asked::One(args.pattern.unwrap_or_default()),
    };
    let Target { collection, alphabet } = Target::find(&args.collection, context).await?;
    let report = OccurrenceReport::new(context.output(), alphabet, asked.is_batch());
    asked.answer(alphabet, report, |patterns| collection.locate_batch(patterns, &options)).await
}
