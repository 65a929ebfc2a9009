//! Precision, recall and F1 of linkage, by pairs. An entity counts as all its pairs, which are never listed.

use std::collections::{HashMap, HashSet};
use std::hash::Hash;

use nearish_formats::Links;

use crate::failure::Result;
use crate::output::{OutputFormat, Summary, count};

#[derive(Debug, PartialEq)]
pub struct Accuracy {
    found: u64,
    expected: u64,
    correct: u64,
}

enum Matches<'a> {
    Pairs(HashSet<[&'a str; 2]>),
    /// The entity of each id that is not alone.
    Entities(HashMap<&'a str, &'a str>),
}

impl Accuracy {
    pub fn new(found: &Links, truth: &Links) -> Self {
        let is_ordered = is_ordered(found, truth);
        let (found, truth) = (Matches::new(found, is_ordered), Matches::new(truth, is_ordered));
        let correct = match (&found, &truth) {
            (Matches::Pairs(pairs), other) | (other, Matches::Pairs(pairs)) => {
                pairs.iter().filter(|pair| other.contains(pair)).count() as u64
            }
            (Matches::Entities(found), Matches::Entities(truth)) => {
                pairs_within(found.iter().filter_map(|(id, entity)| Some((entity, truth.get(id)?))))
            }
        };
        Self { found: found.len(), expected: truth.len(), correct }
    }

    pub fn print(&self, format: OutputFormat) -> Result {
        let [precision, recall, f1] = self.figures();
        let figures = Summary::default().with("precision", precision).with("recall", recall).with("f1", f1);
        let counts = figures.with("found", self.found).with("expected", self.expected).with("correct", self.correct);
        counts.print(format, &self.lines())
    }

    pub fn lines(&self) -> [String; 2] {
        // Rounded down, so that only a perfect figure reads as one.
        let [precision, recall, f1] = self.figures().map(|figure| (figure * 1e4 + 1e-9).floor() / 1e4);
        let (wrong, missed) = (self.found - self.correct, self.expected.saturating_sub(self.correct));
        let (found, expected) = (count(self.found, "pair"), count(self.expected, "true pair"));
        [
            format!("Precision {precision:.4}, recall {recall:.4}, F1 {f1:.4}"),
            format!("{found} found, {wrong} of them wrong; {expected}, {missed} of them missed"),
        ]
    }

    /// Where there is nothing to get wrong, the figure is 1.
    fn figures(&self) -> [f64; 3] {
        let Self { found, expected, correct } = *self;
        let share = |part: u64, whole: u64| if whole == 0 { 1.0 } else { part as f64 / whole as f64 };
        [share(correct, found), share(correct, expected), share(2 * correct, found + expected)]
    }
}

impl<'a> Matches<'a> {
    fn new(links: &'a Links, is_ordered: bool) -> Self {
        match links {
            Links::Pairs(pairs) => {
                let pairs = pairs.iter().map(|[left, right]| [left.as_str(), right]);
                let pairs = pairs.filter(|[left, right]| is_ordered || left != right);
                Self::Pairs(pairs.map(|[a, b]| if is_ordered { [a, b] } else { [a.min(b), a.max(b)] }).collect())
            }
            Links::Entities(members) => {
                let members = members.iter().filter(|[_, entity]| !entity.is_empty());
                Self::Entities(members.map(|[id, entity]| (id.as_str(), entity.as_str())).collect())
            }
        }
    }

    fn len(&self) -> u64 {
        match self {
            Self::Pairs(pairs) => pairs.len() as u64,
            Self::Entities(entities) => pairs_within(entities.values()),
        }
    }

    fn contains(&self, pair: &[&'a str; 2]) -> bool {
        match self {
            Self::Pairs(pairs) => pairs.contains(pair),
            Self::Entities(entities) => entities.get(pair[0]).is_some_and(|one| entities.get(pair[1]) == Some(one)),
        }
    }
}

/// Whether these are pairs of two tables that share ids, so that 1 and 2 is another pair than 2 and 1. A pair of one
/// table always has its lesser id on the left.
fn is_ordered(found: &Links, truth: &Links) -> bool {
    let (Links::Pairs(found), Links::Pairs(truth)) = (found, truth) else { return false };
    let shares_ids = |pairs: &[[String; 2]]| {
        let lefts: HashSet<_> = pairs.iter().map(|[left, _]| left).collect();
        pairs.iter().any(|[_, right]| lefts.contains(right))
    };
    found.iter().any(|[left, right]| left >= right) && (shares_ids(found) || shares_ids(truth))
}

/// How many pairs of these have the same group.
fn pairs_within<T: Eq + Hash>(groups: impl Iterator<Item = T>) -> u64 {
    let mut sizes = HashMap::new();
    groups.for_each(|group| *sizes.entry(group).or_insert(0) += 1);
    sizes.values().map(|size: &u64| size * (size - 1) / 2).sum()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn entities_count_as_the_list_of_their_pairs() {
        let mut rng = fastrand::Rng::with_seed(8);
        for _ in 0..50 {
            let [(found, found_pairs), (truth, true_pairs)] = [(); 2].map(|()| {
                let members = Vec::from_iter((0..15).map(|id| [format!("é{id:02}"), rng.char('α'..'ζ').to_string()]));
                let all = members.iter().flat_map(|a| members.iter().map(move |b| (a, b)));
                let pairs = all.filter(|(a, b)| a[0] < b[0] && a[1] == b[1]).map(|(a, b)| [a[0].clone(), b[0].clone()]);
                (Links::Entities(members.clone()), Vec::from_iter(pairs))
            });
            let correct = found_pairs.iter().filter(|pair| true_pairs.contains(pair)).count() as u64;
            let plain = Accuracy { found: found_pairs.len() as u64, expected: true_pairs.len() as u64, correct };
            for found in [found, Links::Pairs(found_pairs)] {
                assert_eq!(Accuracy::new(&found, &truth), plain);
                assert_eq!(Accuracy::new(&found, &Links::Pairs(true_pairs.clone())), plain);
            }
        }
    }

    #[test]
    fn the_order_in_a_pair_counts_only_where_two_tables_share_ids() {
        let pairs = |pairs: &[[&str; 2]]| Links::Pairs(pairs.iter().map(|pair| pair.map(String::from)).collect());
        let correct = |found, truth| Accuracy::new(&pairs(found), &pairs(truth)).correct;
        assert_eq!(correct(&[["1", "1"], ["2", "3"]], &[["1", "1"], ["3", "2"]]), 1);
        assert_eq!(correct(&[["1", "2"], ["2", "3"]], &[["2", "1"], ["3", "2"]]), 2);
        assert_eq!(correct(&[["z1", "a1"]], &[["a1", "z1"]]), 1);
    }
}
