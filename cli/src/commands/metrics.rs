//! `nearish metrics`

use nearish_client::{CompareOptions, MetricInfo};
use serde::Serialize;

use crate::context::Context;
use crate::failure::{Failure, Result};
use crate::output::{Cell, OutputFormat, Printable, Printer, say};

const COLUMNS: [&str; 4] = ["name", "served_by", "parameters", "summary"];

/// List the metrics, with their parameters, what each is good for and how it is served
#[derive(clap::Args)]
pub struct Args {
    /// Describe this one alone, with the meaning of its parameters
    name: Option<String>,
}

pub async fn run(args: Args, context: &mut Context) -> Result {
    let client = match context.connect_if_any().await? {
        Some(client) => client,
        None => context.connect_to_scratch()?,
    };
    let mut metrics = client.metrics().await?;
    if let Some(spec) = &args.name {
        // The server knows best what is wrong with a name.
        client.compare([("", ""); 0], &CompareOptions::new().metric(spec)).await.map_err(Failure::of_arguments)?;
        metrics.retain(|metric| spec.split(':').next().map(str::trim) == Some(&metric.name));
    }
    if context.output() == OutputFormat::Table {
        return print_for_people(&metrics, args.name.is_some());
    }
    let mut printer = Printer::new(context.output(), COLUMNS);
    metrics.iter().try_for_each(|metric| printer.print(&Listed::new(metric)))?;
    printer.finish()
}

/// A summary is too long for a table's cell, so each metric gets lines of its own.
fn print_for_people(metrics: &[MetricInfo], in_full: bool) -> Result {
    for metric in metrics {
        let defaults = Listed::new(metric).defaults();
        let separator = if defaults.is_empty() { "" } else { ":" };
        let caveat = if metric.exact { "" } else { ", not exact" };
        say(&format!("{}{separator}{defaults}  ({}{caveat})", metric.name, metric.served_by))?;
        say(&format!("    {}", metric.summary))?;
        let width = metric.parameters.iter().map(|parameter| parameter.name.len()).max().unwrap_or_default();
        for parameter in metric.parameters.iter().filter(|_| in_full) {
            say(&format!("      {:width$}  {}", parameter.name, parameter.help))?;
        }
    }
    if in_full { Ok(()) } else { say("").and(say("`nearish metrics NAME` explains a metric's parameters.")) }
}

#[derive(Serialize)]
struct Listed<'a> {
    name: &'a str,
    summary: &'a str,
    parameters: Vec<Parameter<'a>>,
    served_by: &'a str,
    exact: bool,
    plugin: bool,
}

#[derive(Serialize)]
struct Parameter<'a> {
    name: &'a str,
    default: &'a str,
    help: &'a str,
}

impl<'a> Listed<'a> {
    fn new(MetricInfo { name, summary, parameters, served_by, exact, plugin, .. }: &'a MetricInfo) -> Self {
        let parameters = parameters.iter().map(|parameter| Parameter {
            name: &parameter.name,
            default: &parameter.default_value,
            help: &parameter.help,
        });
        Self { name, summary, parameters: parameters.collect(), served_by, exact: *exact, plugin: *plugin }
    }

    /// The parameters as a spec gives them.
    fn defaults(&self) -> String {
        let pairs = self.parameters.iter().map(|Parameter { name, default, .. }| format!("{name}={default}"));
        pairs.collect::<Vec<_>>().join(",")
    }
}

impl Printable for Listed<'_> {
    fn rows(&self) -> impl Iterator<Item = Vec<Cell<'_>>> {
        let Self { name, served_by, summary, .. } = *self;
        std::iter::once(vec![Cell::text(name), Cell::text(served_by), Cell::text(self.defaults()), Cell::text(summary)])
    }
}
