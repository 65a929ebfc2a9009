//! A collection at one place in its history, for work that several shards must do at the same place.

use std::{collections::BTreeSet, sync::Arc};

use nearish_similarity::{Corpus, Folder, Metric};

use super::{Collection, Frozen, Snapshot};
use crate::{
    Backup, Cancel, Error, Result, Search,
    keys::TOKEN_KINDS,
    part::LiveCorpus,
    replica::{OtherShards, ShardMatches, TokenCounts},
};

/// A collection as it was. It stays readable through later writes.
#[derive(Clone)]
pub struct Version {
    collection: Arc<Collection>,
    snapshot: Arc<Snapshot>,
}

impl Collection {
    /// The collection as it is now.
    pub fn version(self: &Arc<Self>) -> Version {
        Version::new(self.clone(), self.snapshot.load_full())
    }
}

impl Version {
    pub(super) fn new(collection: Arc<Collection>, snapshot: Arc<Snapshot>) -> Self {
        Self { collection, snapshot }
    }

    /// The sequence number of its latest write.
    pub fn sequence(&self) -> u64 {
        self.snapshot.sequence
    }

    /// Whether [`count`](Self::count) has no deleted records to read first.
    pub fn counts_quickly(&self) -> bool {
        self.snapshot.views.iter().all(|view| view.has_counted_deletes())
    }

    /// The fields and the attributes that a search may name, unless it is empty.
    pub fn names(&self) -> Option<[BTreeSet<String>; 2]> {
        let keys = || self.snapshot.views.iter().map(|view| &view.part.keys);
        let fields = keys().flat_map(|keys| keys.fields()).map(|field| field.name.clone());
        let attributes = keys().flat_map(|keys| keys.attributes()).cloned();
        (!self.snapshot.views.is_empty()).then(|| [fields.collect(), attributes.collect()])
    }

    /// How many of its terms have each of these words, and each of these trigrams.
    pub fn count(&self, tokens: &[Vec<u64>; 2]) -> Result<TokenCounts> {
        self.with_corpus(None, |corpus| {
            let count = |kind| tokens[kind as usize].iter().map(|&token| corpus.terms_with(kind, token)).collect();
            Ok(TokenCounts { terms: corpus.terms(), terms_with: TOKEN_KINDS.map(count) })
        })
    }

    /// This shard's part in a search, from the shortlist `first_list` on if it has any.
    pub fn search(
        &self,
        query: &str,
        search: &Search,
        first_list: usize,
        others: &Arc<OtherShards>,
        cancel: &Cancel,
    ) -> Result<ShardMatches> {
        let Self { collection, snapshot } = self;
        let found = self.with_corpus(Some(others), |corpus| {
            collection.scoped_by(snapshot, corpus, cancel, |scope| {
                scope.search_shard(&snapshot.views, query, search, first_list)
            })
        })?;
        collection.environment.count_candidates(found.matches.explain.candidates);
        Ok(found)
    }

    /// As [`Collection::compare`], with the counts of all shards. The work may be done several times.
    pub fn compare<T>(
        &self,
        metric: &Arc<dyn Metric>,
        others: &Arc<OtherShards>,
        work: impl Fn(&Folder, &dyn Metric) -> T,
    ) -> Result<T> {
        self.with_corpus(Some(others), |corpus| {
            let metric = metric.in_corpus(corpus.clone()).unwrap_or_else(|| metric.clone());
            corpus.settle(|| Ok(work(&self.snapshot.reading.folder, &*metric)))
        })
    }

    /// A backup of this collection alone.
    pub fn backup(&self) -> Result<Backup> {
        let (mut head, _) = self.collection.head(&*self.collection.writer()?);
        head.sequence = self.sequence();
        head.requests.forget_after(head.sequence);
        Ok(Backup::of(Default::default(), vec![Frozen::new(head, &self.snapshot)]))
    }

    /// An index that is mended serves only later versions, so the caller must start again with one.
    fn with_corpus<T>(
        &self,
        others: Option<&Arc<OtherShards>>,
        work: impl FnOnce(&Arc<LiveCorpus>) -> Result<T>,
    ) -> Result<T> {
        let corpus = Arc::new(
            LiveCorpus::new(self.snapshot.views.clone(), self.snapshot.reading.folder.clone()).beside(others.cloned()),
        );
        match work(&corpus).and_then(|done| corpus.check().map(|()| done)) {
            Err(Error::Damaged { path, problem }) if self.collection.mend(&self.snapshot, &path)? => {
                tracing::warn!("rebuilding an index: the file {} is damaged: {problem}", path.display());
                Err(Error::Overtaken)
            }
            done => done,
        }
    }
}
