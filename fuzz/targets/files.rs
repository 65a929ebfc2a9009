//! One file to load: detection, encodings, archives, tables, JSON, lists, FASTA and FASTQ.

#![no_main]

use nearish_formats::Options;
use nearish_fuzz::{Input, load, settle, source};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Some(input) = Input::new(bytes) else { return };
    settle(load(vec![source(input.rest)], &Options { format: input.format(), ..input.options() }));
});
