//! `nearish link`

use std::path::PathBuf;

use crate::context::Context;
use crate::failure::Result;
use crate::flags::LinkFlags;
use crate::linkage::{Input, Job, run_job};

/// Find the rows of one table that are the same person, company or thing as rows of another
#[derive(clap::Args)]
pub struct Args {
    /// A table: CSV, TSV, xlsx or JSON; - for standard input
    left: PathBuf,
    /// The other table. Its headers may differ
    right: PathBuf,
    /// The left table's column of ids, if it is not that of --id
    #[arg(long, value_name = "COL")]
    left_id: Option<String>,
    /// The right table's column of ids, if it is not that of --id
    #[arg(long, value_name = "COL")]
    right_id: Option<String>,
    /// Give each row at most one partner [default: as the data suggests]
    #[arg(long)]
    one_to_one: bool,
    /// Let a row have any number of partners
    #[arg(long, conflicts_with = "one_to_one")]
    many_to_many: bool,
    #[command(flatten)]
    flags: LinkFlags,
}

pub async fn run(args: Args, context: &mut Context) -> Result {
    let inputs = vec![Input { path: args.left, id: args.left_id }, Input { path: args.right, id: args.right_id }];
    let one_to_one = (args.one_to_one || args.many_to_many).then_some(args.one_to_one);
    run_job(Job { inputs, one_to_one, prints_pairs: true, flags: args.flags }, context).await
}
