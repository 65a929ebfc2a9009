//! Sends files to a collection, for `load` and `match`.

use std::collections::BTreeMap;
use std::iter;
use std::path::PathBuf;

use indicatif::HumanCount;
use nearish_client::{Collection, Load, LoadOptions, Loaded, Release};
use nearish_formats::{Inputs, Options, Records, Skipped};

use crate::failure::{Failure, Result};
use crate::output::{count, note, warning};
use crate::pipes;
use crate::progress::Progress;

const RECORDS_PER_PROGRESS_UPDATE: u64 = 4096;

/// Finds what the paths hold. The first input is opened at once, so that a wrong column is told before any work is done.
pub fn open(paths: &[PathBuf], options: &Options) -> Result<impl Iterator<Item = Result<Records>> + use<>> {
    let sources = paths.iter().map(|path| pipes::open(path)).collect::<Result<Vec<_>>>()?;
    let mut inputs = Inputs::find(sources, options)?.map(|records| Ok(records?));
    let first = inputs.next().transpose()?;
    Ok(iter::chain(first.map(Ok), inputs))
}

/// What a load read, beside its records.
#[derive(Default)]
pub struct Report {
    /// What was left out, by reason.
    pub skipped: BTreeMap<&'static str, u64>,
    pub releases: Vec<Release>,
}

/// Stores the records of all the inputs, or none.
pub async fn load_all(
    collection: &Collection,
    inputs: impl Iterator<Item = Result<Records>>,
    options: LoadOptions,
) -> Result<(Loaded, Report)> {
    let mut load = collection.start_load(options);
    let mut report = Report::default();
    let mut empty_inputs = Vec::new();
    let mut any_record = false;
    for records in inputs {
        let mut records = records?;
        announce(&records);
        let sent = send(&mut records, &mut load).await?;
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
async fn send(records: &mut Records, load: &mut Load) -> Result<u64> {
    let progress = Progress::bytes(records.name(), records.size());
    let mut sent = 0;
    while let Some(record) = records.next() {
        load.add(record?).await?;
        sent += 1;
        if sent % RECORDS_PER_PROGRESS_UPDATE == 0 {
            progress.set(records.bytes_read());
        }
    }
    Ok(sent)
}
