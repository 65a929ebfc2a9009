//! Sends files to a collection, for `load` and `match`.

use indicatif::HumanCount;
use nearish_client::{Collection, LoadOptions, Loaded, Release};
use nearish_formats::{Load, LoadReport, LoadStep, Records, Skipped};

use crate::failure::Result;
use crate::output::{note, warning};
use crate::progress::Progress;

const RECORDS_PER_PROGRESS_UPDATE: u64 = 4096;

/// Stores the records of all the inputs, or none. It reads on this thread, while the runtime's workers send what was
/// read before.
pub async fn load_all(collection: &Collection, mut inputs: Load, options: LoadOptions) -> Result<(Loaded, LoadReport)> {
    let mut load = collection.start_load(&options);
    let (mut progress, mut sent) = (None, 0);
    while let Some(step) = inputs.next_step()? {
        match step {
            LoadStep::Begin(records) => {
                announce(records);
                progress = Some(Progress::bytes(records.name(), records.size()));
            }
            LoadStep::Record(record) => {
                load.add(record).await?;
                sent += 1;
                // One sequence may be much of its file.
                if sent % RECORDS_PER_PROGRESS_UPDATE == 0 || inputs.alphabet().is_some() {
                    progress.iter().for_each(|progress| progress.set(inputs.bytes_read()));
                }
            }
            LoadStep::End(records) => {
                progress = None;
                records.skipped().iter().for_each(|skipped| tell_skipped(records.name(), skipped));
            }
        }
    }
    let report = inputs.into_report();
    report.releases.iter().for_each(|release| load.name_release(release.clone()));
    let _progress = Progress::spinner("Indexing");
    Ok((load.commit().await?, report))
}

pub fn announce(records: &Records) {
    note(&format!("Reading {} as {}: {}", records.name(), records.format(), records.layout()));
}

fn tell_skipped(name: &str, skipped: &Skipped) {
    let sentence = skipped.sentence(name, HumanCount(skipped.count));
    if skipped.first_line.is_some() { warning(&sentence) } else { note(&sentence) }
}

/// Such as "SNOMED CT 2025-07-01".
pub fn release_title(release: &Release) -> String {
    format!("{} {}", release.name, release.version).trim_end().to_owned()
}
