//! `nearish keys`

use nearish_client::Role;
use serde::Serialize;

use crate::context::Context;
use crate::failure::{Failure, Result};
use crate::output::{Cell, OutputFormat, Printable, Printer, Summary, note, warning};

/// Make, list and revoke the API keys that a server asks for
#[derive(clap::Args)]
pub struct Args {
    #[command(subcommand)]
    action: Action,
}

#[derive(clap::Subcommand)]
enum Action {
    /// Make a key, and print it this once. From the first on, every call over a port needs one
    Create {
        /// Says whose key it is
        name: String,
        /// What it may do
        #[arg(long)]
        role: RoleName,
        /// Limit it to this collection; may be repeated [default: all]
        #[arg(long = "collection", value_name = "NAME")]
        collections: Vec<String>,
    },
    /// Show the keys' names and rights
    List,
    /// Remove a key, with effect at once
    Revoke {
        /// Its name
        name: String,
    },
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum RoleName {
    /// Search and read
    Read,
    /// Also make collections, and change their records and models
    Write,
    /// Also drop and compact; for all collections, anything
    Admin,
}

pub async fn run(args: Args, context: &mut Context) -> Result {
    match args.action {
        Action::Create { name, role, collections } => create(name, role, &collections, context).await,
        Action::List => list(context).await,
        Action::Revoke { name } => revoke(name, context).await,
    }
}

async fn create(name: String, role: RoleName, collections: &[String], context: &mut Context) -> Result {
    let role = match role {
        RoleName::Read => Role::Read,
        RoleName::Write => Role::Write,
        RoleName::Admin => Role::Admin,
    };
    let collections: Vec<_> = collections.iter().map(String::as_str).collect();
    let key = context.connect().await?.create_key(&name, role, &collections).await.map_err(Failure::of_arguments)?;
    note(&format!("Made the key {name}. Keep it now: it cannot be shown again."));
    // Even in a pipe the key stands alone, so that `> FILE` makes a file for --key-file.
    let format = context.globals.output_or(OutputFormat::Table);
    Summary::default().with("name", name).with("key", key.reveal()).print(format, &[key.reveal().to_owned()])
}

async fn list(context: &mut Context) -> Result {
    let keys = match context.connect_if_any().await? {
        Some(client) => client.keys().await?,
        None => Vec::new(),
    };
    if keys.is_empty() && context.output() == OutputFormat::Table {
        note("There are no keys. Make one with `nearish keys create`.");
    }
    let mut printer = Printer::new(context.output(), ["name", "role", "collections"]);
    for key in keys {
        printer.print(&Listed { role: key.role().name(), name: key.name, collections: key.collections })?;
    }
    printer.finish()
}

async fn revoke(name: String, context: &mut Context) -> Result {
    let Some(client) = context.connect_if_any().await? else {
        let data = context.globals.data();
        return Err(Failure::Error(format!("there is no key {name:?}, as there is no data in {}", data.display())));
    };
    let remaining = client.revoke_key(&name).await?;
    if remaining == 0 {
        warning("that was the last key. A running server now lets nobody in, and one that starts asks for no key");
    }
    let sentence = format!("Revoked the key {name}.");
    Summary::default().with("revoked", name).with("remaining", remaining).print(context.output(), &[sentence])
}

#[derive(Serialize)]
struct Listed {
    name: String,
    role: &'static str,
    /// Empty for all.
    collections: Vec<String>,
}

impl Printable for Listed {
    fn rows(&self) -> impl Iterator<Item = Vec<Cell<'_>>> {
        let collections = if self.collections.is_empty() { "(all)".to_owned() } else { self.collections.join("|") };
        std::iter::once(vec![Cell::text(&self.name), Cell::text(self.role), Cell::text(collections)])
    }
}
