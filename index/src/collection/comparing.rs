//! Comparisons of texts that need not be stored, as a search of the collection would score them.

use std::sync::Arc;

use nearish_similarity::{Corpus, Folder, Metric};

use super::Collection;
use crate::{Result, part::LiveCorpus};

impl Collection {
    /// Lends `work` the collection's folding, and the metric with its token counts, both of one instant.
    pub fn compare<T>(&self, metric: &Arc<dyn Metric>, work: impl FnOnce(&Folder, &dyn Metric) -> T) -> Result<T> {
        self.with_corpus(|folder, corpus| work(folder, &*metric.in_corpus(corpus).unwrap_or_else(|| metric.clone())))
    }

    /// Lends `work` the collection's folding and its token counts, both of one instant.
    pub fn with_corpus<T>(&self, work: impl FnOnce(&Folder, Arc<dyn Corpus>) -> T) -> Result<T> {
        let snapshot = self.snapshot.load_full();
        let corpus = Arc::new(LiveCorpus::new(snapshot.views.clone(), snapshot.reading.folder.clone()));
        let done = work(&snapshot.reading.folder, corpus.clone());
        corpus.check().map(|()| done)
    }
}
