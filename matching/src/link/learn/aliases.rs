//! Finds values that sure matches show to mean the same, such as `M` and `male`, or a journal and its acronym.

use std::collections::{BTreeMap, BTreeSet};

use super::Sample;
use crate::link::{Column, Level, pairs::BLANK};

const SURE: f64 = 0.9;

/// An alias needs this many rows, and this share of the sure matches that have it.
const FEWEST_ROWS: usize = 8;
const LEAST_SHARE: f64 = 0.6;

/// A column's aliases must mend this share of the sure matches, as the tables are then read again.
const LEAST_GAIN: f64 = 0.03;

/// Gives whether it found any.
pub(in crate::link) fn add_aliases(sample: &Sample<'_>, probabilities: &[f64], columns: &mut [Column]) -> bool {
    let Sample { rows, compared, .. } = *sample;
    let sure = Vec::from_iter((0..probabilities.len()).filter(|&place| probabilities[place] >= SURE));
    for (place, column) in columns.iter_mut().enumerate().filter(|(_, column)| column.kind.has_words()) {
        let values = &rows.values[place];
        let is_unlike = |at: usize| compared.get(at)[place].level > Some(Level::Typo);
        let (mut seen, mut together) = (vec![0_usize; values.len()], BTreeMap::<_, Vec<[u32; 2]>>::new());
        for &at in &sure {
            let pair = compared.pairs[at];
            let mut cells = pair.map(|row| rows.cell(row, place));
            if !cells.contains(&BLANK) {
                cells.iter().for_each(|&cell| seen[cell as usize] += 1);
                let is_common = |&cell: &u32| values[cell as usize].others as usize + 1 >= FEWEST_ROWS;
                if is_unlike(at) && cells.iter().all(is_common) {
                    cells.sort_by_key(|&cell| (values[cell as usize].others, &values[cell as usize].text));
                    together.entry(cells).or_default().push(pair);
                }
            }
        }
        let mut mended = 0;
        for ([rare, common], pairs) in together {
            // Many pairs of a few rows are one entity's, and teach nothing about others.
            let distinct = [0, 1].map(|side| BTreeSet::from_iter(pairs.iter().map(|pair| pair[side])).len());
            let is_spread = distinct.iter().all(|&rows| rows >= FEWEST_ROWS && 2 * rows > pairs.len());
            if is_spread && pairs.len() as f64 >= LEAST_SHARE * seen[rare as usize] as f64 {
                let [rare, common] = [rare, common].map(|cell| String::from_iter(&values[cell as usize].text));
                column.aliases.insert(rare, common);
                mended += pairs.len();
            }
        }
        let chained = Vec::from_iter(column.aliases.keys().cloned());
        column.aliases.retain(|_, common| mended as f64 >= LEAST_GAIN * sure.len() as f64 && !chained.contains(common));
    }
    columns.iter().any(|column| !column.aliases.is_empty())
}
