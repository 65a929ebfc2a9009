//! `nearish compare`

use std::path::PathBuf;

use clap::ValueEnum;
use nearish_client::{Client, Collection, CompareOptions, PairOptions};
use nearish_formats::{Encoding, Pairs};
use serde::Serialize;

use crate::context::Context;
use crate::failure::{Failure, Result};
use crate::flags::{AlphabetFlag, Fold, METRIC_HELP, RULES_HELP, ScoreFlags, apply_rules};
use crate::output::{Cell, Printable, Printer};
use crate::pipes;
use crate::progress::Progress;
use crate::sequences::PairReport;

const PAIRS_AT_A_TIME: usize = 8192;

/// Score how alike two texts are, or each pair in a file; or show their alignment
#[derive(clap::Args)]
#[command(override_usage = "nearish compare [OPTIONS] <A B | --pairs FILE>")]
pub struct Args {
    /// The text in the query's place
    #[arg(required_unless_present = "pairs")]
    a: Option<String>,
    /// The text in the stored term's place
    #[arg(required_unless_present = "pairs")]
    b: Option<String>,
    /// A TSV or CSV file with the columns a and b; - for standard input
    #[arg(long, value_name = "FILE", conflicts_with_all = ["a", "b"])]
    pairs: Option<PathBuf>,
    /// The file's encoding, such as windows-1252, if there is no byte-order mark [default: by the content]
    #[arg(long, value_name = "NAME", conflicts_with_all = ["a", "b"])]
    encoding: Option<Encoding>,
    #[arg(long, help = format!("{METRIC_HELP} [default: osa, or blend with --collection]"))]
    metric: Option<String>,
    #[arg(long, value_name = "FILE", help = RULES_HELP)]
    rules: Option<PathBuf>,
    /// Which differences to ignore
    #[arg(long, default_value = "standard")]
    fold: Fold,
    /// Score as a search of this collection would: by its folding, its equivalences and the rarity of its words
    #[arg(long, value_name = "NAME", conflicts_with = "fold")]
    collection: Option<String>,
    /// Show the best alignment and its score, in place of a metric's
    #[arg(long, value_name = "SCOPE", conflicts_with_all = ["metric", "rules", "collection"])]
    align: Option<Scope>,
    /// What to align them as [default: protein with BLOSUM62, dna if both read as DNA, or else text]
    #[arg(long)]
    alphabet: Option<AlphabetFlag>,
    #[command(flatten)]
    scores: ScoreFlags,
}

#[derive(Clone, Copy, ValueEnum)]
enum Scope {
    /// The whole of each
    Global,
    /// Their most alike parts
    Local,
}

pub async fn run(mut args: Args, context: &mut Context) -> Result {
    pipes::check_standard_input(args.pairs.iter().chain(&args.rules).map(PathBuf::as_path))?;
    if args.align.is_none() && (args.alphabet.is_some() || args.scores.are_set()) {
        return Err(Failure::Usage(
            "an alphabet and scores are for an alignment: pass --align global or --align local".to_owned(),
        ));
    }
    apply_rules(args.rules.as_deref(), &mut args.metric, None)?;
    let from_file = args.pairs.as_deref().map(pipes::open).transpose()?;
    let from_file = from_file.map(|source| Pairs::new(source, args.encoding)).transpose()?;
    let from_file = from_file.into_iter().flatten().map(|pair| pair.map(|pair| (pair.a, pair.b)));
    let mut pairs = from_file.chain(args.a.zip(args.b).map(Ok));
    if let Some(scope) = args.align {
        let options = match scope {
            Scope::Global => PairOptions::global(),
            Scope::Local => PairOptions::local(),
        };
        let options = options.scores(args.scores.read()?).fold(args.fold.into());
        return align(pairs, &options.alphabet(args.alphabet.map(Into::into).unwrap_or_default()), context).await;
    }
    let metric = args.metric.unwrap_or_default();
    let options = CompareOptions::new().metric(&metric);

    let scorer = match &args.collection {
        Some(name) => Scorer::Within(context.collection(name).await?),
        None if context.globals.server()?.is_some() => Scorer::Alone(context.connect().await?),
        None => Scorer::Alone(context.connect_to_scratch_for(std::slice::from_ref(&metric)).await?),
    };
    let mut printer = Printer::new(context.output(), ["score", "raw", "a", "b"]);
    let progress = Progress::results("Comparing", None);
    loop {
        let batch = pairs.by_ref().take(PAIRS_AT_A_TIME).collect::<std::result::Result<Vec<_>, _>>()?;
        let texts = batch.iter().map(|(a, b)| (a, b));
        let comparisons = match &scorer {
            Scorer::Alone(client) => client.compare(texts, &options.clone().fold(args.fold.into())).await,
            Scorer::Within(collection) => collection.compare(texts, &options).await,
        };
        for ((a, b), comparison) in batch.iter().zip(comparisons.map_err(Failure::of_arguments)?) {
            printer.print(&Compared { score: comparison.score, raw: comparison.raw, a, b })?;
            progress.advance();
        }
        if batch.len() < PAIRS_AT_A_TIME {
            return printer.finish();
        }
    }
}

async fn align(
    pairs: impl Iterator<Item = std::result::Result<(String, String), nearish_formats::Error>>,
    options: &PairOptions,
    context: &mut Context,
) -> Result {
    let client =
        if context.globals.server()?.is_some() { context.connect().await? } else { context.connect_to_scratch()? };
    let mut report = PairReport::new(context.output());
    let progress = Progress::results("Aligning", None);
    for pair in pairs {
        let (a, b) = pair?;
        let aligned = client.align_pair(a, b, options).await.map_err(Failure::of_arguments)?;
        report.print(&aligned.alignment.clone().unwrap_or_default(), aligned.alphabet())?;
        progress.advance();
    }
    report.finish()
}

enum Scorer {
    Alone(Client),
    Within(Collection),
}

#[derive(Serialize)]
struct Compared<'a> {
    score: f64,
    raw: f64,
    a: &'a str,
    b: &'a str,
}

impl Printable for Compared<'_> {
    fn rows(&self) -> impl Iterator<Item = Vec<Cell<'_>>> {
        std::iter::once(vec![Cell::Score(self.score), Cell::Raw(self.raw), Cell::text(self.a), Cell::text(self.b)])
    }
}
