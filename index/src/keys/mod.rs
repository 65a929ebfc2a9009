//! The index of a part's keys, its distinct folded texts. All of it is derived from the records.
//!
//! Keys are sorted by field, length and text. Those of one field and length are a bucket, with text at a fixed stride.
//! A bucket has a row of bits for each gram, a bit for each key; rare grams share rows.

mod bucket;
mod build;
mod counts;
mod filters;
pub(crate) mod grams;
mod neighbourhood;
mod postings;
mod rows;
mod summary;

use std::{ops::Range, path::Path, sync::Arc};

pub(crate) use bucket::{BLOCK_KEYS, Bucket};
pub(crate) use build::KeyBuilder;
pub(crate) use counts::TOKEN_KINDS;
use nearish_similarity::{Alphabet, Folder, Grams};
pub(crate) use neighbourhood::probes;
pub(crate) use postings::Posting;
pub(crate) use rows::{ABSENT, Row, RowBuilder, Rows};

use crate::{
    Error, Result,
    storage::{BlockFile, Decoder, Encode, Format, Section},
};

/// Any change to the layout, or to how grams are hashed, needs a new version. Old files are then rebuilt.
pub(crate) const FORMAT: Format = Format { magic: b"nearish-keys", version: 4 };

/// The buckets of one field.
pub(crate) struct Field {
    pub name: String,
    pub buckets: Range<usize>,
}

/// What is where in the file.
struct Directory {
    folder_version: u64,
    /// The fingerprint of the records from which the keys were made.
    source: u64,
    terms: u64,
    /// Of all the sequences.
    letters: u64,
    alphabet: Alphabet,
    fields: Vec<Field>,
    buckets: Vec<Bucket>,
    languages: Vec<String>,
    attributes: Vec<String>,
    /// For each kind of gram, each slot's rank by frequency.
    ranks: [Section; 3],
    heads: Section,
    lists: Section,
    /// Empty if every weight is 0.
    weights: Section,
    filters: filters::Sections,
    neighbourhood: neighbourhood::Sections,
    /// For each kind of token.
    counts: [Section; 2],
    summary: Section,
    /// Of each sequence.
    lengths: Section,
}

impl Directory {
    fn encode(&self) -> Vec<u8> {
        let mut out = Vec::new();
        [self.folder_version, self.source, self.terms, self.letters].into_iter().for_each(|number| out.number(number));
        out.text(&String::from_iter(self.alphabet.others()));
        out.list(&self.fields, |out, field| {
            out.text(&field.name);
            out.size(field.buckets.start);
            out.size(field.buckets.end);
        });
        out.list(&self.buckets, |out, bucket| bucket.encode(out));
        out.list(&self.languages, |out, name| out.text(name));
        out.list(&self.attributes, |out, name| out.text(name));
        let others = [
            self.heads,
            self.lists,
            self.weights,
            self.filters.table,
            self.filters.bitmaps,
            self.neighbourhood.starts,
            self.neighbourhood.entries,
        ];
        self.ranks
            .iter()
            .chain(&others)
            .chain(&self.counts)
            .chain([&self.summary, &self.lengths])
            .for_each(|section| section.encode(&mut out));
        out
    }

    fn decode(from: &mut Decoder<'_>, file: &BlockFile) -> Option<Self> {
        Some(Self {
            folder_version: from.number()?,
            source: from.number()?,
            terms: from.number()?,
            letters: from.number()?,
            alphabet: Alphabet::new(from.text()?.chars()),
            fields: from.list(|from| Some(Field { name: from.string()?, buckets: from.size()?..from.size()? }))?,
            buckets: from.list(|from| Bucket::decode(from, file))?,
            languages: from.list(Decoder::string)?,
            attributes: from.list(Decoder::string)?,
            ranks: [Section::decode(from, file)?, Section::decode(from, file)?, Section::decode(from, file)?],
            heads: Section::decode(from, file)?,
            lists: Section::decode(from, file)?,
            weights: Section::decode(from, file)?,
            filters: filters::Sections { table: Section::decode(from, file)?, bitmaps: Section::decode(from, file)? },
            neighbourhood: neighbourhood::Sections {
                starts: Section::decode(from, file)?,
                entries: Section::decode(from, file)?,
            },
            counts: [Section::decode(from, file)?, Section::decode(from, file)?],
            summary: Section::decode(from, file)?,
            lengths: Section::decode(from, file)?,
        })
    }

    /// Whether its numbers agree with each other. Searches rely on that, and check it no more.
    fn is_sound(&self) -> bool {
        let keys = self.buckets.iter().try_fold(0, |first: usize, bucket| {
            let summarised = bucket.summary.is_none_or(|block| summary::has_block(self.summary, block));
            first.checked_add(bucket.keys).filter(|_| bucket.first_key == first && bucket.is_sound() && summarised)
        });
        let by_length = |buckets: &[Bucket]| buckets.is_sorted_by_key(|bucket| bucket.length);
        keys == Some(self.heads.len / size_of::<Posting>())
            && self.fields.iter().all(|field| self.buckets.get(field.buckets.clone()).is_some_and(by_length))
            && self.terms <= u32::MAX.into()
            && self.neighbourhood.starts.len >= size_of::<u32>()
    }
}

pub(crate) struct Keys {
    file: Arc<BlockFile>,
    directory: Directory,
    filter_cache: filters::Cache,
}

impl Keys {
    /// Fails unless the file was made from the records with this fingerprint, by today's folding.
    pub fn new(file: BlockFile, source: u64) -> Result<Self> {
        let file = Arc::new(file);
        Self::decode(file.clone(), &mut Decoder::new(file.directory()?), source)
    }

    pub fn decode(file: Arc<BlockFile>, from: &mut Decoder<'_>, source: u64) -> Result<Self> {
        let directory = Directory::decode(from, &file).filter(Directory::is_sound).ok_or_else(|| file.malformed())?;
        if directory.source != source || directory.folder_version != u64::from(Folder::VERSION) {
            return Err(Error::damaged(file.path(), "it was made from other records, or by another folding"));
        }
        Ok(Self { file, directory, filter_cache: filters::Cache::default() })
    }

    pub fn path(&self) -> &Path {
        self.file.path()
    }

    /// How many letters the sequences have together, as they were written.
    pub fn letters(&self) -> u64 {
        self.directory.letters
    }

    /// How many one has.
    pub fn length(&self, record: u32) -> Result<u32> {
        self.file.item(self.directory.lengths, record as usize)
    }

    pub fn terms(&self) -> u64 {
        self.directory.terms
    }

    pub fn alphabet(&self) -> &Alphabet {
        &self.directory.alphabet
    }

    pub fn fields(&self) -> &[Field] {
        &self.directory.fields
    }

    /// In order of length.
    pub fn buckets(&self, field: &Field) -> &[Bucket] {
        &self.directory.buckets[field.buckets.clone()]
    }

    /// How many keys there are.
    pub fn len(&self) -> usize {
        self.directory.heads.len / size_of::<Posting>()
    }

    pub fn fingerprint(&self) -> u64 {
        self.file.fingerprint()
    }

    pub fn languages(&self) -> &[String] {
        &self.directory.languages
    }

    pub fn attributes(&self) -> &[String] {
        &self.directory.attributes
    }

    #[inline]
    pub fn weight(&self, record: u32) -> Result<u64> {
        if self.directory.weights.len == 0 { Ok(0) } else { self.file.item(self.directory.weights, record as usize) }
    }

    /// The table that gives a gram's rank, commonest first, at [`grams::slot`].
    pub fn ranks(&self, grams: Grams) -> Result<&[u16]> {
        self.file.array(self.directory.ranks[grams as usize])
    }
}
