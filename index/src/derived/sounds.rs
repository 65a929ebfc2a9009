//! Phonetic keys: from a code to the words of a part's vocabulary that have it.

use std::sync::Arc;

use nearish_similarity::Coder;
use xxhash_rust::xxh3::xxh3_64;

use super::{Derived, Words};
use crate::{
    Result,
    storage::{BlockFile, BlockWriter, Decoder, Format, Section},
};

pub(crate) struct Sounds {
    file: Arc<BlockFile>,
    /// Sorted: half of a code's hash, and below it a word's number. Equal halves only add candidates.
    entries: Section,
}

fn entry(code: &str, word: u32) -> u64 {
    xxh3_64(code.as_bytes()) << 32 | u64::from(word)
}

impl Sounds {
    pub fn name(coder: &dyn Coder) -> String {
        format!("sounds-{:016x}", xxh3_64(coder.name().as_bytes()))
    }

    pub fn build(words: &Words, coder: &dyn Coder, out: &mut BlockWriter) -> Result<Vec<u8>> {
        let mut entries = Vec::new();
        for word in 0..words.len() {
            entries
                .extend(coder.codes(&Vec::from_iter(words.word(word)?.chars())).iter().map(|code| entry(code, word)));
        }
        entries.sort_unstable();
        let mut directory = Vec::new();
        out.section(&entries)?.encode(&mut directory);
        Ok(directory)
    }

    /// The numbers of the words that have this code.
    pub fn words_with(&self, code: &str) -> Result<impl Iterator<Item = u32>> {
        let start = self.file.partition_point(self.entries, |other: u64| other < entry(code, 0))?;
        let end = self.file.partition_point(self.entries, |other: u64| other <= entry(code, u32::MAX))?;
        Ok(self.file.items::<u64>(self.entries, start..end)?.iter().map(|&entry| entry as u32))
    }
}

impl Derived for Sounds {
    const FORMAT: Format = Format { magic: b"nearish-snds", version: 1 };

    fn open(file: &Arc<BlockFile>, from: &mut Decoder<'_>) -> Result<Self> {
        Ok(Self { file: file.clone(), entries: Section::decode(from, file).ok_or_else(|| file.malformed())? })
    }
}
