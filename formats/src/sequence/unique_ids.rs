//! Gives every sequence of a load an id of its own.

use std::collections::HashMap;
use std::fs::File;
use std::io::{self, BufReader, BufWriter, Read, Seek, Write};

use nearish_proto::v1::Record;
use prost::Message;

use crate::error::{Error, Problem, Result, quoted};
use crate::input::{FewWarnings, Warnings};

/// Renames the sequences that repeat an id to `id#2`, `id#3` and so on.
///
/// A later sequence may be called `id#2` in its own right, so the repeats wait in a temporary file until all are read.
pub struct UniqueIds {
    /// The last number that each id was given with.
    seen: HashMap<Box<str>, u64>,
    waiting: Option<BufWriter<File>>,
    repeats: u64,
    warnings: FewWarnings,
}

impl UniqueIds {
    /// Has `tell` called with a sentence for each of the first few repeats.
    pub fn new(tell: impl Fn(&str) + Send + Sync + 'static) -> Self {
        Self { seen: HashMap::new(), waiting: None, repeats: 0, warnings: Warnings::to(tell).few("repeated ids") }
    }

    /// Gives a sequence back if its id is new, and else keeps it for [`into_renamed`](Self::into_renamed).
    pub fn admit(&mut self, record: Record) -> Result<Option<Record>> {
        if self.seen.insert(record.id.as_str().into(), 1).is_none() {
            return Ok(Some(record));
        }
        self.set_aside(&record).map(|()| None).map_err(failure)
    }

    /// The sequences that were kept, in their order, each with its new id.
    pub fn into_renamed(mut self) -> Result<impl Iterator<Item = Result<Record>>> {
        let rewound = |waiting: BufWriter<File>| {
            let mut file = waiting.into_inner()?;
            file.rewind().map(|()| BufReader::new(file))
        };
        let mut file = self.waiting.take().map(rewound).transpose().map_err(failure)?;
        Ok((0..self.repeats).map_while(move |_| {
            let record = read_back(file.as_mut()?).map_err(failure);
            Some(record.map(|record| self.rename(record)))
        }))
    }

    fn set_aside(&mut self, record: &Record) -> io::Result<()> {
        let waiting = match &mut self.waiting {
            Some(waiting) => waiting,
            none => none.insert(BufWriter::new(tempfile::tempfile()?)),
        };
        let encoded = record.encode_to_vec();
        waiting.write_all(&encoded.len().to_ne_bytes())?;
        waiting.write_all(&encoded)?;
        self.repeats += 1;
        Ok(())
    }

    fn rename(&mut self, mut record: Record) -> Record {
        let mut number = self.seen[record.id.as_str()];
        let id = loop {
            number += 1;
            let id = format!("{}#{number}", record.id);
            if !self.seen.contains_key(id.as_str()) {
                break id;
            }
        };
        self.warnings
            .warn(|| format!("the id {} is repeated, so a sequence is stored as {}", quoted(&record.id), quoted(&id)));
        self.seen.insert(std::mem::replace(&mut record.id, id).into(), number);
        record
    }
}

fn read_back(file: &mut impl Read) -> io::Result<Record> {
    let mut length = [0; size_of::<usize>()];
    file.read_exact(&mut length)?;
    let mut encoded = vec![0; usize::from_ne_bytes(length)];
    file.read_exact(&mut encoded)?;
    Ok(Record::decode(encoded.as_slice())?)
}

fn failure(error: io::Error) -> Error {
    Problem::Io(error).at("the temporary file of sequences with repeated ids", None)
}
