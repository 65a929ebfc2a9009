//! The report: one web page that loads nothing and runs nothing.

use nearish_client::{Evaluated, Evaluation, Fit};

use super::chart::{chart, swatch};
use super::table::Table;
use crate::output::{Cell, Printable, escape};

const STYLE: &str = include_str!("report.css");

const OF_SEARCHES: &str = "<b>top_1</b>: the first hit is right. <b>recall_at</b>: one of that many hits is. \
    <b>mrr</b>: mean reciprocal rank. The rest is about accepting a first hit only if its score reaches a threshold.";
const OF_PAIRS: &str = "A pair is taken for a match if its score reaches a threshold.";
const OF_BOTH: &str = "<b>ap</b>: average precision. <b>ap_11</b>: its 11-point form. <b>best_f1</b>: the highest F1, \
    at that <b>threshold</b>. <b>microseconds</b>: the mean time for one, on one thread.";

pub fn page(subject: &str, table: &Table<'_>, evaluated: &Evaluated) -> String {
    let (subject, figures, chart) = (text(subject), figures(table), chart(&evaluated.evaluations));
    let misses: String = evaluated.evaluations.iter().filter_map(misses).collect();
    let misses = if misses.is_empty() { misses } else { format!("<h2>Commonest misses</h2>\n{misses}") };
    let is_of_searches = evaluated.evaluations.iter().any(|evaluation| evaluation.ranking.is_some());
    let key = if is_of_searches { OF_SEARCHES } else { OF_PAIRS };
    let fit = evaluated.fit.as_ref().map(fit).unwrap_or_default();
    format!(
        r#"<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<meta name="viewport" content="width=device-width">
<title>Nearish: {subject}</title>
<style>{STYLE}</style>
<h1>Which metric suits this data</h1>
<p>{subject}.</p>
{figures}
<p class="key">{key} {OF_BOTH}</p>
<h2>Precision and recall</h2>
{chart}
{fit}{misses}</html>
"#
    )
}

/// A user's text, safe in an element or a quoted attribute.
pub fn text(raw: &str) -> String {
    let entities = [('&', "&amp;"), ('<', "&lt;"), ('>', "&gt;"), ('"', "&quot;"), ('\'', "&#39;")];
    entities.into_iter().fold(escape(raw).into_owned(), |text, (character, entity)| text.replace(character, entity))
}

fn figures(table: &Table<'_>) -> String {
    let head: String = table.columns().iter().map(|column| format!("<th>{column}")).collect();
    let mut rows = String::new();
    for (place, line) in table.lines(true).enumerate() {
        let cells: String = line.rows().flatten().map(cell).collect();
        rows += &format!("<tr><td>{}{cells}\n", swatch(place));
    }
    format!("<table class=\"figures\">\n<tr><th>{head}\n{rows}</table>")
}

fn cell(cell: Cell<'_>) -> String {
    match cell {
        Cell::Raw(whole) if whole.fract() == 0.0 => format!("<td>{whole}"),
        Cell::Score(number) | Cell::Raw(number) => format!("<td>{number:.3}"),
        other => format!("<td>{}", text(&other.plain())),
    }
}

fn fit(fit: &Fit) -> String {
    let outcome = if fit.stored { "It was stored" } else { "It was not stored" };
    format!(
        "<h2>The fitted blend</h2>\n<p>It changes top-1 accuracy by {:+.1} points on held-out inputs. {outcome}.</p>\n\
         <details><summary>Its weights and rewrites</summary><code>{}</code></details>\n",
        100.0 * fit.gain,
        text(&fit.spec)
    )
}

fn misses(evaluation: &Evaluation) -> Option<String> {
    let misses = Some(&evaluation.ranking.as_ref()?.misses).filter(|misses| !misses.is_empty())?;
    let rows = misses.iter().map(|miss| {
        let texts = [&miss.input, &miss.expected, &miss.found_text, &miss.found_id];
        format!("<tr><td>{}<td>{}\n", texts.map(|raw| text(raw)).join("<td>"), miss.count)
    });
    Some(format!(
        "<details><summary>{}</summary><table>\n<tr><th>input<th>expected<th>first hit<th>its id<th>count\n{}</table>\
         </details>\n",
        text(&evaluation.metric),
        rows.collect::<String>()
    ))
}
