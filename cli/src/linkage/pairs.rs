//! Pairs of rows, side by side with their evidence.

use std::borrow::Cow;
use std::collections::HashSet;

use nearish_client::{LinkColumn, LinkedPair, MatchOutcome, Verdict};
use nearish_formats::Table;
use serde::Serialize;

use super::{out_of_range, summary, unique};
use crate::failure::Result;
use crate::output::{Cell, Printable, abridge, note};

const SIDES: [&str; 2] = ["left", "right"];
const SHOWN_CHARS: usize = 36;

/// The two tables, which may be the same one, and how a pair of their rows is laid out.
pub(super) struct Sides<'a> {
    tables: [&'a Table; 2],
    compared: &'a [LinkColumn],
    layout: Vec<Slot>,
}

/// A column of the output.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Slot {
    Value { side: usize, column: usize },
    Level(usize),
    Weight(usize),
}

#[derive(Serialize)]
pub(super) struct Pair<'a> {
    left: Cow<'a, str>,
    right: Cow<'a, str>,
    probability: f64,
    outcome: &'static str,
    weight: f64,
    evidence: Vec<Share<'a>>,
    #[serde(skip)]
    verdict: &'a Verdict,
    #[serde(skip)]
    places: [usize; 2],
    #[serde(skip)]
    sides: &'a Sides<'a>,
}

/// What one column says of a pair.
#[derive(Serialize)]
pub struct Share<'a> {
    pub column: &'a str,
    pub level: &'a str,
    pub weight: f64,
}

impl<'a> Share<'a> {
    pub fn all(verdict: &'a Verdict) -> Vec<Self> {
        let shares = verdict.evidence.iter();
        shares.map(|it| Self { column: &it.column, level: &it.level, weight: bits(it.weight) }).collect()
    }
}

impl<'a> Sides<'a> {
    /// Each comparison has its values and then its evidence. The columns that were not compared come last.
    pub(super) fn new(tables: [&'a Table; 2], compared: &'a [LinkColumn]) -> Self {
        let mut sides = Self { tables, compared, layout: Vec::new() };
        let values = |side, columns: Vec<usize>| columns.into_iter().map(move |column| Slot::Value { side, column });
        let mut layout = Vec::new();
        for place in 0..compared.len() {
            layout.extend([0, 1].into_iter().flat_map(|side| values(side, sides.sources(place, side))));
            layout.extend([Slot::Level(place), Slot::Weight(place)]);
        }
        layout.extend([0, 1].into_iter().flat_map(|side| values(side, tables[side].value_columns().collect())));
        let mut seen = HashSet::new();
        sides.layout = layout.into_iter().filter(|slot| seen.insert(*slot)).collect();
        sides
    }

    pub(super) fn header(&self) -> Vec<String> {
        let name = |slot: &Slot| match *slot {
            Slot::Value { side, column } => format!("{}_{}", SIDES[side], self.tables[side].header()[column]),
            Slot::Level(place) => format!("{}_level", self.compared[place].name),
            Slot::Weight(place) => format!("{}_weight", self.compared[place].name),
        };
        let (opening, mut taken) = (["left", "right", "probability", "outcome", "weight"], HashSet::new());
        let names = opening.into_iter().map(String::from).chain(self.layout.iter().map(name));
        names.map(|name| unique(&name, &mut taken)).collect()
    }

    pub(super) fn pair(&'a self, pair: &'a LinkedPair) -> Result<Pair<'a>> {
        let places = [pair.left as usize, pair.right as usize];
        let is_in_tables = [0, 1].iter().all(|&side| places[side] < self.tables[side].len());
        let verdict = pair.verdict.as_ref().filter(|it| is_in_tables && it.evidence.len() == self.compared.len());
        let verdict = verdict.ok_or_else(out_of_range)?;
        let [left, right] = [0, 1].map(|side| self.tables[side].id(places[side]));
        Ok(Pair {
            left,
            right,
            probability: verdict.probability,
            outcome: if verdict.outcome() == MatchOutcome::Match { "match" } else { "review" },
            weight: bits(verdict.weight),
            evidence: Share::all(verdict),
            verdict,
            places,
            sides: self,
        })
    }

    /// On standard error, with a line for each comparison.
    pub(super) fn show_doubtful(&self, doubtful: &[LinkedPair]) -> Result {
        note(if doubtful.is_empty() { "No pair is in doubt." } else { "The most doubtful pairs:" });
        for pair in doubtful {
            let Pair { left, right, probability, outcome, evidence, places, .. } = self.pair(pair)?;
            note(&format!("  {left} and {right}: {probability:.3}, {outcome}"));
            let line = |(place, share): (usize, &Share)| {
                let [left, right] = [0, 1].map(|side| self.shown(place, side, places[side]));
                vec![share.column.to_owned(), left, right, format!("{:+.1} {}", share.weight, share.level)]
            };
            summary::aligned("    ", &Vec::from_iter(evidence.iter().enumerate().map(line)));
        }
        note("");
        Ok(())
    }

    /// The columns of one side that a comparison reads.
    fn sources(&self, place: usize, side: usize) -> Vec<usize> {
        let LinkColumn { left, right, .. } = &self.compared[place];
        let position = |name| self.tables[side].header().iter().position(|column| column == name);
        [left, right][side].iter().filter_map(position).collect()
    }

    fn shown(&self, place: usize, side: usize, row: usize) -> String {
        let values = self.sources(place, side).into_iter().map(|column| self.tables[side].value(row, column).trim());
        abridge(&Vec::from_iter(values).join(" "), SHOWN_CHARS).into_owned()
    }
}

impl Pair<'_> {
    pub(super) fn outcome(&self) -> MatchOutcome {
        self.verdict.outcome()
    }

    pub(super) fn ids(self) -> [String; 2] {
        [self.left.into_owned(), self.right.into_owned()]
    }
}

impl Printable for Pair<'_> {
    fn rows(&self) -> impl Iterator<Item = Vec<Cell<'_>>> {
        let cell = |slot: &Slot| match *slot {
            Slot::Value { side, column } => Cell::text(self.sides.tables[side].value(self.places[side], column)),
            Slot::Level(place) => Cell::text(self.evidence[place].level),
            Slot::Weight(place) => Cell::Score(self.evidence[place].weight),
        };
        let ids = [Cell::text(&*self.left), Cell::text(&*self.right)];
        let verdict = [Cell::Score(self.probability), Cell::text(self.outcome), Cell::Score(self.weight)];
        std::iter::once(ids.into_iter().chain(verdict).chain(self.sides.layout.iter().map(cell)).collect())
    }
}

/// To a thousandth of a bit, and never a negative zero.
fn bits(weight: f64) -> f64 {
    (weight * 1000.0).round() / 1000.0 + 0.0
}
