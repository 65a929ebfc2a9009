//! Checkpoints. Each seals the live tier and starts a new log, so a manifest is always one whole instant.

use std::{cmp::Reverse, sync::Arc};

use super::{
    Collection, Snapshot,
    manifest::{self, Content},
    write::Writer,
};
use crate::{
    Cancel, Reading, Result,
    part::{Merged, SegmentWriter, Staged, View},
    storage::{Blobs, Log, numbered, sweep},
};

pub(crate) const LOG: &str = "log";

impl Collection {
    pub(super) fn seal(&self, writer: &mut Writer) -> Result<()> {
        let content = self.sealed(writer)?;
        self.checkpoint(writer, content)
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
        content.segments.retain(|view| view.records() > 0);
        // The largest is likeliest to raise a search's floor.
        content.segments.sort_by_key(|view| Reverse(view.terms()));
        let number = writer.take_number();
        let log = Log::create(fs.clone(), &numbered(&self.directory, number, LOG))?;

        writer.log = None;
        manifest::save(&**fs, &self.directory, &content, &writer.requests, number)?;
        writer.requests.forget_oldest();
        (writer.log, writer.live, writer.operations, writer.has_written) = (Some(log), None, 0, true);
        self.snapshot.store(Arc::new(Snapshot::new(content)));
        self.sweep(number);
        metrics::counter!("nearish_checkpoints_total").increment(1);
        if self.wants_merge() && self.closing.check().is_ok() {
            self.environment.merge_later(self.this.clone());
        }
        Ok(())
    }

    /// Removes the files that the manifest does not list. Searches that still read one keep its mapping.
    pub(super) fn sweep(&self, log: u64) {
        let snapshot = self.snapshot.load();
        sweep(&*self.environment.fs, &self.directory, |number| {
            number == log
                || snapshot.blobs.uses(number)
                || snapshot.segments().any(|view| view.part.segment() == Some(number))
        });
    }
}
