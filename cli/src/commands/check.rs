//! `nearish check`

use indicatif::DecimalBytes;
use nearish_client::{Checked, DamagedFile};
use nearish_server::check_directory;
use serde_json::{Value, json};

use crate::context::{Context, Holder};
use crate::failure::{Failure, Result};
use crate::output::{Summary, count, error};
use crate::progress::Progress;

/// Verify every stored byte, name each damaged file, and rebuild damaged indexes
#[derive(clap::Args)]
pub struct Args {}

pub async fn run(_: Args, context: &mut Context) -> Result {
    let progress = Progress::spinner("Checking");
    let checked = check(context).await?;
    drop(progress);
    checked.damaged.iter().for_each(|file| error(&sentence(file)));

    let Checked { collections, files, bytes, damaged } = checked;
    let read = format!("{} of {}", count(files, "file"), count(collections, "collection"));
    let outcome = if damaged.is_empty() { "no damage" } else { "there is damage" };
    let printed = Summary::default()
        .with("collections", collections)
        .with("files", files)
        .with("bytes", bytes)
        .with("damaged", Vec::from_iter(damaged.iter().map(to_json)))
        .print(context.output(), &[format!("Checked {read}, {}: {outcome}.", DecimalBytes(bytes))]);
    let mended = damaged.iter().filter(|file| file.mended).count();
    match count(damaged.len() as u64, "damaged file") {
        _ if damaged.is_empty() => printed,
        found => Err(Failure::Error(format!("found {found}, and mended {mended}"))),
    }
}

async fn check(context: &mut Context) -> Result<Checked> {
    context.expect_data("check")?;
    if context.globals.server()?.is_none()
        && let Holder::ThisProcess(checked) = context.with_directory(async |path| check_directory(path)).await?
    {
        return Ok(checked);
    }
    Ok(context.connect().await?.check().await?)
}

fn sentence(DamagedFile { path, collection, problem, advice, .. }: &DamagedFile) -> String {
    let owner = if collection.is_empty() { String::new() } else { format!(" of the collection {collection:?}") };
    format!("the file {path}{owner} is damaged: {problem}. {advice}")
}

fn to_json(DamagedFile { path, collection, problem, mended, advice }: &DamagedFile) -> Value {
    json!({"path": path, "collection": collection, "problem": problem, "mended": mended, "advice": advice})
}
