//! Asks queries and prints their hits, for `search`, `match` and the demo.

use nearish_client::{Collection, Hit, SearchResult, Span};
use nearish_formats::Queries;
use serde::Serialize;

use crate::failure::{Failure, Result};
use crate::flags::{SearchFlags, flag_name};
use crate::output::{Cell, OutputFormat, Printable, Printer, count, note};
use crate::progress::Progress;

const COLUMNS: [&str; 6] = ["query", "score", "raw", "text", "id", "label"];
const HOW_TO_SEE_MORE: &str = "raise --limit, or pass --limit 0 for all";

pub async fn answer_one(collection: &Collection, query: &str, flags: SearchFlags, format: OutputFormat) -> Result {
    let has_floor = flags.has_floor();
    let options = flags.options().include_differences(format == OutputFormat::Table);
    let result = collection.search(query, &options).await.map_err(Failure::of_arguments)?;
    print_answer(query, &result, format)?;
    if format == OutputFormat::Table && result.hits.is_empty() {
        note("No hits.");
    }
    if format != OutputFormat::Jsonl {
        Answer::new(query, &result, false).note_explanation();
        if result.more && has_floor {
            note(&format!("There are more hits: {HOW_TO_SEE_MORE}."));
        }
    }
    Ok(())
}

pub fn print_answer(query: &str, result: &SearchResult, format: OutputFormat) -> Result {
    let mut printer = Printer::new(format, COLUMNS);
    printer.print(&Answer::new(query, result, false))?;
    printer.finish()
}

/// If the file turns out to be unreadable, the queries before that point are still answered.
pub async fn answer_all(collection: &Collection, queries: Queries, flags: SearchFlags, format: OutputFormat) -> Result {
    let has_floor = flags.has_floor();
    let options = flags.options().include_differences(format == OutputFormat::Table);
    let mut unreadable = None;
    let readable = queries.map_while(|query| query.map_err(|error| unreadable = Some(error)).ok());
    let mut replies = collection.search_batch(readable, &options);
    let mut printer = Printer::new(format, COLUMNS);
    let progress = Progress::results("Searching", None);
    let mut cut_answers = 0;
    while let Some((query, result)) = replies.try_next().await.map_err(Failure::of_arguments)? {
        let answer = Answer::new(&query, &result, true);
        printer.print(&answer)?;
        if format != OutputFormat::Jsonl {
            answer.note_explanation();
            cut_answers += u64::from(result.more);
        }
        progress.advance();
    }
    drop((replies, progress));
    printer.finish()?;
    if cut_answers > 0 && has_floor {
        note(&format!("There are more hits for {}: {HOW_TO_SEE_MORE}.", count(cut_answers, "line")));
    }
    unreadable.map_or(Ok(()), |error| Err(error.into()))
}

#[derive(Serialize)]
struct Answer<'a> {
    query: &'a str,
    exact: bool,
    more: bool,
    hits: Vec<HitLine<'a>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    explain: Option<Explanation>,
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
    #[serde(skip_serializing_if = "str::is_empty")]
    field: &'a str,
    #[serde(skip_serializing_if = "str::is_empty")]
    language: &'a str,
    #[serde(skip)]
    differences: &'a [Span],
}

#[derive(Serialize)]
struct Explanation {
    generator: String,
    keys: u64,
    candidates: u64,
    scored_over_floor: u64,
}

impl<'a> Answer<'a> {
    fn new(query: &'a str, result: &'a SearchResult, in_batch: bool) -> Self {
        let explain = result.explain.as_ref().map(|explain| Explanation {
            generator: flag_name(explain.generator().as_str_name()),
            keys: explain.keys,
            candidates: explain.candidates,
            scored_over_floor: explain.scored_over_floor,
        });
        let hits = result.hits.iter().map(HitLine::new).collect();
        Self { query, exact: result.exact, more: result.more, hits, explain, in_batch }
    }

    fn note_explanation(&self) {
        let Some(Explanation { generator, keys, candidates, scored_over_floor }) = &self.explain else { return };
        let (keys, candidates) = (count(*keys, "key"), count(*candidates, "candidate"));
        let query = self.query;
        note(&format!(
            "{query:?}: of {keys}, {generator} kept {candidates}, and {scored_over_floor} reached the score to beat"
        ));
    }
}

impl<'a> HitLine<'a> {
    fn new(hit: &'a Hit) -> Self {
        let Hit { id, text, label, score, raw, field, language, differences, .. } = hit;
        Self { id, text, label, score: *score, raw: *raw, field, language, differences }
    }
}

impl Printable for Answer<'_> {
    /// In a batch, a query with no hits still gets a row, so that it cannot be overlooked.
    fn rows(&self) -> impl Iterator<Item = Vec<Cell<'_>>> {
        let raw_is_score = self.hits.iter().all(|hit| hit.raw == hit.score);
        let hits = self.hits.iter().enumerate().map(move |(rank, hit)| {
            vec![
                Cell::implied_if(rank > 0 || !self.in_batch, self.query),
                Cell::Score(hit.score),
                if raw_is_score { Cell::Implied(hit.raw.to_string().into()) } else { Cell::Raw(hit.raw) },
                Cell::Marked(hit.text, hit.differences),
                Cell::implied_if(hit.id == hit.text, hit.id),
                Cell::implied_if(hit.label == hit.text, hit.label),
            ]
        });
        let bare_query = |column| Cell::text(if column == "query" { self.query } else { "" });
        hits.chain((self.in_batch && self.hits.is_empty()).then(|| COLUMNS.map(bare_query).into()))
    }
}
