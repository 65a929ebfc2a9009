//! All that some sources hold, as the records of one load.

mod alphabets;

use std::collections::BTreeMap;
use std::sync::Arc;

use nearish_proto::v1::{Alphabet, Record, Release};
use prost::Message;

pub use self::alphabets::Alphabets;
use crate::error::{Problem, Result};
use crate::input::Warnings;
use crate::{Inputs, Options, Records, Source, UniqueIds};

/// A preview leaves an input after this much, and does not read ten chromosomes.
const PREVIEWED_BYTES: usize = 1 << 20;

/// Reads every input in turn, gives each sequence an id of its own, and refuses a load with no records.
pub struct Load {
    inputs: Inputs,
    input: Option<Records>,
    stage: Stage,
    alphabet: Option<Alphabet>,
    unique_ids: Option<UniqueIds>,
    empty_inputs: Vec<String>,
    has_records: bool,
    report: LoadReport,
    warnings: Warnings,
}

enum Stage {
    Opened,
    Reading { is_empty: bool },
    Ended,
    Renaming(Box<dyn Iterator<Item = Result<Record>> + Send>),
}

/// What happens next in a load.
pub enum LoadStep<'a> {
    /// An input is open, and its records follow.
    Begin(&'a Records),
    /// A record to store.
    Record(Record),
    /// An input is read to its end.
    End(&'a Records),
}

/// What a load read, beside its records.
#[derive(Debug, Default)]
pub struct LoadReport {
    /// What was left out, by reason.
    pub skipped: BTreeMap<&'static str, u64>,
    /// The releases that the records came from.
    pub releases: Vec<Release>,
    /// How many sequences repeated an id.
    pub renamed: u64,
}

impl Load {
    /// Opens the first input at once, so that a wrong column is told before any work is done. `tell` gets the
    /// warnings that are of no one source.
    pub fn open(sources: Vec<Source>, options: &Options, tell: impl Fn(&str) + Send + Sync + 'static) -> Result<Self> {
        let mut inputs = Inputs::find(sources, options)?;
        let input = inputs.next().transpose()?;
        let (alphabet, tell) = (input.as_ref().and_then(Records::alphabet), Arc::new(tell));
        let teller = || {
            let tell = tell.clone();
            move |warning: &str| tell(warning)
        };
        Ok(Self {
            inputs,
            input,
            stage: Stage::Opened,
            alphabet,
            unique_ids: alphabet.map(|_| UniqueIds::new(teller())),
            empty_inputs: Vec::new(),
            has_records: false,
            report: LoadReport::default(),
            warnings: Warnings::to(teller()),
        })
    }

    /// That of all the inputs, if they hold sequences.
    pub fn alphabet(&self) -> Option<Alphabet> {
        self.alphabet
    }

    /// How many bytes have been read of the input in hand.
    pub fn bytes_read(&self) -> u64 {
        self.input.as_ref().map_or(0, Records::bytes_read)
    }

    /// `None` once all is read. After an error, the load is over.
    pub fn next_step(&mut self) -> Result<Option<LoadStep<'_>>> {
        loop {
            match (&mut self.stage, &mut self.input) {
                (Stage::Renaming(renamed), _) => {
                    let record = renamed.next().transpose()?;
                    self.report.renamed += u64::from(record.is_some());
                    return Ok(record.map(LoadStep::Record));
                }
                (_, None) => self.stage = Stage::Renaming(self.after_inputs()?),
                (Stage::Ended, _) => (self.input, self.stage) = (self.inputs.next().transpose()?, Stage::Opened),
                (Stage::Opened, _) => {
                    self.stage = Stage::Reading { is_empty: true };
                    return Ok(self.input.as_ref().map(LoadStep::Begin));
                }
                (Stage::Reading { is_empty }, Some(input)) => {
                    let Some(record) = input.next().transpose()? else {
                        for skipped in input.skipped() {
                            *self.report.skipped.entry(skipped.reason).or_default() += skipped.count;
                        }
                        if *is_empty {
                            self.empty_inputs.push(input.name().to_owned());
                        } else {
                            self.report.releases.extend_from_slice(input.releases());
                        }
                        self.stage = Stage::Ended;
                        return Ok(self.input.as_ref().map(LoadStep::End));
                    };
                    (*is_empty, self.has_records) = (false, true);
                    let admitted = match &mut self.unique_ids {
                        Some(ids) => ids.admit(record)?,
                        None => Some(record),
                    };
                    if let Some(record) = admitted {
                        return Ok(Some(LoadStep::Record(record)));
                    }
                }
            }
        }
    }

    /// It is whole once the last step is taken.
    pub fn into_report(self) -> LoadReport {
        self.report
    }

    /// Gives up to `each` of the first records of each input, and opens no more inputs once it has `enough`.
    pub fn preview(self, each: usize, enough: usize, mut begin: impl FnMut(&Records)) -> Result<Vec<Record>> {
        let (mut first, mut names) = (Vec::new(), Vec::new());
        for input in self.input.map(Ok).into_iter().chain(self.inputs) {
            let (input, mut bytes) = (input?, 0);
            begin(&input);
            names.push(input.name().to_owned());
            for record in input.take(each.min(enough - first.len())) {
                let record = record?;
                bytes += record.encoded_len();
                first.push(record);
                if bytes > PREVIEWED_BYTES {
                    break;
                }
            }
            if first.len() == enough {
                break;
            }
        }
        if first.is_empty() { Err(Problem::NoRecords.at(&names.join(", "), None)) } else { Ok(first) }
    }

    /// Gives the sequences that waited for a new id.
    fn after_inputs(&mut self) -> Result<Box<dyn Iterator<Item = Result<Record>> + Send>> {
        // Most likely a step before this one failed, and an empty load that replaces would wipe the collection.
        if !self.has_records {
            return Err(Problem::NoRecords.at(&self.empty_inputs.join(", "), None));
        }
        self.empty_inputs.iter().for_each(|name| self.warnings.warn(format_args!("there are no records in {name}")));
        Ok(Box::new(self.unique_ids.take().map(UniqueIds::into_renamed).transpose()?.into_iter().flatten()))
    }
}
