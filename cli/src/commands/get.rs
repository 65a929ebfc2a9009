//! `nearish get`

use crate::context::Context;
use crate::failure::{Failure, Result};
use crate::output::RecordPrinter;

/// Print one record
#[derive(clap::Args)]
pub struct Args {
    /// The collection that holds it
    collection: String,
    /// Its id
    id: String,
}

pub async fn run(args: Args, context: &mut Context) -> Result {
    let collection = context.collection(&args.collection).await?;
    let record = collection.get(args.id).await.map_err(Failure::of_arguments)?;
    let info = collection.info().await?;
    let mut printer = RecordPrinter::new(context.output(), &info)?;
    printer.print(&record)?;
    printer.finish()
}
