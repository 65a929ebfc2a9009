//! `nearish match`

use std::path::PathBuf;

use nearish_formats::{Alphabets, Kind, Load, Options, Queries};

use crate::answers::answer_all;
use crate::context::Context;
use crate::failure::Result;
use crate::flags::{CollectionFlags, QueryFlags, RecordFlags, SearchFlags};
use crate::loading::load_all;
use crate::output::warning;
use crate::pipes;

/// Search one file for each query in another, and store nothing
#[derive(clap::Args)]
pub struct Args {
    /// A file with a query a line, or a table; - for standard input
    queries: PathBuf,
    /// The file to search, in any form that `load` reads
    list: PathBuf,
    #[command(flatten)]
    searching: SearchFlags,
    #[command(flatten)]
    indexing: CollectionFlags,
    #[command(flatten)]
    reading_queries: QueryFlags,
    #[command(flatten)]
    reading_list: RecordFlags,
}

pub async fn run(args: Args, context: &mut Context) -> Result {
    let files = [Some(args.queries.as_path()), Some(&args.list), args.searching.file(), args.indexing.file()];
    pipes::check_standard_input(files.into_iter().flatten())?;
    let (searching, indexing) = (args.searching.read()?, args.indexing.read()?);
    let queries = Queries::new(pipes::open(&args.queries)?, &args.reading_queries.options())?;
    let reading = Options { kind: Some(Kind::Terms), ..args.reading_list.options() };
    let list = Load::open(vec![pipes::open(&args.list)?], &reading, warning)?;

    let collection = context.connect_to_scratch_for(&searching.metrics).await?.collection("list");
    load_all(&collection, list, indexing.load_options(None, false, Alphabets::default())?).await?;
    answer_all(&collection, queries, searching, context.output()).await
}
