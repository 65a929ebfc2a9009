//! `nearish dedupe`

use std::path::PathBuf;

use crate::context::Context;
use crate::failure::Result;
use crate::flags::LinkFlags;
use crate::linkage::{Input, Job, run_job};

/// Give each row of a table an entity, which it shares with the rows that are the same person, company or thing
#[derive(clap::Args)]
pub struct Args {
    /// A table: CSV, TSV, xlsx or JSON; - for standard input
    file: PathBuf,
    /// Print the matched pairs, as `link` does, and not the entities. --review implies it
    #[arg(long)]
    pairs: bool,
    #[command(flatten)]
    flags: LinkFlags,
}

pub async fn run(Args { file, pairs, flags }: Args, context: &mut Context) -> Result {
    let inputs = vec![Input { path: file, id: None }];
    run_job(Job { inputs, one_to_one: None, prints_pairs: pairs || flags.review, flags }, context).await
}
