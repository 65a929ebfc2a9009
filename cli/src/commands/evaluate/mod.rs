//! `nearish evaluate`

mod chart;
mod report;
mod table;

use std::fs;
use std::path::{Path, PathBuf};

use nearish_client::{EvaluateOptions, Evaluated, Fit};
use nearish_formats::{Encoding, read_examples, read_judged_pairs, read_links};

use self::table::Table;
use crate::context::Context;
use crate::failure::{Failure, Result};
use crate::flags::Fold;
use crate::linkage::{Accuracy, read_truth};
use crate::output::{check_destination, count, note, warning};
use crate::pipes;
use crate::progress::Progress;

/// Measure which metric suits your data, from labelled pairs, and fit the default ranking to it; or measure linkage
#[derive(clap::Args)]
#[command(
    override_usage = "nearish evaluate [OPTIONS] <COLLECTION PAIRS | --pairs FILE | --links RESULT TRUTH | COLLECTION --forget>"
)]
pub struct Args {
    /// The collection to search
    #[arg(required_unless_present_any = ["judged", "links"])]
    collection: Option<String>,
    /// A TSV or CSV file with the columns input and expected (ids or texts, separated by |); - for standard input
    #[arg(value_name = "PAIRS", required_unless_present_any = ["judged", "forget", "links"])]
    examples: Option<PathBuf>,
    /// With no collection: a TSV or CSV file with the columns a, b and same (1 or 0)
    #[arg(long = "pairs", value_name = "FILE", conflicts_with_all = ["collection", "fit", "limit", "input"])]
    judged: Option<PathBuf>,
    /// Give the precision, recall and F1 of what `link` or `dedupe` printed, against a table of true pairs or entities
    #[arg(long, num_args = 2, value_names = ["RESULT", "TRUTH"], action = clap::ArgAction::Set)]
    #[arg(conflicts_with_all = ["collection", "judged", "metric", "fit", "forget", "report", "limit", "input"])]
    #[arg(conflicts_with_all = ["encoding", "fold"])]
    links: Vec<PathBuf>,
    /// A metric to try; repeat it for several [default: one of each family]
    #[arg(long)]
    metric: Vec<String>,
    /// Learn the blend for this collection, report its gain on held-out inputs, and store it
    #[arg(long)]
    fit: bool,
    /// Go back to the default blend
    #[arg(long, conflicts_with_all = ["examples", "judged", "metric", "fit", "report"])]
    forget: bool,
    /// Also write a web page with precision-recall curves and the commonest misses
    #[arg(long, value_name = "FILE")]
    report: Option<PathBuf>,
    /// How many hits a search may have: the k of recall at k
    #[arg(long, value_name = "K", default_value_t = 10, value_parser = clap::value_parser!(u32).range(1..=1000))]
    limit: u32,
    /// The column of inputs
    #[arg(long, value_name = "COL", default_value = "input")]
    input: String,
    /// The file's encoding, such as windows-1252, if there is no byte-order mark [default: by the content]
    #[arg(long, value_name = "NAME")]
    encoding: Option<Encoding>,
    /// With --pairs: which differences to ignore
    #[arg(long, default_value = "standard", conflicts_with = "collection")]
    fold: Fold,
}

pub async fn run(args: Args, context: &mut Context) -> Result {
    if let [result, truth] = args.links.as_slice() {
        return measure_links(result, truth, context);
    }
    let name = args.collection.as_deref().unwrap_or_default();
    let Some(path) = args.examples.as_deref().or(args.judged.as_deref()) else { return forget(name, context).await };
    args.report
        .as_deref()
        .map(|report| check_destination("report", report, [("the file of labelled pairs", path)]))
        .transpose()?;
    let source = pipes::open(path)?;
    let file = source.name().to_owned();

    let options = args.metric.iter().fold(EvaluateOptions::new(), EvaluateOptions::metric);
    let (evaluated, subject) = if args.judged.is_some() {
        let pairs = read_judged_pairs(source, args.encoding)?;
        let client = match context.globals.server()? {
            Some(_) => context.connect().await?,
            None => context.connect_to_scratch_for(&args.metric).await?,
        };
        let _progress = Progress::spinner("Evaluating");
        let evaluated = client.evaluate_pairs(pairs, &options.fold(args.fold.into())).await;
        let evaluated = evaluated.map_err(Failure::of_arguments)?;
        let subject = format!("{} of {file}, {} matching", count(evaluated.total, "pair"), evaluated.attainable);
        (evaluated, subject)
    } else {
        let examples = read_examples(source, args.encoding, &args.input)?;
        let collection = context.collection(name).await?;
        let _progress = Progress::spinner(if args.fit { "Fitting" } else { "Evaluating" });
        let options = options.limit(args.limit).fit(args.fit);
        let evaluated = collection.evaluate(examples, &options).await.map_err(Failure::of_arguments)?;
        let subject = format!("{} of {file}, searched in {name}", count(evaluated.total, "example"));
        (evaluated, subject)
    };

    let table = Table::new(&evaluated, args.limit);
    // The report comes first, so that a reader who closes the pipe does not lose it.
    let reported = args.report.as_deref().map(|path| {
        fs::write(path, report::page(&subject, &table, &evaluated))
            .map_err(|error| Failure::Error(format!("cannot write the report {}: {error}", path.display())))
    });
    table.print(context.output())?;
    warn_of_missing(&evaluated, name);
    evaluated.fit.iter().for_each(|fit| tell_of_fit(fit, name));
    reported.unwrap_or(Ok(()))
}

fn measure_links(result: &Path, truth: &Path, context: &Context) -> Result {
    pipes::check_standard_input([result, truth])?;
    let truth = read_truth(truth)?;
    Accuracy::new(&read_links(pipes::open(result)?)?, &truth).print(context.output())
}

async fn forget(name: &str, context: &mut Context) -> Result {
    if context.collection(name).await?.forget_blend().await? {
        note(&format!("{name} uses the default blend again"));
    } else {
        note(&format!("{name} has no fitted blend"));
    }
    Ok(())
}

fn warn_of_missing(evaluated: &Evaluated, name: &str) {
    let Evaluated { total, attainable, first_missing, .. } = evaluated;
    if !first_missing.is_empty() {
        let missing = count(total.saturating_sub(*attainable), "example");
        warning(&format!(
            "counted as missed: {missing} whose expected value, such as {first_missing:?}, is not in {name}"
        ));
    }
}

fn tell_of_fit(fit: &Fit, name: &str) {
    let change = format!("{:+.1} points of top-1 accuracy on held-out inputs", 100.0 * fit.gain);
    if fit.stored {
        let rewrites = count(fit.rewrites.into(), "rewrite");
        note(&format!("Stored the fitted blend of {name}, with {rewrites}: {change}. --forget undoes it."));
    } else {
        warning(&format!("the fitted blend was not stored, as it does worse than the default: {change}"));
    }
}
