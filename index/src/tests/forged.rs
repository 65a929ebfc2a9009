//! A file with true checksums and false content may give an error, but never a panic or a search without end.

use std::{
    panic::{AssertUnwindSafe, catch_unwind},
    path::Path,
};

use crate::{
    Error, Result,
    forgery::{Edit, Sample},
};

/// `NEARISH_FORGERIES` asks for a longer run.
fn trials() -> usize {
    std::env::var("NEARISH_FORGERIES").map_or(12, |count| count.parse().unwrap())
}

fn sample() -> Sample {
    Sample::new(tempfile::tempdir().unwrap().path()).unwrap()
}

/// Tries no edit, which must work, and then random ones. Gives those that panic, and how many were refused.
fn try_edits(what: &str, attempt: impl Fn(&Path, &[Edit]) -> Result<()>) -> (Vec<String>, usize) {
    attempt(tempfile::tempdir().unwrap().path(), &[]).unwrap();
    let (mut rng, mut panics, mut refused) =
        (fastrand::Rng::with_seed(xxhash_rust::xxh3::xxh3_64(what.as_bytes())), Vec::new(), 0);
    for _ in 0..trials() {
        let edits = Vec::from_iter((0..rng.usize(1..4)).map(|_| Edit::from_bytes(rng.u32(..).to_le_bytes())));
        match catch_unwind(AssertUnwindSafe(|| attempt(tempfile::tempdir().unwrap().path(), &edits))) {
            Ok(used) => refused += usize::from(used.is_err()),
            Err(_) => panics.push(format!("{what}: {edits:?}")),
        }
    }
    (panics, refused)
}

fn forge_each_file(derived: bool) {
    let (sample, mut panics, mut refused) = (sample(), Vec::new(), 0);
    for file in sample.files(derived) {
        let found = try_edits(&file.to_string_lossy(), |folder, edits| sample.use_forged(folder, file, edits, false));
        panics.extend(found.0);
        refused += found.1;
    }
    assert!(panics.is_empty(), "{panics:#?}");
    // An index that is found false is built anew, so its caller sees no error.
    assert!(derived || refused > 0, "no edit reached a reader");
}

#[test]
fn no_forged_catalogue_manifest_log_or_segment_causes_a_panic() {
    forge_each_file(false);
}

#[test]
fn no_forged_index_causes_a_panic() {
    forge_each_file(true);
}

#[test]
fn a_forged_backup_is_refused_or_restores_to_a_sound_database() {
    let sample = sample();
    let (panics, refused) = try_edits("backup", |folder, edits| sample.restore_forged(folder, edits));
    assert!(panics.is_empty() && refused > 0, "{panics:#?}");
}

#[test]
fn no_forged_parcel_causes_a_panic() {
    let sample = sample();
    let (panics, refused) = try_edits("parcel", |folder, edits| sample.follow_forged(folder, edits));
    assert!(panics.is_empty() && refused > 0, "{panics:#?}");
}

/// Forges each file whose name has this part, of which there must be one.
fn forge_named(part: &str, edits: &[Edit]) -> Vec<Result<()>> {
    let sample = sample();
    let mut files = [false, true].map(|derived| sample.files(derived)).concat();
    files.retain(|file| file.to_string_lossy().contains(part));
    assert!(!files.is_empty());
    Vec::from_iter(files.iter().map(|file| sample.use_forged(tempfile::tempdir().unwrap().path(), file, edits, false)))
}

#[test]
fn a_segment_that_claims_billions_of_records_is_damaged() {
    // The directory is the start and the length of one section.
    for used in forge_named(".records", &[Edit::Number(0, 64), Edit::Number(1, 1 << 34)]) {
        assert!(
            matches!(&used, Err(Error::Damaged { path, .. }) if path.extension().unwrap() == "records"),
            "{used:?}"
        );
    }
}

#[test]
fn a_tree_whose_root_is_its_own_child_is_built_anew() {
    // The nodes start on a cache line, each with its key and then its first child.
    let first_child = (64 - crate::storage::Format::HEADER_BYTES) / 4 + 1;
    forge_named(".tree", &[Edit::BodyWord(first_child, 0)]).into_iter().for_each(Result::unwrap);
}
