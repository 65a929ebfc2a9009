//! The flags that `link` and `dedupe` share.

use std::path::PathBuf;

use nearish_formats::Options;

use super::TableFlags;

#[derive(clap::Args)]
pub struct LinkFlags {
    /// A column that is not to be compared; may be repeated
    #[arg(long, value_name = "COL")]
    pub ignore: Vec<String>,
    /// Use this model as it is, and learn none
    #[arg(long, value_name = "FILE")]
    pub model: Option<PathBuf>,
    /// Write the model to a file that can be edited and given to --model
    #[arg(long, value_name = "FILE")]
    pub save_model: Option<PathBuf>,
    /// Known pairs, which improve the model and hold in the result: a table with the columns left, right and same
    #[arg(long, value_name = "FILE")]
    pub labels: Option<PathBuf>,
    /// The least probability of a match [default: the model's]
    #[arg(long, value_name = "P", value_parser = parse_probability)]
    pub match_at: Option<f64>,
    /// The least probability of a pair to review [default: the model's]
    #[arg(long, value_name = "P", value_parser = parse_probability)]
    pub review_at: Option<f64>,
    /// Print the pairs to review as well as the matches
    #[arg(long)]
    pub review: bool,
    /// Show the learned weights, a histogram and the most doubtful pairs on standard error
    #[arg(long)]
    pub summary: bool,
    /// Show precision, recall and F1 on standard error, against this table of true pairs or entities
    #[arg(long, value_name = "FILE")]
    pub truth: Option<PathBuf>,
    #[command(flatten)]
    table: TableFlags,
}

impl LinkFlags {
    /// How to read a table, which may have an id column of its own.
    pub fn reading(&self, id: Option<&String>) -> Options {
        let options = self.table.options();
        Options { id: id.cloned().or(options.id), ..options }
    }
}

fn parse_probability(text: &str) -> Result<f64, &'static str> {
    text.parse().ok().filter(|&number| 0.0 < number && number <= 1.0).ok_or("it must be over 0 and at most 1")
}
