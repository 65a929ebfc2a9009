//! `nearish match`

use std::path::PathBuf;

use nearish_client::LoadOptions;
use nearish_formats::Queries;

use crate::answers::answer_all;
use crate::context::Context;
use crate::failure::Result;
use crate::flags::{Fold, QueryFlags, RecordFlags, SearchFlags};
use crate::loading::{Input, load_all};
use crate::pipes;

/// Search one file for each query in another, and store nothing
#[derive(clap::Args)]
pub struct Args {
    /// A file with a query a line, or a table; - for standard input
    queries: PathBuf,
    /// The file to search, in any form that `load` reads
    list: PathBuf,
    /// Which differences to ignore
    #[arg(long, default_value = "standard")]
    fold: Fold,
    #[command(flatten)]
    searching: SearchFlags,
    #[command(flatten)]
    reading_queries: QueryFlags,
    #[command(flatten)]
    reading_list: RecordFlags,
}

pub async fn run(args: Args, context: &mut Context) -> Result {
    pipes::check_standard_input([args.queries.as_path(), &args.list])?;
    let queries = Queries::new(pipes::open(&args.queries)?, &args.reading_queries.options())?;
    let list = Input::open(&args.list, &args.reading_list.options())?;

    let collection = context.connect_to_scratch()?.collection("list");
    load_all(&collection, [Ok(list)], LoadOptions { settings: Some(args.fold.into()), replace: false }).await?;
    answer_all(&collection, queries, args.searching, context.output()).await
}
