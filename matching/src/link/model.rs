//! A linkage model, and its file.

use std::collections::BTreeMap;

use nearish_index::{Error, Result};
use serde::{Deserialize, Serialize};

use super::{Kind, LEFT, Level, RIGHT};

const FORMAT: u32 = 1;

/// Columns are kept in masks of 64 bits.
pub(super) const MOST_COLUMNS: usize = 64;

/// All that is needed to judge a pair of records.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Model {
    format: u32,
    /// The least probability of a match.
    pub match_at: f64,
    /// The least probability of a pair to review.
    pub review_at: f64,
    /// How many matching pairs are expected for each record, before any evidence.
    pub prior: f64,
    /// How many records it was learned from.
    pub records: u64,
    /// What is compared.
    pub columns: Vec<Column>,
    /// Columns that strangers often share all at once.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub groups: Vec<Group>,
}

/// One comparison of two records.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Column {
    /// Its name, which is that of the tables' column unless `left` or `right` says otherwise.
    pub name: String,
    /// The columns of the left or only table that are read, joined by spaces.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub left: Vec<String>,
    /// Those of the right table.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub right: Vec<String>,
    /// What it holds.
    pub kind: Kind,
    /// For the left and the right table: whether a date such as 03/04/2001 is in March.
    #[serde(default, skip_serializing_if = "is_default")]
    pub month_first: [bool; 2],
    /// Whether the century of a date is ignored, since some have none.
    #[serde(default, skip_serializing_if = "is_default")]
    pub short_years: bool,
    /// Values that stand for a blank.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub blanks: Vec<String>,
    /// Values that are read as other values.
    #[serde(default, skip_serializing_if = "BTreeMap::is_empty")]
    pub aliases: BTreeMap<String, String>,
    /// The share of records that have a typical value. Agreeing on a rarer one counts for more. With 0, all count alike.
    pub typical_share: f64,
    /// The evidence of each level. One that is left out is no evidence.
    pub levels: BTreeMap<Level, Rates>,
}

/// How often a level occurs among pairs that have both values.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Rates {
    /// Among matches.
    pub m: f64,
    /// Among other pairs.
    pub u: f64,
}

/// Columns whose evidence does not add up, such as a postcode and its town, or all that a household shares.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Group {
    /// Their names.
    pub columns: Vec<String>,
    /// The most bits that they give together, where the first has a typical value.
    pub at_most: f64,
    /// For another column: the bits by which these strangers are likelier to be at a level than others are. The full
    /// names of a family are half alike.
    #[serde(default, skip_serializing_if = "BTreeMap::is_empty")]
    pub alike: BTreeMap<String, BTreeMap<Level, f64>>,
}

fn is_default<T: Default + PartialEq>(value: &T) -> bool {
    *value == T::default()
}

impl Rates {
    /// The level's evidence for a match, in bits.
    pub fn weight(&self) -> f64 {
        self.m.log2() - self.u.log2()
    }
}

impl Column {
    pub(super) fn new(sources: [Vec<String>; 2], kind: Kind) -> Self {
        let name = sources[LEFT].join(" + ");
        let [left, right] = sources.map(|names| if names == [name.as_str()] { Vec::new() } else { names });
        let (month_first, short_years, blanks, aliases, typical_share, levels) = Default::default();
        Self { name, left, right, kind, month_first, short_years, blanks, aliases, typical_share, levels }
    }

    /// The columns that are read from the table on this side: 0 for the left, and 1 for the right.
    pub fn sources(&self, side: usize) -> &[String] {
        let named = if side == LEFT { &self.left } else { &self.right };
        if named.is_empty() { std::slice::from_ref(&self.name) } else { named }
    }
}

impl Model {
    pub(super) fn new(columns: Vec<Column>) -> Self {
        Self { format: FORMAT, match_at: 0.6, review_at: 0.1, prior: 0.25, records: 0, columns, groups: Vec::new() }
    }

    /// Reads a model's file.
    pub fn from_json(text: &str) -> Result<Self> {
        #[derive(Deserialize)]
        struct Versioned {
            format: u32,
        }
        let text = text.trim_start_matches('\u{feff}');
        let unreadable = |error| Error::Invalid(format!("the model cannot be read: {error}"));
        let Versioned { format } = serde_json::from_str(text).map_err(unreadable)?;
        if format != FORMAT {
            return Err(Error::Invalid(format!("the model has format {format}, and this release reads {FORMAT}")));
        }
        let model: Self = serde_json::from_str(text).map_err(unreadable)?;
        model.validate().map(|()| model)
    }

    /// The model's file: JSON, with a line for each level.
    pub fn to_json(&self) -> String {
        let spread = serde_json::to_string_pretty(self).unwrap_or_default();
        let mut text = String::new();
        let mut lines = spread.lines().peekable();
        while let Some(line) = lines.next() {
            text += line;
            // An alias may be called "m" too, and is none the worse for sharing a line.
            if line.ends_with('{') && lines.peek().is_some_and(|next| next.trim_start().starts_with("\"m\":")) {
                lines.by_ref().take(3).for_each(|part| text.extend([" ", part.trim_start()]));
            }
            text.push('\n');
        }
        text
    }

    /// Takes out the columns that read any of these.
    pub(super) fn ignore(&mut self, names: &[String]) {
        let is_ignored = |column: &mut Column| {
            [LEFT, RIGHT].iter().flat_map(|&side| column.sources(side)).any(|name| names.contains(name))
        };
        for Column { name, .. } in self.columns.extract_if(.., is_ignored) {
            self.groups.retain(|group| group.columns.first() != Some(&name));
            for group in &mut self.groups {
                group.columns.retain(|member| *member != name);
                group.alike.remove(&name);
            }
        }
    }

    /// Keeps the digits that mean something, so that the file is short and gives the very same verdicts.
    pub(super) fn round(&mut self) {
        let round = |number: &mut f64| *number = format!("{number:.2e}").parse().unwrap_or(*number);
        round(&mut self.prior);
        for Group { at_most, alike, .. } in &mut self.groups {
            alike.values_mut().flat_map(BTreeMap::values_mut).chain([at_most]).for_each(round);
        }
        for column in &mut self.columns {
            round(&mut column.typical_share);
            column.levels.values_mut().flat_map(|Rates { m, u }| [m, u]).for_each(round);
        }
    }

    pub(super) fn validate(&self) -> Result<()> {
        self.fault().map_or(Ok(()), |fault| Err(Error::Invalid(fault)))
    }

    fn fault(&self) -> Option<String> {
        let Self { match_at, review_at, prior, columns, groups, .. } = self;
        if !(0.0 < *review_at && review_at <= match_at && *match_at <= 1.0) {
            return Some(format!(
                "review_at is {review_at} and match_at {match_at}: they need 0 < review_at <= match_at <= 1"
            ));
        }
        if !(*prior > 0.0 && prior.is_finite()) {
            return Some(format!("the model's prior is {prior}, and must be over 0"));
        }
        if !(1..=MOST_COLUMNS).contains(&columns.len()) || groups.len() > MOST_COLUMNS {
            return Some(format!("a model needs 1 to {MOST_COLUMNS} columns, and has at most as many groups"));
        }
        for (place, Column { name, kind, typical_share, levels, .. }) in columns.iter().enumerate() {
            let is_rate = |rate: f64| (1e-30..=1.0).contains(&rate);
            let fault = if columns[..place].iter().any(|earlier| earlier.name == *name) {
                "is there twice".into()
            } else if *typical_share != 0.0 && !is_rate(*typical_share) {
                format!("has a typical_share of {typical_share}, which must be from 0 to 1")
            } else if let Some((level, _)) = levels.iter().find(|(_, rates)| !is_rate(rates.m) || !is_rate(rates.u)) {
                format!("needs an m and a u over 0 and at most 1 for {:?}", level.name())
            } else if let Some(level) = levels.keys().find(|&level| kind.levels().iter().all(|own| own.0 != *level)) {
                format!("has the level {:?}, which no {} has", level.name(), kind.name())
            } else {
                continue;
            };
            return Some(format!("the model's column {name:?} {fault}"));
        }
        if let Some(Group { at_most, .. }) = groups.iter().find(|group| !(0.0..=100.0).contains(&group.at_most)) {
            return Some(format!("a group of the model has at_most {at_most}, which must be from 0 to 100"));
        }
        let mut grouped = groups.iter().flat_map(|group| group.columns.iter().chain(group.alike.keys()));
        let unknown = grouped.find(|name| columns.iter().all(|column| column.name != **name));
        unknown.map(|name| format!("a group of the model names {name:?}, which is none of its columns"))
    }
}
