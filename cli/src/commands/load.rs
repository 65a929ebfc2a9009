//! `nearish load`

use std::collections::BTreeSet;
use std::path::PathBuf;
use std::time::{Duration, Instant};

use clap::ValueEnum;
use indicatif::HumanCount;
use nearish_client::{Alphabet, CollectionInfo, LoadOptions, Loaded, Record, Release, Settings};
use nearish_formats::{Alphabets, Kind, Load, LoadReport, Options, Source};
use serde_json::Value;

use crate::context::Context;
use crate::failure::{Failure, Result};
use crate::flags::{AlphabetFlag, CollectionFlags, RecordFlags};
use crate::loading::{self, load_all, release_title};
use crate::output::{OutputFormat, RecordPrinter, Summary, count, note, warning};
use crate::pipes::{self, check_standard_input};

/// How many records of each input a dry run shows.
const PREVIEWED_RECORDS: usize = 10;

/// Load terminology releases, tables, word lists or sequences: all of the records, or none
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
    /// What the collection holds [default: what it does already, or sequences for FASTA and FASTQ, or else terms]
    #[arg(long)]
    kind: Option<KindFlag>,
    /// What the sequences are written in [default: the collection's, or by the letters of FASTA and FASTQ, or else text]
    #[arg(long)]
    alphabet: Option<AlphabetFlag>,
    /// In a cluster, cut a new or replaced collection into this many shards [default: as it is, or 1]
    #[arg(long, value_name = "S")]
    shards: Option<u32>,
    /// In a cluster, keep each shard on this many nodes [default: as it is, or 3, or all if they are fewer]
    #[arg(long, value_name = "R")]
    replicas: Option<u32>,
    #[command(flatten)]
    indexing: CollectionFlags,
    #[command(flatten)]
    reading: RecordFlags,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum KindFlag {
    /// Terms, for `search`
    Text,
    /// Sequences, for `align` and `locate`; each row of a table or file of plain text is one
    Sequence,
}

pub async fn run(args: Args, context: &mut Context) -> Result {
    check_standard_input(args.paths.iter().map(PathBuf::as_path).chain(args.indexing.file()))?;
    if args.kind == Some(KindFlag::Text) && args.alphabet.is_some() {
        return Err(Failure::Usage("--alphabet is for sequences, and --kind text makes terms".to_owned()));
    }
    let started = Instant::now();
    let indexing = args.indexing.read()?;
    let mut sources = args.paths.iter().map(|path| pipes::open(path)).collect::<Result<Vec<_>>>()?;
    // A pipe's writer may need the data directory first.
    sources.iter_mut().try_for_each(Source::await_opening)?;
    let client = context.connect_if_any().await?;
    // Whatever keeps a collection from being described, the load either mends or reports.
    let existing = match &client {
        Some(client) => client.collection(&args.collection).info().await.ok(),
        None => None,
    };
    let stored = existing.as_ref().and_then(CollectionInfo::alphabet);
    let kind = args.kind.map(|kind| if kind == KindFlag::Text { Kind::Terms } else { Kind::Sequences });
    let reading = Options { kind, alphabet: args.alphabet.map(Into::into), ..args.reading.options() };
    // Opened before a data directory is made, so that a wrong path or column leaves none behind.
    let inputs = Load::open(sources, &reading.for_collection(stored), warning)?;
    let alphabets = Alphabets { read: inputs.alphabet(), stored };
    if existing.is_some() && !args.replace {
        alphabets.check_alike(&args.collection).map_err(Failure::Error)?;
    }
    if args.dry_run {
        return preview(inputs, context.output());
    }
    let client = match client {
        Some(client) => client,
        None => context.connect().await?,
    };
    let collection = client.collection(&args.collection);
    let held = existing.iter().filter(|_| !args.replace).flat_map(|info| info.releases.clone()).collect::<Vec<_>>();
    let options = indexing.load_options(existing.and_then(|info| info.settings), args.replace, alphabets)?;
    let options = args.shards.into_iter().fold(options, LoadOptions::shards);
    let options = args.replicas.into_iter().fold(options, LoadOptions::replicas);
    let (loaded, report) = load_all(&collection, inputs, options).await?;
    warn_of_mixing(&held, &report.releases);
    let (summary, lines) = outcome(&args.collection, alphabets.read, loaded, report, started.elapsed());
    summary.print(context.output(), &lines)
}

fn warn_of_mixing(held: &[Release], loaded: &[Release]) {
    let is_outdated = |old: &&Release| loaded.iter().any(|new| new.name == old.name && new.version != old.version);
    if let Some(old) = held.iter().rev().find(is_outdated).map(release_title) {
        warning(&format!("what only {old} has is still stored; to keep this release alone, load it with --replace"));
    }
}

fn outcome(
    name: &str,
    alphabet: Option<Alphabet>,
    loaded: Loaded,
    report: LoadReport,
    time: Duration,
) -> (Summary, Vec<String>) {
    let LoadReport { mut skipped, releases, renamed } = report;
    let (records, content) = match alphabet {
        Some(alphabet) => {
            (count(loaded.records, "sequence"), format!("{} of {}", count(loaded.letters, "letter"), alphabet.noun()))
        }
        None => (count(loaded.records, "record"), count(loaded.terms, "term")),
    };
    let origin = match releases.as_slice() {
        [] => String::new(),
        [only] => format!(" from {}", release_title(only)),
        several => format!(" from {} releases", several.len()),
    };
    let seconds = time.as_secs_f64();
    let mut lines = vec![format!("Loaded {records} with {content}{origin} into {name} in {seconds:.1} s.")];
    if loaded.repeated_terms > 0 {
        skipped.insert("repeated term", loaded.repeated_terms);
        lines.push(format!("Left out {} of a term in the same record.", count(loaded.repeated_terms, "repeat")));
    }
    let mut summary = Summary::default().with("records", loaded.records).with("terms", loaded.terms);
    summary = summary.with("skipped", Value::from_iter(skipped));
    if alphabet.is_some() {
        summary = summary.with("letters", loaded.letters).with("renamed", renamed);
        lines.extend((renamed > 0).then(|| format!("Renamed {} with a repeated id.", count(renamed, "sequence"))));
    }
    if let (Some(added), Some(changed), Some(gone)) = (loaded.added, loaded.changed, loaded.gone) {
        summary = summary.with("added", added).with("changed", changed).with("gone", gone);
        let [added, changed, gone] = [added, changed, gone].map(HumanCount);
        lines.push(format!("Records added: {added}; changed: {changed}; gone: {gone}."));
    }
    (summary, lines)
}

fn preview(inputs: Load, format: OutputFormat) -> Result {
    let alphabet = inputs.alphabet();
    let first = inputs.preview(PREVIEWED_RECORDS, usize::MAX, loading::announce)?;
    let columns = columns_of(&first, alphabet);
    let mut printer = RecordPrinter::previewing(format, &columns);
    first.iter().try_for_each(|record| printer.print(record))?;
    printer.finish()?;
    note("These are the first records. The rest was not read, and nothing was stored.");
    Ok(())
}

/// As a collection of these records would list them.
fn columns_of(records: &[Record], alphabet: Option<Alphabet>) -> CollectionInfo {
    fn distinct<'a>(names: impl Iterator<Item = &'a String>) -> Vec<String> {
        BTreeSet::from_iter(names).into_iter().cloned().collect()
    }
    let terms = || records.iter().flat_map(|record| &record.terms);
    CollectionInfo {
        settings: alphabet.map(|alphabet| Settings { alphabet: alphabet.into(), ..Settings::default() }),
        fields: distinct(terms().map(|term| &term.field)),
        languages: distinct(terms().map(|term| &term.language)),
        attributes: distinct(records.iter().flat_map(|record| record.attributes.keys())),
        ..CollectionInfo::default()
    }
}
