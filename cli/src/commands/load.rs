//! `nearish load`

use std::collections::BTreeSet;
use std::path::PathBuf;
use std::time::Instant;

use indicatif::HumanCount;
use nearish_client::{CollectionInfo, Record};
use nearish_formats::Records;
use serde_json::Value;

use crate::context::Context;
use crate::failure::{Failure, Result};
use crate::flags::{CollectionFlags, RecordFlags};
use crate::loading::{self, Report, load_all, release_title};
use crate::output::{OutputFormat, RecordPrinter, Summary, count, note};
use crate::pipes::check_standard_input;

/// How many records of each input a dry run shows.
const PREVIEWED_RECORDS: usize = 10;

/// Load terminology releases, tables or word lists: all of the records, or none
#[derive(clap::Args)]
pub struct Args {
    /// The collection, which is made if need be
    collection: String,
    /// The files, folders or archives, or - for standard input
    #[arg(required = true, value_name = "PATH")]
    paths: Vec<PathBuf>,
    /// Replace the whole collection, and not only the records with the same ids
    #[arg(long)]
    replace: bool,
    /// Show the format, the columns and the first records, and store nothing
    #[arg(long)]
    dry_run: bool,
    #[command(flatten)]
    indexing: CollectionFlags,
    #[command(flatten)]
    reading: RecordFlags,
}

pub async fn run(args: Args, context: &mut Context) -> Result {
    check_standard_input(args.paths.iter().map(PathBuf::as_path).chain(args.indexing.file()))?;
    let started = Instant::now();
    let indexing = args.indexing.read()?;
    // Opened before the data directory is, so that a wrong path or column leaves none behind.
    let inputs = loading::open(&args.paths, &args.reading.options())?;
    if args.dry_run {
        return preview(inputs, context.output());
    }
    let collection = context.connect().await?.collection(&args.collection);
    let options = indexing.load_options(&collection, args.replace).await?;
    let (loaded, Report { mut skipped, releases }) = load_all(&collection, inputs, options).await?;

    let (records, terms) = (count(loaded.records, "record"), count(loaded.terms, "term"));
    let origin = match releases.as_slice() {
        [] => String::new(),
        [only] => format!(" from {}", release_title(only)),
        several => format!(" from {} releases", several.len()),
    };
    let seconds = started.elapsed().as_secs_f64();
    let mut lines = vec![format!("Loaded {records} with {terms}{origin} into {} in {seconds:.1} s.", args.collection)];
    if loaded.repeated_terms > 0 {
        skipped.insert("repeated term", loaded.repeated_terms);
        lines.push(format!("Left out {} of a term in the same record.", count(loaded.repeated_terms, "repeat")));
    }
    let mut summary = Summary::default().with("records", loaded.records).with("terms", loaded.terms);
    summary = summary.with("skipped", Value::from_iter(skipped));
    if let (Some(added), Some(changed), Some(gone)) = (loaded.added, loaded.changed, loaded.gone) {
        summary = summary.with("added", added).with("changed", changed).with("gone", gone);
        let [added, changed, gone] = [added, changed, gone].map(HumanCount);
        lines.push(format!("Records added: {added}; changed: {changed}; gone: {gone}."));
    }
    summary.print(context.output(), &lines)
}

fn preview(inputs: impl Iterator<Item = Result<Records>>, format: OutputFormat) -> Result {
    let mut first = Vec::new();
    for records in inputs {
        let mut records = records?;
        loading::announce(&records);
        for record in records.by_ref().take(PREVIEWED_RECORDS) {
            first.push(record?);
        }
    }
    if first.is_empty() {
        return Err(Failure::Error("there are no records to load".to_owned()));
    }
    let columns = columns_of(&first);
    let mut printer = RecordPrinter::new(format, &columns);
    first.iter().try_for_each(|record| printer.print(record))?;
    printer.finish()?;
    note("These are the first records. The rest was not read, and nothing was stored.");
    Ok(())
}

/// As a collection of these records would list them.
fn columns_of(records: &[Record]) -> CollectionInfo {
    fn distinct<'a>(names: impl Iterator<Item = &'a String>) -> Vec<String> {
        BTreeSet::from_iter(names).into_iter().cloned().collect()
    }
    let terms = || records.iter().flat_map(|record| &record.terms);
    CollectionInfo {
        fields: distinct(terms().map(|term| &term.field)),
        languages: distinct(terms().map(|term| &term.language)),
        attributes: distinct(records.iter().flat_map(|record| record.attributes.keys())),
        ..CollectionInfo::default()
    }
}
