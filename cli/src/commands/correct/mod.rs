//! `nearish correct`

mod text;
mod words;

use std::path::PathBuf;

use clap::{ArgGroup, ValueEnum};
use nearish_client::{CorrectOptions, CorrectTextOptions, CorrectionMethod, Word};
use nearish_formats::{Encoding, Queries, read_prose};

use crate::context::Context;
use crate::failure::{Failure, Result};
use crate::flags::QueryFlags;
use crate::pipes;
use crate::progress::Progress;

/// Correct OCR and spelling errors in a word, in each word of a file, or in running text
#[derive(clap::Args)]
#[command(
    override_usage = "nearish correct [OPTIONS] <COLLECTION> <WORD | --queries FILE | --text FILE>",
    group(ArgGroup::new("asked").args(["word", "queries", "text"]).required(true))
)]
pub struct Args {
    /// The dictionary: a collection whose weights are word frequencies
    collection: String,
    /// The word to correct
    #[arg(conflicts_with = "QueryFlags")]
    word: Option<String>,
    /// A file with a word a line, or a table, which may have a column confidence; - for standard input
    #[arg(long, value_name = "FILE")]
    queries: Option<PathBuf>,
    /// A text to mend and print; - for standard input
    #[arg(long, value_name = "FILE", conflicts_with_all = ["QueryFlags", "method", "limit", "cover"])]
    text: Option<PathBuf>,
    /// How to rank the corrections of a word
    #[arg(long, default_value = "bayes")]
    method: Method,
    /// The most corrections for each word, or 0 for all that were weighed [default: 10, or all with --cover]
    #[arg(long, value_name = "N", allow_negative_numbers = true)]
    limit: Option<u32>,
    /// Give the fewest corrections whose posteriors add up to this probability
    #[arg(long, value_name = "P", allow_negative_numbers = true)]
    cover: Option<f64>,
    /// The OCR engine's confidence in each character of WORD, from 1 to 9
    #[arg(long, value_name = "DIGITS", conflicts_with_all = ["queries", "text"])]
    confidence: Option<String>,
    /// The share of the words that are wrong [default: 0.25, or with --text, estimated from it]
    #[arg(long, value_name = "R", allow_negative_numbers = true)]
    error_rate: Option<f64>,
    /// With --text: list the changes in place of the mended text
    #[arg(long, conflicts_with_all = ["word", "queries"])]
    changes: bool,
    /// With --text: its encoding, such as windows-1252, if there is no byte-order mark [default: by the content]
    #[arg(long, value_name = "NAME", conflicts_with_all = ["word", "queries"])]
    encoding: Option<Encoding>,
    #[command(flatten)]
    reading: QueryFlags,
}

pub async fn run(args: Args, context: &mut Context) -> Result {
    let Args { collection, limit, cover, error_rate, .. } = args;
    let (mut options, format) = (CorrectOptions::new().method(args.method.into()), context.output());
    options = limit.into_iter().fold(options, CorrectOptions::limit);
    options = cover.into_iter().fold(options, CorrectOptions::cover);
    options = error_rate.into_iter().fold(options, CorrectOptions::error_rate);
    if let Some(path) = args.text {
        let text = read_prose(pipes::open(&path)?, args.encoding)?;
        let collection = context.collection(&collection).await?;
        let progress = Progress::spinner("Mending");
        let options = error_rate.into_iter().fold(CorrectTextOptions::new(), CorrectTextOptions::error_rate);
        let mended = collection.correct_text(&text, &options).await.map_err(Failure::of_arguments)?;
        drop(progress);
        if args.changes { text::print_changes(&mended, format) } else { text::print(&mended, format) }
    } else if let Some(path) = args.queries {
        let words = Queries::new(pipes::open(&path)?, &args.reading.options())?.with_confidences();
        words::correct_all(&context.collection(&collection).await?, words, options, format, true).await
    } else {
        pipes::warn_if_file(args.word.as_deref(), "--text or --queries");
        let word = Word { text: args.word.unwrap_or_default(), confidence: args.confidence.unwrap_or_default() };
        if word.text.trim().is_empty() {
            return Err(Failure::Usage("the word is blank: give one to correct".into()));
        }
        words::correct_all(&context.collection(&collection).await?, [Ok(word)].into_iter(), options, format, false)
            .await
    }
}

#[derive(Clone, Copy, ValueEnum)]
enum Method {
    Edit,
    CrossCorrelation,
    Probability,
    Bayes,
    BayesThinned,
}

impl From<Method> for CorrectionMethod {
    fn from(method: Method) -> Self {
        match method {
            Method::Edit => Self::Edit,
            Method::CrossCorrelation => Self::CrossCorrelation,
            Method::Probability => Self::Probability,
            Method::Bayes => Self::Bayes,
            Method::BayesThinned => Self::BayesThinned,
        }
    }
}
