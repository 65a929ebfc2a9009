//! Searches of a collection, and the mending of an index that one finds damaged.

use std::{path::Path, sync::Arc};

use nearish_similarity::Metric;

use super::{Collection, Snapshot};
use crate::{
    Cancel, CueReader, CueSearch, Error, Lexicon, Matches, Reading, Result, Search,
    derived::Need,
    part::LiveCorpus,
    search::{self, Scope},
};

impl Collection {
    fn scoped<T>(&self, snapshot: &Snapshot, cancel: &Cancel, work: impl FnOnce(Scope<'_>) -> Result<T>) -> Result<T> {
        let corpus = Arc::new(LiveCorpus::new(snapshot.views.clone(), snapshot.reading.folder.clone()));
        self.scoped_by(snapshot, &corpus, cancel, work)
    }

    pub(super) fn scoped_by<T>(
        &self,
        snapshot: &Snapshot,
        corpus: &Arc<LiveCorpus>,
        cancel: &Cancel,
        work: impl FnOnce(Scope<'_>) -> Result<T>,
    ) -> Result<T> {
        self.expect_terms(snapshot)?;
        let Snapshot { views, reading: Reading { folder, .. }, blobs, .. } = snapshot;
        let (scratch, level) = (&self.environment.scratch, self.environment.tuning.level);
        work(Scope { views, folder, blobs, corpus, scratch, level, cancel })
    }

    /// Fails as [`search`](Self::search) would on this request, whatever the query.
    pub fn check(&self, search: &Search) -> Result<()> {
        self.scoped(&self.snapshot.load(), &self.closing, |scope| scope.check(search))
    }

    /// Finds the records that best match `query`. A blank query has no hits. It never waits for a writer, but the
    /// first search that needs an index which is built on request waits for that, until it is cancelled.
    pub fn search(&self, query: &str, search: &Search, cancel: &Cancel) -> Result<Matches> {
        self.mending(|snapshot| self.scoped(snapshot, cancel, |scope| scope.search(&snapshot.views, query, search)))
            .inspect(|matches| self.environment.count_candidates(matches.explain.candidates))
    }

    /// Does some work with the words and phrases as they stand now. Of `search`, only the filters, fields, languages and
    /// lengths count. The first call builds an index for each segment, and the work is done again if one was damaged.
    pub fn with_lexicon<T>(
        &self,
        search: &Search,
        cancel: &Cancel,
        work: impl Fn(&Lexicon<'_>) -> Result<T>,
    ) -> Result<T> {
        self.mending(|snapshot| {
            self.scoped(snapshot, cancel, |scope| {
                let done = work(&Lexicon::new(scope, search)?)?;
                scope.corpus.check().map(|()| done)
            })
        })
    }

    /// Does some work with the cues of the records as they stand now. The first call for a reader builds an index for
    /// each segment, and the work is done again if one was damaged.
    pub fn with_cues<T>(
        &self,
        reader: &Arc<impl CueReader>,
        cancel: &Cancel,
        work: impl Fn(&CueSearch<'_>) -> Result<T>,
    ) -> Result<T> {
        self.mending(|snapshot| self.scoped(snapshot, cancel, |scope| work(&CueSearch::new(scope, reader)?)))
    }

    fn expect_terms(&self, snapshot: &Snapshot) -> Result<()> {
        if snapshot.reading.alphabet.is_none() {
            return Ok(());
        }
        let (name, content) = (&self.name, snapshot.settings.content());
        Err(Error::Invalid(format!("the collection {name:?} holds {content}, not terms: use align or locate")))
    }

    /// Does the work on the latest snapshot, and again after each index that it finds damaged is made anew.
    #[inline]
    pub(super) fn mending<T>(&self, work: impl Fn(&Snapshot) -> Result<T>) -> Result<T> {
        let mut mended = Vec::new();
        loop {
            let snapshot = self.snapshot.load();
            match work(&snapshot) {
                Err(Error::Damaged { path, problem }) if !mended.contains(&path) && self.mend(&snapshot, &path)? => {
                    tracing::warn!("rebuilding an index: the file {} is damaged: {problem}", path.display());
                    mended.push(path);
                }
                answer => return answer,
            }
        }
    }

    /// Gives whether the file is derived, and so can be made anew.
    pub(super) fn mend(&self, snapshot: &Snapshot, path: &Path) -> Result<bool> {
        for part in snapshot.segments().map(|view| &view.part) {
            if part.keys.path() == path {
                return self.repair(part).map(|()| true);
            }
            if part.shelf.discard(&part.keys, path, &self.environment.scratch) {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Builds a BK-tree for this metric, which must be a true metric or count edits, and lets the planner use it from
    /// now on. Records that come later get theirs when a search needs it.
    pub fn add_tree(&self, metric: &Arc<dyn Metric>) -> Result<()> {
        self.expect_terms(&self.snapshot.load())?;
        let distance = search::tree_metric(metric, &Default::default())?;
        let blob = search::tree_blob(distance.true_metric().unwrap_or_default());
        if self.blob(&blob).is_none() {
            self.set_blob(&blob, Some(&[]))?;
        }
        let need = Need::patient(&self.environment.scratch);
        self.mending(|snapshot| {
            snapshot.segments().try_for_each(|view| search::tree_of(&view.part, &distance, need).map(drop))
        })
    }

    /// The distances for which [`add_tree`](Self::add_tree) was called, in order.
    pub fn trees(&self) -> Vec<String> {
        let prefix = search::tree_blob("");
        self.blob_names().iter().filter_map(|name| name.strip_prefix(&prefix)).map(String::from).collect()
    }

    /// Fails as [`add_tree`](Self::add_tree) would on this metric.
    pub fn check_tree(metric: &Arc<dyn Metric>) -> Result<()> {
        search::tree_metric(metric, &Default::default()).map(drop)
    }
}
