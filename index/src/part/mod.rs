//! A part: some records in order of id, with the index of their keys. It never changes; deletes are kept beside it.
//!
//! A part is a segment on disk, or a piece of the live tier. Searches cannot tell which.

mod corpus;
mod live;
mod merge;
mod other_shards;
mod record_file;
mod segment;
mod shipping;
mod vocabulary;

use std::{borrow::Cow, sync::Arc};

pub(crate) use corpus::LiveCorpus;
pub(crate) use live::{LiveKey, LiveStore};
pub(crate) use merge::Merged;
pub use other_shards::{OtherShards, TokenCounts};
pub(crate) use record_file::FORMAT as RECORDS_FORMAT;
use roaring::RoaringBitmap;
pub(crate) use segment::{KEYS, RECORDS, SegmentLimits, SegmentWriter, Staged};

use crate::{
    Error, Record, Result,
    derived::{Shelf, Words},
    keys::Keys,
    record::RecordView,
};

enum Store {
    Segment { number: u64, file: record_file::RecordFile },
    Live(live::LiveRecords),
    Vocabulary(Arc<Words>),
}

pub(crate) struct Part {
    store: Store,
    pub keys: Arc<Keys>,
    pub shelf: Shelf,
    deleted_tokens: corpus::DeletedTokens,
}

impl Part {
    fn new(store: Store, keys: Arc<Keys>) -> Self {
        Self { store, keys, shelf: Shelf::default(), deleted_tokens: Default::default() }
    }

    /// The number of its files, unless it is live.
    pub fn segment(&self) -> Option<u64> {
        match &self.store {
            Store::Segment { number, .. } => Some(*number),
            _ => None,
        }
    }

    /// The fingerprint of its records.
    pub fn fingerprint(&self) -> u64 {
        match &self.store {
            Store::Segment { file, .. } => file.fingerprint(),
            _ => 0,
        }
    }

    /// The size of its records on disk.
    pub fn record_bytes(&self) -> u64 {
        match &self.store {
            Store::Segment { file, .. } => file.size(),
            _ => 0,
        }
    }

    /// Has its records verified again as they are next read.
    pub fn distrust(&self) {
        if let Store::Segment { file, .. } = &self.store {
            file.distrust();
        }
    }

    pub fn len(&self) -> u32 {
        match &self.store {
            Store::Segment { file, .. } => file.len(),
            Store::Live(live) => live.len(),
            Store::Vocabulary(words) => words.len(),
        }
    }

    #[inline]
    pub fn id(&self, record: u32) -> Result<&[u8]> {
        match &self.store {
            Store::Segment { file, .. } => RecordView::id_of(file.get(record)?).ok_or_else(|| self.malformed()),
            Store::Live(live) => Ok(live.id(record)),
            Store::Vocabulary(words) => words.word(record).map(str::as_bytes),
        }
    }

    #[inline]
    pub fn encoded(&self, record: u32) -> Result<Cow<'_, [u8]>> {
        match &self.store {
            Store::Segment { file, .. } => file.get(record).map(Cow::Borrowed),
            Store::Live(live) => live.get(record).map(Cow::Owned),
            Store::Vocabulary(words) => vocabulary::encoded(words, record).map(Cow::Owned),
        }
    }

    /// Starts to bring some records into the cache.
    pub fn prefetch(&self, records: impl Iterator<Item = u32> + Clone) {
        if let Store::Segment { file, .. } = &self.store {
            file.prefetch(records);
        }
    }

    /// Reads something from a record.
    pub fn read<T>(&self, record: u32, read: impl FnOnce(RecordView<'_>) -> Option<T>) -> Result<T> {
        RecordView::new(&self.encoded(record)?).and_then(read).ok_or_else(|| self.malformed())
    }

    pub fn record(&self, record: u32) -> Result<Record> {
        self.read(record, |view| view.into_record())
    }

    #[cold]
    pub fn malformed(&self) -> Error {
        match &self.store {
            Store::Segment { file, .. } => file.malformed(),
            Store::Live(live) => live.malformed(),
            Store::Vocabulary(_) => Error::damaged(self.keys.path(), "a word cannot be read"),
        }
    }

    /// The record with this id, or else the first after it, of those from `low` on and before `high`.
    fn seek(&self, id: &[u8], mut low: u32, mut high: u32) -> Result<std::result::Result<u32, u32>> {
        while low < high {
            let middle = low.midpoint(high);
            match self.id(middle)?.cmp(id) {
                std::cmp::Ordering::Less => low = middle + 1,
                std::cmp::Ordering::Greater => high = middle,
                std::cmp::Ordering::Equal => return Ok(Ok(middle)),
            }
        }
        Ok(Err(low))
    }

    /// The first record whose id comes after this one.
    pub fn first_after(&self, id: &[u8]) -> Result<u32> {
        Ok(self.seek(id, 0, self.len())?.map_or_else(|next| next, |own| own + 1))
    }

    /// As [`seek`](Self::seek), in time that depends on how far past `from` the answer is.
    fn gallop(&self, id: &[u8], from: u32) -> Result<std::result::Result<u32, u32>> {
        let mut reach = 1;
        while from + reach < self.len() && self.id(from + reach - 1)? < id {
            reach *= 2;
        }
        self.seek(id, from + reach / 2, self.len().min(from + reach))
    }
}

/// A part, less the records that were deleted or replaced.
#[derive(Clone)]
pub(crate) struct View {
    pub part: Arc<Part>,
    pub deleted: Arc<RoaringBitmap>,
    pub deleted_terms: u64,
}

impl View {
    pub fn new(part: Part) -> Self {
        Self { part: Arc::new(part), deleted: Arc::default(), deleted_terms: 0 }
    }

    pub fn records(&self) -> u64 {
        u64::from(self.part.len()) - self.deleted.len()
    }

    pub fn terms(&self) -> u64 {
        self.part.keys.terms().saturating_sub(self.deleted_terms)
    }

    /// How many letters its sequences have.
    pub fn letters(&self) -> Result<u64> {
        let keys = &self.part.keys;
        let mut deleted = self.deleted.iter().take_while(|_| keys.letters() > 0);
        deleted.try_fold(keys.letters(), |left, record| Ok(left.saturating_sub(keys.length(record)?.into())))
    }

    pub fn is_live(&self) -> bool {
        self.part.segment().is_none()
    }

    pub fn find(&self, id: &[u8]) -> Result<Option<u32>> {
        Ok(self.part.seek(id, 0, self.part.len())?.ok().filter(|&record| !self.deleted.contains(record)))
    }

    pub fn delete(&mut self, record: u32) -> Result<()> {
        let terms = self.part.read(record, |view| Some(view.terms as u64))?;
        if Arc::make_mut(&mut self.deleted).insert(record) {
            self.deleted_terms = self.deleted_terms.saturating_add(terms);
        }
        Ok(())
    }

    /// Deletes every record whose id `newer` has.
    pub fn delete_replaced_by(&mut self, newer: &Part) -> Result<()> {
        let part = self.part.clone();
        let (mut old, mut new) = (0, 0);
        while old < part.len() && new < newer.len() {
            match newer.gallop(part.id(old)?, new)? {
                Ok(found) => {
                    self.delete(old)?;
                    (old, new) = (old + 1, found + 1);
                }
                Err(next) if next == newer.len() => break,
                Err(next) => (old, new) = (part.gallop(newer.id(next)?, old)?.unwrap_or_else(|after| after), next),
            }
        }
        Ok(())
    }
}
