//! A whole run on one or two tables: check, learn, judge and settle.

use foldhash::HashMap;
use nearish_index::{Cancel, Error, Result};

use super::{
    LEFT, Model, RIGHT, Table, Verdict,
    compete::{self, Exclusive},
    learn::{Learner, Sample, add_aliases, set_typical_shares},
    pairs::{Compared, Rows, candidates},
    reading::Comparer,
    schema::{self, title},
    settle::Settler,
};

/// How to link or dedupe. The default needs no settings.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Linking {
    /// A model to use as it is. Without one, a model is learned from the tables.
    pub model: Option<Model>,
    /// Pairs that are known. They improve a learned model, and hold in the result.
    pub labels: Vec<Label>,
    /// For two tables: whether each row has at most one partner. By default, that is inferred for each side.
    pub one_to_one: Option<bool>,
    /// The least probability of a match, if not the model's.
    pub match_at: Option<f64>,
    /// The least probability of a pair to review, if not the model's.
    pub review_at: Option<f64>,
    /// Columns that are not to be compared.
    pub ignore: Vec<String>,
    /// How many threads to use. It changes the speed, never the result.
    pub threads: usize,
}

/// What somebody knows of two rows.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Label {
    /// An id of the left or only table.
    pub left: String,
    /// An id of the right or only table.
    pub right: String,
    /// Whether they are the same.
    pub same: bool,
}

/// Two rows, by their places in their tables.
#[derive(Clone, Debug, PartialEq)]
pub struct Pair {
    /// In the left table. In one table, the row with the lesser id.
    pub left: u32,
    /// The other row.
    pub right: u32,
    /// How they compare.
    pub verdict: Verdict,
}

/// What a run found. It does not depend on the order of the rows.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Linked {
    /// The model that was used.
    pub model: Model,
    /// The matches and the pairs to review, in order of their ids.
    pub pairs: Vec<Pair>,
    /// For each row of a deduped table, the row with the least id in its entity.
    pub entities: Vec<u32>,
    /// Whether each row was given at most one partner.
    pub one_to_one: bool,
    /// The compared pairs by probability, in steps of 0.05.
    pub histogram: [u64; 20],
    /// How many pairs were compared in full.
    pub compared: u64,
    /// What was decided for the user, such as which columns were left out and why.
    pub notes: Vec<String>,
}

/// Finds the rows of `right` that are the same as rows of `left`.
pub fn link(left: &Table, right: &Table, linking: &Linking, cancel: &Cancel) -> Result<Linked> {
    on_threads(&[left, right], linking, cancel)
}

/// Finds the rows of a table that are the same.
pub fn dedupe(table: &Table, linking: &Linking, cancel: &Cancel) -> Result<Linked> {
    on_threads(&[table], linking, cancel)
}

fn on_threads(tables: &[&Table], linking: &Linking, cancel: &Cancel) -> Result<Linked> {
    let pool = rayon::ThreadPoolBuilder::new().num_threads(linking.threads.max(1)).build();
    let pool = pool.map_err(|error| Error::Invalid(format!("cannot start {} threads: {error}", linking.threads)))?;
    pool.install(|| run(tables, linking, cancel))
}

fn run(tables: &[&Table], linking: &Linking, cancel: &Cancel) -> Result<Linked> {
    let labels = check(tables, linking)?;
    let mut notes = Vec::new();
    let mut model = starting_model(tables, linking, &mut notes)?;
    let is_learning = linking.model.is_none();
    let mut may_add_aliases = is_learning;
    loop {
        let (rows, cues) = Rows::new(tables, &model.columns, cancel)?;
        if is_learning {
            model.records = rows.active() as u64;
            set_typical_shares(&rows, &mut model.columns);
            model.round();
        }
        let comparer = Comparer::new(&model, rows.active())?;
        let labels = in_rows(&rows, &labels);
        let mut pairs = candidates(&rows, &cues, cancel)?;
        drop(cues);
        pairs.extend(labels.iter().map(|label| label.0).filter(|pair| (pair[RIGHT] as usize) < rows.active()));
        pairs.sort();
        pairs.dedup();
        let compared = Compared::new(&rows, &comparer, pairs, cancel)?;
        let placed = Vec::from_iter(
            labels.iter().filter_map(|(pair, same)| Some((compared.pairs.binary_search(pair).ok()?, *same))),
        );
        let sample = Sample { rows: &rows, compared: &compared, labels: &placed };

        let learner = is_learning.then(|| Learner::new(&sample, &mut model, &comparer, cancel)).transpose()?;
        let fit = |model: &mut Model, exclusive| learner.as_ref().map_or(Ok(()), |it| it.fit(model, exclusive, cancel));
        let mut exclusive: Exclusive = [tables.len() == 2 && linking.one_to_one != Some(false); 2];
        fit(&mut model, exclusive)?;
        if tables.len() == 2 && linking.one_to_one.is_none() {
            exclusive = compete::infer(&rows, &compared.pairs, &sample.bits(&model, [false; 2]), model.prior);
            if exclusive != [true; 2] {
                fit(&mut model, exclusive)?;
            }
        }
        let probabilities = sample.probabilities(&model, exclusive);
        if std::mem::take(&mut may_add_aliases) && add_aliases(&sample, &probabilities, &mut model.columns) {
            continue;
        }
        let settler = Settler { tables, sample: &sample, comparer: &comparer, labels: &labels, exclusive };
        return settler.settle(model, &probabilities, notes, cancel);
    }
}

fn starting_model(tables: &[&Table], linking: &Linking, notes: &mut Vec<String>) -> Result<Model> {
    let mut model = match linking.model.clone() {
        Some(mut model) => {
            model.ignore(&linking.ignore);
            model
        }
        None => Model::new(schema::infer(tables, &linking.ignore, notes)?),
    };
    // One threshold that is given moves the other out of its way.
    model.match_at = linking.match_at.unwrap_or(model.match_at.max(linking.review_at.unwrap_or(0.0)));
    model.review_at = linking.review_at.unwrap_or(model.review_at.min(model.match_at));
    model.validate().map(|()| model)
}

/// Gives the labels by the places of their rows.
fn check(tables: &[&Table], linking: &Linking) -> Result<Vec<([usize; 2], bool)>> {
    let invalid = |message: String| Err(Error::Invalid(message));
    if let Some(name) = linking.ignore.iter().find(|name| tables.iter().all(|table| !table.columns().contains(name))) {
        return invalid(format!("there is no column {name:?} to ignore"));
    }
    let mut places = Vec::new();
    for (side, table) in tables.iter().enumerate() {
        let mut rows = HashMap::with_capacity_and_hasher(table.len(), Default::default());
        for row in 0..table.len() {
            if let Some(earlier) = rows.insert(table.id(row), row) {
                let (title, id) = (title(tables, side), table.id(row));
                return invalid(format!("{title} has the id {id:?} twice, in rows {} and {}", earlier + 1, row + 1));
            }
        }
        if table.is_empty() {
            return invalid(format!("{} has no rows", title(tables, side)));
        }
        places.push(rows);
    }
    let mut labels = HashMap::default();
    for Label { left, right, same } in &linking.labels {
        let place = |side: usize, id: &String| {
            let unknown =
                || Error::Invalid(format!("a label names the id {id:?}, which {} lacks", title(tables, side)));
            places[side].get(id.as_str()).copied().ok_or_else(unknown)
        };
        let mut pair = [place(LEFT, left)?, place(tables.len() - 1, right)?];
        if tables.len() == 1 {
            pair.sort_unstable();
        }
        let is_itself = tables.len() == 1 && left == right;
        if labels.insert(pair, *same) == Some(!same) || (is_itself && !same) {
            return invalid(format!("the labels say that {left:?} and {right:?} are the same, and that they are not"));
        }
    }
    Ok(labels.into_iter().filter(|(pair, _)| tables.len() == 2 || pair[LEFT] != pair[RIGHT]).collect())
}

fn in_rows(rows: &Rows, labels: &[([usize; 2], bool)]) -> Vec<([u32; 2], bool)> {
    let split = rows.sides[RIGHT].start;
    let mut places = vec![0; rows.origins.len()];
    for (row, origin) in (0..).zip(&rows.origins) {
        places[(origin + if row < split { 0 } else { split }) as usize] = row;
    }
    let mut labels = Vec::from_iter(labels.iter().map(|&([left, right], same)| {
        let (a, b) = (places[left], places[right + split as usize]);
        ([a.min(b), a.max(b)], same)
    }));
    labels.sort_unstable();
    labels
}
