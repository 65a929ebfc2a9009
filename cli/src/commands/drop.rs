//! `nearish drop`

use crate::context::Context;
use crate::failure::{Failure, Result};
use crate::output::Summary;

/// Remove a collection and its files
#[derive(clap::Args)]
pub struct Args {
    /// The collection to remove
    collection: String,
}

pub async fn run(args: Args, context: &mut Context) -> Result {
    let collection = context.collection(&args.collection).await?;
    collection.drop().await.map_err(Failure::of_arguments)?;
    let sentence = format!("Dropped {}.", args.collection);
    Summary::default().with("dropped", args.collection).print(context.output(), &[sentence])
}
