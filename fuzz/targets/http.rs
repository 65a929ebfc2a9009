//! A request over plain HTTP. The input's first line is the URL, and the rest is the body, which arrives in pieces of the
//! size that its choice gives.

#![no_main]

use nearish_fuzz::{Input, headed};
use nearish_server::fuzzing;

fn run(input: &Input<'_>) {
    let (url, body) = headed(input.rest);
    fuzzing::origin(&url);
    fuzzing::request(input.flag(0), &url, body, input.choice + 1);
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    Input::new(bytes).inspect(run);
});
