//! Asks for the corrections of words, and prints them.

use nearish_client::{Collection, CorrectOptions, CorrectResult, Hit, Word};
use serde::Serialize;

use crate::failure::{Failure, Result};
use crate::output::{Cell, OutputFormat, Printable, Printer, note};
use crate::progress::Progress;

const COLUMNS: [&str; 7] = ["query", "score", "raw", "text", "id", "label", "unknown"];

/// If the file turns out to be unreadable, the words before that point are still answered.
pub(super) async fn correct_all(
    collection: &Collection,
    words: impl Iterator<Item = std::result::Result<Word, nearish_formats::Error>> + Send,
    options: CorrectOptions,
    format: OutputFormat,
    in_batch: bool,
) -> Result {
    let mut unreadable = None;
    let readable = words.map_while(|word| word.map_err(|error| unreadable = Some(error)).ok());
    let mut replies = collection.correct_batch(readable, &options);
    let mut printer = Printer::new(format, COLUMNS);
    let progress = Progress::results("Correcting", None);
    while let Some((word, result)) = replies.try_next().await.map_err(Failure::of_arguments)? {
        printer.print(&Answer::new(&word.text, &result, in_batch))?;
        if !in_batch && format == OutputFormat::Table && result.hits.is_empty() {
            note("No corrections.");
        }
        progress.advance();
    }
    drop((replies, progress));
    printer.finish()?;
    unreadable.map_or(Ok(()), |error| Err(error.into()))
}

#[derive(Serialize)]
struct Answer<'a> {
    query: &'a str,
    exact: bool,
    more: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    unknown: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    right_as_written: Option<f64>,
    hits: Vec<HitLine<'a>>,
    #[serde(skip)]
    in_batch: bool,
}

#[derive(Serialize)]
struct HitLine<'a> {
    id: &'a str,
    text: &'a str,
    label: &'a str,
    score: f64,
    raw: f64,
}

impl<'a> Answer<'a> {
    fn new(query: &'a str, result: &'a CorrectResult, in_batch: bool) -> Self {
        let CorrectResult { exact, more, unknown, right_as_written, .. } = *result;
        let line =
            |Hit { id, text, label, score, raw, .. }: &'a Hit| HitLine { id, text, label, score: *score, raw: *raw };
        Self { query, exact, more, unknown, right_as_written, hits: result.hits.iter().map(line).collect(), in_batch }
    }

    /// A table shows it once for each word.
    fn unknown_cell(&self, rank: usize) -> Cell<'_> {
        match self.unknown {
            Some(unknown) if rank == 0 => Cell::Score(unknown),
            unknown => Cell::Implied(unknown.map(|unknown| unknown.to_string()).unwrap_or_default().into()),
        }
    }
}

impl Printable for Answer<'_> {
    /// In a batch, a word with no hits still gets a row, so that it cannot be overlooked.
    fn rows(&self) -> impl Iterator<Item = Vec<Cell<'_>>> {
        let hits = self.hits.iter().enumerate().map(move |(rank, hit)| {
            vec![
                Cell::implied_if(rank > 0 || !self.in_batch, self.query),
                Cell::Score(hit.score),
                Cell::Raw(hit.raw),
                Cell::text(hit.text),
                Cell::implied_if(hit.id == hit.text, hit.id),
                Cell::implied_if(hit.label == hit.text, hit.label),
                self.unknown_cell(rank),
            ]
        });
        let bare = |column| match column {
            "query" => Cell::text(self.query),
            "unknown" => self.unknown_cell(0),
            _ => Cell::text(""),
        };
        hits.chain((self.in_batch && self.hits.is_empty()).then(|| COLUMNS.map(bare).into()))
    }
}
