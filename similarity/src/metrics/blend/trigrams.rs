//! The cosine of two sets of trigrams, weighted by rarity.

use super::rarity::{Rarity, TokenMap};
use crate::Tokens;

/// A shortlist's terms have about this many trigrams between them, so the map seldom grows.
const EXPECTED_TRIGRAMS: usize = 448;

pub(super) struct TrigramCosine<'a> {
    rarity: Rarity<'a>,
    /// Every trigram met so far: the terms of a shortlist share most of theirs.
    known: TokenMap<Trigram>,
    query_mass: f64,
    visit: u64,
}

struct Trigram {
    mass: f64,
    in_query: bool,
    /// The last term that had it, so that repeats count once.
    visit: u64,
}

impl<'a> TrigramCosine<'a> {
    pub fn new(query: &[char], rarity: Rarity<'a>) -> Self {
        let mut known = TokenMap::with_capacity_and_hasher(EXPECTED_TRIGRAMS, Default::default());
        let mut query_mass = 0.0;
        Tokens::Trigrams.each(query, |token| {
            known.entry(token).or_insert_with(|| {
                let mass = rarity.of(Tokens::Trigrams, token);
                query_mass += mass;
                Trigram { mass, in_query: true, visit: 0 }
            });
        });
        Self { rarity, known, query_mass, visit: 0 }
    }

    pub fn cosine(&mut self, term: &[char]) -> f64 {
        self.visit += 1;
        let (mut shared, mut term_mass) = (0.0, 0.0);
        Tokens::Trigrams.each(term, |token| {
            let unknown = || Trigram { mass: self.rarity.of(Tokens::Trigrams, token), in_query: false, visit: 0 };
            let trigram = self.known.entry(token).or_insert_with(unknown);
            if std::mem::replace(&mut trigram.visit, self.visit) != self.visit {
                term_mass += trigram.mass;
                shared += if trigram.in_query { trigram.mass } else { 0.0 };
            }
        });
        if shared > 0.0 { (shared / (self.query_mass * term_mass).sqrt()).min(1.0) } else { 0.0 }
    }
}
