//! Cues: the values and words by which whole records are found. Each has its records, and its neighbourhood of one edit.

use std::sync::Arc;

use foldhash::HashMap;
use xxhash_rust::xxh3::xxh3_64_with_seed;

use super::Derived;
use crate::{
    Result,
    keys::probes,
    storage::{BlockFile, BlockWriter, Decoder, Format, Section},
};

/// A value or a word of a record.
#[derive(Clone, Copy, Debug)]
pub struct Cue<'a> {
    /// Cues are only compared within one space.
    pub space: u32,
    /// The text, folded as its reader sees fit.
    pub text: &'a [char],
    /// Whether texts within one edit count too. It must follow from the space and the text.
    pub is_fuzzy: bool,
}

impl Cue<'_> {
    fn hash(&self) -> u64 {
        xxh3_64_with_seed(bytemuck::cast_slice(self.text), self.space.into())
    }

    /// Hands over its variants, each as the high half of an entry.
    fn variants(&self, mut take: impl FnMut(u64)) {
        if self.is_fuzzy {
            let salt = u64::from(self.space).wrapping_mul(0x9e37_79b9_7f4a_7c15);
            probes(self.text, |hash| take((hash ^ salt) >> 32 << 32));
        }
    }
}

/// Gathers the cues of some records.
#[derive(Default)]
pub struct CueBuilder {
    numbers: HashMap<u64, u32>,
    variants: Vec<u64>,
    /// For each cue, how many records have it, and the last of them.
    tallies: Vec<(u32, u32)>,
    postings: Vec<(u32, u32)>,
}

impl CueBuilder {
    /// The cue's number, which is the next one if the cue is new.
    pub fn number(&mut self, cue: Cue<'_>) -> u32 {
        *self.numbers.entry(cue.hash()).or_insert_with(|| {
            let number = self.tallies.len() as u32;
            self.tallies.push((0, u32::MAX));
            cue.variants(|variant| self.variants.push(variant | u64::from(number)));
            number
        })
    }

    /// Notes that a record has the cue with this number. Records must come in order.
    #[inline]
    pub fn add(&mut self, number: u32, record: u32) {
        let tally = &mut self.tallies[number as usize];
        if tally.1 != record {
            *tally = (tally.0 + 1, record);
            self.postings.push((number, record));
        }
    }

    /// The index, in memory.
    pub fn finish(self) -> Result<Cues> {
        let mut out = BlockWriter::in_memory(Cues::FORMAT);
        let directory = self.write(&mut out)?;
        let file = BlockFile::in_memory(&out.finish(&directory)?.memory, Cues::FORMAT)?;
        Cues::open(&Arc::new(file), &mut Decoder::new(&directory))
    }

    pub(crate) fn write(self, out: &mut BlockWriter) -> Result<Vec<u8>> {
        let Self { numbers, mut variants, tallies, postings } = self;
        let mut starts = Vec::with_capacity(tallies.len() + 1);
        let mut end = 0;
        for (count, _) in tallies.into_iter().chain([(0, 0)]) {
            end += count;
            starts.push(end);
        }
        let mut records = vec![0; postings.len()];
        for (number, record) in postings.into_iter().rev() {
            starts[number as usize] -= 1;
            records[starts[number as usize] as usize] = record;
        }
        let mut named = Vec::from_iter(numbers);
        named.sort_unstable();
        let (hashes, numbers): (Vec<u64>, Vec<u32>) = named.into_iter().unzip();
        variants.sort_unstable();
        variants.dedup();

        let mut directory = Vec::new();
        out.section(&hashes)?.encode(&mut directory);
        out.section(&numbers)?.encode(&mut directory);
        out.section(&starts)?.encode(&mut directory);
        out.section(&records)?.encode(&mut directory);
        out.section(&variants)?.encode(&mut directory);
        Ok(directory)
    }
}

/// From cues to the records that have them, or have one that is an edit away.
pub struct Cues {
    file: Arc<BlockFile>,
    /// Sorted, and beside them the cues' numbers.
    hashes: Section,
    numbers: Section,
    /// Where each cue's records start, and the end.
    starts: Section,
    records: Section,
    /// Sorted: half of a variant's hash, and below it a cue's number. Equal halves only add candidates.
    variants: Section,
}

impl Cues {
    /// How many cues there are.
    pub fn count(&self) -> u32 {
        (self.numbers.len / size_of::<u32>()) as u32
    }

    /// The records that have the cue with this number, in order.
    #[inline]
    pub fn records(&self, number: u32) -> Result<&[u32]> {
        let bounds: &[u32] = self.file.items(self.starts, number as usize..number as usize + 2)?;
        self.file.items(self.records, bounds[0] as usize..bounds[1] as usize)
    }

    /// Sets of several cues, by their numbers. Any two fuzzy cues within one edit are together in one.
    pub fn neighbourhoods(&self) -> Result<impl Iterator<Item = impl Iterator<Item = u32> + Clone>> {
        let sets = self.file.array::<u64>(self.variants)?.chunk_by(|a, b| a >> 32 == b >> 32);
        Ok(sets.filter(|set| set.len() > 1).map(|set| set.iter().map(|&entry| entry as u32)))
    }

    /// How many of some sorted hashes are under this one. They are spread evenly, so each miss tells how far off it was.
    fn place_of(&self, section: Section, hash: u64) -> Result<usize> {
        const GUESSES: usize = 6;
        let count = section.len / size_of::<u64>();
        let scaled = |hash: u64| ((u128::from(hash) * count as u128) >> u64::BITS) as usize;
        let (mut low, mut high, mut guess) = (0, count, scaled(hash));
        for round in 0.. {
            if low == high {
                break;
            }
            let place = if round < 4 * GUESSES { guess.clamp(low, high - 1) } else { low.midpoint(high) };
            let found: u64 = self.file.item(section, place)?;
            let off = if round < GUESSES { scaled(hash.abs_diff(found)) } else { 0 };
            (low, high, guess) =
                if found < hash { (place + 1, high, place + off) } else { (low, place, place.saturating_sub(off)) };
        }
        Ok(low)
    }

    pub(crate) fn find(&self, cue: Cue<'_>) -> Result<Option<u32>> {
        let hash = cue.hash();
        let place = self.place_of(self.hashes, hash)?;
        if place == self.count() as usize || self.file.item::<u64>(self.hashes, place)? != hash {
            return Ok(None);
        }
        self.file.item(self.numbers, place).map(Some)
    }

    /// The numbers of the cues within one edit, and of some others. A variant that over `most` cues have is left out.
    pub(crate) fn near(&self, cue: Cue<'_>, most: usize) -> Result<Vec<u32>> {
        let (mut variants, mut found) = (Vec::new(), Vec::new());
        cue.variants(|variant| variants.push(variant));
        for variant in variants {
            let start = self.place_of(self.variants, variant)?;
            let end = (start + most + 1).min(self.variants.len / size_of::<u64>());
            let entries: &[u64] = self.file.items(self.variants, start..end)?;
            let set = &entries[..entries.iter().take_while(|&entry| entry >> 32 == variant >> 32).count()];
            if set.len() <= most {
                found.extend(set.iter().map(|&entry| entry as u32));
            }
        }
        found.sort_unstable();
        found.dedup();
        Ok(found)
    }
}

impl Derived for Cues {
    const FORMAT: Format = Format { magic: b"nearish-cues", version: 1 };

    fn open(file: &Arc<BlockFile>, from: &mut Decoder<'_>) -> Result<Self> {
        let mut section = || Section::decode(from, file).ok_or_else(|| file.malformed());
        let (hashes, numbers, starts, records, variants) = (section()?, section()?, section()?, section()?, section()?);
        Ok(Self { file: file.clone(), hashes, numbers, starts, records, variants })
    }
}

#[cfg(test)]
mod tests {
    use nearish_similarity::metric;

    use super::*;

    #[test]
    fn a_cue_finds_its_records_and_every_cue_within_one_edit() {
        let (mut random, osa) = (fastrand::Rng::with_seed(3), metric("osa").unwrap());
        let mut texts = Vec::<Vec<char>>::new();
        for length in (0..300).map(|place| 2 + place % 24) {
            let mut text = Vec::from_iter((0..length).map(|_| ['a', 'é', '中'][random.usize(..3)]));
            texts.push(text.clone());
            let at = random.usize(1..length);
            if random.bool() {
                text.swap(at - 1, at)
            } else {
                text.insert(at, 'ж')
            }
            texts.push(text);
        }
        let (cue, mut builder) = (|text| Cue { space: 7, text, is_fuzzy: true }, CueBuilder::default());
        let numbers = Vec::from_iter(texts.iter().map(|text| builder.number(cue(text))));
        (0..).zip(&numbers).for_each(|(record, &number)| builder.add(number, record));
        let cues = builder.finish().unwrap();
        let sets = Vec::from_iter(cues.neighbourhoods().unwrap().map(Vec::from_iter));
        for (text, &number) in texts.iter().zip(&numbers) {
            assert_eq!(cues.find(cue(text)).unwrap(), Some(number));
            assert_eq!(cues.find(Cue { space: 8, ..cue(text) }).unwrap(), None);
            let equal = (0..).zip(&texts).filter(|(_, other)| *other == text).map(|(record, _)| record);
            assert_eq!(cues.records(number).unwrap(), Vec::from_iter(equal));
            let near = cues.near(cue(text), texts.len()).unwrap();
            let alike = texts.iter().zip(&numbers).filter(|(other, _)| other.len().abs_diff(text.len()) < 2);
            for (_, other) in alike.filter(|(other, _)| osa.compare(text, other).raw == 1.0) {
                assert!(near.contains(other) && sets.iter().any(|set| set.contains(&number) && set.contains(other)));
            }
        }
    }
}
