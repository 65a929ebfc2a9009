//! Sends files to a collection, for `load` and `match`.

use std::collections::BTreeMap;
use std::iter;

use indicatif::HumanCount;
use nearish_client::{Alphabet, Collection, Load, LoadOptions, Loaded, Release};
use nearish_formats::{Inputs, Options, Records, Skipped, Source, UniqueIds};

use crate::failure::{Failure, Result};
use crate::output::{count, note, warning};
use crate::progress::Progress;

const RECORDS_PER_PROGRESS_UPDATE: u64 = 4096;

/// What some sources hold.
pub struct Opened {
    first: Option<Records>,
    rest: Inputs,
}

impl Opened {
    /// The first input is opened at once, so that a wrong column is told before any work is done.
    pub fn new(sources: Vec<Source>, options: &Options) -> Result<Self> {
        let mut rest = Inputs::find(sources, options)?;
        Ok(Self { first: rest.next().transpose()?, rest })
    }

    /// That of all the inputs, if they hold sequences.
    pub fn alphabet(&self) -> Option<Alphabet> {
        self.first.as_ref()?.alphabet()
    }

    pub fn into_inputs(self) -> impl Iterator<Item = Result<Records>> {
        iter::chain(self.first.map(Ok), self.rest.map(|records| Ok(records?)))
    }
}

/// What a load read, beside its records.
#[derive(Default)]
pub struct Report {
    /// What was left out, by reason.
    pub skipped: BTreeMap<&'static str, u64>,
    pub releases: Vec<Release>,
    /// How many sequences repeated an id.
    pub renamed: u64,
}

/// Stores the records of all the inputs, or none.
pub async fn load_all(collection: &Collection, inputs: Opened, options: LoadOptions) -> Result<(Loaded, Report)> {
    let mut load = collection.start_load(options);
    let mut report = Report::default();
    let mut empty_inputs = Vec::new();
    let mut any_record = false;
    let mut unique_ids = inputs.alphabet().map(|_| UniqueIds::new(warning));
    for records in inputs.into_inputs() {
        let mut records = records?;
        announce(&records);
        let sent = send(&mut records, &mut load, unique_ids.as_mut()).await?;
        for skipped in records.skipped() {
            tell_skipped(records.name(), skipped);
            *report.skipped.entry(skipped.reason).or_default() += skipped.count;
        }
        if sent == 0 {
            empty_inputs.push(records.name().to_owned());
        } else {
            any_record = true;
            report.releases.extend_from_slice(records.releases());
        }
    }
    // Most likely a step before this one failed, and with --replace an empty load would wipe the collection.
    if !any_record {
        let names = empty_inputs.join(", ");
        return Err(Failure::Error(format!("there are no records in {names}, so nothing was loaded")));
    }
    empty_inputs.iter().for_each(|name| warning(&format!("there are no records in {name}")));
    for record in unique_ids.map(UniqueIds::into_renamed).transpose()?.into_iter().flatten() {
        load.add(record?).await?;
        report.renamed += 1;
    }
    report.releases.iter().for_each(|release| load.name_release(release.clone()));
    let _progress = Progress::spinner("Indexing");
    Ok((load.commit().await?, report))
}

pub fn announce(records: &Records) {
    note(&format!("Reading {} as {}: {}", records.name(), records.format(), records.layout()));
}

pub fn tell_skipped(name: &str, &Skipped { reason, count: how_many, first_line, kept_by }: &Skipped) {
    match first_line {
        Some(line) => warning(&format!("{name}: skipped {} ({reason}), from line {line}", count(how_many, "row"))),
        None => {
            let remedy = kept_by.map(|flag| format!("; {flag} keeps them")).unwrap_or_default();
            note(&format!("Left out {} ({reason}){remedy}", HumanCount(how_many)));
        }
    }
}

/// Such as "SNOMED CT 2025-07-01".
pub fn release_title(release: &Release) -> String {
    format!("{} {}", release.name, release.version).trim_end().to_owned()
}

/// Reads on this thread, while the runtime's workers send what was read before.
async fn send(records: &mut Records, load: &mut Load, mut unique_ids: Option<&mut UniqueIds>) -> Result<u64> {
    let progress = Progress::bytes(records.name(), records.size());
    let mut sent = 0;
    while let Some(record) = records.next() {
        let record = match &mut unique_ids {
            Some(ids) => ids.admit(record?)?,
            None => Some(record?),
        };
        if let Some(record) = record {
            load.add(record).await?;
        }
        sent += 1;
        // One sequence may be much of its file.
        if sent % RECORDS_PER_PROGRESS_UPDATE == 0 || unique_ids.is_some() {
            progress.set(records.bytes_read());
        }
    }
    Ok(sent)
}
