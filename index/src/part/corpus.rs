//! Token counts over the live terms of some parts. They are sums, so they do not depend on how records are split.

use std::{
    collections::HashMap,
    sync::{Arc, OnceLock},
};

use nearish_similarity::{Corpus, Folder, Tokens};
use parking_lot::Mutex;
use roaring::RoaringBitmap;

use super::{OtherShards, View, other_shards::Borrowed};
use crate::{Error, Result, keys::TOKEN_KINDS};

type Counts = [HashMap<u64, u64>; 2];

/// The tokens of a part's deleted records, as last needed. The next search only counts what has changed.
#[derive(Default)]
pub(super) struct DeletedTokens(Mutex<(Arc<RoaringBitmap>, Arc<Counts>)>);

impl View {
    fn deleted_tokens(&self, folder: &Folder) -> Result<Arc<Counts>> {
        let mut known = self.part.deleted_tokens.0.lock();
        if !Arc::ptr_eq(&known.0, &self.deleted) {
            // Taken, so that a failure leaves nothing half counted.
            let (counted, mut counts) = std::mem::take(&mut *known);
            for record in &*counted ^ &*self.deleted {
                let change = if self.deleted.contains(record) { 1 } else { -1 };
                for term in self.part.record(record)?.terms {
                    let folded = folder.fold(&term.text);
                    for (kind, counts) in TOKEN_KINDS.into_iter().zip(Arc::make_mut(&mut counts)) {
                        for token in kind.distinct(&folded) {
                            let count = counts.entry(token).or_default();
                            *count = count.saturating_add_signed(change);
                        }
                    }
                }
            }
            *known = (self.deleted.clone(), counts);
        }
        Ok(known.1.clone())
    }

    pub(crate) fn has_counted_deletes(&self) -> bool {
        let counted = self.part.deleted_tokens.0.try_lock();
        self.deleted.is_empty() || counted.is_some_and(|known| Arc::ptr_eq(&known.0, &self.deleted))
    }
}

/// Deleted records are counted only if a metric asks for a token.
pub(crate) struct LiveCorpus {
    views: Arc<[View]>,
    folder: Arc<Folder>,
    deleted: OnceLock<Vec<Arc<Counts>>>,
    failure: OnceLock<Error>,
    others: Option<Borrowed>,
}

impl LiveCorpus {
    pub fn new(views: Arc<[View]>, folder: Arc<Folder>) -> Self {
        Self { views, folder, deleted: OnceLock::new(), failure: OnceLock::new(), others: None }
    }

    /// Counts the terms of other shards too. What is made of those counts holds only if it is [settled](Self::settle).
    pub fn beside(self, others: Option<Arc<OtherShards>>) -> Self {
        Self { others: others.map(Borrowed::new), ..self }
    }

    /// Does the work until it has had every count that it asked for.
    pub fn settle<T>(&self, work: impl Fn() -> Result<T>) -> Result<T> {
        loop {
            let done = work()?;
            self.check()?;
            if !self.others.as_ref().map_or(Ok(false), Borrowed::make_up)? {
                return Ok(done);
            }
        }
    }

    /// Fails if a count could not be read, since scores made from it are wrong.
    pub fn check(&self) -> Result<()> {
        self.failure.get().cloned().map_or(Ok(()), Err)
    }

    fn or_fail<T: Default>(&self, result: Result<T>) -> T {
        result.unwrap_or_else(|error| {
            self.failure.get_or_init(|| error);
            T::default()
        })
    }
}

impl Corpus for LiveCorpus {
    fn terms(&self) -> u64 {
        let reachable = self.others.as_ref().filter(|_| self.failure.get().is_none());
        self.views.iter().map(View::terms).sum::<u64>() + reachable.map_or(0, |others| self.or_fail(others.terms()))
    }

    fn terms_with(&self, kind: Tokens, token: u64) -> u64 {
        let deleted = self.deleted.get_or_init(|| {
            let with_deletes = self.views.iter().filter(|view| !view.deleted.is_empty());
            self.or_fail(with_deletes.map(|view| view.deleted_tokens(&self.folder)).collect())
        });
        let stored: u64 = self.or_fail(self.views.iter().map(|view| view.part.keys.terms_with(kind, token)).sum());
        let own = stored.saturating_sub(deleted.iter().filter_map(|counts| counts[kind as usize].get(&token)).sum());
        own + self.others.as_ref().and_then(|others| others.terms_with(kind, token)).unwrap_or(0)
    }
}
