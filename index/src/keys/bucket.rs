//! The keys of one field and length.

use std::{cmp::Ordering, ops::Range};

use fearless_simd::Level;
use nearish_similarity::{CodedKeys, Grams};

use super::{Keys, Row, Rows};
use crate::{
    Result,
    storage::{BlockFile, Decoder, Encode, Section},
};

/// How many keys are filtered at once: a cache line of each row.
pub(crate) const BLOCK_KEYS: usize = 512;

pub(crate) struct Bucket {
    pub length: usize,
    /// Whether its keys have characters beyond the alphabet, and so take four bytes for each.
    pub wide: bool,
    pub keys: usize,
    /// The number of its first key in the part.
    pub first_key: usize,
    /// The number of its first block in the summary, if it is large enough to be there.
    pub summary: Option<usize>,
    pub(super) text: Section,
    /// For each kind of gram. Empty if the bucket is so small that scoring all of it is quicker.
    pub(super) rows: [Section; 3],
}

impl Bucket {
    pub(super) fn encode(&self, out: &mut Vec<u8>) {
        [self.length, self.wide.into(), self.keys, self.first_key, self.summary.map_or(0, |first| first + 1)]
            .into_iter()
            .for_each(|size| out.size(size));
        [self.text].iter().chain(&self.rows).for_each(|section| section.encode(out));
    }

    pub(super) fn decode(from: &mut Decoder<'_>, file: &BlockFile) -> Option<Self> {
        Some(Self {
            length: from.size()?,
            wide: from.size()? == 1,
            keys: from.size()?,
            first_key: from.size()?,
            summary: from.size()?.checked_sub(1),
            text: Section::decode(from, file)?,
            rows: [Section::decode(from, file)?, Section::decode(from, file)?, Section::decode(from, file)?],
        })
    }

    /// Whether its text has the size that its counts say.
    pub(super) fn is_sound(&self) -> bool {
        let bytes =
            self.length.checked_mul(self.keys).and_then(|letters| letters.checked_mul(if self.wide { 4 } else { 1 }));
        self.keys > 0 && bytes == Some(self.text.len)
    }

    pub fn has_rows(&self) -> bool {
        self.rows[0].len > 0
    }

    pub fn blocks(&self) -> usize {
        self.keys.div_ceil(BLOCK_KEYS)
    }

    /// The keys of a block.
    pub fn block(&self, block: usize) -> Range<usize> {
        block * BLOCK_KEYS..self.keys.min((block + 1) * BLOCK_KEYS)
    }

    /// The numbers of its keys in the part.
    pub fn numbers(&self) -> Range<u32> {
        self.first_key as u32..(self.first_key + self.keys) as u32
    }
}

impl Keys {
    /// The row of the gram with this rank.
    #[inline]
    pub fn row(&self, bucket: &Bucket, grams: Grams, rank: u16) -> Result<Row<'_>> {
        Rows::new(bucket.rows[grams as usize], grams, bucket.length, bucket.keys).get(&self.file, rank)
    }

    /// The bucket of the key with this number in the part.
    #[inline]
    pub fn bucket_of(&self, key: u32) -> Result<&Bucket> {
        if key as usize >= self.len() {
            return Err(self.file.malformed());
        }
        let buckets = &self.directory.buckets;
        Ok(&buckets[buckets.partition_point(|bucket| bucket.first_key <= key as usize) - 1])
    }

    /// Starts to bring the text and the terms of the key with this number into the cache.
    #[inline]
    pub fn prefetch_key(&self, key: u32) {
        let Ok(bucket) = self.bucket_of(key) else { return };
        self.file.prefetch::<u8>(bucket.text, (key as usize - bucket.first_key) * bucket.length);
        self.prefetch_runs(key as usize);
    }

    /// Puts the characters of the key with this number in the place of what `text` held.
    pub fn text_into(&self, key: u32, text: &mut Vec<char>) -> Result<()> {
        let bucket = self.bucket_of(key)?;
        text.clear();
        text.extend(self.text(bucket, key as usize - bucket.first_key)?);
        Ok(())
    }

    /// Hands over each key's number and characters, in order.
    pub fn each_text(&self, mut take: impl FnMut(u32, &[char]) -> Result<()>) -> Result<()> {
        let mut text = Vec::new();
        (0..self.len() as u32).try_for_each(|key| self.text_into(key, &mut text).and_then(|()| take(key, &text)))
    }

    /// The keys of a bucket that is not wide. Only those in `picks` may be read.
    #[inline]
    pub fn coded(&self, bucket: &Bucket, picks: &[u32], level: Level) -> Result<CodedKeys<'_>> {
        let span = |first: u32, last: u32| first as usize * bucket.length..(last as usize + 1) * bucket.length;
        let codes = match picks {
            // So dense that the processor sees the pattern by itself.
            &[first, .., last] if span(first, last).len() < 64 * picks.len() => {
                self.file.sparse(bucket.text, [span(first, last)].into_iter())
            }
            _ => self.file.sparse(bucket.text, picks.iter().map(|&pick| span(pick, pick))),
        }?;
        Ok(CodedKeys { alphabet: self.alphabet(), length: bucket.length, codes, level })
    }

    /// A key's characters.
    #[inline]
    pub fn text(&self, bucket: &Bucket, key: usize) -> Result<impl Iterator<Item = char>> {
        let span = key * bucket.length..(key + 1) * bucket.length;
        let (narrow, wide): (&[u8], &[u32]) = if bucket.wide {
            (&[], self.file.items(bucket.text, span)?)
        } else {
            (self.file.items(bucket.text, span)?, &[])
        };
        let wide = wide.iter().map(|&number| char::from_u32(number).unwrap_or(char::REPLACEMENT_CHARACTER));
        Ok(narrow.iter().map(|&code| self.alphabet().decode(code)).chain(wide))
    }

    /// The block in which `text` would sort.
    pub fn home_block(&self, bucket: &Bucket, text: &[char]) -> Result<usize> {
        let (mut low, mut high) = (0, bucket.blocks());
        while high - low > 1 {
            let middle = low.midpoint(high);
            match self.text(bucket, middle * BLOCK_KEYS)?.cmp(text.iter().copied()) {
                Ordering::Greater => high = middle,
                _ => low = middle,
            }
        }
        Ok(low)
    }
}
