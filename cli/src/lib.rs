//! The `nearish` command. It does everything through the client, against a remote or an in-process server.
//!
//! It is a library only so that the fuzz targets can reach its parsers, and offers nothing else to other crates.

mod answers;
mod commands;
mod context;
mod credentials;
mod demo;
mod explanation;
mod failure;
mod flags;
#[cfg(feature = "fuzzing")]
pub mod fuzzing;
mod globals;
mod linkage;
mod loading;
mod logging;
mod output;
mod pipes;
mod progress;
mod sequences;
mod settings;
mod signals;

use std::process::ExitCode;

use clap::Parser;
use nearish_server::Cluster;
use tokio::runtime::Builder;

use crate::commands::Command;
use crate::context::Context;
use crate::failure::Result;
use crate::globals::Globals;

const EXAMPLES: &str = "\
Examples:
  nearish serve --demo
  nearish load drugs drugs.csv
  nearish search drugs asprin --max-edits 2
  nearish search terms 'myo infarc' --prefix
  nearish match messy-names.txt clean-names.txt --limit 1
  nearish link customers.csv invoices.csv
  nearish align genomes reads.fastq.gz --output blast6";

/// A database for finding things that are spelled almost right
#[derive(Parser)]
#[command(name = "nearish", version, after_help = EXAMPLES, max_term_width = 110)]
struct Cli {
    #[command(subcommand)]
    command: Command,
    #[command(flatten)]
    globals: Globals,
}

#[doc(hidden)]
pub fn main() -> ExitCode {
    match settings::parse().and_then(run) {
        Ok(()) => ExitCode::SUCCESS,
        Err(failure) => failure.report(),
    }
}

/// The command has the main thread to itself, and may block it on files and pipes while the workers send and serve.
fn run(Cli { command, mut globals }: Cli) -> Result {
    let cluster = if let Command::Serve(args) = &command {
        logging::start_for_server(&args.log);
        args.cluster.cluster()?
    } else {
        logging::start_for_command();
        globals.configured_data = settings::configured_data()?;
        // The first key, and one for a lost one, must be made with no server in the way.
        if matches!(command, Command::Keys(_)) { configured_cluster()? } else { None }
    };
    let runtime = Builder::new_multi_thread().worker_threads(globals.threads().get()).enable_all().build()?;
    runtime.block_on(async {
        let mut context = Context::new(globals, cluster);
        let outcome = command.run(&mut context).await;
        outcome.and(context.close().await)
    })
}

/// The cluster that `serve` would join, by the environment and the file of settings.
fn configured_cluster() -> Result<Option<Cluster>> {
    match settings::parse_words(["nearish", "serve"].map(Into::into).into())? {
        Ok(Cli { command: Command::Serve(args), .. }) => args.cluster.cluster(),
        Ok(_) => Ok(None),
        Err(error) => error.exit(),
    }
}
