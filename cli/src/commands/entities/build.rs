//! `nearish entities build`

use std::collections::HashSet;
use std::path::PathBuf;

use indicatif::HumanCount;
use nearish_client::{BuildOptions, Collection, LoadOptions, Record, Term};
use nearish_formats::{Table, read_labels, read_prose};

use super::records::{filled_cells, read_table};
use crate::context::Context;
use crate::failure::{Failure, Result};
use crate::flags::TableFlags;
use crate::linkage::summary;
use crate::output::{Summary, count, note, warning};
use crate::pipes;
use crate::progress::Progress;

#[derive(clap::Args)]
pub struct Args {
    /// The collection
    collection: String,
    /// A table to load into it first, each filled cell a term in its column's field; - for standard input
    #[arg(value_name = "FILE")]
    records: Option<PathBuf>,
    /// Use this model as it is, and learn none
    #[arg(long, value_name = "FILE")]
    model: Option<PathBuf>,
    /// Known pairs, which improve the model and become verdicts: a table with the columns left, right and same
    #[arg(long, value_name = "FILE")]
    labels: Option<PathBuf>,
    /// A column that is not to be compared; may be repeated
    #[arg(long, value_name = "COL")]
    ignore: Vec<String>,
    /// Show the learned weights and a histogram on standard error
    #[arg(long)]
    summary: bool,
    #[command(flatten)]
    reading: TableFlags,
}

pub async fn run(args: Args, context: &mut Context) -> Result {
    pipes::check_standard_input([&args.records, &args.model, &args.labels].into_iter().filter_map(Option::as_deref))?;
    let model = args.model.map(|path| Result::Ok(read_prose(pipes::open(&path)?, None)?)).transpose()?;
    let labels = args.labels.map(|path| Result::Ok(read_labels(pipes::open(&path)?)?)).transpose()?;
    let collection = match args.records {
        Some(path) => {
            let table = read_table(&path, &args.reading)?;
            check_ids(&table)?;
            let collection = context.connect().await?.collection(&args.collection);
            load(&collection, table).await?;
            collection
        }
        None => context.collection(&args.collection).await?,
    };
    let progress = Progress::spinner("Comparing");
    let options = BuildOptions::new().model(model.unwrap_or_default()).labels(labels.unwrap_or_default());
    let built = collection.build_entities(&args.ignore.into_iter().fold(options, BuildOptions::ignore)).await?;
    drop(progress);
    let found = built.summary.unwrap_or_default();
    found.notes.iter().for_each(|text| note(text));
    if args.summary {
        summary::show(&found);
    }
    let (records, noun) = (count(built.records, "record"), if found.entities == 1 { "entity" } else { "entities" });
    let sentence = format!("{} has {records} in {} {noun}.", args.collection, HumanCount(found.entities));
    let summary = Summary::default().with("records", built.records).with("entities", found.entities);
    summary.print(context.output(), &[sentence])
}

/// A load would join rows that share an id.
fn check_ids(table: &Table) -> Result {
    let (mut seen, name) = (HashSet::new(), table.name());
    match (0..table.len()).find(|&row| !seen.insert(table.id(row))) {
        Some(row) => Err(Failure::Error(format!("{name} has the id {:?} again in row {}", table.id(row), row + 1))),
        None => Ok(()),
    }
}

async fn load(collection: &Collection, table: Table) -> Result {
    let name = table.name();
    if table.id_column().is_none() {
        if collection.info().await.is_ok_and(|info| info.records > 0) {
            return Err(Failure::Error(format!(
                "{name} has no column of ids, and its rows' numbers could replace other records; name one with --id, \
                 or add the rows with `nearish entities resolve --records`"
            )));
        }
        note(&format!("The ids of {name} are its rows' numbers, from 1; --id names a column of ids."));
    }
    let (_progress, mut load) = (Progress::spinner("Loading"), collection.start_load(&LoadOptions::new()));
    let mut blank = Vec::new();
    for row in 0..table.len() {
        let terms = Vec::from_iter(filled_cells(&table, row).map(|(field, text)| Term { field, ..Term::new(text) }));
        if terms.is_empty() {
            blank.push(row + 1);
        } else {
            load.add(Record { id: table.id(row).into_owned(), terms, ..Record::default() }).await?;
        }
    }
    if let Some(first) = blank.first() {
        warning(&format!("{name}: skipped {} with no value, from row {first}", count(blank.len() as u64, "row")));
    }
    load.commit().await?;
    Ok(())
}
