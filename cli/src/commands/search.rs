//! `nearish search`

use std::path::PathBuf;

use clap::ArgGroup;
use nearish_client::{Collection, CollectionInfo};
use nearish_formats::Queries;

use crate::answers::{answer_all, answer_one};
use crate::context::Context;
use crate::failure::Result;
use crate::flags::{QueryFlags, SearchFlags};
use crate::output::warning;
use crate::pipes;

/// Find the records that are spelled most like a query, or like each query in a file
#[derive(clap::Args)]
#[command(
    override_usage = "nearish search [OPTIONS] <COLLECTION> <QUERY | --queries FILE>",
    group(ArgGroup::new("asked").args(["query", "queries"]).required(true))
)]
pub struct Args {
    /// The collection to search
    collection: String,
    /// The text to look for
    #[arg(conflicts_with = "QueryFlags")]
    query: Option<String>,
    /// A file with a query a line, or a table; - for standard input
    #[arg(long, value_name = "FILE")]
    queries: Option<PathBuf>,
    #[command(flatten)]
    searching: SearchFlags,
    /// In a cluster, leave out a shard that is down, and say so, instead of failing
    #[arg(long, help_heading = "Searching")]
    allow_partial: bool,
    #[command(flatten)]
    reading: QueryFlags,
}

pub async fn run(args: Args, context: &mut Context) -> Result {
    pipes::check_standard_input(args.queries.as_deref().into_iter().chain(args.searching.file()))?;
    pipes::warn_if_file(args.query.as_deref(), "--queries");
    let mut searching = args.searching.read()?;
    searching.options = searching.options.allow_partial(args.allow_partial);
    let queries = args.queries.as_deref().map(pipes::open).transpose()?;
    let queries = queries.map(|source| Queries::new(source, &args.reading.options())).transpose()?;
    let collection = context.collection(&args.collection).await?;
    warn_of_unknown(&collection, &searching.languages).await;
    match queries {
        Some(queries) => answer_all(&collection, queries, searching, context.output()).await,
        None => answer_one(&collection, &args.query.unwrap_or_default(), searching, context.output()).await,
    }
}

/// Such a language is no error, but its lack of hits would say nothing of the query.
async fn warn_of_unknown(collection: &Collection, languages: &[String]) {
    if languages.is_empty() {
        return;
    }
    // The search itself reports a failure.
    let Ok(CollectionInfo { languages: known, .. }) = collection.info().await else { return };
    for language in languages.iter().filter(|language| !language.is_empty() && !known.contains(language)) {
        warning(&format!("no term is in the language {language:?}; the collection has {known:?}"));
    }
}
