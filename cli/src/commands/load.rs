//! `nearish load`

use std::path::PathBuf;
use std::time::Instant;

use serde_json::Value;

use crate::context::Context;
use crate::failure::Result;
use crate::flags::{CollectionFlags, RecordFlags};
use crate::loading::{Input, load_all};
use crate::output::{Summary, count};
use crate::pipes::check_standard_input;

/// Load word lists, CSV, TSV or JSON Lines, plain or gzipped: all of the records, or none
#[derive(clap::Args)]
pub struct Args {
    /// The collection, which is made if need be
    collection: String,
    /// The files, or - for standard input
    #[arg(required = true, value_name = "PATH")]
    paths: Vec<PathBuf>,
    /// Replace the whole collection, and not only the records with the same ids
    #[arg(long)]
    replace: bool,
    #[command(flatten)]
    indexing: CollectionFlags,
    #[command(flatten)]
    reading: RecordFlags,
}

pub async fn run(args: Args, context: &mut Context) -> Result {
    check_standard_input(args.paths.iter().map(PathBuf::as_path).chain(args.indexing.file()))?;
    let started = Instant::now();
    let (indexing, reading) = (args.indexing.read()?, args.reading.options());
    let mut inputs = args.paths.iter().map(|path| Input::open(path, &reading));
    // Opened before the data directory is, so that a wrong path or column leaves none behind.
    let first = inputs.next().transpose()?;
    let collection = context.connect().await?.collection(&args.collection);

    let options = indexing.load_options(&collection, args.replace).await?;
    let (loaded, mut skipped) = load_all(&collection, first.map(Ok).into_iter().chain(inputs), options).await?;

    let (records, terms) = (count(loaded.records, "record"), count(loaded.terms, "term"));
    let seconds = started.elapsed().as_secs_f64();
    let mut lines = vec![format!("Loaded {records} with {terms} into {} in {seconds:.1} s.", args.collection)];
    if loaded.repeated_terms > 0 {
        skipped.insert("repeated term", loaded.repeated_terms);
        lines.push(format!("Left out {} of a term in the same record.", count(loaded.repeated_terms, "repeat")));
    }
    let summary = Summary::default().with("records", loaded.records).with("terms", loaded.terms);
    summary.with("skipped", Value::from_iter(skipped)).print(context.output(), &lines)
}
