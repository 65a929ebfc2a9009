//! The files that are the truth, under true checksums: the catalogue, manifests, logs, records and blobs.

#![no_main]

use nearish_fuzz::{Input, use_forged};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    Input::new(bytes).inspect(|input| use_forged(input, false));
});
