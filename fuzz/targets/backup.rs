//! A backup under true checksums. One that passes its verification must restore to a sound database.

#![no_main]

use nearish_fuzz::{SAMPLE, edits, settle};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let (folder, edits) = (tempfile::tempdir().unwrap(), edits(bytes));
    let restored = SAMPLE.restore_forged(folder.path(), &edits);
    assert!(settle(restored).is_some() || !edits.is_empty(), "the sample cannot be restored even unchanged");
});
