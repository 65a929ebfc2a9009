//! Labelled inputs, with what they should find settled once as ids.

use std::{
    collections::{BTreeMap, BTreeSet, HashMap},
    sync::Arc,
};

use nearish_index::{Cancel, Collection, Error, Result, Search};
use nearish_similarity::{Metric, metric};

use super::{Evaluation, Tally};

/// An input, and the records that a search for it should find.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Example {
    /// The query.
    pub input: String,
    /// Ids or terms. A record that has any of them is right.
    pub expected: Vec<String>,
    /// How many times it counts.
    pub count: u32,
}

impl Example {
    /// An example that counts once.
    pub fn new(input: impl Into<String>, expected: impl IntoIterator<Item = impl Into<String>>) -> Self {
        Self { input: input.into(), expected: expected.into_iter().map(Into::into).collect(), count: 1 }
    }
}

/// All the examples that say the same.
pub(crate) struct Case {
    pub input: String,
    pub expected: Vec<String>,
    /// Empty if the collection has no such record.
    pub ids: BTreeSet<String>,
    pub count: u64,
}

/// Examples for one collection, ready to try any metric on.
pub struct Cases {
    pub(crate) collection: Arc<Collection>,
    pub(crate) cases: Vec<Case>,
    limit: usize,
}

impl Cases {
    /// `limit` is how many hits a search may have: the k of recall at k.
    pub fn new(collection: Arc<Collection>, examples: Vec<Example>, limit: usize, cancel: &Cancel) -> Result<Self> {
        let mut counts: BTreeMap<(String, Vec<String>), u64> = BTreeMap::new();
        for example in examples.into_iter().filter(|example| example.count > 0) {
            *counts.entry((example.input, example.expected)).or_default() += u64::from(example.count);
        }
        let mut known: HashMap<String, Vec<String>> = HashMap::new();
        let mut cases = Vec::with_capacity(counts.len());
        for ((input, expected), count) in counts {
            cancel.check()?;
            for name in &expected {
                if !known.contains_key(name) {
                    known.insert(name.clone(), ids_named(&collection, name, cancel)?);
                }
            }
            let ids = expected.iter().flat_map(|name| &known[name]).cloned().collect();
            cases.push(Case { input, expected, ids, count });
        }
        let Some(first) = cases.first() else { return Err(Error::Invalid("there are no examples".into())) };
        if cases.iter().all(|case| case.ids.is_empty()) {
            let (name, sample) = (collection.name(), first.expected.join("|"));
            let sample: String = sample.chars().take(80).collect();
            let message = format!("no expected value, such as {sample:?}, is an id or a term in {name:?}");
            return Err(Error::Invalid(message));
        }
        Ok(Self { collection, cases, limit })
    }

    /// How many examples there are, by their counts.
    pub fn total(&self) -> u64 {
        self.cases.iter().map(|case| case.count).sum()
    }

    /// The expected values and the count of each example that no metric can get right, as the collection lacks them.
    pub fn unreachable(&self) -> impl Iterator<Item = (&[String], u64)> {
        self.cases.iter().filter(|case| case.ids.is_empty()).map(|case| (&case.expected[..], case.count))
    }

    /// Searches for every input with this metric.
    pub fn evaluate(&self, metric: &Arc<dyn Metric>, cancel: &Cancel) -> Result<Evaluation> {
        let mut tally = Tally::default();
        self.tally(&mut tally, self.cases.iter(), metric, cancel)?;
        Ok(tally.finish())
    }

    pub(crate) fn tally<'a>(
        &self,
        tally: &mut Tally,
        cases: impl Iterator<Item = &'a Case>,
        metric: &Arc<dyn Metric>,
        cancel: &Cancel,
    ) -> Result<()> {
        let mut search = Search::new(metric.clone());
        search.limit = Some(self.limit);
        let mut cases = cases.peekable();
        if let Some(first) = cases.peek() {
            // A first search may build an index, which is no part of a metric's speed.
            self.collection.search(&first.input, &search, cancel)?;
        }
        cases.try_for_each(|case| tally.add(case, || self.collection.search(&case.input, &search, cancel)))
    }
}

/// The record with this id, or else all that have it as a term. An id that is its record's term is taken as a term,
/// so that in a word list `the` and `The` are both right.
fn ids_named(collection: &Collection, name: &str, cancel: &Cancel) -> Result<Vec<String>> {
    if collection.get(name)?.is_some_and(|record| record.terms.iter().all(|term| term.text != name)) {
        return Ok(vec![name.into()]);
    }
    let mut equal = Search::new(metric("levenshtein")?);
    (equal.max_edits, equal.limit) = (Some(0), None);
    collection.search(name, &equal, cancel)?.hits().map(|hit| Ok(hit?.id.into_owned())).collect()
}
