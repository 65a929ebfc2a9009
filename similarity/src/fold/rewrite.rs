//! Rewrites of folded text: Greek letters by name, and a user's equivalences.

use std::{cmp::Reverse, collections::HashMap};

use unicode_normalization::char::is_combining_mark;

use super::{Folded, Folder, letters::greek_name};
use crate::SpecError;

/// Spells out each Greek letter that has no Greek neighbour, and so leaves Greek words alone.
pub(super) fn spell_out_greek(text: Folded) -> Folded {
    let name_at = |place: usize| text.chars.get(place).copied().and_then(greek_name);
    let mut spelled = Folded::default();
    for (place, (&character, source)) in text.chars.iter().zip(&text.sources).enumerate() {
        match name_at(place).filter(|_| name_at(place.wrapping_sub(1)).is_none() && name_at(place + 1).is_none()) {
            Some(name) => name.chars().for_each(|letter| spelled.push(letter, source.clone())),
            None => spelled.push(character, source.clone()),
        }
    }
    spelled
}

#[derive(Clone, Debug)]
struct Rule {
    from: Vec<char>,
    to: Vec<char>,
}

/// Rules by their first character, longest first.
#[derive(Clone, Debug, Default)]
pub(super) struct Equivalences(HashMap<char, Vec<Rule>>);

impl Equivalences {
    pub fn new(folder: &Folder, pairs: &[(String, String)]) -> Result<Self, SpecError> {
        let mut targets: HashMap<Vec<char>, Vec<char>> = HashMap::new();
        for (from, to) in pairs {
            let (folded_from, folded_to) = (folder.fold(from), folder.fold(to));
            if folded_from.is_empty() || folded_to.is_empty() {
                return Err(SpecError(format!("the equivalence of {from:?} and {to:?} has a blank side")));
            }
            if *targets.entry(folded_from).or_insert_with(|| folded_to.clone()) != folded_to {
                return Err(SpecError(format!("{from:?} is given two different equivalents")));
            }
        }
        let mut rules: HashMap<char, Vec<Rule>> = HashMap::new();
        for (from, to) in targets {
            rules.entry(from[0]).or_default().push(Rule { from, to });
        }
        rules.values_mut().for_each(|rules| rules.sort_by_key(|rule| Reverse(rule.from.len())));
        Ok(Self(rules))
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn apply(&self, text: Folded) -> Folded {
        if self.is_empty() {
            return text;
        }
        let in_word =
            |place: usize| text.chars.get(place).is_some_and(|&c| c.is_alphanumeric() || is_combining_mark(c));
        let splits_word = |place: usize| in_word(place.wrapping_sub(1)) && in_word(place);
        let mut rewritten = Folded::default();
        let mut place = 0;
        while let Some(&character) = text.chars.get(place) {
            let fits =
                |rule: &&Rule| text.chars[place..].starts_with(&rule.from) && !splits_word(place + rule.from.len());
            let rules = self.0.get(&character).filter(|_| !splits_word(place));
            let (length, to) = match rules.and_then(|rules| rules.iter().find(fits)) {
                Some(rule) => (rule.from.len(), &rule.to[..]),
                None => (1, &[character][..]),
            };
            to.iter().for_each(|&letter| rewritten.push(letter, text.source(place..place + length)));
            place += length;
        }
        rewritten
    }
}
