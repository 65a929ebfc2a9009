//! Finds the columns that strangers share all at once, which Fellegi and Sunter's sum would count several times.
//!
//! Rows that share a value in one column, and differ in the column that names them, are mostly strangers: neighbours,
//! a family, two restaurants in one hotel. Whatever else most of them share is that column's group.

use std::collections::{BTreeMap, BTreeSet};

use nearish_index::{Cancel, Result};

use super::{
    Sample,
    census::{Census, sizes},
};
use crate::link::{
    Column, Group, Kind, LEFT, Level, RIGHT,
    pairs::{Compared, Rows},
    reading::Comparer,
    scales::Agreement,
    schema,
};

const SAMPLED_PAIRS: usize = 3000;
const SAMPLED_CANDIDATES: usize = 100_000;

/// The commonest are kept, as each costs time for every pair.
const MOST_GROUPS: usize = 12;

/// Strangers must share two columns so many times as often as chance would have it.
const LEAST_LIFT: f64 = 3.0;

/// Pairs that share a home are expected for at least this share of the rows.
const FEWEST_RELATIVES: f64 = 0.05;

/// Fewer strangers show no pattern.
const FEWEST_STRANGERS: f64 = 4.0;

/// If nothing else sets them apart from matches, they must be more than errors in the naming column would make.
const LEAST_SHARE: f64 = 0.3;

fn agrees(level: Level) -> bool {
    level <= Level::Alike60 && level != Level::OtherNumber
}

fn differs(level: Level) -> bool {
    level >= Level::Alike60 || level == Level::OtherNumber
}

fn rate(pairs: &[&[Agreement]], column: usize) -> f64 {
    let filled = pairs.iter().filter_map(|pair| pair[column].level);
    filled.clone().filter(|&level| agrees(level)).count() as f64 / filled.count().max(1) as f64
}

pub(super) struct Finder<'a> {
    pub sample: &'a Sample<'a>,
    pub columns: &'a [Column],
    pub census: &'a Census,
    pub lead: usize,
}

impl Finder<'_> {
    pub fn find(&self, comparer: &Comparer, cancel: &Cancel) -> Result<Vec<Group>> {
        let Sample { rows, compared, .. } = *self.sample;
        let (mut groups, stride) = (Vec::new(), 1 + compared.pairs.len() / SAMPLED_CANDIDATES);
        for anchor in (0..self.columns.len()).filter(|&anchor| anchor != self.lead) {
            let sharing = Compared::new(rows, comparer, sharing_pairs(rows, anchor), cancel)?;
            let all = self.census.columns[anchor][Level::Same as usize];
            groups.extend(self.group(anchor, &Vec::from_iter(sharing.iter()), all / sharing.pairs.len() as f64));

            // Families are too few among all who share a postcode to show there, but they are among the candidates.
            let near = compared.iter().step_by(stride).filter(|pair| pair[anchor].level == Some(Level::Same));
            let near = Vec::from_iter(near);
            for column in self.others(anchor) {
                let both = Vec::from_iter(near.iter().copied().filter(|pair| pair[column].level.is_some_and(agrees)));
                let strangers = both.iter().filter(|pair| pair[self.lead].level.is_some_and(differs)).count();
                if (strangers * stride) as f64 >= LEAST_LIFT * all * self.chance(column) {
                    groups.extend(self.group(anchor, &both, stride as f64));
                }
            }
        }
        groups.extend(self.household());
        // Of groups with the same columns, the commonest covers the others.
        groups.sort_by(|a, b| a.at_most.total_cmp(&b.at_most));
        let mut seen = BTreeSet::new();
        groups.retain(|group| seen.insert(BTreeSet::from_iter(group.columns.clone())));
        groups.truncate(MOST_GROUPS);
        Ok(groups)
    }

    /// Even where the table shows no families, the next record may be a relative's.
    fn household(&self) -> Option<Group> {
        let others = || self.columns.iter().enumerate().filter(|&(place, _)| place != self.lead).map(|it| it.1);
        let mut shared = Vec::from_iter(others().filter(|column| schema::is_home(column)));
        shared.sort_by(|a, b| a.typical_share.total_cmp(&b.typical_share));
        shared.first()?;
        shared.extend(others().filter(|column| column.kind == Kind::Name && !schema::is_home(column)));
        let rows = self.sample.rows;
        let relatives = (FEWEST_RELATIVES * rows.shorter_side() as f64).max(1.0);
        Some(Group {
            columns: shared.into_iter().map(|column| column.name.clone()).collect(),
            at_most: (rows.all_pairs() / relatives).log2().max(0.0),
            alike: BTreeMap::new(),
        })
    }

    fn others(&self, anchor: usize) -> impl Iterator<Item = usize> {
        (0..self.columns.len()).filter(move |&column| column != anchor && column != self.lead)
    }

    /// How often any two rows agree in this column.
    fn chance(&self, column: usize) -> f64 {
        let all = &self.census.columns[column];
        all[..=Level::Alike60 as usize].iter().sum::<f64>() / all.iter().sum::<f64>().max(1.0)
    }

    /// The group of some pairs that share the anchor, of which each stands for so many.
    fn group(&self, anchor: usize, pairs: &[&[Agreement]], each: f64) -> Option<Group> {
        let with_lead = |holds: fn(Level) -> bool| {
            Vec::from_iter(pairs.iter().copied().filter(|pair| pair[self.lead].level.is_some_and(holds)))
        };
        let (strangers, namesakes) = (with_lead(differs), with_lead(|level| !differs(level)));
        let seeming = strangers.len() as f64;
        let count = Some(self.true_strangers(anchor, seeming, namesakes.len())).filter(|&it| it >= FEWEST_STRANGERS)?;
        let among_strangers =
            |column| (seeming * rate(&strangers, column) - (seeming - count) * rate(&namesakes, column)) / count;
        let is_shared = |&column: &usize| among_strangers(column) >= 0.5_f64.max(1.5 * self.chance(column));
        let members = Vec::from_iter([anchor].into_iter().chain(self.others(anchor).filter(is_shared)));
        let is_apart = |column: usize| rate(&namesakes, column) >= 0.3_f64.max(2.0 * among_strangers(column));
        let is_real = count >= LEAST_SHARE * pairs.len() as f64 || self.others(anchor).any(is_apart);
        // Those who share a birthday too are one person under two names, or twins, whom nothing here can tell apart.
        let has_date = members.iter().any(|&member| self.columns[member].kind == Kind::Date);
        let alike = self.alike(&strangers);
        (members.len() + alike.len() > 1 && is_real && !has_date).then(|| Group {
            alike,
            columns: members.iter().map(|&member| self.columns[member].name.clone()).collect(),
            at_most: (self.sample.rows.all_pairs() / (count * each)).log2().max(0.0),
        })
    }

    /// The levels of the naming column at which these strangers are far commoner than others.
    fn alike(&self, strangers: &[&[Agreement]]) -> BTreeMap<String, BTreeMap<Level, f64>> {
        let (column, all) = (&self.columns[self.lead], &self.census.columns[self.lead]);
        let bits = |&(level, _): &(Level, f64)| {
            let count = strangers.iter().filter(|pair| pair[self.lead].level == Some(level)).count() as f64;
            let lift = count / strangers.len() as f64 * all.iter().sum::<f64>() / all[level as usize].max(count);
            (count >= FEWEST_STRANGERS && lift >= LEAST_LIFT).then(|| (level, lift.log2()))
        };
        let levels = BTreeMap::from_iter(column.kind.levels().iter().filter_map(bits));
        (!levels.is_empty()).then(|| (column.name.clone(), levels)).into_iter().collect()
    }

    /// How many of the seeming strangers are so, where labels show that matches differ in the naming column too.
    fn true_strangers(&self, anchor: usize, seeming: f64, namesakes: usize) -> f64 {
        let Sample { compared, labels, .. } = *self.sample;
        let labelled = |same: bool, holds: fn(Level) -> bool| {
            let pairs = labels.iter().filter(|label| label.1 == same).map(|label| compared.get(label.0));
            let sharing = pairs.filter(|pair| pair[anchor].level == Some(Level::Same));
            sharing.filter(|pair| pair[self.lead].level.is_some_and(holds)).count() as f64
        };
        let (renamed, denied) = (labelled(true, differs), labelled(false, differs));
        let matches = namesakes as f64 * renamed / (labelled(true, |level| !differs(level)) + 1.0);
        (seeming - matches).max(seeming * denied / (denied + renamed + 1.0))
    }
}

/// The pairs that have one value in this column: all of them, or a fair sample.
fn sharing_pairs(rows: &Rows, column: usize) -> Vec<[u32; 2]> {
    let sizes = sizes(rows, column);
    let mut partners = Vec::from_iter(rows.sides[RIGHT].clone().map(|row| (rows.cell(row, column), row)));
    partners.retain(|&(cell, _)| rows.pairs_among(sizes[cell as usize]) > 0.0);
    partners.sort_unstable();
    let total: f64 = sizes.iter().map(|&size| rows.pairs_among(size)).sum();
    let step = (total / SAMPLED_PAIRS as f64).max(1.0);

    // Every so many pairs along is a fair sample, as the rows are in the order of their hashes.
    let (mut pairs, mut passed, mut next) = (Vec::new(), 0.0, 0.0);
    let mut seen = vec![0; sizes.len()];
    for row in rows.sides[LEFT].clone() {
        let cell = rows.cell(row, column) as usize;
        seen[cell] += usize::from(rows.is_one_table());
        let later = sizes[cell][RIGHT].saturating_sub(seen[cell]);
        while next < passed + later as f64 {
            let first = partners.partition_point(|partner| (partner.0 as usize) < cell) + seen[cell];
            pairs.push([row, partners[first + (next - passed) as usize].1]);
            next += step;
        }
        passed += later as f64;
    }
    pairs
}
