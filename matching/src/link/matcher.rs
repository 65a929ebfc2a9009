//! Matches one record against a collection, as it stands now.

use std::{collections::hash_map::Entry, sync::Arc};

use foldhash::HashMap;
use nearish_index::{Cancel, Collection, Cue, CueReader, CueSearch, Error, Record, Result};
use xxhash_rust::xxh3::xxh3_64;

use super::{
    Column, LEFT, Model, RIGHT, Verdict, fields_of,
    reading::{self, Comparer, Reader, Value},
    scales::{Agreement, Scales, probability},
};

/// How many records are compared in full.
const CANDIDATES: usize = 32;

/// However few records are known, the next is one of more people than that.
const SMALLEST_POPULATION: usize = 100;

/// Named values, such as [`fields_of`] gives.
type Fields = [(String, String)];

/// A model, ready to judge records against any collection of text.
///
/// Candidates come from an index of the records' values and words, which is built when it is first needed.
pub struct Matcher {
    model: Model,
    reading: Arc<Reading>,
    scales: Scales,
}

impl Matcher {
    /// Fails if the model is not sound.
    pub fn new(model: Model) -> Result<Self> {
        model.validate()?;
        // Other weights need no other index.
        let read = model.columns.iter().map(|column| {
            let sources = (column.sources(LEFT), column.sources(RIGHT));
            (sources, column.kind, column.month_first, column.short_years, &column.blanks, &column.aliases)
        });
        let fingerprint = xxh3_64(&serde_json::to_vec(&(reading::VERSION, Vec::from_iter(read))).unwrap_or_default());
        let reading = Reading { columns: model.columns.clone(), readers: Reader::all(&model.columns), fingerprint };
        Ok(Self { reading: Arc::new(reading), scales: Scales::new(&model), model })
    }

    /// Its model.
    pub fn model(&self) -> &Model {
        &self.model
    }

    /// Builds the collection's index now, so that no match waits for it.
    pub fn prepare(&self, collection: &Collection, cancel: &Cancel) -> Result<()> {
        collection.with_cues(&self.reading, cancel, |_| Ok(()))
    }

    /// The records that are likest to be this one, best first, whatever their outcome. The record `skip` is left out.
    ///
    /// Fields that the model does not compare are passed over. It fails if that leaves none.
    pub fn candidates(
        &self,
        collection: &Collection,
        fields: &Fields,
        skip: Option<&str>,
        cancel: &Cancel,
    ) -> Result<Vec<(Record, Verdict)>> {
        let texts = self.reading.texts(fields);
        if texts.iter().all(Vec::is_empty) {
            let names = Vec::from_iter(self.model.columns.iter().flat_map(|column| column.sources(LEFT)));
            return Err(Error::Invalid(format!("the record has no value in any field that is compared: {names:?}")));
        }
        let mut cues = Vec::new();
        self.reading.readers.iter().zip(&texts).for_each(|(reader, text)| reader.cues(text, |cue| cues.push(cue)));
        collection.with_cues(&self.reading, cancel, |search| {
            let mut judge = Judge::new(self, search)?;
            let own = judge.read(texts.clone())?;
            let mut found = Vec::new();
            for record in search.best(&cues, CANDIDATES + usize::from(skip.is_some()))? {
                if Some(record.id.as_str()) != skip {
                    let other = judge.read(self.reading.texts(&fields_of(&record)))?;
                    found.push((record, judge.verdict(&own, &other)));
                }
            }
            found.sort_by(|a, b| b.1.weight.total_cmp(&a.1.weight).then_with(|| a.0.id.cmp(&b.0.id)));
            Ok(found)
        })
    }

    /// The verdict on each of `these` with each of `those`, by how rare their values are in the collection.
    pub fn compare(
        &self,
        collection: &Collection,
        these: &[&Fields],
        those: &[&Fields],
        cancel: &Cancel,
    ) -> Result<Vec<Verdict>> {
        collection.with_cues(&self.reading, cancel, |search| {
            let mut judge = Judge::new(self, search)?;
            let mut read = |records: &[&Fields]| {
                records.iter().map(|fields| judge.read(self.reading.texts(fields))).collect::<Result<Vec<_>>>()
            };
            let (these, those) = (read(these)?, read(those)?);
            Ok(these.iter().flat_map(|a| those.iter().map(|b| judge.verdict(a, b))).collect())
        })
    }
}

/// How a model reads records. The index keeps it, to read the segments that merges make.
struct Reading {
    columns: Vec<Column>,
    readers: Vec<Reader>,
    fingerprint: u64,
}

impl Reading {
    /// The text of each of the model's columns, by the left table's names or else by the right one's.
    fn texts(&self, fields: &Fields) -> Vec<Vec<char>> {
        let value = |name: &String| fields.iter().find(|field| field.0 == *name).map(|field| field.1.as_str());
        let read = |(column, reader): (&Column, &Reader)| {
            let sides = [LEFT, RIGHT]
                .into_iter()
                .map(|side| (side, Vec::from_iter(column.sources(side).iter().filter_map(value))));
            let mut texts = sides.map(|(side, parts)| reader.read(&parts.join(" "), side));
            texts.find(|text| !text.is_empty()).unwrap_or_default()
        };
        self.columns.iter().zip(&self.readers).map(read).collect()
    }
}

impl CueReader for Reading {
    fn fingerprint(&self) -> u64 {
        self.fingerprint
    }

    fn read(&self, record: &Record, take: &mut dyn FnMut(Cue<'_>)) {
        let texts = self.texts(&fields_of(record));
        self.readers.iter().zip(&texts).for_each(|(reader, text)| reader.cues(text, &mut *take));
        take(whole_record(&texts.join(&'\n')));
    }
}

/// Judges pairs by the collection's counts at one instant.
struct Judge<'a> {
    matcher: &'a Matcher,
    search: &'a CueSearch<'a>,
    comparer: Comparer,
    records: usize,
    prior: f64,
    counts: HashMap<(u32, Vec<char>), u32>,
}

impl<'a> Judge<'a> {
    fn new(matcher: &'a Matcher, search: &'a CueSearch<'a>) -> Result<Self> {
        let (model, stored) = (&matcher.model, search.records() as usize);
        // The weights are of a population at least as large as the model saw. A record that comes to be matched is
        // about as likely to be known as new, however few duplicates that population had.
        let records = stored.max(model.records as usize).max(SMALLEST_POPULATION);
        let prior = ((2.0 * model.prior).max(1.0) / records as f64).log2().min(0.0);
        Ok(Self {
            matcher,
            search,
            comparer: Comparer::new(model, stored)?,
            records,
            prior,
            counts: HashMap::default(),
        })
    }

    fn count(&mut self, cue: Cue<'_>) -> Result<u32> {
        Ok(match self.counts.entry((cue.space, cue.text.to_vec())) {
            Entry::Occupied(known) => *known.get(),
            Entry::Vacant(new) => *new.insert(self.search.records_with(cue)? as u32),
        })
    }

    fn read(&mut self, texts: Vec<Vec<char>>) -> Result<Read> {
        let copies = self.count(whole_record(&texts.join(&'\n')))?;
        let mut values = Vec::new();
        for (reader, text) in self.matcher.reading.readers.iter().zip(texts) {
            let mut cues = Vec::new();
            reader.cues(&text, |cue| cues.push(cue));
            // The record in hand counts too, as it would in a table.
            let counts = cues.into_iter().map(|cue| Ok(self.count(cue)? + 1)).collect::<Result<Vec<_>>>()?;
            values.push(Value::new(reader, text, counts.into_iter(), self.records));
        }
        Ok(Read { values, copies })
    }

    fn verdict(&self, a: &Read, b: &Read) -> Verdict {
        let (scales, mut agreements) = (&self.matcher.scales, vec![Agreement::default(); a.values.len()]);
        let repeats = a.copies.max(b.copies).saturating_sub(1);
        self.comparer.compare(|column| &a.values[column], |column| &b.values[column], repeats, &mut agreements);
        scales.verdict(&agreements, self.prior, probability(self.prior + scales.weight(&agreements)))
    }
}

struct Read {
    values: Vec<Value>,
    /// How many stored records have just these values.
    copies: u32,
}

fn whole_record(text: &[char]) -> Cue<'_> {
    Cue { space: u32::MAX, text, is_fuzzy: false }
}
