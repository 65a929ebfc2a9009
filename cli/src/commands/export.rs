//! `nearish export`

use crate::context::Context;
use crate::failure::{Failure, Result};
use crate::output::RecordPrinter;
use crate::progress::Progress;

/// Print every record, in order of id; `load` reads `--output jsonl` back whole, and sequences have `--output fasta`
#[derive(clap::Args)]
pub struct Args {
    /// The collection to print
    collection: String,
}

pub async fn run(args: Args, context: &mut Context) -> Result {
    let collection = context.collection(&args.collection).await?;
    let mut records = collection.export().await.map_err(Failure::of_arguments)?;
    // Asked after the snapshot is taken, so that it names every attribute in it.
    let info = collection.info().await?;
    let mut printer = RecordPrinter::new(context.output(), &info)?;
    let progress = Progress::results("Exporting", Some(info.records));
    while let Some(record) = records.try_next().await? {
        printer.print(&record)?;
        progress.advance();
    }
    printer.finish()
}
