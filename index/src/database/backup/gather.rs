//! Reads the backups of a collection's shards as that of one collection.

use std::{cmp::Reverse, collections::BinaryHeap, io::Read};

use super::{BackupReader, Item};
use crate::{Error, Record, Result, collection::Head};

type Source = Box<dyn Read + Send>;

/// The records of all shards, in order of id.
pub struct Gathered {
    /// The first shard's, which are every shard's.
    pub(super) head: Option<Head>,
    pub(super) blobs: Vec<(String, Vec<u8>)>,
    /// Each with its next record.
    shards: Vec<(BackupReader<Source>, Record)>,
    next_ids: BinaryHeap<Reverse<(String, usize)>>,
}

impl Gathered {
    /// Each source is a [version's backup](crate::replica::Version::backup). What fails to read is unavailable.
    pub fn open(sources: Vec<Source>) -> Result<Self> {
        let mut gathered = Self { head: None, blobs: Vec::new(), shards: Vec::new(), next_ids: BinaryHeap::new() };
        for (shard, source) in sources.into_iter().enumerate() {
            let reader = BackupReader::open(format!("shard {shard}"), source).map_err(unavailable)?;
            gathered.shards.push((reader, Record::default()));
            gathered.advance(shard)?;
        }
        Ok(gathered)
    }

    /// Gives the record that the shard had come to.
    fn advance(&mut self, shard: usize) -> Result<Record> {
        let (reader, next) = &mut self.shards[shard];
        while let Some(item) = reader.item().map_err(unavailable)? {
            match item {
                Item::Record(record) => {
                    self.next_ids.push(Reverse((record.id.clone(), shard)));
                    return Ok(std::mem::replace(next, record));
                }
                _ if shard > 0 => {}
                Item::Collection(head) => self.head = Some(head),
                Item::Blob(name, content) => self.blobs.push((name, content)),
            }
        }
        Ok(std::mem::take(next))
    }
}

impl Iterator for Gathered {
    type Item = Result<Record>;

    fn next(&mut self) -> Option<Self::Item> {
        let Reverse((_, shard)) = self.next_ids.pop()?;
        Some(self.advance(shard).inspect_err(|_| self.next_ids.clear()))
    }
}

fn unavailable(error: Error) -> Error {
    if let Error::Io { cause, .. } = &error { Error::Unavailable(cause.to_string()) } else { error }
}
