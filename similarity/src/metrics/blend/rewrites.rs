//! Other ways to say a query's words, such as `tumour>neoplasm`.

use std::{collections::BTreeMap, fmt};

use crate::{SpecError, words};

/// A query that would grow beyond this is not rewritten, so that rules cannot make a search slow.
const LONGEST_RESULT: usize = 1024;

/// Rules that each replace a run of folded words with another, which may be empty.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Rewrites(BTreeMap<Vec<char>, Vec<char>>);

impl Rewrites {
    /// The most words that one rule replaces.
    pub const LONGEST_RUN: usize = 4;

    pub(super) fn parse(rules: &str) -> Result<Self, SpecError> {
        let mut rewrites = Self::default();
        for rule in rules.split('|').filter(|rule| !rule.trim().is_empty()) {
            let invalid = |problem: &str| {
                let shown: String = rule.chars().take(100).collect();
                SpecError(format!("the blend rewrite {shown:?} {problem}"))
            };
            let (from, to) = rule.split_once('>').ok_or_else(|| invalid("must be from>to"))?;
            let (from, to): (Vec<char>, Vec<char>) = (from.chars().collect(), to.chars().collect());
            if !(1..=Self::LONGEST_RUN).contains(&words(&from).count()) {
                return Err(invalid(&format!("must replace from 1 to {} words", Self::LONGEST_RUN)));
            }
            if !rewrites.insert(&from, &to) {
                return Err(invalid("replaces the same words as an earlier one"));
            }
        }
        Ok(rewrites)
    }

    /// Adds a rule, unless one replaces the same words. Gives whether it did.
    pub fn insert(&mut self, from: &[char], to: &[char]) -> bool {
        let spaced = |text| Vec::from_iter(words(text)).join(&' ');
        let before = self.0.len();
        self.0.entry(spaced(from)).or_insert_with(|| spaced(to));
        self.0.len() > before
    }

    /// How many rules there are.
    pub fn len(&self) -> usize {
        self.0.len()
    }

    /// Whether there are none.
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// The query's words after one pass from the left, the longest rule first; or `None` if no rule applies.
    pub fn apply(&self, query: &[char]) -> Option<Vec<char>> {
        if self.is_empty() {
            return None;
        }
        let (all, mut result, mut applied) = (Vec::from_iter(words(query)), Vec::new(), false);
        let mut rest = &all[..];
        while let Some(&first) = rest.first() {
            let rule = |run: usize| Some((run, &self.0.get(&rest[..run].join(&' '))?[..]));
            let found = (1..=rest.len().min(Self::LONGEST_RUN)).rev().find_map(rule);
            applied |= found.is_some();
            let (run, replacement) = found.unwrap_or((1, first));
            if result.len() + replacement.len() > LONGEST_RESULT {
                return None;
            }
            result.extend((!result.is_empty() && !replacement.is_empty()).then_some(' '));
            result.extend(replacement);
            rest = &rest[run..];
        }
        (applied && !result.is_empty()).then_some(result)
    }
}

impl fmt::Display for Rewrites {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let rules = self.0.iter().map(|(from, to)| format!("{}>{}", String::from_iter(from), String::from_iter(to)));
        formatter.write_str(&Vec::from_iter(rules).join("|"))
    }
}
