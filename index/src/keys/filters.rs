//! For each value of each attribute, the records that have it.

use std::{collections::HashMap, sync::Arc};

use bytemuck::{Pod, Zeroable};
use parking_lot::Mutex;
use roaring::RoaringBitmap;
use xxhash_rust::xxh3::{xxh3_64, xxh3_128_with_seed};

use super::Keys;
use crate::{
    Result,
    error::Context,
    storage::{BlockWriter, Section},
};

/// A bitmap this large is worth keeping decoded.
const CACHED_FROM_BYTES: usize = 1024;
const CACHED_BITMAPS: usize = 64;

/// At 128 bits, two values that collide will not be seen.
type Digest = [u64; 2];

fn digest(name: &str, value: &str) -> Digest {
    bytemuck::cast(xxh3_128_with_seed(value.as_bytes(), xxh3_64(name.as_bytes())))
}

#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
struct Entry {
    digest: Digest,
    start: u32,
    end: u32,
}

pub(super) struct Sections {
    /// Entries, in order of digest.
    pub table: Section,
    pub bitmaps: Section,
}

#[derive(Default)]
pub(super) struct Cache(Mutex<HashMap<Digest, Arc<RoaringBitmap>>>);

#[derive(Default)]
pub(super) struct FilterBuilder {
    numbers: HashMap<Digest, u32>,
    /// A value's number, and a record that has it.
    pairs: Vec<(u32, u32)>,
}

impl FilterBuilder {
    pub fn add(&mut self, name: &str, value: &str, record: u32) {
        let next = self.numbers.len() as u32;
        self.pairs.push((*self.numbers.entry(digest(name, value)).or_insert(next), record));
    }

    pub fn write(mut self, out: &mut BlockWriter) -> Result<Sections> {
        self.pairs.sort_unstable();
        let (mut bytes, mut ends) = (Vec::new(), vec![0]);
        for pairs in self.pairs.chunk_by(|a, b| a.0 == b.0) {
            let mut records: RoaringBitmap = pairs.iter().map(|pair| pair.1).collect();
            records.optimize();
            records.serialize_into(&mut bytes).cannot("encode", "a filter".as_ref())?;
            ends.push(bytes.len() as u32);
        }
        let entry = |(digest, number): (Digest, u32)| Entry {
            digest,
            start: ends[number as usize],
            end: ends[number as usize + 1],
        };
        let mut table: Vec<Entry> = self.numbers.into_iter().map(entry).collect();
        table.sort_unstable_by_key(|entry| entry.digest);
        Ok(Sections { table: out.section(&table)?, bitmaps: out.section(&bytes)? })
    }
}

impl Keys {
    /// The records whose attribute has this value.
    pub fn records_with(&self, name: &str, value: &str) -> Result<Option<Arc<RoaringBitmap>>> {
        let (wanted, sections) = (digest(name, value), &self.directory.filters);
        if let Some(records) = self.filter_cache.0.lock().get(&wanted) {
            return Ok(Some(records.clone()));
        }
        let place = self.file.partition_point(sections.table, |entry: Entry| entry.digest < wanted)?;
        let next =
            (place < sections.table.len / size_of::<Entry>()).then(|| self.file.item::<Entry>(sections.table, place));
        next.transpose()?.filter(|entry| entry.digest == wanted).map(|entry| self.decode_filter(entry)).transpose()
    }

    fn decode_filter(&self, entry: Entry) -> Result<Arc<RoaringBitmap>> {
        let bytes: &[u8] = self.file.items(self.directory.filters.bitmaps, entry.start as usize..entry.end as usize)?;
        let records = Arc::new(RoaringBitmap::deserialize_from(bytes).map_err(|_| self.file.malformed())?);
        if bytes.len() >= CACHED_FROM_BYTES {
            let mut cache = self.filter_cache.0.lock();
            if cache.len() == CACHED_BITMAPS {
                cache.clear();
            }
            cache.insert(entry.digest, records.clone());
        }
        Ok(records)
    }
}
