//! Segments on their way to a replica, under true checksums.

#![no_main]

use nearish_fuzz::{SAMPLE, edits, settle};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let (folder, edits) = (tempfile::tempdir().unwrap(), edits(bytes));
    let followed = SAMPLE.follow_forged(folder.path(), &edits);
    assert!(settle(followed).is_some() || !edits.is_empty(), "the sample cannot be installed even unchanged");
});
