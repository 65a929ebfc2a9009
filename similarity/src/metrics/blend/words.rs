//! Pairs the words of a query and a term one to one, in any order, forgiving typos, endings and initials.

use super::rarity::{Rarity, TokenMap};
use crate::{
    Scorer, Tokens,
    kernel::{Pattern, Prepared},
    metrics::edits::Edits,
    words,
};

/// Words less alike than this by edits are different words.
const LEAST_LIKENESS: f64 = 0.5;

/// What a word earns for being the start of another, before any credit for its length.
const ABBREVIATION: f64 = 0.4;

const EXPECTED_WORDS: usize = 112;

/// How far two texts have the same words.
pub(super) struct Paired {
    /// The share of the query that the term has, by rarity.
    pub of_query: f64,
    /// The share of the term that the query has.
    pub of_term: f64,
    pub same_numbers: bool,
}

pub(super) struct WordPairing<'a> {
    rarity: Rarity<'a>,
    query: Vec<QueryWord>,
    /// Every word met so far: the terms of a shortlist share most of theirs.
    known: TokenMap<TermWord>,
    visit: u64,
}

struct QueryWord {
    letters: Vec<char>,
    number: Option<u64>,
    edits: Prepared<Edits>,
    weight: f64,
    /// The likeness and weight of its partner in the current term.
    partner: (f64, f64),
}

struct TermWord {
    weight: f64,
    is_number: bool,
    /// The query's word that it is most like, and how much.
    nearest: usize,
    likeness: f64,
    /// The last term that had it, so that repeats count once.
    visit: u64,
}

impl<'a> WordPairing<'a> {
    pub fn new(text: &[char], rarity: Rarity<'a>) -> Self {
        let mut known = TokenMap::with_capacity_and_hasher(EXPECTED_WORDS, Default::default());
        let mut query = Vec::new();
        for letters in words(text) {
            let token = Tokens::of_word(letters);
            known.entry(token).or_insert_with(|| {
                let (weight, number, nearest) = (rarity.of(Tokens::Words, token), number(letters), query.len());
                let edits = Prepared::new(Edits::Osa, Pattern::new(letters));
                query.push(QueryWord { letters: letters.into(), number, edits, weight, partner: (0.0, 0.0) });
                TermWord { weight, is_number: number.is_some(), nearest, likeness: 1.0, visit: 0 }
            });
        }
        Self { rarity, query, known, visit: 0 }
    }

    pub fn pair(&mut self, term: &[char]) -> Paired {
        self.visit += 1;
        let (mut term_weight, mut same_numbers) = (0.0, true);
        for letters in words(term) {
            crate::interrupt::before_row(term.len());
            let token = Tokens::of_word(letters);
            let unknown = || TermWord::new(letters, self.rarity.of(Tokens::Words, token), &mut self.query);
            let word = self.known.entry(token).or_insert_with(unknown);
            if std::mem::replace(&mut word.visit, self.visit) == self.visit {
                continue;
            }
            term_weight += word.weight;
            same_numbers &= !word.is_number || word.likeness == 1.0;
            if let Some(nearest) = self.query.get_mut(word.nearest).filter(|near| word.likeness > near.partner.0) {
                nearest.partner = (word.likeness, word.weight);
            }
        }

        let (mut query_weight, mut of_query, mut of_term) = (0.0, 0.0, 0.0);
        for word in &mut self.query {
            let (likeness, partner_weight) = std::mem::take(&mut word.partner);
            query_weight += word.weight;
            of_query += likeness * word.weight;
            of_term += likeness * partner_weight;
            same_numbers &= word.number.is_none() || likeness == 1.0;
        }
        let share = |part: f64, whole: f64| if part > 0.0 { (part / whole).min(1.0) } else { 0.0 };
        Paired { of_query: share(of_query, query_weight), of_term: share(of_term, term_weight), same_numbers }
    }
}

impl TermWord {
    fn new(letters: &[char], weight: f64, query: &mut [QueryWord]) -> Self {
        let number = number(letters);
        let mut word = Self { weight, is_number: number.is_some(), nearest: 0, likeness: 0.0, visit: 0 };
        for (place, other) in query.iter_mut().enumerate() {
            let likeness = other.likeness(letters, number);
            if likeness > word.likeness {
                (word.nearest, word.likeness) = (place, likeness);
            }
        }
        word
    }
}

impl QueryWord {
    fn likeness(&mut self, other: &[char], number: Option<u64>) -> f64 {
        if self.number.is_some() && number.is_some() {
            return f64::from(self.number == number);
        }
        let by_edits = self.edits.score(other, LEAST_LIKENESS).map_or(0.0, |found| found.score);
        let (shorter, longer) = (self.letters.len().min(other.len()), self.letters.len().max(other.len()));
        let is_start = self.letters[..shorter] == other[..shorter];
        let as_start = ABBREVIATION + (1.0 - ABBREVIATION) * shorter as f64 / longer as f64;
        if is_start { as_start } else { by_edits }
    }
}

/// The value of a word of digits, or of a Roman numeral up to twelve.
fn number(word: &[char]) -> Option<u64> {
    const ROMAN: [&str; 12] = ["i", "ii", "iii", "iv", "v", "vi", "vii", "viii", "ix", "x", "xi", "xii"];
    if matches!(word, ['i' | 'v' | 'x', ..]) {
        let place = ROMAN.iter().position(|numeral| numeral.chars().eq(word.iter().copied()))?;
        return Some(place as u64 + 1);
    }
    word.iter().try_fold(0u64, |value, digit| value.checked_mul(10)?.checked_add(digit.to_digit(10)?.into()))
}
