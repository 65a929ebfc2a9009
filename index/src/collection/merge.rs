//! Merges segments while writes go on, and rebuilds an index that is found damaged.

use std::{collections::BTreeMap, sync::Arc};

use super::{Collection, Snapshot, write::Writer};
use crate::{
    Cancel, ErrorKind, Result, figures,
    part::{Part, SegmentLimits, Staged, View},
};

/// So many segments of about one size are merged into one.
const FAN: u64 = 4;
/// All segments under this many terms count as one size.
const SMALL_TERMS: u64 = 4096;

/// What a segment costs to rewrite, in terms. A chromosome is one term, and must not be merged with each new read.
fn bulk(view: &View) -> u64 {
    const LETTERS_A_TERM: u64 = 64;
    view.terms() + view.part.keys.letters() / LETTERS_A_TERM
}

/// The segments that most need rewriting, if any do.
fn due(snapshot: &Snapshot, limits: SegmentLimits) -> Option<Vec<View>> {
    let has_room =
        |view: &&View| view.terms() < limits.terms as u64 / 4 && view.part.record_bytes() < limits.bytes as u64 / 4;
    let mut tiers: BTreeMap<u32, Vec<View>> = BTreeMap::new();
    for view in snapshot.segments().filter(has_room) {
        tiers
            .entry((bulk(view) / SMALL_TERMS).checked_ilog(FAN).map_or(0, |tier| tier + 1))
            .or_default()
            .push(view.clone());
    }
    let wasteful =
        || snapshot.segments().find(|view| view.deleted.len() * 2 > view.records()).map(|view| vec![view.clone()]);
    tiers.into_values().find(|tier| tier.len() as u64 >= FAN).or_else(wasteful)
}

impl Collection {
    /// Rewrites the collection as few segments as will hold it, with no trace of deleted records.
    pub fn compact(&self, cancel: &Cancel) -> Result<()> {
        let _merging = self.merging.lock();
        loop {
            self.seal(&mut *self.writer()?)?;
            let snapshot = self.snapshot.load_full();
            let segments: Vec<View> = snapshot.segments().cloned().collect();
            let is_compact = segments.len() <= 1 && segments.iter().all(|view| view.deleted.is_empty());
            if is_compact || self.merge(&snapshot, segments, cancel)? {
                // An index of an old segment that is being built has a file in the scratch directory.
                snapshot.segments().for_each(|view| view.part.shelf.wait_for_builds());
                return self.erase_unlisted();
            }
        }
    }

    pub(super) fn wants_merge(&self) -> bool {
        due(&self.snapshot.load(), self.environment.tuning.segment).is_some()
    }

    /// Does each merge that is due, until one would rewrite more than `most_terms`.
    pub(crate) fn merge_due(&self, most_terms: u64, cancel: &Cancel) -> Result<()> {
        let _merging = self.merging.lock();
        loop {
            cancel.check()?;
            let snapshot = self.snapshot.load_full();
            match due(&snapshot, self.environment.tuning.segment) {
                Some(inputs) if inputs.iter().map(bulk).sum::<u64>() <= most_terms => {
                    self.merge(&snapshot, inputs, cancel)?
                }
                _ => return Ok(()),
            };
        }
    }

    /// Gives `false`, and changes nothing, if an input left the collection meanwhile.
    fn merge(&self, snapshot: &Snapshot, inputs: Vec<View>, cancel: &Cancel) -> Result<bool> {
        let merged = self.rewrite(inputs.clone(), &snapshot.reading, cancel).and_then(|mut staged| {
            staged.derive_as(&inputs, &self.environment.scratch, cancel)?;
            self.or_clear_up(&mut *self.writer()?, |writer| self.swap_in(writer, &inputs, staged))
        });
        match merged.as_ref().map_err(|error| error.kind()) {
            Ok(true) => {
                self.build_seeds();
                metrics::counter!(figures::MERGES).increment(1);
            }
            Ok(false) | Err(ErrorKind::Cancelled | ErrorKind::DeadlineExceeded | ErrorKind::NotFound) => {}
            Err(_) => metrics::counter!(figures::MERGE_FAILURES).increment(1),
        }
        merged
    }

    fn swap_in(&self, writer: &mut Writer, inputs: &[View], staged: Staged) -> Result<bool> {
        let now = self.snapshot.load_full();
        let current = |input: &View| now.segments().find(|view| Arc::ptr_eq(&view.part, &input.part));
        let Some(currents) = inputs.iter().map(current).collect::<Option<Vec<&View>>>() else { return Ok(false) };

        let mut content = self.sealed(writer)?;
        let mut outputs = self.adopt(writer, staged)?;
        for (input, current) in inputs.iter().zip(currents) {
            for deleted_since in &*current.deleted - &*input.deleted {
                let id = input.part.id(deleted_since)?;
                for output in &mut outputs {
                    output.find(id)?.map_or(Ok(()), |record| output.delete(record))?;
                }
            }
        }
        content.segments.retain(|view| !inputs.iter().any(|input| Arc::ptr_eq(&view.part, &input.part)));
        content.segments.extend(outputs);
        self.checkpoint(writer, content).map(|()| true)
    }

    /// Puts a part with new keys in the place of one whose keys are damaged, unless another caller has done so.
    pub(super) fn repair(&self, damaged: &Arc<Part>) -> Result<()> {
        let _merging = self.merging.lock();
        let _writer = self.writer()?;
        let snapshot = self.snapshot.load_full();
        let mut views = snapshot.views.to_vec();
        if let Some((view, number)) =
            views.iter_mut().find(|view| Arc::ptr_eq(&view.part, damaged)).zip(damaged.segment())
        {
            let scratch = &self.environment.scratch;
            view.part =
                Arc::new(Part::rebuild(&self.directory, number, damaged.fingerprint(), &snapshot.reading, scratch)?);
            self.snapshot.store(Arc::new(Snapshot { views: views.into(), ..Snapshot::clone(&snapshot) }));
        }
        Ok(())
    }
}
