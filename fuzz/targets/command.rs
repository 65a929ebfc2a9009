//! The file of settings, or else a command line with a word on each line. No command is run.

#![no_main]

use std::fs;

use nearish::fuzzing;
use nearish_fuzz::Input;

fn run(input: &Input<'_>) {
    if input.choice.is_multiple_of(2) {
        let file = tempfile::NamedTempFile::new().unwrap();
        fs::write(&file, input.rest).unwrap();
        fuzzing::settings_file(file.path());
    } else {
        fuzzing::command_line(&Vec::from_iter(String::from_utf8_lossy(input.rest).lines()));
    }
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    Input::new(bytes).inspect(run);
});
