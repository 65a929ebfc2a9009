//! A part's sequences as codes, end to end with margins between them, and the places of their words.

mod build;

use std::{ops::Range, sync::Arc};

use bytemuck::Pod;
use nearish_similarity::{
    Folder,
    sequence::{Alphabet, Letter, MARGIN, Words},
};

use super::{Derived, Need};
use crate::{
    Error, Result,
    part::View,
    storage::{BlockFile, Decoder, Format, Section},
};

/// A letter as it is stored.
pub(crate) trait Code: Letter + Pod {}

impl<L: Letter + Pod> Code for L {}

/// A folded letter that did not come from just the one character after its predecessor's: its place among the codes,
/// and the start and end of its source in the text as written.
type Jump = [u32; 3];

pub(crate) struct Sequences {
    file: Arc<BlockFile>,
    /// A key is shifted right by so many bits to give its list, so that a small part has a small table.
    shift: u32,
    codes: Section,
    /// Those of DNA again, in two bits each.
    packed: Section,
    /// Where each sequence starts among the codes, and where one more would.
    starts: Section,
    /// Each sequence's id and description, so that a hit need not read its chromosome.
    titles: Section,
    title_starts: Section,
    jumps: Section,
    /// Where each list starts among the places.
    lists: Section,
    places: Section,
}

impl Derived for Sequences {
    /// A change to the codes or to [`Words`] needs a new version.
    const FORMAT: Format = Format { magic: b"nearish-seed", version: 1 };

    fn open(file: &Arc<BlockFile>, directory: &mut Decoder<'_>) -> Result<Self> {
        let mut decode = || {
            Some(Self {
                file: file.clone(),
                shift: directory.number().filter(|&shift| shift < 32)? as u32,
                codes: Section::decode(directory, file)?,
                packed: Section::decode(directory, file)?,
                starts: Section::decode(directory, file)?,
                titles: Section::decode(directory, file)?,
                title_starts: Section::decode(directory, file)?,
                jumps: Section::decode(directory, file)?,
                lists: Section::decode(directory, file)?,
                places: Section::decode(directory, file)?,
            })
        };
        decode().ok_or_else(|| file.malformed())
    }
}

impl Sequences {
    pub fn of(view: &View, alphabet: Alphabet, folder: &Arc<Folder>, need: Need<'_>) -> Result<Arc<Self>> {
        view.part.derived("seeds", need, || {
            let folder = folder.clone();
            Box::new(move |part, _, out| build::write(part, alphabet, &folder, out))
        })
    }

    #[inline(always)]
    pub fn codes<L: Code>(&self, places: Range<usize>) -> Result<&[L]> {
        self.file.items(self.codes, places)
    }

    /// How many codes there are, with the margins.
    pub fn len<L: Code>(&self) -> usize {
        self.codes.len / size_of::<L>()
    }

    pub fn all_codes<L: Code>(&self) -> Result<&[L]> {
        self.file.array(self.codes)
    }

    pub fn packed(&self) -> Result<&[u8]> {
        self.file.array(self.packed)
    }

    /// Where a sequence is among the codes.
    #[inline]
    pub fn bounds(&self, record: u32) -> Result<Range<usize>> {
        let starts: &[u32] = self.file.items(self.starts, record as usize..record as usize + 2)?;
        let (start, next) = (starts[0] as usize, starts[1] as usize);
        if MARGIN <= start && start + MARGIN <= next { Ok(start..next - MARGIN) } else { Err(self.malformed()) }
    }

    /// The sequence that has this place, or whose margin at the end has.
    #[inline]
    pub fn record_at(&self, place: usize) -> Result<u32> {
        let after = self.file.partition_point(self.starts, |start: u32| start as usize <= place)?;
        Ok(after.saturating_sub(1) as u32)
    }

    /// A sequence's id and description.
    pub fn title(&self, record: u32) -> Result<(&str, &str)> {
        let bounds: &[u32] = self.file.items(self.title_starts, record as usize..record as usize + 2)?;
        let mut title = Decoder::new(self.file.items(self.titles, bounds[0] as usize..bounds[1] as usize)?);
        title.text().zip(title.text()).ok_or_else(|| self.malformed())
    }

    /// From some of a sequence's codes, at least one, to its characters as written.
    pub fn as_written(&self, record: u32, within: Range<usize>) -> Result<Range<usize>> {
        if self.jumps.len == 0 {
            return Ok(within);
        }
        let start = self.bounds(record)?.start;
        let source = |place: usize| -> Result<Range<usize>> {
            let after = self.file.partition_point(self.jumps, |jump: Jump| jump[0] as usize <= place)?;
            let [at, from, to] = self.file.item::<Jump>(self.jumps, after.saturating_sub(1))?.map(|at| at as usize);
            Ok(if at == place { from..to } else { to + place - at - 1..to + place - at })
        };
        Ok(source(start + within.start)?.start..source(start + within.end - 1)?.end)
    }

    /// The places of the words with this key, in order, among others for which [`has_word`](Self::has_word) is false.
    #[inline(always)]
    pub fn places(&self, key: u32) -> Result<&[u32]> {
        let list = (key >> self.shift) as usize;
        let bounds: &[u32] = self.file.items(self.lists, list..list + 2)?;
        self.file.items(self.places, bounds[0] as usize..bounds[1] as usize)
    }

    pub fn has_list_for_each_key(&self) -> bool {
        self.shift == 0
    }

    /// Whether the codes at a place in the key's list start with a word of that very key.
    #[inline(always)]
    pub fn has_word<L: Code>(&self, words: Words, key: u32, codes: &[L]) -> bool {
        self.shift == 0 || words.key(codes) == Some(key)
    }

    #[inline(always)]
    pub fn prefetch_list(&self, key: u32) {
        self.file.prefetch::<u32>(self.lists, (key >> self.shift) as usize);
    }

    /// Starts to bring a word and its margins into the cache.
    #[inline(always)]
    pub fn prefetch_around<L: Code>(&self, place: usize, length: usize) {
        self.file.prefetch::<L>(self.codes, place.saturating_sub(MARGIN));
        self.file.prefetch::<L>(self.codes, place + length + MARGIN - 1);
    }

    pub fn malformed(&self) -> Error {
        self.file.malformed()
    }
}
