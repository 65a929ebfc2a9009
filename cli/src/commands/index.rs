//! `nearish index`

use super::info;
use crate::context::Context;
use crate::failure::{Failure, Result};
use crate::progress::Progress;

/// Add a BK-tree to a collection; every other index is built when it is first needed
#[derive(clap::Args)]
pub struct Args {
    /// The collection to index
    collection: String,
    /// A true metric, or one that counts edits
    #[arg(long, value_name = "METRIC")]
    bk_tree: String,
}

pub async fn run(args: Args, context: &mut Context) -> Result {
    let collection = context.collection(&args.collection).await?;
    let progress = Progress::spinner("Indexing");
    let after = collection.add_bk_tree(args.bk_tree).await.map_err(Failure::of_arguments)?;
    drop(progress);
    let sentence = format!("{} now has a BK-tree of {}.", after.name, after.bk_trees.join(" and one of "));
    info::summary(&after).print(context.output(), &[sentence])
}
