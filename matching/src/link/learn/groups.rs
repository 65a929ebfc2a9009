//! Finds the columns that strangers share all at once, which Fellegi and Sunter's sum would count several times.
//!
//! Rows that share a value in one column, and differ in the column that names them, are mostly strangers: neighbours,
//! a family, two restaurants in one hotel. Whatever else most of them share is that column's group.

use std::collections::BTreeSet;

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
};

const SAMPLED_PAIRS: usize = 3000;

/// Fewer strangers show no pattern.
const FEWEST_STRANGERS: f64 = 4.0;

/// If nothing else sets them apart from matches, they must be more than errors in the naming column would make.
const LEAST_SHARE: f64 = 0.3;

fn agrees(level: Level) -> bool {
    level <= Level::Alike60 && level != Level::OtherNumber
}

fn differs(level: Level) -> bool {
    level >= Level::Alike30
}

/// How many of the seeming strangers are so, where labels show that matches differ in the naming column too.
fn true_strangers(sample: &Sample<'_>, [anchor, lead]: [usize; 2], [seeming, namesakes]: [usize; 2]) -> f64 {
    let labelled = |same: bool, holds: fn(Level) -> bool| {
        let pairs = sample.labels.iter().filter(|label| label.1 == same).map(|label| sample.compared.get(label.0));
        pairs.filter(|pair| pair[anchor].level == Some(Level::Same) && pair[lead].level.is_some_and(holds)).count()
            as f64
    };
    let (renamed, denied) = (labelled(true, differs), labelled(false, differs));
    let matches = namesakes as f64 * renamed / (labelled(true, agrees) + 1.0);
    (seeming as f64 - matches).max(seeming as f64 * denied / (denied + renamed + 1.0))
}

pub(super) fn find(
    sample: &Sample<'_>,
    columns: &[Column],
    census: &Census,
    lead: usize,
    comparer: &Comparer,
    cancel: &Cancel,
) -> Result<Vec<Group>> {
    let (rows, mut groups) = (sample.rows, Vec::<Group>::new());
    for anchor in (0..columns.len()).filter(|&anchor| anchor != lead) {
        let sharing = Compared::new(rows, comparer, sharing_pairs(rows, anchor), cancel)?;
        let with_lead = |holds: fn(Level) -> bool| {
            Vec::from_iter(sharing.iter().filter(|pair| pair[lead].level.is_some_and(holds)))
        };
        let (strangers, namesakes) = (with_lead(differs), with_lead(agrees));
        let count = true_strangers(sample, [anchor, lead], [strangers.len(), namesakes.len()]);
        if count < FEWEST_STRANGERS {
            continue;
        }
        let others = (0..columns.len()).filter(|&column| column != anchor && column != lead);
        let rate = |pairs: &[&[Agreement]], column: usize| {
            let filled = pairs.iter().filter_map(|pair| pair[column].level);
            filled.clone().filter(|&level| agrees(level)).count() as f64 / filled.count().max(1) as f64
        };
        let among_strangers = |column: usize| {
            let seeming = strangers.len() as f64;
            (seeming * rate(&strangers, column) - (seeming - count) * rate(&namesakes, column)) / count
        };
        let is_shared = |&column: &usize| {
            let all = &census.columns[column];
            let chance = all[..=Level::Alike60 as usize].iter().sum::<f64>() / all.iter().sum::<f64>().max(1.0);
            among_strangers(column) >= 0.5_f64.max(1.5 * chance)
        };
        let members = Vec::from_iter([anchor].into_iter().chain(others.clone().filter(is_shared)));
        let share = count / sharing.pairs.len() as f64;
        let is_apart = |column: usize| rate(&namesakes, column) >= 0.3_f64.max(2.0 * among_strangers(column));
        // Those who share a birthday too are one person under two names, or twins, whom nothing here can tell apart.
        let has_date = members.iter().any(|&member| columns[member].kind == Kind::Date);
        if members.len() > 1 && !has_date && (share >= LEAST_SHARE || others.clone().any(is_apart)) {
            let count = share * census.columns[anchor][Level::Same as usize];
            let names = members.iter().map(|&member| columns[member].name.clone());
            groups.push(Group { columns: names.collect(), at_most: (rows.all_pairs() / count).log2().max(0.0) });
        }
    }
    // Of groups with the same columns, the commonest covers the others.
    groups.sort_by(|a, b| a.at_most.total_cmp(&b.at_most));
    let mut seen = BTreeSet::new();
    groups.retain(|group| seen.insert(BTreeSet::from_iter(group.columns.clone())));
    Ok(groups)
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
