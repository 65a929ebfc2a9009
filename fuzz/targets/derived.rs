//! The indexes, under true checksums: keys, words, sounds, trigram sets, trees, phrases, cues and seeds.

#![no_main]

use nearish_fuzz::{Input, use_forged};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    Input::new(bytes).inspect(|input| use_forged(input, true));
});
