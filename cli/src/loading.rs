//! Sends files to a collection, for `load` and `match`.

use std::collections::BTreeMap;
use std::path::Path;

use nearish_client::{Collection, Load, LoadOptions, Loaded};
use nearish_formats::{BytesRead, Options, Records, Skipped};

use crate::failure::{Failure, Result};
use crate::output::{count, note, warning};
use crate::pipes;
use crate::progress::Progress;

const RECORDS_PER_PROGRESS_UPDATE: u64 = 4096;

/// A file whose format and columns are settled.
pub struct Input {
    name: String,
    size: Option<u64>,
    bytes_read: BytesRead,
    records: Records,
}

impl Input {
    pub fn open(path: &Path, options: &Options) -> Result<Self> {
        let source = pipes::open(path)?;
        let (name, size, bytes_read) = (source.name().to_owned(), source.size(), source.bytes_read());
        Ok(Self { name, size, bytes_read, records: Records::new(source, options)? })
    }
}

/// Rows that gave no record, by reason.
pub type SkippedRows = BTreeMap<&'static str, u64>;

/// Stores the records of all the inputs, or none.
pub async fn load_all(
    collection: &Collection,
    inputs: impl IntoIterator<Item = Result<Input>>,
    options: LoadOptions,
) -> Result<(Loaded, SkippedRows)> {
    let mut load = collection.start_load(options);
    let mut skipped_rows = SkippedRows::new();
    let mut empty_inputs = Vec::new();
    let mut any_record = false;
    for input in inputs {
        let mut input = input?;
        note(&format!("Reading {} as {}: {}", input.name, input.records.format(), input.records.layout()));
        let sent = send(&mut input, &mut load).await?;
        for &Skipped { reason, rows, first_line } in input.records.skipped() {
            warning(&format!("{}: skipped {} ({reason}), from line {first_line}", input.name, count(rows, "row")));
            *skipped_rows.entry(reason).or_default() += rows;
        }
        any_record |= sent > 0;
        empty_inputs.extend((sent == 0).then_some(input.name));
    }
    // Most likely a step before this one failed, and with --replace an empty load would wipe the collection.
    if !any_record {
        return Err(Failure::Error(format!(
            "there are no records in {}, so nothing was loaded",
            empty_inputs.join(", ")
        )));
    }
    empty_inputs.iter().for_each(|name| warning(&format!("there are no records in {name}")));
    let _progress = Progress::spinner("Indexing");
    Ok((load.commit().await?, skipped_rows))
}

/// Reads on this thread, while the runtime's workers send what was read before.
async fn send(input: &mut Input, load: &mut Load) -> Result<u64> {
    let progress = Progress::bytes(&input.name, input.size);
    let mut sent = 0;
    for record in &mut input.records {
        load.add(record?).await?;
        sent += 1;
        if sent % RECORDS_PER_PROGRESS_UPDATE == 0 {
            progress.set(input.bytes_read.get());
        }
    }
    Ok(sent)
}
