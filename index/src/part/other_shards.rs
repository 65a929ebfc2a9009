//! The token counts of a collection's other shards, fetched as searches turn out to need them.
//!
//! Which tokens a metric will ask about is known only once it has run. So it runs with what is at hand, what it lacked is
//! fetched, and it runs again, until it lacks nothing. That last run has used true counts alone.

use std::{
    collections::{HashMap, HashSet},
    sync::{Arc, OnceLock},
};

use nearish_similarity::Tokens;
use parking_lot::{Mutex, RwLock};

use crate::{Error, Result, keys::TOKEN_KINDS};

/// So many tokens are asked about at once.
const TOKENS_A_FETCH: usize = 100_000;

/// Asks the other shards.
type Fetch = dyn Fn(&[Vec<u64>; 2]) -> Result<TokenCounts> + Send + Sync;

/// What IDF is made of. For several shards, it is the sum of theirs.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct TokenCounts {
    /// How many terms there are.
    pub terms: u64,
    /// How many of them have each word, and each trigram, that was asked about.
    pub terms_with: [Vec<u64>; 2],
}

/// What is known of the other shards at one place in a collection's history. Searches of that place share it.
pub struct OtherShards {
    fetch: Box<Fetch>,
    terms: OnceLock<u64>,
    terms_with: RwLock<[HashMap<u64, u64, foldhash::fast::RandomState>; 2]>,
}

impl OtherShards {
    /// `fetch` sums the other shards' [counts](crate::replica::Version::count) of some words and trigrams.
    pub fn new(fetch: impl Fn(&[Vec<u64>; 2]) -> Result<TokenCounts> + Send + Sync + 'static) -> Self {
        Self { fetch: Box::new(fetch), terms: OnceLock::new(), terms_with: RwLock::default() }
    }

    /// How many tokens' counts it holds.
    pub fn tokens(&self) -> usize {
        self.terms_with.read().iter().map(HashMap::len).sum()
    }

    fn learn(&self, tokens: &[Vec<u64>; 2]) -> Result<u64> {
        let counts = (self.fetch)(tokens)?;
        if tokens.iter().map(Vec::len).ne(counts.terms_with.iter().map(Vec::len)) {
            return Err(Error::Unavailable("another shard counted other tokens than it was asked about".into()));
        }
        for ((known, tokens), counts) in self.terms_with.write().iter_mut().zip(tokens).zip(counts.terms_with) {
            known.extend(tokens.iter().copied().zip(counts));
        }
        Ok(*self.terms.get_or_init(|| counts.terms))
    }
}

/// One search's use of them.
pub(super) struct Borrowed {
    others: Arc<OtherShards>,
    lacking: Mutex<[HashSet<u64>; 2]>,
}

impl Borrowed {
    pub fn new(others: Arc<OtherShards>) -> Self {
        Self { others, lacking: Mutex::default() }
    }

    pub fn terms(&self) -> Result<u64> {
        self.others.terms.get().map_or_else(|| self.others.learn(&Default::default()), |&terms| Ok(terms))
    }

    pub fn terms_with(&self, kind: Tokens, token: u64) -> Option<u64> {
        let known = self.others.terms_with.read()[kind as usize].get(&token).copied();
        if known.is_none() {
            self.lacking.lock()[kind as usize].insert(token);
        }
        known
    }

    /// Fetches the counts that were lacking, and gives whether there were any.
    pub fn make_up(&self) -> Result<bool> {
        let mut lacking = std::mem::take(&mut *self.lacking.lock()).map(HashSet::into_iter);
        let had_lacked = lacking.iter().any(|tokens| tokens.len() > 0);
        while lacking.iter().any(|tokens| tokens.len() > 0) {
            self.others
                .learn(&TOKEN_KINDS.map(|kind| lacking[kind as usize].by_ref().take(TOKENS_A_FETCH).collect()))?;
        }
        Ok(had_lacked)
    }
}
