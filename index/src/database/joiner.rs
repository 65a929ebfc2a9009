//! Joins a load's neighbouring fragments of one id, and writes the records.

use std::collections::{HashMap, HashSet};

use xxhash_rust::xxh3::Xxh3;

use crate::{
    Error, Loaded, Reading, Record, Result, Term,
    error::quoted,
    limits,
    part::{SegmentWriter, Staged},
    record::RecordView,
    replica::Shard,
};

pub(super) struct Joiner<'a> {
    /// One for each shard.
    outs: Vec<SegmentWriter<'a>>,
    is_sequences: bool,
    /// The first fragment of the current record. One that is alone and has one term is never decoded.
    first: Vec<u8>,
    joined: Option<Joined>,
    counts: Loaded,
    checksum: Xxh3,
}

impl<'a> Joiner<'a> {
    pub fn new(outs: Vec<SegmentWriter<'a>>, is_sequences: bool) -> Self {
        Self { outs, is_sequences, first: Vec::new(), joined: None, counts: Loaded::default(), checksum: Xxh3::new() }
    }

    /// Gives each shard's segments, and the counts and checksum of them all.
    pub fn finish(mut self) -> Result<(Vec<Staged>, Loaded, u64)> {
        self.end_record()?;
        let segments = self.outs.into_iter().map(SegmentWriter::finish).collect::<Result<_>>()?;
        Ok((segments, self.counts, self.checksum.digest()))
    }

    pub fn push(&mut self, fragment: &[u8]) -> Result<()> {
        if self.first.is_empty() || RecordView::id_of(fragment) != RecordView::id_of(&self.first) {
            self.end_record()?;
            fragment.clone_into(&mut self.first);
            if RecordView::new(fragment).is_some_and(|view| view.terms == 1) {
                return Ok(());
            }
        } else if self.is_sequences {
            let id = quoted(&String::from_utf8_lossy(RecordView::id_of(fragment).unwrap_or_default()));
            return Err(Error::Invalid(format!("two sequences of this load have the id {id}; nothing was stored")));
        } else if self.joined.is_none() {
            self.joined.insert(Joined::default()).add(&self.first)?;
        }
        self.joined.get_or_insert_default().add(fragment)
    }

    fn end_record(&mut self) -> Result<()> {
        let mut terms = 1;
        if let Some(joined) = self.joined.take() {
            joined.check_size()?;
            self.first.clear();
            joined.record.encode(&mut self.first);
            terms = joined.record.terms.len() as u64;
            self.counts.repeated_terms += joined.repeated_terms;
        } else if self.first.is_empty() {
            return Ok(());
        }
        self.counts.records += 1;
        self.counts.terms += terms;
        self.checksum.update(&self.first);
        let shard = Shard::of_id(RecordView::id_of(&self.first).unwrap_or_default(), self.outs.len() as u32);
        self.outs[shard.number as usize].push(&self.first)
    }
}

#[derive(Default)]
struct Joined {
    record: Record,
    places: HashMap<(String, String, String), usize>,
    values: HashSet<(String, String)>,
    repeated_terms: u64,
}

impl Joined {
    fn add(&mut self, encoded: &[u8]) -> Result<()> {
        let read = RecordView::new(encoded).and_then(|view| Some((view.chosen_label.is_some(), view.into_record()?)));
        let (has_label, fragment) = read.ok_or_else(|| Error::Invalid("a record cannot be encoded".into()))?;
        let record = &mut self.record;
        record.id = fragment.id;
        record.weight = record.weight.max(fragment.weight);
        for term in fragment.terms {
            let key = (term.text.clone(), term.field.clone(), term.language.clone());
            let place = *self.places.entry(key).or_insert(record.terms.len());
            // A fragment's first term is the label only if no fragment names one.
            let preferred = term.preferred && has_label;
            match record.terms.get_mut(place) {
                Some(earlier) => {
                    earlier.preferred |= preferred;
                    self.repeated_terms += 1;
                }
                None => record.terms.push(Term { preferred, ..term }),
            }
        }
        for (name, mut values) in fragment.attributes {
            values.retain(|value| self.values.insert((name.clone(), value.clone())));
            record.attributes.entry(name).or_default().extend(values);
        }
        // Too many rows with one id must fail before they fill the memory.
        if record.terms.len().max(self.values.len()) > limits::RECORD_ITEMS { self.check_size() } else { Ok(()) }
    }

    /// Each term has passed the collection's own folding, so any will do here.
    fn check_size(&self) -> Result<()> {
        self.record.validate(&Reading::plain())
    }
}
