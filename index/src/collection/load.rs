//! The last step of a bulk load: its segments join the collection at one instant.

use std::{cmp::Ordering, collections::HashSet, mem, sync::Arc};

use super::{
    Collection, Settings,
    requests::Outcome,
    snapshot::{RELEASES, decode_releases},
    write::Writer,
};
use crate::{
    Error, Record, Result,
    part::{Merged, Part, Staged, View},
    storage::{Blobs, Encode},
};

/// The most bytes in a collection's list of releases, so that its description fits in one message.
const RELEASES_BYTES: usize = 1 << 20;

/// What a load stored.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Loaded {
    /// How many records.
    pub records: u64,
    /// How many terms.
    pub terms: u64,
    /// How many letters, if they are sequences.
    pub letters: u64,
    /// How many terms repeated another of the same record, and were stored once.
    pub repeated_terms: u64,
    /// The load's place in the collection's history.
    pub sequence: u64,
    /// How many ids are new. This and the next two are known for a load that replaces the collection, unless it
    /// repeats a request id or the old records are damaged.
    pub added: Option<u64>,
    /// How many records differ from those that had their ids, in more than the order of terms or values.
    pub changed: Option<u64>,
    /// How many ids the collection no longer has.
    pub gone: Option<u64>,
}

pub(crate) struct StagedLoad {
    pub segments: Staged,
    /// The settings by which the segments were indexed.
    pub settings: Settings,
    pub replace: bool,
    pub releases: Vec<(String, String)>,
    pub blobs: Vec<(String, Vec<u8>)>,
    pub request_id: Option<String>,
    pub checksum: u64,
    pub counts: Loaded,
    /// The sequence number that the collection must still have.
    pub after: Option<u64>,
}

impl Collection {
    pub(crate) fn settings(&self) -> Settings {
        Settings::clone(&self.snapshot.load().settings)
    }

    pub(crate) fn commit_load(&self, load: StagedLoad) -> Result<Loaded> {
        let mut writer = self.writer()?;
        if let Some(Outcome { sequence, .. }) =
            writer.requests.earlier(load.request_id.as_deref(), load.checksum)?.cloned()
        {
            self.make_durable(&mut writer)?;
            return Ok(Loaded { sequence, ..load.counts });
        }
        let committed = self.or_clear_up(&mut writer, |writer| self.add_load(writer, load));
        writer.requests.forget_after(self.snapshot.load().sequence);
        committed
    }

    fn add_load(&self, writer: &mut Writer, load: StagedLoad) -> Result<Loaded> {
        // A replica that this load makes starts where its log does.
        let is_blank = writer.last_listed == 0;
        if !is_blank && load.after.is_some_and(|after| after != self.sequence()) {
            return Err(Error::Overtaken);
        }
        if !load.replace && load.settings != self.settings() {
            return Err(Error::Invalid(format!(
                "the collection {:?} was given other settings during the load",
                self.name
            )));
        }
        let mut content = self.sealed(writer)?;
        self.store_releases(writer, &mut content.blobs, load.releases, load.replace)?;
        for (name, bytes) in &load.blobs {
            content.blobs.set(&*self.environment.fs, &self.directory, writer.take_number(), name, Some(bytes))?;
        }
        let replaced = load.replace.then(|| mem::take(&mut content.segments));
        if load.replace {
            content.reading = load.settings.reading()?;
            content.settings = Arc::new(load.settings);
        }
        let loaded = self.adopt(writer, load.segments)?;
        // To replace a damaged collection is a way to mend it, so damage must not fail the load.
        let changes = replaced.and_then(|old| count_changes(old, loaded.clone()).ok());
        let [added, changed, gone] = changes.map_or([None; 3], |counts| counts.map(Some));
        for older in &mut content.segments {
            loaded.iter().try_for_each(|newer| older.delete_replaced_by(&newer.part))?;
        }
        content.segments.extend(loaded);
        content.sequence = load.after.unwrap_or(content.sequence) + 1;
        let sequence = content.sequence;
        writer
            .requests
            .remember(load.request_id.as_deref(), Outcome { content: load.checksum, sequence, missing: Vec::new() });
        self.checkpoint(writer, content)?;
        Ok(Loaded { sequence, added, changed, gone, ..load.counts })
    }

    /// As a blob, the list is swapped in by the same manifest as the segments.
    fn store_releases(
        &self,
        writer: &mut Writer,
        blobs: &mut Blobs,
        new: Vec<(String, String)>,
        replace: bool,
    ) -> Result<()> {
        if new.is_empty() && !replace {
            return Ok(());
        }
        let mut releases = decode_releases(blobs.get(RELEASES).filter(|_| !replace).as_ref())?;
        releases.extend(new);
        let mut seen = HashSet::new();
        releases.retain(|release| seen.insert(release.clone()));
        let mut encoded = Vec::new();
        encoded.list(&releases, |out, (name, version)| {
            out.text(name);
            out.text(version);
        });
        if encoded.len() > RELEASES_BYTES {
            let (name, size) = (&self.name, encoded.len());
            return Err(Error::Invalid(format!(
                "the names of the releases in {name:?} would take {size} bytes, and the limit is {RELEASES_BYTES}"
            )));
        }
        let content = (!releases.is_empty()).then_some(encoded.as_slice());
        blobs.set(&*self.environment.fs, &self.directory, writer.take_number(), RELEASES, content)
    }
}

/// How many records are added, changed and gone. Both sides are in order of id, so one pass does it.
fn count_changes(old: Vec<View>, new: Vec<View>) -> Result<[u64; 3]> {
    let total = |views: &[View]| views.iter().map(View::records).sum::<u64>();
    let (mut old_records, mut new_records) = (in_order(&old), in_order(&new));
    let (mut before, mut after) = (old_records.next().transpose()?, new_records.next().transpose()?);
    let (mut kept, mut changed) = (0, 0);
    while let Some(((old_part, old_place), (new_part, new_place))) = before.zip(after) {
        let order = old_part.id(old_place)?.cmp(new_part.id(new_place)?);
        if order == Ordering::Equal {
            let is_same = old_part.encoded(old_place)? == new_part.encoded(new_place)?
                || unordered(old_part.record(old_place)?) == unordered(new_part.record(new_place)?);
            kept += 1;
            changed += u64::from(!is_same);
        }
        if order.is_le() {
            before = old_records.next().transpose()?;
        }
        if order.is_ge() {
            after = new_records.next().transpose()?;
        }
    }
    Ok([total(&new) - kept, changed, total(&old) - kept])
}

fn in_order(views: &[View]) -> impl Iterator<Item = Result<(&Part, u32)>> {
    Merged::new(views.to_vec()).map(|found| found.map(|(view, record)| (&*views[view].part, record)))
}

/// What a record says, whatever the order of its rows was.
fn unordered(mut record: Record) -> (String, Record) {
    let label = record.label().to_owned();
    record.terms.sort_by(|a, b| (&a.text, &a.field, &a.language).cmp(&(&b.text, &b.field, &b.language)));
    record.attributes.values_mut().for_each(|values| values.sort());
    (label, record)
}
