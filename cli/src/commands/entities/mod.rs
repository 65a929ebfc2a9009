//! `nearish entities`

mod build;
mod lookup;
mod records;
mod shown;

use std::path::PathBuf;

use nearish_client::Judgement;
use nearish_formats::read_prose;

use crate::context::Context;
use crate::failure::Result;
use crate::output::{Summary, say};
use crate::pipes;

/// Say which known person, company or thing a record is of, and give each a stable id
#[derive(clap::Args)]
pub struct Args {
    #[command(subcommand)]
    action: Action,
}

#[derive(clap::Subcommand)]
enum Action {
    /// Learn a model, dedupe a collection, and give each record its entity; run again, it keeps ids and verdicts
    Build(build::Args),
    /// Compare records with a collection, and store nothing
    Match(records::MatchArgs),
    /// Store records, and give each its entity, new or known
    Resolve(records::ResolveArgs),
    /// Show the records of an entity
    Get(lookup::GetArgs),
    /// Say for good that two records are the same, which merges their entities
    Same(Pair),
    /// Say for good that two records are not the same, which splits their entity if they share one
    NotSame(Pair),
    /// Take back what was said of two records
    Withdraw(Pair),
    /// List the doubtful pairs that await a verdict
    Review {
        /// The collection
        collection: String,
    },
    /// Print a collection's model, or replace it
    Model {
        /// The collection
        collection: String,
        /// Store this model, and make the collection if need be; no entity changes
        #[arg(long, value_name = "FILE")]
        set: Option<PathBuf>,
    },
}

#[derive(clap::Args)]
struct Pair {
    /// The collection
    collection: String,
    /// A record's id
    left: String,
    /// Another's
    right: String,
}

pub async fn run(args: Args, context: &mut Context) -> Result {
    match args.action {
        Action::Build(args) => build::run(args, context).await,
        Action::Match(args) => records::run_match(args, context).await,
        Action::Resolve(args) => records::run_resolve(args, context).await,
        Action::Get(args) => lookup::run_get(args, context).await,
        Action::Same(pair) => judge(pair, Judgement::Same, context).await,
        Action::NotSame(pair) => judge(pair, Judgement::NotSame, context).await,
        Action::Withdraw(pair) => judge(pair, Judgement::Withdraw, context).await,
        Action::Review { collection } => lookup::run_review(&collection, context).await,
        Action::Model { collection, set: None } => {
            context.collection(&collection).await?.entity_model().await?.model.lines().try_for_each(say)
        }
        Action::Model { collection, set: Some(path) } => {
            let model = read_prose(pipes::open(&path)?, None)?;
            context.connect().await?.collection(&collection).set_entity_model(model).await?;
            let sentence = format!("Stored the model of {collection}.");
            Summary::default().with("collection", collection).print(context.output(), &[sentence])
        }
    }
}

async fn judge(Pair { collection, left, right }: Pair, judgement: Judgement, context: &mut Context) -> Result {
    let judged = context.collection(&collection).await?.judge(&left, &right, judgement).await?;
    let sentence = if judged.left_entity == judged.right_entity {
        format!("{left} and {right} are in the entity {}.", judged.left_entity)
    } else {
        format!("{left} is in the entity {}, and {right} in {}.", judged.left_entity, judged.right_entity)
    };
    let summary = Summary::default().with("left_entity", judged.left_entity).with("right_entity", judged.right_entity);
    summary.print(context.output(), &[sentence])
}
