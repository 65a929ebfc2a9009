//! `nearish delete`

use crate::context::Context;
use crate::failure::Result;
use crate::output::{Summary, count, warning};

/// Remove records by id
#[derive(clap::Args)]
pub struct Args {
    /// The collection that holds them
    collection: String,
    /// Their ids
    #[arg(required = true, value_name = "ID")]
    ids: Vec<String>,
}

pub async fn run(mut args: Args, context: &mut Context) -> Result {
    args.ids.sort();
    args.ids.dedup();
    let collection = context.collection(&args.collection).await?;
    let reply = collection.delete(&args.ids).await?;
    for id in &reply.missing {
        warning(&format!("no record has the id {id:?}"));
    }
    let deleted = args.ids.len().saturating_sub(reply.missing.len()) as u64;
    let sentence = format!("Deleted {} from {}.", count(deleted, "record"), args.collection);
    let summary = Summary::default().with("deleted", deleted).with("missing", reply.missing);
    summary.with("sequence_number", reply.sequence_number).print(context.output(), &[sentence])
}
