//! The word index: a part's vocabulary, sorted, and in tantivy the keys that have each word.
//!
//! Near words are found in the vocabulary by our own means, and tantivy is asked only for postings. Its terms are the
//! words' numbers, so none is too long for it, and its documents are the keys, in order. Its files are packed in ours.

use std::{collections::HashMap, io, ops::Range, path::Path, sync::Arc};

use nearish_similarity::words;
use tantivy::{
    Directory, Index, InvertedIndexReader, SegmentReader, TantivyDocument,
    directory::RamDirectory,
    postings::BlockSegmentPostings,
    schema::{Field, INDEXED, IndexRecordOption, Schema},
};

use super::{Derived, Typos, trie};
use crate::{
    Result,
    error::Context,
    keys::Keys,
    storage::{BlockFile, BlockWriter, Decoder, Encode, Format, Section},
};

const WORD: Field = Field::from_field_id(0);

pub(crate) struct Words {
    file: Arc<BlockFile>,
    text: Section,
    /// For each word, and one more: where its text starts, and how many postings the words before it have.
    starts: Section,
    postings_before: Section,
    trie: Section,
    postings: Arc<InvertedIndexReader>,
}

impl Words {
    pub const NAME: &str = "words";

    pub fn build(keys: &Keys, out: &mut BlockWriter) -> Result<Vec<u8>> {
        // Words are numbered as they turn up, and then again in sorted order.
        let mut seen: HashMap<Box<str>, u32> = HashMap::new();
        let (mut of_keys, mut ends, mut word_text) = (Vec::new(), vec![0], String::new());
        keys.each_text(|_, text| {
            for word in words(text) {
                word_text.clear();
                word_text.extend(word);
                let next = seen.len() as u32;
                of_keys.push(
                    seen.get(&*word_text).copied().unwrap_or_else(|| *seen.entry(word_text[..].into()).or_insert(next)),
                );
            }
            ends.push(of_keys.len());
            Ok(())
        })?;
        let mut sorted: Vec<(Box<str>, u32)> = seen.into_iter().collect();
        sorted.sort_unstable();
        let mut numbers = vec![0; sorted.len()];
        (0..).zip(&sorted).for_each(|(number, (_, first))| numbers[*first as usize] = number);
        let mut postings_before = vec![0u32; sorted.len() + 1];
        for word in &mut of_keys {
            *word = numbers[*word as usize];
            postings_before[*word as usize + 1] += 1;
        }
        (1..postings_before.len()).for_each(|word| postings_before[word] += postings_before[word - 1]);
        let vocabulary: Vec<&str> = sorted.iter().map(|(word, _)| &**word).collect();
        let mut starts = vec![0u32];
        vocabulary.iter().for_each(|word| starts.push(starts[starts.len() - 1] + word.len() as u32));

        let mut directory = Vec::new();
        out.section(vocabulary.concat().as_bytes())?.encode(&mut directory);
        out.section(&starts)?.encode(&mut directory);
        out.section(&postings_before)?.encode(&mut directory);
        out.section(&trie::build(&vocabulary))?.encode(&mut directory);
        let documents = ends.windows(2).map(|span| &of_keys[span[0]..span[1]]);
        let files = index_postings(documents).map_err(io::Error::other).cannot("index the words of", keys.path())?;
        directory.size(files.len());
        for (name, bytes) in files {
            directory.text(&name);
            out.section(&bytes)?.encode(&mut directory);
        }
        Ok(directory)
    }

    /// How many distinct words there are.
    pub fn len(&self) -> u32 {
        (self.starts.len / 4).saturating_sub(1) as u32
    }

    #[inline]
    pub fn word(&self, number: u32) -> Result<&str> {
        let span: &[u32] = self.file.items(self.starts, number as usize..number as usize + 2)?;
        std::str::from_utf8(self.file.items(self.text, span[0] as usize..span[1] as usize)?)
            .map_err(|_| self.file.malformed())
    }

    /// The words that `wanted` allows, as runs of their numbers.
    pub fn near(&self, wanted: Typos<'_>) -> Result<Vec<Range<u32>>> {
        trie::search(|nodes| self.file.items(self.trie, nodes), |word| self.word(word), wanted)
    }

    /// About how many keys have one of these words.
    pub fn occurrences(&self, words: &Range<u32>) -> Result<usize> {
        let before = |word: u32| self.file.item::<u32>(self.postings_before, word as usize);
        Ok(before(words.end)?.saturating_sub(before(words.start)?) as usize)
    }

    /// Hands over the keys that have each of these words, in sorted batches.
    pub fn keys_with(&self, words: &[Range<u32>], mut take: impl FnMut(&[u32])) -> Result<()> {
        let term = |word: u32| u64::from(word).to_be_bytes();
        let mut reused: Option<BlockSegmentPostings> = None;
        let mut read = |info| -> io::Result<()> {
            let postings = match &mut reused {
                Some(postings) => {
                    self.postings.reset_block_postings_from_terminfo(&info, postings).map(|()| postings)?
                }
                None => {
                    reused.insert(self.postings.read_block_postings_from_terminfo(&info, IndexRecordOption::Basic)?)
                }
            };
            while !postings.docs().is_empty() {
                take(postings.docs());
                postings.advance();
            }
            Ok(())
        };
        let read_run = |run: &Range<u32>| -> io::Result<()> {
            if run.len() <= 4 {
                return run
                    .clone()
                    .try_for_each(|word| self.postings.terms().get(term(word))?.map_or(Ok(()), &mut read));
            }
            let mut stream = self.postings.terms().range().ge(term(run.start)).lt(term(run.end)).into_stream()?;
            while stream.advance() {
                read(stream.value().clone())?;
            }
            Ok(())
        };
        words.iter().try_for_each(read_run).cannot("read", self.file.path())
    }
}

/// Gives the files of a tantivy index with one segment, in which a document's number is its place here.
fn index_postings<'a>(documents: impl Iterator<Item = &'a [u32]>) -> tantivy::Result<Vec<(String, Vec<u8>)>> {
    let mut schema = Schema::builder();
    schema.add_u64_field("word", INDEXED);
    let memory = RamDirectory::create();
    let mut writer = Index::builder().schema(schema.build()).single_segment_index_writer(memory.clone(), 16 << 20)?;
    for words in documents {
        let mut document = TantivyDocument::with_capacity(16 * words.len());
        words.iter().for_each(|&word| document.add_u64(WORD, word.into()));
        writer.add_document(document)?;
    }
    let mut files = Vec::new();
    for path in writer.finalize()?.directory().list_managed_files() {
        if memory.exists(&path)? {
            files.push((path.display().to_string(), memory.atomic_read(&path)?));
        }
    }
    Ok(files)
}

fn open_postings(memory: RamDirectory) -> tantivy::Result<Arc<InvertedIndexReader>> {
    match Index::open(memory)?.searchable_segments()?.first() {
        Some(segment) => SegmentReader::open(segment)?.inverted_index(WORD),
        None => Ok(Arc::new(InvertedIndexReader::empty(IndexRecordOption::Basic))),
    }
}

impl Derived for Words {
    const FORMAT: Format = Format { magic: b"nearish-word", version: 2 };

    fn open(file: &Arc<BlockFile>, from: &mut Decoder<'_>) -> Result<Self> {
        let mut section = || Section::decode(from, file).ok_or_else(|| file.malformed());
        let (text, starts, postings_before, trie) = (section()?, section()?, section()?, section()?);
        let files: Vec<(&str, Section)> =
            from.list(|from| Some((from.text()?, Section::decode(from, file)?))).ok_or_else(|| file.malformed())?;
        let memory = RamDirectory::create();
        for (name, section) in files {
            memory.atomic_write(Path::new(name), file.array(section)?).cannot("read", file.path())?;
        }
        let postings = open_postings(memory).map_err(io::Error::other).cannot("read", file.path())?;
        Ok(Self { file: file.clone(), text, starts, postings_before, trie, postings })
    }
}
