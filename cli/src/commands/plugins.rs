//! `nearish plugins`

use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use serde::Serialize;

use crate::context::Context;
use crate::failure::{Failure, Result};
use crate::output::{Cell, OutputFormat, Printable, Printer, Summary, note};

/// No message carries more, so no more is read.
const MOST_BYTES: u64 = 4 << 20;

/// Register, list and remove your own metrics, written as WebAssembly modules
#[derive(clap::Args)]
pub struct Args {
    #[command(subcommand)]
    action: Action,
}

#[derive(clap::Subcommand)]
enum Action {
    /// Store a module as a metric, in place of any plug-in of that name
    Register {
        /// The name for --metric and --rerank
        name: String,
        /// The module, or - for standard input
        file: PathBuf,
    },
    /// Name the plug-ins
    List,
    /// Remove a plug-in
    Remove {
        /// Its name
        name: String,
    },
}

pub async fn run(args: Args, context: &mut Context) -> Result {
    match args.action {
        Action::Register { name, file } => register(name, &file, context).await,
        Action::List => list(context).await,
        Action::Remove { name } => remove(name, context).await,
    }
}

async fn register(name: String, file: &Path, context: &mut Context) -> Result {
    let module = read(file).map_err(|error| Failure::Error(format!("{}: {error}", file.display())))?;
    let replaced = context.connect().await?.register_plugin(&name, module).await?;
    let verb = if replaced { "Replaced" } else { "Registered" };
    let sentence = format!("{verb} the plug-in {name}. Use it with --metric {name} or --rerank {name}.");
    Summary::default().with("name", name).with("replaced", replaced).print(context.output(), &[sentence])
}

fn read(file: &Path) -> io::Result<Vec<u8>> {
    let reader: Box<dyn Read> =
        if file == Path::new("-") { Box::new(io::stdin()) } else { Box::new(File::open(file)?) };
    let mut module = Vec::new();
    if reader.take(MOST_BYTES + 1).read_to_end(&mut module)? as u64 > MOST_BYTES {
        return Err(io::Error::other(format!("a plug-in may have {} MiB at most", MOST_BYTES >> 20)));
    }
    Ok(module)
}

async fn list(context: &mut Context) -> Result {
    let mut plugins = match context.connect_if_any().await? {
        Some(client) => client.metrics().await?,
        None => Vec::new(),
    };
    plugins.retain(|metric| metric.plugin);
    if plugins.is_empty() && context.output() == OutputFormat::Table {
        note("There are no plug-ins. Register one with `nearish plugins register`.");
    }
    let mut printer = Printer::new(context.output(), ["name", "module_bytes"]);
    plugins
        .into_iter()
        .try_for_each(|plugin| printer.print(&Listed { name: plugin.name, module_bytes: plugin.module_bytes }))?;
    printer.finish()
}

async fn remove(name: String, context: &mut Context) -> Result {
    let Some(client) = context.connect_if_any().await? else {
        let data = context.globals.data();
        return Err(Failure::Error(format!("there is no plug-in {name:?}, as there is no data in {}", data.display())));
    };
    client.remove_plugin(&name).await?;
    let sentence = format!("Removed the plug-in {name}.");
    Summary::default().with("removed", name).print(context.output(), &[sentence])
}

#[derive(Serialize)]
struct Listed {
    name: String,
    module_bytes: u64,
}

impl Printable for Listed {
    fn rows(&self) -> impl Iterator<Item = Vec<Cell<'_>>> {
        std::iter::once(vec![Cell::text(&self.name), Cell::Count(self.module_bytes)])
    }
}
