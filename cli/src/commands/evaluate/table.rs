//! The figures of each metric, as rows.

use nearish_client::{Evaluated, Evaluation};
use serde::Serialize;

use crate::failure::Result;
use crate::output::{Cell, OutputFormat, Printable, Printer};

pub struct Table<'a> {
    evaluated: &'a Evaluated,
    k: u32,
}

impl<'a> Table<'a> {
    pub fn new(evaluated: &'a Evaluated, k: u32) -> Self {
        Self { evaluated, k }
    }

    pub fn columns(&self) -> Vec<String> {
        let has_ranking = self.evaluated.evaluations.iter().any(|evaluation| evaluation.ranking.is_some());
        let ranking = ["top_1".into(), format!("recall_at_{}", self.k), "mrr".into()];
        let mut columns = vec!["metric".to_owned()];
        columns.extend(ranking.into_iter().filter(|_| has_ranking));
        columns.extend(["ap", "ap_11", "best_f1", "threshold", "microseconds"].map(String::from));
        columns
    }

    /// `for_reading` is for output that shows three decimals.
    pub fn lines(&self, for_reading: bool) -> impl Iterator<Item = Line<'a>> {
        let (evaluations, k) = (&self.evaluated.evaluations, self.k);
        let fit = self.evaluated.fit.as_ref();
        evaluations.iter().enumerate().map(move |(place, evaluation)| {
            let mut line = Line::new(evaluation, k);
            if let Some(fit) = fit.filter(|_| place + 1 == evaluations.len()) {
                line.fit = Some(FitKeys { spec: &fit.spec, gain: fit.gain, stored: fit.stored });
            }
            if for_reading {
                // Rounded up, a threshold would shut out the very score that it came from.
                line.threshold = line.threshold.map(|threshold| (threshold * 1000.0 + 1e-6).floor() / 1000.0);
                line.microseconds =
                    if line.microseconds < 10.0 { line.microseconds } else { line.microseconds.round() };
            }
            line
        })
    }

    pub fn print(&self, format: OutputFormat) -> Result {
        let mut printer = Printer::new(format, self.columns());
        self.lines(format == OutputFormat::Table).try_for_each(|line| printer.print(&line))?;
        printer.finish()
    }
}

#[derive(Serialize)]
pub struct Line<'a> {
    metric: &'a str,
    #[serde(flatten)]
    ranking: Option<RankingKeys>,
    ap: f64,
    ap_11: f64,
    best_f1: f64,
    threshold: Option<f64>,
    microseconds: f64,
    /// At a recall of 0, 0.1, and so on to 1.
    precisions: Vec<f64>,
    #[serde(flatten)]
    fit: Option<FitKeys<'a>>,
}

#[derive(Serialize)]
struct RankingKeys {
    top_1: f64,
    k: u32,
    recall_at_k: f64,
    mrr: f64,
}

#[derive(Serialize)]
struct FitKeys<'a> {
    spec: &'a str,
    gain: f64,
    stored: bool,
}

impl<'a> Line<'a> {
    fn new(evaluation: &'a Evaluation, k: u32) -> Self {
        Self {
            metric: &evaluation.metric,
            ranking: evaluation.ranking.as_ref().map(|ranking| RankingKeys {
                top_1: ranking.top_1,
                k,
                recall_at_k: ranking.recall_at_k,
                mrr: ranking.mrr,
            }),
            ap: evaluation.ap,
            ap_11: evaluation.ap_11,
            best_f1: evaluation.best_f1,
            threshold: evaluation.threshold,
            microseconds: evaluation.microseconds,
            precisions: evaluation.curve.iter().copied().step_by(10).collect(),
            fit: None,
        }
    }
}

impl Printable for Line<'_> {
    fn rows(&self) -> impl Iterator<Item = Vec<Cell<'_>>> {
        let ranking = self.ranking.iter().flat_map(|ranking| [ranking.top_1, ranking.recall_at_k, ranking.mrr]);
        let mut row = vec![Cell::text(self.metric)];
        row.extend(ranking.chain([self.ap, self.ap_11, self.best_f1]).map(Cell::Score));
        row.extend([self.threshold.map_or(Cell::text(""), Cell::Score), Cell::Raw(self.microseconds)]);
        std::iter::once(row)
    }
}
