//! The commands. Each is a file with its `Args` and its `run`, and three lines here.

mod align;
mod annotate;
mod backup;
mod check;
mod compact;
mod compare;
mod completions;
mod correct;
mod dedupe;
mod delete;
mod drop;
mod entities;
mod evaluate;
mod export;
mod get;
mod index;
mod info;
mod keys;
mod link;
mod list;
mod load;
mod locate;
mod match_files;
mod metrics;
mod plugins;
mod put;
mod restore;
mod search;
mod serve;
mod train;
mod transfer;

use crate::context::Context;
use crate::failure::{Failure, Result};
use crate::output::OutputFormat;

#[derive(clap::Subcommand)]
pub enum Command {
    Serve(serve::Args),
    Load(load::Args),
    Search(search::Args),
    Match(Box<match_files::Args>),
    Link(link::Args),
    Dedupe(dedupe::Args),
    Annotate(annotate::Args),
    Entities(Box<entities::Args>),
    Correct(correct::Args),
    Train(train::Args),
    Align(align::Args),
    Locate(locate::Args),
    Compare(compare::Args),
    Transfer(transfer::Args),
    Evaluate(evaluate::Args),
    Metrics(metrics::Args),
    Plugins(plugins::Args),
    Keys(keys::Args),
    Put(put::Args),
    Delete(delete::Args),
    Get(get::Args),
    Export(export::Args),
    List(list::Args),
    Info(info::Args),
    Index(index::Args),
    Drop(drop::Args),
    Compact(compact::Args),
    Check(check::Args),
    Backup(backup::Args),
    Restore(restore::Args),
    Completions(completions::Args),
}

impl Command {
    pub async fn run(self, context: &mut Context) -> Result {
        self.check_output(context.output())?;
        match self {
            Self::Serve(args) => serve::run(args, context).await,
            Self::Load(args) => load::run(args, context).await,
            Self::Search(args) => search::run(args, context).await,
            Self::Match(args) => match_files::run(*args, context).await,
            Self::Link(args) => link::run(args, context).await,
            Self::Dedupe(args) => dedupe::run(args, context).await,
            Self::Annotate(args) => annotate::run(args, context).await,
            Self::Entities(args) => entities::run(*args, context).await,
            Self::Correct(args) => correct::run(args, context).await,
            Self::Train(args) => train::run(args, context).await,
            Self::Align(args) => align::run(args, context).await,
            Self::Locate(args) => locate::run(args, context).await,
            Self::Compare(args) => compare::run(args, context).await,
            Self::Transfer(args) => transfer::run(args, context).await,
            Self::Evaluate(args) => evaluate::run(args, context).await,
            Self::Metrics(args) => metrics::run(args, context).await,
            Self::Plugins(args) => plugins::run(args, context).await,
            Self::Keys(args) => keys::run(args, context).await,
            Self::Put(args) => put::run(args, context).await,
            Self::Delete(args) => delete::run(args, context).await,
            Self::Get(args) => get::run(args, context).await,
            Self::Export(args) => export::run(args, context).await,
            Self::List(args) => list::run(args, context).await,
            Self::Info(args) => info::run(args, context).await,
            Self::Index(args) => index::run(args, context).await,
            Self::Drop(args) => drop::run(args, context).await,
            Self::Compact(args) => compact::run(args, context).await,
            Self::Check(args) => check::run(args, context).await,
            Self::Backup(args) => backup::run(args, context).await,
            Self::Restore(args) => restore::run(args, context).await,
            Self::Completions(args) => completions::run(args),
        }
    }

    fn check_output(&self, format: OutputFormat) -> Result {
        let only_for = match format {
            OutputFormat::Blast6 if !matches!(self, Self::Align(_)) => "blast6 is only for `align`",
            OutputFormat::Paf if !matches!(self, Self::Align(_)) => "paf is only for `align`",
            OutputFormat::Fasta if !matches!(self, Self::Get(_) | Self::Export(_)) => {
                "fasta is only for `get` and `export`"
            }
            _ => return Ok(()),
        };
        Err(Failure::Usage(format!("--output {only_for}; every command gives table, tsv, csv and jsonl")))
    }
}
