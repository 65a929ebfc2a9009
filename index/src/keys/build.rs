//! Makes the key index of some records.

use std::{
    cmp::Reverse,
    collections::{BTreeMap, BTreeSet, HashMap},
    panic::resume_unwind,
    thread,
};

use nearish_similarity::{Alphabet, Folder};
use xxhash_rust::xxh3::xxh3_64;

use super::{
    Bucket, Directory, FORMAT, Field, Keys, Posting, counts, filters::FilterBuilder, grams,
    neighbourhood::NeighbourhoodBuilder, postings::PostingsBuilder, rows::RowBuilder, summary::SummaryBuilder,
};
use crate::{
    Cancel, Reading, Result,
    record::RecordView,
    storage::{BlockFile, BlockWriter, Section},
};

/// About how many terms are looked at to tell common grams from rare ones.
const SAMPLE_TERMS: usize = 50_000;

/// A term on its way into a bucket.
struct Entry {
    start: u32,
    end: u32,
    /// A hash of the text as written.
    spelling: u64,
    posting: Posting,
}

/// The terms of one field and folded length.
#[derive(Default)]
struct Group {
    folded: String,
    entries: Vec<Entry>,
}

impl Entry {
    fn text<'a>(&self, folded: &'a str) -> &'a str {
        &folded[self.start as usize..self.end as usize]
    }
}

pub(crate) struct KeyBuilder {
    reading: Reading,
    /// Of each sequence.
    lengths: Vec<u32>,
    fields: BTreeMap<String, BTreeMap<usize, Group>>,
    beyond_ascii: HashMap<char, usize>,
    languages: BTreeSet<String>,
    attributes: BTreeSet<String>,
    filters: FilterBuilder,
    weights: Vec<u64>,
    terms: usize,
    characters: usize,
    folded: Vec<char>,
    rows_alone: bool,
    in_a_hurry: bool,
}

impl KeyBuilder {
    pub fn new(reading: Reading) -> Self {
        Self {
            reading,
            lengths: Vec::new(),
            fields: BTreeMap::new(),
            beyond_ascii: HashMap::new(),
            languages: BTreeSet::new(),
            attributes: BTreeSet::new(),
            filters: FilterBuilder::default(),
            weights: Vec::new(),
            terms: 0,
            characters: 0,
            folded: Vec::new(),
            rows_alone: false,
            in_a_hurry: false,
        }
    }

    /// Leaves the neighbourhood and the token counts empty.
    pub fn for_rows_alone(self) -> Self {
        Self { rows_alone: true, ..self }
    }

    /// Lets it count tokens on a second thread.
    pub fn in_a_hurry(self, in_a_hurry: bool) -> Self {
        Self { in_a_hurry, ..self }
    }

    pub fn terms(&self) -> usize {
        self.terms
    }

    /// The total length of the folded terms.
    pub fn characters(&self) -> usize {
        self.characters
    }

    /// Adds the next record in order of id. Gives `None` if the bytes are no record.
    pub fn add(&mut self, encoded: &[u8]) -> Option<()> {
        let mut record = RecordView::new(encoded)?;
        let number = self.weights.len() as u32;
        self.weights.push(record.weight);
        for place in 0..record.terms {
            let term = record.next_term()?;
            if self.reading.alphabet.is_some() {
                self.lengths.push(term.text.chars().count() as u32);
                self.terms += 1;
                continue;
            }
            self.reading.folder.fold_into(term.text, &mut self.folded);
            if !self.fields.contains_key(term.field) {
                self.fields.insert(term.field.into(), BTreeMap::new());
            }
            let group = self.fields.get_mut(term.field)?.entry(self.folded.len()).or_default();
            let start = group.folded.len() as u32;
            group.folded.extend(&self.folded);
            let (end, spelling) = (group.folded.len() as u32, xxh3_64(term.text.as_bytes()));
            group.entries.push(Entry { start, end, spelling, posting: Posting::new(number, place, term.preferred) });
            // The first terms and a thin sample of the rest are enough to choose an alphabet.
            if (end - start) as usize > self.folded.len()
                && (self.beyond_ascii.len() < 32 || self.terms.is_multiple_of(8) || self.terms < SAMPLE_TERMS)
            {
                self.folded
                    .iter()
                    .filter(|c| !c.is_ascii())
                    .for_each(|&c| *self.beyond_ascii.entry(c).or_default() += 1);
            }
            remember(&mut self.languages, term.language);
            self.terms += 1;
            self.characters += self.folded.len();
        }
        for (name, values) in record.attributes()? {
            remember(&mut self.attributes, name);
            values.into_iter().for_each(|value| self.filters.add(name, value, number));
        }
        Some(())
    }

    pub fn finish_in_memory(self) -> Result<Keys> {
        let mut out = BlockWriter::in_memory(FORMAT);
        let directory = self.write(&mut out, 0, &Cancel::default())?;
        Keys::new(BlockFile::in_memory(&out.finish(&directory)?.memory, FORMAT)?, 0)
    }

    /// Writes the sections, and gives the directory. `source` is the fingerprint of the records.
    pub fn write(mut self, out: &mut BlockWriter, source: u64, cancel: &Cancel) -> Result<Vec<u8>> {
        let mut by_frequency: Vec<(char, usize)> = self.beyond_ascii.iter().map(|(&c, &count)| (c, count)).collect();
        by_frequency.sort_unstable_by_key(|&(character, count)| (Reverse(count), character));
        let mut writer = BucketWriter {
            alphabet: Alphabet::new(by_frequency.into_iter().map(|(character, _)| character)),
            rows: self.sample_grams(),
            postings: PostingsBuilder::default(),
            neighbourhood: NeighbourhoodBuilder::new(self.terms as u64),
            summary: SummaryBuilder::default(),
            rows_alone: self.rows_alone,
            buckets: Vec::new(),
            weights: &self.weights,
            out,
        };
        let (mut fields, mut texts, mut unsorted) = (Vec::new(), Vec::new(), Vec::new());
        for (name, groups) in &mut self.fields {
            let groups = groups.iter_mut().map(|(&length, Group { folded, entries })| {
                texts.extend((!self.rows_alone).then_some((length, folded.as_str())));
                (length, folded.as_str(), std::mem::take(entries))
            });
            unsorted.push((name.clone(), Vec::from_iter(groups)));
        }
        let [words, word_trigrams] = thread::scope(|scope| {
            let count = || counts::count(&texts, cancel);
            let counting = self.in_a_hurry.then(|| thread::Builder::new().spawn_scoped(scope, count).ok()).flatten();
            for (name, groups) in unsorted {
                let first = writer.buckets.len();
                for (length, folded, entries) in groups {
                    cancel.check()?;
                    writer.write_group(length, folded, entries)?;
                }
                fields.push(Field { name, buckets: first..writer.buckets.len() });
            }
            counting.map_or_else(count, |counting| counting.join().unwrap_or_else(|panic| resume_unwind(panic)))
        })?;

        let BucketWriter {
            alphabet,
            rows: [characters, bigrams, trigrams],
            postings,
            buckets,
            out,
            neighbourhood,
            summary,
            ..
        } = writer;
        let weighted = self.weights.iter().any(|&weight| weight > 0);
        let directory = Directory {
            folder_version: Folder::VERSION.into(),
            source,
            terms: self.terms as u64,
            letters: self.lengths.iter().copied().map(u64::from).sum(),
            alphabet,
            fields,
            buckets,
            languages: self.languages.into_iter().collect(),
            attributes: self.attributes.into_iter().collect(),
            ranks: [out.section(characters.ranks())?, out.section(bigrams.ranks())?, out.section(trigrams.ranks())?],
            heads: out.section(&postings.heads)?,
            lists: out.section(&postings.lists)?,
            weights: out.section(if weighted { &self.weights[..] } else { &[] })?,
            filters: self.filters.write(out)?,
            neighbourhood: neighbourhood.write(out)?,
            counts: [words.write(out)?, word_trigrams.write(out)?],
            summary: summary.write(out)?,
            lengths: out.section(&self.lengths)?,
        };
        Ok(directory.encode())
    }

    fn sample_grams(&self) -> [RowBuilder; 3] {
        let groups =
            || self.fields.values().flatten().filter(|(_, group)| group.entries.len() >= RowBuilder::FEWEST_KEYS);
        let characters = groups().map(|(length, group)| (length + 2) * group.entries.len()).sum();
        let mut builders = grams::KINDS.map(|grams| RowBuilder::new(grams, characters));
        for (_, group) in groups() {
            for entry in group.entries.iter().step_by(1 + self.terms / SAMPLE_TERMS) {
                let key: Vec<char> = entry.text(&group.folded).chars().collect();
                builders.iter_mut().for_each(|builder| grams::each(builder.grams, &key, |hash| builder.sample(hash)));
            }
        }
        builders.iter_mut().for_each(RowBuilder::end_sample);
        builders
    }
}

fn remember(names: &mut BTreeSet<String>, name: &str) {
    if !name.is_empty() && !names.contains(name) {
        names.insert(name.into());
    }
}

struct BucketWriter<'a> {
    alphabet: Alphabet,
    rows: [RowBuilder; 3],
    postings: PostingsBuilder,
    neighbourhood: NeighbourhoodBuilder,
    summary: SummaryBuilder,
    rows_alone: bool,
    buckets: Vec<Bucket>,
    weights: &'a [u64],
    out: &'a mut BlockWriter,
}

impl BucketWriter<'_> {
    fn write_group(&mut self, length: usize, folded: &str, mut entries: Vec<Entry>) -> Result<()> {
        // The sort is stable, and entries came in order of record and term.
        let tie = |e: &Entry| (e.spelling, Reverse(self.weights[e.posting.record as usize]), !e.posting.preferred());
        entries.sort_by(|a, b| a.text(folded).cmp(b.text(folded)).then_with(|| tie(a).cmp(&tie(b))));
        let (narrow, wide): (Vec<&[Entry]>, Vec<_>) =
            entries.chunk_by(|a, b| a.text(folded) == b.text(folded)).partition(|key| {
                let text = key[0].text(folded);
                text.len() == length || text.chars().all(|character| self.alphabet.encode(character).is_some())
            });
        for (keys, wide) in [(narrow, false), (wide, true)] {
            if !keys.is_empty() {
                let mut text = Vec::with_capacity(keys.len() * length);
                keys.iter().for_each(|key| text.extend(key[0].text(folded).chars()));
                self.write_bucket(length, wide, &keys, &text)?;
            }
        }
        Ok(())
    }

    fn write_bucket(&mut self, length: usize, wide: bool, keys: &[&[Entry]], text: &[char]) -> Result<()> {
        let first_key = self.postings.heads.len();
        let text_of = |key: usize| &text[key * length..][..length];
        for (place, key) in keys.iter().enumerate() {
            if !self.rows_alone {
                self.neighbourhood.add(first_key + place, text_of(place));
            }
            match key {
                [only] => self.postings.push_single(only.posting),
                _ => {
                    let runs = key.chunk_by(|a, b| a.spelling == b.spelling);
                    self.postings.push_runs(runs.map(|run| run.iter().map(|entry| entry.posting)));
                }
            }
        }
        let stored = if wide {
            self.out.section(&Vec::from_iter(text.iter().map(|&character| u32::from(character))))?
        } else {
            self.out
                .section(&Vec::from_iter(text.iter().map(|&character| self.alphabet.encode(character).unwrap_or(0))))?
        };
        let mut rows = [Section::default(); 3];
        if keys.len() >= RowBuilder::FEWEST_KEYS {
            for (section, builder) in rows.iter_mut().zip(&mut self.rows) {
                let kind = builder.grams;
                let of_key = |key, hashes: &mut Vec<u32>| grams::each(kind, text_of(key), |hash| hashes.push(hash));
                *section = self.out.section(&builder.rows(keys.len(), length, of_key))?;
            }
        }
        self.buckets.push(Bucket {
            length,
            wide,
            keys: keys.len(),
            first_key,
            summary: self.summary.add(text, length),
            text: stored,
            rows,
        });
        Ok(())
    }
}
