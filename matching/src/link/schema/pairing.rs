//! Pairs the columns of two tables: by their headers where those agree, and else by the values that they share.

use std::cell::OnceCell;

use foldhash::HashSet;
use nearish_similarity::Tokens;

use super::profile::Profile;
use crate::link::{Kind, LEFT, RIGHT, reading::plain};

/// The least share of the smaller vocabulary that two columns have in common: of words, and failing that of trigrams.
const LEAST_OVERLAPS: [(Tokens, f64); 2] = [(Tokens::Words, 0.1), (Tokens::Trigrams, 0.5)];

/// A header without case, spaces and punctuation.
pub(super) fn header(name: &str) -> String {
    plain::fold(name).into_iter().filter(|sign| sign.is_alphanumeric()).collect()
}

pub(super) const GIVEN: &[&str] = &["first", "given", "forename", "fname", "vorname", "prenom", "nombre", "voornaam"];
pub(super) const FAMILY: &[&str] = &["surname", "last", "family", "lname", "nachname", "apellido", "achternaam"];
pub(super) const BIRTH: &[&str] = &["birth", "born", "dob", "geb", "naissance", "nacimiento"];

pub(super) const PHONE: &[&str] = &["phone", "tel", "mobile"];
pub(super) const POSTCODE: &[&str] = &["zip", "postcode", "postal"];
pub(super) const STREET: &[&str] = &["addr", "street"];

/// Parts of headers that mean the same. They help small tables, which may share no value.
const SYNONYMS: [&[&str]; 9] = [
    GIVEN,
    FAMILY,
    BIRTH,
    PHONE,
    POSTCODE,
    &["city", "town", "locality"],
    STREET,
    &["sex", "gender"],
    &["company", "organi", "business", "firm"],
];

pub(super) fn says(header: &str, parts: &[&str]) -> bool {
    // The end of "fullname" is no "lname".
    parts.iter().any(|part| {
        if part.len() == 5 && part.ends_with("name") { header.starts_with(part) } else { header.contains(part) }
    })
}

fn are_named_alike(a: &str, b: &str) -> bool {
    let is_within = |part: &str, whole: &str| part.len() > 2 && whole.contains(part);
    is_within(a, b) || is_within(b, a) || SYNONYMS.iter().any(|parts| says(a, parts) && says(b, parts))
}

fn overlap(a: &HashSet<u64>, b: &HashSet<u64>) -> f64 {
    a.intersection(b).count() as f64 / a.len().min(b.len()).max(1) as f64
}

fn may_pair(a: Kind, b: Kind) -> bool {
    a == b || (a.has_words() && b.has_words()) || [a, b].iter().all(|kind| matches!(kind, Kind::Code | Kind::Number))
}

struct Pairing<'a, 'p> {
    profiles: [&'p [Profile<'a>]; 2],
    /// Of each column, by kind of token. Tables with the same headers need none.
    vocabularies: [Vec<[OnceCell<HashSet<u64>>; 2]>; 2],
    /// Each comparison's columns on each side.
    sets: Vec<[Vec<usize>; 2]>,
}

/// The columns of each comparison, in the left table's order. `left_out` is told of those that have no partner.
pub(super) fn pair<'a, 'p>(
    profiles: [&'p [Profile<'a>]; 2],
    left_out: &mut Vec<String>,
) -> Vec<[Vec<&'p Profile<'a>>; 2]> {
    let vocabularies = profiles.map(|side| side.iter().map(|_| Default::default()).collect());
    let mut pairing = Pairing { profiles, vocabularies, sets: Vec::new() };
    let headers = profiles.map(|side| Vec::from_iter(side.iter().map(|profile| header(profile.name))));
    pairing.take_best(|_, a, b| (headers[LEFT][a] == headers[RIGHT][b]).then_some(1.0));
    for (tokens, least) in LEAST_OVERLAPS {
        pairing.take_best(|pairing, a, b| {
            let (x, y) = (&profiles[LEFT][a], &profiles[RIGHT][b]);
            let is_named_alike = are_named_alike(&headers[LEFT][a], &headers[RIGHT][b]);
            let [u, v] = [pairing.vocabulary(LEFT, a, tokens), pairing.vocabulary(RIGHT, b, tokens)];
            // Small numbers are all among the words of an address, so the larger vocabulary has a say too.
            let (shared, balance) = (overlap(u, v), u.len().min(v.len()) as f64 / u.len().max(v.len()) as f64);
            let score = shared * (1.0 + balance) + 0.3 * f64::from(is_named_alike) + 0.2 * f64::from(x.kind == y.kind);
            (may_pair(x.kind, y.kind) && (shared >= least || is_named_alike)).then_some(score)
        });
    }
    for (side, title) in [(LEFT, "left"), (RIGHT, "right")] {
        for column in pairing.free(side) {
            if !pairing.join(side, column) {
                let name = profiles[side][column].name;
                left_out.push(format!("{name:?} of the {title} table is like no column of the other"));
            }
        }
    }
    pairing.sets.sort();
    let named =
        |set: &[Vec<usize>; 2]| [LEFT, RIGHT].map(|side| set[side].iter().map(|&at| &profiles[side][at]).collect());
    pairing.sets.iter().map(named).collect()
}

impl Pairing<'_, '_> {
    fn vocabulary(&self, side: usize, column: usize, tokens: Tokens) -> &HashSet<u64> {
        self.vocabularies[side][column][tokens as usize].get_or_init(|| self.profiles[side][column].vocabulary(tokens))
    }

    fn free(&self, side: usize) -> Vec<usize> {
        (0..self.profiles[side].len())
            .filter(|column| self.sets.iter().all(|set| !set[side].contains(column)))
            .collect()
    }

    fn take_best(&mut self, score: impl Fn(&Self, usize, usize) -> Option<f64>) {
        let right = self.free(RIGHT);
        let all = self.free(LEFT).into_iter().flat_map(|a| right.iter().map(move |&b| [a, b]));
        let mut scored = Vec::from_iter(all.filter_map(|[a, b]| Some((score(self, a, b)?, [a, b]))));
        scored.sort_by(|x, y| y.0.total_cmp(&x.0));
        for (_, [a, b]) in scored {
            if self.sets.iter().all(|set| set[LEFT][0] != a && set[RIGHT][0] != b) {
                self.sets.push([vec![a], vec![b]]);
            }
        }
    }

    /// Adds a column to the comparison whose other side has its words as well: a surname, where that has a full name.
    fn join(&mut self, side: usize, column: usize) -> bool {
        const LEAST_OVERLAP: f64 = 0.4;
        let own = &self.profiles[side][column];
        let fit = |set: &[Vec<usize>; 2]| {
            let &[whole] = &set[1 - side][..] else { return None };
            let other = &self.profiles[1 - side][whole];
            let have: f64 = set[side].iter().map(|&part| self.profiles[side][part].mean_words()).sum();
            let has_room = other.kind.has_words() && other.mean_words() >= have + own.mean_words() / 2.0;
            let shared =
                overlap(self.vocabulary(side, column, Tokens::Words), self.vocabulary(1 - side, whole, Tokens::Words));
            (has_room && shared >= LEAST_OVERLAP).then_some(shared)
        };
        let fits = self.sets.iter().enumerate().filter_map(|(place, set)| Some((fit(set)?, place)));
        let Some((_, best)) = fits.max_by(|a, b| a.0.total_cmp(&b.0)) else { return false };
        self.sets[best][side].push(column);
        self.sets[best][side].sort_unstable();
        true
    }
}
