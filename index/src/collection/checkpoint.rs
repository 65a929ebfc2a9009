//! Checkpoints. Each seals the live tier and starts a new log, so a manifest is always one whole instant.

use std::{cmp::Reverse, sync::Arc};

use super::{
    Collection, Snapshot,
    manifest::{self, Content},
    write::Writer,
};
use crate::{
    Cancel, Reading, Result, figures,
    part::{Merged, SegmentWriter, Staged, View},
    storage::{Blobs, Log, erase, numbered, sweep},
};

pub(crate) const LOG: &str = "log";

impl Collection {
    pub(super) fn seal(&self, writer: &mut Writer) -> Result<()> {
        self.or_clear_up(writer, |writer| {
            let content = self.sealed(writer)?;
            self.checkpoint(writer, content)
        })
    }

    /// Does work that ends in a checkpoint. If it fails, its files go, for they may be what filled the disk.
    pub(super) fn or_clear_up<T>(&self, writer: &mut Writer, work: impl FnOnce(&mut Writer) -> Result<T>) -> Result<T> {
        let (before, outcome) = (writer.last_number, work(writer));
        if outcome.is_err() {
            // A manifest that failed as it was swapped in may be the one that a crash leaves.
            let kept = before.max(writer.last_listed);
            sweep(&*self.environment.fs, &self.directory, |number| number <= kept);
        }
        outcome
    }

    /// What the collection holds now, with its live tier written as a segment. Nothing has changed until a checkpoint.
    pub(super) fn sealed(&self, writer: &mut Writer) -> Result<Content> {
        let snapshot = self.snapshot.load_full();
        let mut segments: Vec<View> = snapshot.segments().cloned().collect();
        let live: Vec<View> = snapshot.live().cloned().collect();
        if !live.is_empty() {
            segments.extend(self.adopt(writer, self.rewrite(live, &snapshot.reading, &Cancel::default())?)?);
        }
        let Snapshot { settings, reading, blobs, sequence, .. } = Snapshot::clone(&snapshot);
        Ok(Content { settings, reading, segments, blobs: Blobs::clone(&blobs), sequence })
    }

    /// Writes the records of some parts, less the deleted ones, as new segments.
    pub(super) fn rewrite(&self, views: Vec<View>, reading: &Reading, cancel: &Cancel) -> Result<Staged> {
        let environment = &self.environment;
        let mut out = SegmentWriter::new(&environment.scratch, reading.clone(), environment.tuning.segment, cancel)?;
        for found in Merged::new(views.clone()) {
            let (view, record) = found?;
            out.push(&views[view].part.encoded(record)?)?;
        }
        out.finish()
    }

    pub(super) fn adopt(&self, writer: &mut Writer, staged: Staged) -> Result<Vec<View>> {
        Ok(staged.adopt(&self.directory, || writer.take_number())?.into_iter().map(View::new).collect())
    }

    /// Makes `content` the whole collection, durably.
    pub(super) fn checkpoint(&self, writer: &mut Writer, mut content: Content) -> Result<()> {
        let fs = &self.environment.fs;
        self.environment.settle()?;
        content.segments.retain(|view| view.records() > 0);
        // The largest is likeliest to raise a search's floor.
        content.segments.sort_by_key(|view| Reverse(view.terms()));
        let number = writer.take_number();
        let log = Log::create(fs.clone(), &numbered(&self.directory, number, LOG))?;
        let manifest = manifest::draft(&**fs, &self.directory, &content, &writer.requests, number)?;

        (writer.log, writer.last_listed) = (None, number);
        manifest.swap()?;
        writer.requests.forget_oldest();
        writer.end_live_tier();
        (writer.log, writer.operations, writer.has_written) = (Some(log), 0, true);
        self.snapshot.store(Arc::new(Snapshot::new(content)));
        self.sweep(number);
        metrics::counter!(figures::CHECKPOINTS).increment(1);
        if self.wants_merge() && self.closing.check().is_ok() {
            self.environment.merge_later(self.this.clone());
        }
        Ok(())
    }

    /// Removes the files that the manifest does not list. Searches that still read one keep its mapping.
    pub(super) fn sweep(&self, log: u64) {
        sweep(&*self.environment.fs, &self.directory, self.listed(log));
    }

    /// As [`sweep`](Self::sweep), but it fails unless they are gone for good.
    pub(super) fn erase_unlisted(&self) -> Result<()> {
        let mut writer = self.writer()?;
        self.make_durable(&mut writer)?;
        erase(&*self.environment.fs, &self.directory, self.listed(writer.last_listed))
    }

    fn listed(&self, log: u64) -> impl Fn(u64) -> bool {
        let snapshot = self.snapshot.load_full();
        move |number| {
            number == log
                || snapshot.blobs.uses(number)
                || snapshot.segments().any(|view| view.part.segment() == Some(number))
        }
    }
}
