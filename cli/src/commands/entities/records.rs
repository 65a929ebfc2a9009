//! `nearish entities match` and `nearish entities resolve`

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

use nearish_client::{EntityMatch, ErrorKind, MatchOptions};
use nearish_formats::Table;

use super::shown::{Answer, MATCH_COLUMNS, RESOLVE_COLUMNS};
use crate::context::Context;
use crate::failure::{Failure, Result};
use crate::flags::{TableFlags, parse_attribute};
use crate::output::{Printer, count, warning};
use crate::pipes;

type Fields = BTreeMap<String, String>;

#[derive(clap::Args)]
pub struct MatchArgs {
    /// The collection
    collection: String,
    /// The record's values
    #[arg(value_name = "FIELD=VALUE", required_unless_present = "records", conflicts_with = "records")]
    fields: Vec<String>,
    #[command(flatten)]
    shared: Shared,
}

#[derive(clap::Args)]
pub struct ResolveArgs {
    /// The collection
    collection: String,
    /// The record's id, which is made if it is left out, and then its values; a known id updates that record
    #[arg(value_name = "[ID] FIELD=VALUE", required_unless_present = "records", conflicts_with = "records")]
    fields: Vec<String>,
    /// Makes it safe to run the same command again: nothing is done twice
    #[arg(long, value_name = "TEXT")]
    request_id: Option<String>,
    #[command(flatten)]
    shared: Shared,
}

#[derive(clap::Args)]
struct Shared {
    /// A table with a record in each row; - for standard input
    #[arg(long, value_name = "FILE")]
    records: Option<PathBuf>,
    /// The most candidates to show for each record
    #[arg(long, value_name = "N", default_value_t = 5, value_parser = clap::value_parser!(u32).range(1..))]
    limit: u32,
    #[command(flatten)]
    reading: TableFlags,
}

pub async fn run_match(args: MatchArgs, context: &mut Context) -> Result {
    let (options, mut ignored) = (MatchOptions::new().limit(args.shared.limit), Ignored::default());
    let mut printer = Printer::new(context.output(), MATCH_COLUMNS);
    let Some(path) = &args.shared.records else {
        let fields = parse_fields(&args.fields)?;
        let collection = context.collection(&args.collection).await?;
        let result = collection.match_record(fields, &options).await.map_err(Failure::of_arguments)?;
        ignored.tell(&result);
        printer.print(&Answer::matched("", &result))?;
        return printer.finish();
    };
    let table = read_table(path, &args.shared.reading)?;
    let records = (0..table.len()).map(|row| filled_cells(&table, row).collect());
    let (mut results, mut row) = (context.collection(&args.collection).await?.match_records(records, &options), 0);
    while let Some(result) = results.try_next().await? {
        ignored.tell(&result);
        if !result.problem.is_empty() {
            warning(&format!("{}, row {}: {}", table.name(), row + 1, result.problem));
        }
        printer.print(&Answer::matched(&table.id(row), &result))?;
        row += 1;
    }
    printer.finish()
}

pub async fn run_resolve(args: ResolveArgs, context: &mut Context) -> Result {
    let (options, mut ignored) = (MatchOptions::new().limit(args.shared.limit), Ignored::default());
    let mut printer = Printer::new(context.output(), RESOLVE_COLUMNS);
    let mut print = |resolved: nearish_client::Resolved| {
        let result = resolved.result.clone().unwrap_or_default();
        ignored.tell(&result);
        printer.print(&Answer::resolved(&resolved, &result))
    };
    let Some(path) = &args.shared.records else {
        let id = args.fields.first().filter(|first| !first.contains('=')).map(String::as_str);
        let fields = parse_fields(&args.fields[usize::from(id.is_some())..])?;
        let collection =
            context.collection(&args.collection).await?.with_request_id(args.request_id.unwrap_or_default());
        print(collection.resolve(id, fields, &options).await.map_err(Failure::of_arguments)?)?;
        return printer.finish();
    };
    let table = read_table(path, &args.shared.reading)?;
    let (collection, mut refused) = (context.collection(&args.collection).await?, 0);
    for row in 0..table.len() {
        let request_id = args.request_id.as_ref().map(|id| format!("{id}/{}", row + 1)).unwrap_or_default();
        let id = table.id_column().map(|_| table.id(row));
        match collection.with_request_id(request_id).resolve(id.as_deref(), filled_cells(&table, row), &options).await {
            Err(error) if error.kind() == ErrorKind::Invalid => {
                warning(&format!("{}, row {}: {error}", table.name(), row + 1));
                refused += 1;
            }
            resolved => print(resolved?).map_err(|failure| unfinished(failure, &table, row))?,
        }
    }
    printer.finish()?;
    match refused {
        0 => Ok(()),
        _ => Err(Failure::Error(format!("could not resolve {} of {}", count(refused, "row"), table.name()))),
    }
}

/// A closed pipe may not end the command quietly while rows are still to be stored.
fn unfinished(failure: Failure, table: &Table, row: usize) -> Failure {
    match failure {
        Failure::ClosedPipe if row + 1 < table.len() => {
            Failure::Error(format!("the output was closed, so {} is resolved only up to row {}", table.name(), row + 1))
        }
        other => other,
    }
}

/// The fields that were warned of.
#[derive(Default)]
struct Ignored(BTreeSet<String>);

impl Ignored {
    fn tell(&mut self, result: &EntityMatch) {
        for name in result.ignored.iter().filter(|&name| self.0.insert(name.clone())) {
            warning(&format!("the model does not compare the field {name:?}"));
        }
    }
}

fn parse_fields(arguments: &[String]) -> Result<Fields> {
    let mut fields = Fields::new();
    for argument in arguments {
        let (name, value) = parse_attribute(argument)
            .map_err(|advice| Failure::Usage(format!("{argument:?} is no field: {advice}")))?;
        if fields.insert(name.clone(), value).is_some() {
            return Err(Failure::Usage(format!("the field {name:?} is given twice")));
        }
    }
    Ok(fields)
}

pub(super) fn read_table(path: &Path, flags: &TableFlags) -> Result<Table> {
    let table = Table::read(pipes::open(path)?, &flags.options())?;
    match table.header().iter().find(|name| name.starts_with("nearish.")) {
        Some(name) => Err(Failure::Error(format!(
            "{} has the reserved column {name:?}; an export is read back by `nearish load`",
            table.name()
        ))),
        None if table.is_empty() => Err(Failure::Error(format!("{} has no rows", table.name()))),
        None => Ok(table),
    }
}

/// Each with its column's name.
pub(super) fn filled_cells(table: &Table, row: usize) -> impl Iterator<Item = (String, String)> {
    let names = table.value_columns().map(|column| table.header()[column].clone());
    names.zip(table.row(row).values).filter(|(_, value)| !value.trim().is_empty())
}
