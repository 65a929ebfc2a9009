//! A plug-in, as text or binary: compiled, started and asked for scores. The input is a line of text, and the module.

#![no_main]

use nearish_fuzz::{Input, headed, settle};
use nearish_similarity::Plugin;

fn run(input: &Input<'_>) -> Option<()> {
    let (line, module) = headed(input.rest);
    let text = Vec::from_iter(line.chars());
    let (query, term) = text.split_at(input.choice.min(text.len()));
    let metric = settle(Plugin::compile("fuzzed", module))?.metric();
    // The second call finds the memory as the first left it.
    for (query, term) in [(query, term), (term, query)] {
        let score = metric.compare(query, term).score;
        assert!((0.0..=1.0).contains(&score) && score.is_sign_positive(), "{score}");
        assert!(metric.failure().is_none_or(|failure| score == 0.0 && failure.contains("fuzzed")));
    }
    Some(())
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    Input::new(bytes).and_then(|input| run(&input));
});
