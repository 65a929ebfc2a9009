//! The phrase index: from the signature of some words to the keys that have it, and a trie of those keys' words.
//!
//! It is one sorted table. Every beginning of a key has a mark there, so a reader of running text soon knows to stop.

use std::{collections::HashSet, sync::Arc};

use nearish_similarity::phrase::{Kind, Signature, Stem, pieces};

use super::{Derived, Typos, trie};
use crate::{
    Result,
    keys::Keys,
    storage::{BlockFile, BlockWriter, Decoder, Format, Section},
};

/// In the place of a key's number. It sorts after them all.
const MARK: u32 = u32::MAX;

/// A cache line of them.
const ENTRIES_PER_SLOT: usize = 8;

pub(crate) struct Phrases {
    file: Arc<BlockFile>,
    /// A hash in the high half of each, and a key's number in the low.
    entries: Section,
    /// For each equal range of hashes, and one more: its first entry.
    slots: Section,
    text: Section,
    /// For each word, and one more: where its text starts.
    starts: Section,
    trie: Section,
}

fn entry(hash: u32, key: u32) -> u64 {
    u64::from(hash) << 32 | u64::from(key)
}

fn slot(entry: u64, slots: usize) -> usize {
    (((entry >> 32) * slots as u64) >> 32) as usize
}

impl Phrases {
    pub const NAME: &str = "phrases";

    pub fn build(keys: &Keys, out: &mut BlockWriter) -> Result<Vec<u8>> {
        let (mut entries, mut stems) = (Vec::new(), Vec::new());
        let (mut movable, mut words) = (HashSet::new(), HashSet::<Box<[char]>>::new());
        keys.each_text(|key, text| {
            let mut signature = Signature::default();
            stems.clear();
            for piece in pieces(text) {
                let word = &text[piece.chars];
                if matches!(piece.kind, Kind::Letters | Kind::Katakana) && !words.contains(word) {
                    words.insert(word.into());
                }
                entries.extend((!stems.is_empty()).then(|| entry(signature.in_order(), MARK)));
                let stem = Stem::of(word);
                stems.push(stem);
                signature = signature.and(stem);
            }
            entries.extend((!stems.is_empty()).then(|| entry(signature.in_order(), key)));
            if let Some(hash) = signature.in_any_order() {
                entries.push(entry(hash, key));
                movable.extend(stems.iter().map(|stem| stem.movable()));
            }
            Ok(())
        })?;
        entries.extend(movable.into_iter().map(|hash| entry(hash, MARK)));
        entries.sort_unstable();
        entries.dedup();
        let count = entries.len() / ENTRIES_PER_SLOT + 1;
        let mut slots = vec![0u32; count + 1];
        entries.iter().for_each(|&entry| slots[slot(entry, count) + 1] += 1);
        (1..slots.len()).for_each(|slot| slots[slot] += slots[slot - 1]);

        let mut words = Vec::from_iter(words.into_iter().map(String::from_iter));
        words.sort_unstable();
        let mut starts = vec![0u32];
        words.iter().for_each(|word| starts.push(starts[starts.len() - 1] + word.len() as u32));

        let mut directory = Vec::new();
        out.section(&entries)?.encode(&mut directory);
        out.section(&slots)?.encode(&mut directory);
        out.section(words.concat().as_bytes())?.encode(&mut directory);
        out.section(&starts)?.encode(&mut directory);
        out.section(&trie::build(&Vec::from_iter(words.iter().map(String::as_str))))?.encode(&mut directory);
        Ok(directory)
    }

    /// The entries of the slot in which this hash is.
    #[inline]
    fn around(&self, hash: u32) -> Result<&[u64]> {
        let slot = slot(entry(hash, 0), (self.slots.len / size_of::<u32>()).saturating_sub(1));
        let span: &[u32] = self.file.items(self.slots, slot..slot + 2)?;
        self.file.items(self.entries, span[0] as usize..span[1] as usize)
    }

    #[inline]
    pub fn is_marked(&self, hash: u32) -> Result<bool> {
        Ok(self.around(hash)?.binary_search(&entry(hash, MARK)).is_ok())
    }

    /// The keys with this hash.
    #[inline]
    pub fn keys(&self, hash: u32) -> Result<impl Iterator<Item = u32>> {
        let entries = self.around(hash)?;
        let from_first = &entries[entries.partition_point(|&other| other < entry(hash, 0))..];
        Ok(from_first.iter().take_while(move |&&other| other < entry(hash, MARK)).map(|&entry| entry as u32))
    }

    fn word(&self, number: u32) -> Result<&str> {
        let span: &[u32] = self.file.items(self.starts, number as usize..number as usize + 2)?;
        std::str::from_utf8(self.file.items(self.text, span[0] as usize..span[1] as usize)?)
            .map_err(|_| self.file.malformed())
    }

    /// The words within one typo, and those within `most` that start with the same letter. To fix that letter spares
    /// most of the trie.
    pub fn near(&self, word: &[char], most: usize) -> Result<impl Iterator<Item = Result<&str>>> {
        let (nodes, words) = (|nodes| self.file.items(self.trie, nodes), |word| self.word(word));
        let mut runs = trie::search(nodes, words, Typos { word, most: most.min(1), prefix: false })?;
        if most > 1 {
            runs.extend(trie::search_with_initial(nodes, words, Typos { word, most, prefix: false })?);
        }
        Ok(runs.into_iter().flatten().map(words))
    }
}

impl Derived for Phrases {
    const FORMAT: Format = Format { magic: b"nearish-phra", version: 1 };

    fn open(file: &Arc<BlockFile>, from: &mut Decoder<'_>) -> Result<Self> {
        let mut section = || Section::decode(from, file).ok_or_else(|| file.malformed());
        let (entries, slots, text, starts, trie) = (section()?, section()?, section()?, section()?, section()?);
        Ok(Self { file: file.clone(), entries, slots, text, starts, trie })
    }
}
