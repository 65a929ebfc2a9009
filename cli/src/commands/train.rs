//! `nearish train`

use std::path::{Path, PathBuf};

use clap::ArgGroup;
use nearish_client::{LearntErrors, LearntText, Trained, TrainingText};
use nearish_formats::{Encoding, read_misspellings, read_prose};
use serde_json::json;

use crate::context::Context;
use crate::failure::{Failure, Result};
use crate::output::{Summary, count, note, warning};
use crate::pipes;
use crate::progress::Progress;

/// Teach `correct` your errors and your kind of text, from pairs or from a noisy text and its corrected twin
#[derive(clap::Args)]
#[command(
    override_usage = "nearish train [OPTIONS] <COLLECTION> <PAIRS | [--noisy FILE] --clean FILE | --forget>",
    group(ArgGroup::new("material").args(["pairs", "clean", "forget"]).required(true).multiple(true))
)]
pub struct Args {
    /// The collection that is the dictionary
    collection: String,
    /// A TSV or CSV file with the columns input and expected, and perhaps count and confidence; - for standard input
    pairs: Option<PathBuf>,
    /// A text with errors; the first is the twin of the first --clean, and so on
    #[arg(long, value_name = "FILE")]
    noisy: Vec<PathBuf>,
    /// A text without errors, which teaches the neighbouring words; may be repeated
    #[arg(long, value_name = "FILE")]
    clean: Vec<PathBuf>,
    /// The files' encoding, such as windows-1252, if there is no byte-order mark [default: by the content]
    #[arg(long, value_name = "NAME")]
    encoding: Option<Encoding>,
    /// Go back to the built-in model
    #[arg(long, conflicts_with_all = ["pairs", "noisy", "clean", "encoding"])]
    forget: bool,
}

pub async fn run(args: Args, context: &mut Context) -> Result {
    let Args { collection: name, pairs: pairs_file, noisy, clean, encoding, forget } = args;
    if forget {
        let was_trained = context.collection(&name).await?.forget_training().await?;
        note(&format!("{name} {}", if was_trained { "uses the built-in model again" } else { "is not trained" }));
        return Ok(());
    }
    if let Some(alone) = noisy.get(clean.len()) {
        return Err(Failure::Usage(format!("--noisy {} needs its corrected twin as a --clean", alone.display())));
    }
    pipes::check_standard_input(pairs_file.iter().chain(&noisy).chain(&clean).map(PathBuf::as_path))?;
    let pairs = match &pairs_file {
        Some(path) => read_misspellings(pipes::open(path)?, encoding)?,
        None => Vec::new(),
    };
    let texts = clean.iter().enumerate().map(|(at, clean)| read_text(clean, noisy.get(at), encoding));
    let texts = texts.collect::<Result<Vec<_>>>()?;

    let collection = context.collection(&name).await?;
    let progress = Progress::spinner("Training");
    let trained = collection.train(pairs, texts).await.map_err(|error| {
        let file = pairs_file.filter(|_| clean.is_empty()).map(|path| format!(" on {}", path.display()));
        Failure::Error(format!("cannot train {name}{}: {error}", file.unwrap_or_default()))
    })?;
    drop(progress);
    report(&trained, context)
}

fn read_text(clean: &Path, noisy: Option<&PathBuf>, encoding: Option<Encoding>) -> Result<TrainingText> {
    let read = |path: &Path| Result::Ok(read_prose(pipes::open(path)?, encoding)?);
    let twin = noisy.map(|noisy| format!("{} and ", noisy.display())).unwrap_or_default();
    let name = format!("{twin}{}", clean.display());
    Ok(TrainingText { name, clean: read(clean)?, noisy: noisy.map(|noisy| read(noisy)).transpose()? })
}

fn report(Trained { errors, text }: &Trained, context: &Context) -> Result {
    let (mut summary, mut lines) = (Summary::default(), Vec::new());
    if let Some(text) = text {
        let LearntText { words, neighbours, paired, wrong, split, joined, unpaired } = *text;
        let counts = [("words", words), ("neighbours", neighbours), ("paired", paired), ("unpaired", unpaired)];
        let faults = [("wrong", wrong), ("split", split), ("joined", joined)];
        summary = counts.into_iter().chain(faults).fold(summary, |summary, (name, count)| summary.with(name, count));
        lines.extend(text_lines(text));
    }
    if let Some(errors) = errors {
        let commonest = errors.commonest.iter();
        let commonest =
            commonest.map(|rule| json!({"expected": rule.expected, "written": rule.written, "count": rule.count}));
        summary = summary
            .with("pairs", errors.pairs)
            .with("passed_over", errors.passed_over)
            .with("rules", errors.rules)
            .with("held_out_top_1", errors.held_out_top_1)
            .with("commonest", Vec::from_iter(commonest));
        lines.extend(error_lines(errors));
        if errors.passed_over > 0 {
            warning(&format!("passed over {} as too long or too unlike", count(errors.passed_over, "pair")));
        }
    }
    summary.print(context.output(), &lines)
}

fn text_lines(text: &LearntText) -> impl Iterator<Item = String> {
    let LearntText { words, neighbours, paired, wrong, split, joined, unpaired } = *text;
    let read = format!("Learnt {} of neighbours from {}.", count(neighbours, "pair"), count(words, "word"));
    let twins = format!(
        "Paired {} with the noisy text, where {wrong} are wrong ({split} split, {joined} joined); {unpaired} had no \
         partner.",
        count(paired, "word")
    );
    [read].into_iter().chain((paired > 0).then_some(twins))
}

fn error_lines(errors: &LearntErrors) -> impl Iterator<Item = String> {
    let learnt = format!("Learnt {} from {}.", count(errors.rules, "rule"), count(errors.pairs, "pair"));
    let rules = errors.commonest.iter();
    let rules = rules.map(|rule| format!("{:>8}  {:?} for {:?}", rule.count, rule.written, rule.expected));
    let held_out = errors.held_out_top_1.map(|share| 100.0 * share);
    let held_out = held_out.map(|share| format!("The first correction is right for {share:.1}% of held-out errors."));
    [learnt].into_iter().chain(rules).chain(held_out)
}
