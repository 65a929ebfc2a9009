//! `nearish put`

use nearish_client::Record;

use crate::context::Context;
use crate::failure::{Failure, Result};
use crate::flags::parse_attribute;
use crate::output::Summary;

/// Store one record, in place of any that has its id
#[derive(clap::Args)]
pub struct Args {
    /// The collection, which must exist
    collection: String,
    /// The record's id
    id: String,
    /// Its label, then any synonyms; or the letters of a sequence
    #[arg(required = true, value_name = "TEXT")]
    texts: Vec<String>,
    /// Its frequency, which breaks ties between equal scores
    #[arg(long, value_name = "N", default_value_t = 0, allow_negative_numbers = true)]
    weight: u64,
    /// A value to filter on, or a sequence's description=TEXT; may be repeated
    #[arg(long, value_name = "NAME=VALUE", value_parser = parse_attribute)]
    attribute: Vec<(String, String)>,
}

pub async fn run(args: Args, context: &mut Context) -> Result {
    let record = Record::new(&args.id, args.texts).with_weight(args.weight);
    let record = args.attribute.into_iter().fold(record, |record, (name, value)| record.with_attribute(name, value));
    let collection = context.collection(&args.collection).await?;
    let stored = collection.put([record]).await.map_err(Failure::of_arguments)?;
    let sentence = format!("Stored {} in {}.", args.id, args.collection);
    Summary::default()
        .with("id", args.id)
        .with("sequence_number", stored.sequence_number)
        .print(context.output(), &[sentence])
}
