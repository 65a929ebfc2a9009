//! Reads an upload's records into the steps that a client of `LoadRecords` would send.

use nearish_formats::{Load, LoadReport, LoadStep};
use nearish_proto::{
    limits::{CHUNK_BYTES, MESSAGE_BYTES, TEXT_CHARS},
    parts::Parts,
    v1::{LoadBatch, LoadCommit, Record, load_records_request::Step},
};
use prost::Message;

use super::Told;
use crate::status::{Failure, Result, quoted};

const PREVIEW_BYTES: usize = 1 << 20;

/// The tags, lengths and flag around a record that has a batch to itself, at most.
const FRAMING_BYTES: usize = 15;

pub(super) struct Reading {
    load: Load,
    told: Told,
    /// A record that the last batch had no room for.
    waiting: Option<Record>,
    /// What is left of a long sequence, each part of which has a batch to itself.
    long: Parts,
}

impl Reading {
    pub(super) fn new(load: Load, told: Told) -> Self {
        Self { load, told, waiting: None, long: Parts::default() }
    }

    /// Gives the next step, and itself unless that is the commit.
    pub(super) fn step(mut self) -> Result<(Step, Option<Self>)> {
        if let Some(batch) = self.next_batch()? {
            return Ok((Step::Batch(batch), Some(self)));
        }
        let LoadReport { skipped, releases, renamed } = self.load.into_report();
        self.told.note(|reply| {
            reply.skipped = skipped.into_iter().map(|(reason, count)| (reason.to_owned(), count)).collect();
            (reply.releases, reply.renamed) = (releases.clone(), renamed);
        });
        Ok((Step::Commit(LoadCommit { releases }), None))
    }

    fn next_batch(&mut self) -> Result<Option<LoadBatch>> {
        let (mut records, mut bytes) = (Vec::new(), 0);
        while self.long.is_done()
            && let Some(record) = self.next_record()?
        {
            bytes += record.encoded_len();
            if bytes > CHUNK_BYTES && !records.is_empty() {
                self.waiting = Some(record);
                break;
            } else if Parts::are_needed(&record) {
                self.long = Parts::of(record);
            } else if bytes + FRAMING_BYTES > MESSAGE_BYTES {
                let id = quoted(&record.id);
                let message = format!("the record {id} takes {bytes} bytes, and a message holds {MESSAGE_BYTES}");
                return Err(Failure::invalid(message));
            } else {
                records.push(record);
            }
        }
        Ok(match self.long.next() {
            Some((part, continues)) => Some(LoadBatch { records: vec![part], continues }),
            None => (!records.is_empty()).then_some(LoadBatch { records, continues: false }),
        })
    }

    fn next_record(&mut self) -> Result<Option<Record>> {
        if self.waiting.is_some() {
            return Ok(self.waiting.take());
        }
        loop {
            match self.load.next_step()? {
                None => return Ok(None),
                Some(LoadStep::Record(record)) => return Ok(Some(record)),
                Some(LoadStep::Begin(input)) => self.told.begin(input),
                Some(LoadStep::End(input)) => {
                    input.skipped().iter().for_each(|it| self.told.warn(&it.sentence(input.name(), it.count)));
                }
            }
        }
    }
}

pub(super) fn preview(load: Load, most: usize, told: &Told) -> Result<()> {
    let are_sequences = load.alphabet().is_some();
    let mut records = load.preview(most, most, |input| told.begin(input))?;
    for term in records.iter_mut().flat_map(|record| &mut record.terms).filter(|_| are_sequences) {
        term.text.truncate(term.text.floor_char_boundary(TEXT_CHARS));
    }
    let mut bytes = 0;
    records.retain(|record| {
        let has_room = bytes < PREVIEW_BYTES;
        bytes += record.encoded_len();
        has_room
    });
    told.note(|reply| reply.records = records);
    Ok(())
}
