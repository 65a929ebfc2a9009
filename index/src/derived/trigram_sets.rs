//! Rows for the trigram sets of words. A text's length says little of its set's size, so buckets go by that size.

use std::{collections::BTreeMap, sync::Arc};

use nearish_similarity::Grams;

use super::Derived;
use crate::{
    Result,
    keys::{Keys, Row, RowBuilder, Rows, grams},
    storage::{BlockFile, BlockWriter, Decoder, Encode, Format, Section},
};

const GRAMS: Grams = Grams::TrigramSet;

/// The keys whose sets have one size.
pub(crate) struct SetBucket {
    pub size: usize,
    members: Section,
    rows: Section,
}

impl SetBucket {
    pub fn len(&self) -> usize {
        self.members.len / 4
    }

    pub fn has_rows(&self) -> bool {
        self.rows.len > 0
    }
}

pub(crate) struct TrigramSets {
    file: Arc<BlockFile>,
    ranks: Section,
    /// In order of size.
    pub buckets: Vec<SetBucket>,
}

impl TrigramSets {
    pub const NAME: &str = "trigram-sets";

    pub fn build(keys: &Keys, out: &mut BlockWriter) -> Result<Vec<u8>> {
        let mut by_size: BTreeMap<usize, (Vec<u32>, Vec<u32>)> = BTreeMap::new();
        let mut set = Vec::new();
        keys.each_text(|key, text| {
            set.clear();
            grams::each(GRAMS, text, |hash| set.push(hash));
            let (members, hashes) = by_size.entry(set.len()).or_default();
            members.push(key);
            hashes.extend(&set);
            Ok(())
        })?;
        let mut builder = RowBuilder::new(GRAMS, by_size.values().map(|(_, hashes)| hashes.len()).sum());
        by_size.values().flat_map(|(_, hashes)| hashes.iter().step_by(7)).for_each(|&hash| builder.sample(hash));
        builder.end_sample();

        let mut directory = Vec::new();
        directory.size(by_size.len());
        for (size, (members, hashes)) in by_size {
            directory.size(size);
            out.section(&members)?.encode(&mut directory);
            let has_rows = members.len() >= RowBuilder::FEWEST_KEYS && size > 0;
            let of_key = |key: usize, set: &mut Vec<u32>| set.extend(&hashes[key * size..][..size]);
            out.section(&if has_rows { builder.rows(members.len(), size, of_key) } else { Vec::new() })?
                .encode(&mut directory);
        }
        out.section(builder.ranks())?.encode(&mut directory);
        Ok(directory)
    }

    pub fn ranks(&self) -> Result<&[u16]> {
        self.file.array(self.ranks)
    }

    pub fn row(&self, bucket: &SetBucket, rank: u16) -> Result<Row<'_>> {
        Rows::new(bucket.rows, GRAMS, bucket.size, bucket.len()).get(&self.file, rank)
    }

    /// The numbers of a bucket's keys, in order.
    pub fn members(&self, bucket: &SetBucket) -> Result<&[u32]> {
        self.file.array(bucket.members)
    }

    #[inline]
    pub fn member(&self, bucket: &SetBucket, place: u32) -> Result<u32> {
        self.file.item(bucket.members, place as usize)
    }
}

impl Derived for TrigramSets {
    const FORMAT: Format = Format { magic: b"nearish-sets", version: 1 };

    fn open(file: &Arc<BlockFile>, from: &mut Decoder<'_>) -> Result<Self> {
        let buckets = from.list(|from| {
            Some(SetBucket {
                size: from.size().filter(|&size| size <= u32::MAX as usize)?,
                members: Section::decode(from, file)?,
                rows: Section::decode(from, file)?,
            })
        });
        let (buckets, ranks) = buckets.zip(Section::decode(from, file)).ok_or_else(|| file.malformed())?;
        Ok(Self { file: file.clone(), ranks, buckets })
    }
}
