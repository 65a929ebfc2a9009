//! Asks queries and prints their hits, for `search`, `match` and the demo.

use nearish_client::{Collection, Hit, SearchResult, Span};
use nearish_formats::Queries;
use serde::Serialize;

use crate::explanation::Explanation;
use crate::failure::{Failure, Result};
use crate::flags::Searching;
use crate::output::{Cell, OutputFormat, Printable, Printer, count, note, warning};
use crate::progress::Progress;

const COLUMNS: [&str; 8] = ["query", "score", "raw", "text", "id", "label", "matched", "differences"];
const HOW_TO_SEE_MORE: &str = "raise --limit, or pass --limit 0 for all";
const SHORTLISTED: &str =
    "Only a shortlist was scored, so others may be within the bounds too. An exact --metric finds all.";

pub async fn answer_one(collection: &Collection, query: &str, searching: Searching, format: OutputFormat) -> Result {
    let Searching { options, has_floor, prints_spans, .. } = searching;
    let options = options.include_spans(prints_spans || format == OutputFormat::Table);
    let result = collection.search(query, &options).await.map_err(Failure::of_arguments)?;
    let answer = Answer::new(query, &result, Layout { in_batch: false, prints_spans });
    answer.print_alone(format)?;
    if format == OutputFormat::Table && result.hits.is_empty() {
        note("No hits.");
    }
    if format != OutputFormat::Jsonl {
        answer.note_explanation();
        if result.more && has_floor {
            note(&format!("There are more hits: {HOW_TO_SEE_MORE}."));
        } else if !result.exact && !result.partial && has_floor {
            note(SHORTLISTED);
        }
    }
    warn_of_shortfall(result.partial, result.stale);
    Ok(())
}

pub fn print_answer(query: &str, result: &SearchResult, format: OutputFormat) -> Result {
    Answer::new(query, result, Layout { in_batch: false, prints_spans: false }).print_alone(format)
}

/// If the file turns out to be unreadable, the queries before that point are still answered.
pub async fn answer_all(
    collection: &Collection,
    queries: Queries,
    searching: Searching,
    format: OutputFormat,
) -> Result {
    let Searching { options, has_floor, prints_spans, .. } = searching;
    let options = options.include_spans(prints_spans || format == OutputFormat::Table);
    let layout = Layout { in_batch: true, prints_spans };
    let mut unreadable = None;
    let readable = queries.map_while(|query| query.map_err(|error| unreadable = Some(error)).ok());
    let mut replies = collection.search_batch(readable, &options);
    let mut printer = Printer::new(format, layout.columns());
    let progress = Progress::results("Searching", None);
    let (mut cut_answers, mut any_inexact, mut any_partial, mut any_stale) = (0, false, false, false);
    while let Some((query, result)) = replies.try_next().await.map_err(Failure::of_arguments)? {
        let answer = Answer::new(&query, &result, layout);
        printer.print(&answer)?;
        if format != OutputFormat::Jsonl {
            answer.note_explanation();
            cut_answers += u64::from(result.more);
            any_inexact |= !result.exact && !result.partial;
        }
        (any_partial, any_stale) = (any_partial || result.partial, any_stale || result.stale);
        progress.advance();
    }
    drop((replies, progress));
    printer.finish()?;
    if cut_answers > 0 && has_floor {
        note(&format!("There are more hits for {}: {HOW_TO_SEE_MORE}.", count(cut_answers, "line")));
    }
    if any_inexact && has_floor {
        note(SHORTLISTED);
    }
    warn_of_shortfall(any_partial, any_stale);
    unreadable.map_or(Ok(()), |error| Err(error.into()))
}

fn warn_of_shortfall(is_partial: bool, is_stale: bool) {
    if is_partial {
        warning("hits may be missing, since a shard that is down was left out");
    }
    if is_stale {
        warning("the latest writes may be missing, since the node is out of touch with NATS or its replicas lag");
    }
}

#[derive(Clone, Copy)]
struct Layout {
    in_batch: bool,
    prints_spans: bool,
}

impl Layout {
    fn columns(self) -> impl Iterator<Item = &'static str> {
        COLUMNS.into_iter().take(COLUMNS.len() - if self.prints_spans { 0 } else { 2 })
    }
}

#[derive(Serialize)]
struct Answer<'a> {
    query: &'a str,
    exact: bool,
    more: bool,
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    partial: bool,
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    stale: bool,
    hits: Vec<HitLine<'a>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    explain: Option<Explanation<'a>>,
    #[serde(skip)]
    layout: Layout,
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
    #[serde(flatten)]
    spans: Option<Spans>,
    #[serde(skip)]
    highlights: &'a [Span],
}

/// Each span is its start and its end.
#[derive(Serialize)]
struct Spans {
    matched: Vec<[u32; 2]>,
    differences: Vec<[u32; 2]>,
}

impl<'a> Answer<'a> {
    fn new(query: &'a str, result: &'a SearchResult, layout: Layout) -> Self {
        let explain = result.explain.as_ref().and_then(Explanation::new);
        let hits = result.hits.iter().map(|hit| HitLine::new(hit, layout)).collect();
        let &SearchResult { exact, more, partial, stale, .. } = result;
        Self { query, exact, more, partial, stale, hits, explain, layout }
    }

    fn print_alone(&self, format: OutputFormat) -> Result {
        let mut printer = Printer::new(format, self.layout.columns());
        printer.print(self)?;
        printer.finish()
    }

    fn note_explanation(&self) {
        if let Some(explanation) = &self.explain {
            explanation.note(self.query);
        }
    }
}

impl<'a> HitLine<'a> {
    fn new(hit: &'a Hit, layout: Layout) -> Self {
        let Hit { id, text, label, score, raw, field, language, matched, differences, .. } = hit;
        let ends = |spans: &[Span]| spans.iter().map(|span| [span.start, span.end]).collect();
        let spans = layout.prints_spans.then(|| Spans { matched: ends(matched), differences: ends(differences) });
        Self { id, text, label, score: *score, raw: *raw, field, language, spans, highlights: differences }
    }
}

impl Spans {
    fn cells(&self) -> [Cell<'_>; 2] {
        [&self.matched, &self.differences].map(|spans| {
            Cell::text(spans.iter().map(|[start, end]| format!("{start}..{end}")).collect::<Vec<_>>().join("|"))
        })
    }
}

impl Printable for Answer<'_> {
    /// In a batch, a query with no hits still gets a row, so that it cannot be overlooked.
    fn rows(&self) -> impl Iterator<Item = Vec<Cell<'_>>> {
        let raw_is_score = self.hits.iter().all(|hit| hit.raw == hit.score);
        let hits = self.hits.iter().enumerate().map(move |(rank, hit)| {
            let mut row = vec![
                Cell::implied_if(rank > 0 || !self.layout.in_batch, self.query),
                Cell::Score(hit.score),
                if raw_is_score { Cell::Implied(hit.raw.to_string().into()) } else { Cell::Raw(hit.raw) },
                Cell::Marked(hit.text, hit.highlights),
                Cell::implied_if(hit.id == hit.text, hit.id),
                Cell::implied_if(hit.label == hit.text, hit.label),
            ];
            row.extend(hit.spans.iter().flat_map(Spans::cells));
            row
        });
        let bare_query = |column| Cell::text(if column == "query" { self.query } else { "" });
        hits.chain(
            (self.layout.in_batch && self.hits.is_empty()).then(|| self.layout.columns().map(bare_query).collect()),
        )
    }
}
