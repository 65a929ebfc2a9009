//! How much a token tells, and a map in which to keep that for the length of a query.

use std::{
    collections::HashMap,
    hash::{BuildHasherDefault, Hasher},
};

use crate::{Corpus, Tokens};

/// Inverse document frequency. With no corpus, every token weighs 1.
#[derive(Clone, Copy)]
pub(super) struct Rarity<'a> {
    corpus: Option<&'a dyn Corpus>,
    terms: f64,
}

impl<'a> Rarity<'a> {
    pub fn new(corpus: Option<&'a dyn Corpus>) -> Self {
        Self { corpus, terms: corpus.map_or(1, |corpus| corpus.terms().max(1)) as f64 }
    }

    pub fn of(self, kind: Tokens, token: u64) -> f64 {
        self.corpus.map_or(1.0, |corpus| (self.terms / corpus.terms_with(kind, token).max(1) as f64).ln_1p())
    }
}

pub(super) type TokenMap<V> = HashMap<u64, V, BuildHasherDefault<Premixed>>;

/// Tokens are hashes already.
#[derive(Default)]
pub(super) struct Premixed(u64);

impl Hasher for Premixed {
    fn write(&mut self, bytes: &[u8]) {
        self.0 = bytes.iter().fold(self.0, |hash, &byte| hash.rotate_left(8) ^ u64::from(byte));
    }

    fn write_u64(&mut self, token: u64) {
        self.0 = token.rotate_left(32) ^ token;
    }

    fn finish(&self) -> u64 {
        self.0
    }
}
