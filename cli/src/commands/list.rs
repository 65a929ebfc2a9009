//! `nearish list`

use serde::Serialize;

use crate::context::Context;
use crate::failure::Result;
use crate::output::{Cell, OutputFormat, Printable, Printer, note};

/// Name the collections
#[derive(clap::Args)]
pub struct Args {}

pub async fn run(_: Args, context: &mut Context) -> Result {
    let names = match context.connect_if_any().await? {
        Some(client) => client.collections().await?,
        None => Vec::new(),
    };
    if names.is_empty() && context.output() == OutputFormat::Table {
        note("There are no collections. Make one with `nearish load`.");
    }
    let mut printer = Printer::new(context.output(), ["name"]);
    names.into_iter().try_for_each(|name| printer.print(&Listed { name }))?;
    printer.finish()
}

#[derive(Serialize)]
struct Listed {
    name: String,
}

impl Printable for Listed {
    fn rows(&self) -> impl Iterator<Item = Vec<Cell<'_>>> {
        std::iter::once(vec![Cell::text(&self.name)])
    }
}
