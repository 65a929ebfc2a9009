//! `nearish compact`

use indicatif::DecimalBytes;

use super::info;
use crate::context::Context;
use crate::failure::{Failure, Result};
use crate::output::count;
use crate::progress::Progress;

/// Rewrite a collection without its deleted records
#[derive(clap::Args)]
pub struct Args {
    /// The collection to rewrite
    collection: String,
}

pub async fn run(args: Args, context: &mut Context) -> Result {
    let collection = context.collection(&args.collection).await?;
    let progress = Progress::spinner("Compacting");
    let after = collection.compact().await.map_err(Failure::of_arguments)?;
    drop(progress);
    let (records, size) = (count(after.records, "record"), DecimalBytes(after.disk_bytes));
    info::summary(&after).print(context.output(), &[format!("Compacted {}: {records} in {size}.", after.name)])
}
