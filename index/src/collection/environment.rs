//! What the collections of one database share.

use std::{
    path::PathBuf,
    sync::{Arc, OnceLock, Weak, mpsc},
    thread::JoinHandle,
};

use fearless_simd::Level;
use parking_lot::Mutex;

use super::Collection;
use crate::{
    ErrorKind, Result, figures,
    part::SegmentLimits,
    replica::Journal,
    storage::{FileSystem, Scratch},
};

/// Sizes that tests make small, so that a few records reach every path.
#[derive(Clone, Copy)]
pub(crate) struct Tuning {
    pub level: Level,
    pub segment: SegmentLimits,
    pub sort_bytes: usize,
    /// The live tier is sealed at this many operations, or this many bytes of log.
    pub seal_operations: usize,
    pub seal_bytes: usize,
    pub background_merges: bool,
}

impl Default for Tuning {
    fn default() -> Self {
        Self {
            level: crate::simd::chosen().1,
            segment: SegmentLimits { terms: 4_000_000, bytes: 160 << 20 },
            sort_bytes: 160 << 20,
            seal_operations: 8192,
            seal_bytes: 16 << 20,
            background_merges: true,
        }
    }
}

type Merger = (mpsc::Sender<Weak<Collection>>, JoinHandle<()>);

type Debt = Box<dyn Fn(&dyn FileSystem) -> Result<()> + Send>;

pub(crate) struct Environment {
    pub fs: Arc<dyn FileSystem>,
    pub scratch: Scratch,
    pub tuning: Tuning,
    /// Set in a cluster, where a change must be agreed on before it is made.
    pub journal: OnceLock<Box<dyn Journal>>,
    /// One thread does all background merges, so that they never take more than one core from searches.
    merger: Mutex<Option<Merger>>,
    debt: Mutex<Option<Debt>>,
    /// Looked up once, by the first search, since a recorder may be installed after the database is opened.
    candidates: OnceLock<metrics::Histogram>,
}

impl Environment {
    pub fn new(fs: Arc<dyn FileSystem>, scratch: PathBuf, tuning: Tuning) -> Self {
        let (journal, merger, debt, candidates) = Default::default();
        Self { scratch: Scratch::new(fs.clone(), scratch), fs, tuning, journal, merger, debt, candidates }
    }

    /// Notes what must reach the disk before any write can count as durable, such as a catalogue to put back.
    pub fn owe(&self, debt: Debt) {
        *self.debt.lock() = Some(debt);
    }

    pub fn settle(&self) -> Result<()> {
        let mut debt = self.debt.lock();
        debt.as_ref().map_or(Ok(()), |pay| pay(&*self.fs))?;
        *debt = None;
        Ok(())
    }

    pub fn count_candidates(&self, candidates: u64) {
        self.candidates.get_or_init(|| metrics::histogram!(figures::QUERY_CANDIDATES)).record(candidates as f64);
    }

    pub fn merge_later(&self, collection: Weak<Collection>) {
        let mut merger = self.merger.lock();
        if merger.is_none() && self.tuning.background_merges {
            let (sender, due) = mpsc::channel();
            match std::thread::Builder::new().name("merge".into()).spawn(move || merge_each(due)) {
                Ok(thread) => *merger = Some((sender, thread)),
                Err(error) => tracing::warn!("cannot start merging: {error}"),
            }
        }
        if let Some((sender, _)) = &*merger {
            // The thread outlives its sender.
            let _ = sender.send(collection);
        }
    }

    /// Waits for the merging thread. The collections must have been closed.
    pub fn stop(&self) {
        let merger = self.merger.lock().take();
        if let Some((sender, thread)) = merger {
            drop(sender);
            let _ = thread.join();
        }
    }
}

fn merge_each(due: mpsc::Receiver<Weak<Collection>>) {
    for collection in due.iter().filter_map(|collection| collection.upgrade()) {
        match collection.merge_due(u64::MAX, &collection.closing) {
            Err(error) if !matches!(error.kind(), ErrorKind::Cancelled | ErrorKind::NotFound) => {
                tracing::warn!("cannot merge the segments of {:?}: {error}", collection.name);
            }
            _ => {}
        }
    }
}
