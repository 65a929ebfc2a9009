//! The server's small readers: stored keys, presets and the metrics that options imply, a corrector's blob,
//! `grpc-timeout`, a sequence's parts, and the cutting of text into passages.

#![no_main]

use std::sync::LazyLock;

use nearish_fuzz::{Input, headed};
use nearish_index::Database;
use nearish_proto::{
    parts::Joiner,
    passages,
    v1::{Record, SearchOptions},
};
use nearish_server::fuzzing;

const LONGEST_JOINED: usize = 24;

static DATABASE: LazyLock<Database> = LazyLock::new(|| Database::open(tempfile::tempdir().unwrap().keep()).unwrap());

/// The first line is the query, and the rest is a preset or a metric.
fn search_options(input: &Input<'_>) {
    let (query, spec) = headed(input.rest);
    let (prefix, max_edits) = (input.flag(1), input.flag(2).then_some(query.len() as u32));
    let mut options = SearchOptions { prefix, max_edits, ..SearchOptions::default() };
    *(if input.flag(0) { &mut options.metric } else { &mut options.preset }) = String::from_utf8_lossy(spec).into();
    fuzzing::search_options(options, &query);
}

/// A line is a message, which continues if it ends with `+`. Its records end with `;`, and their id and terms with `,`.
fn join(text: &str) -> Option<()> {
    let letters = |records: &[Record]| String::from_iter(records.iter().flat_map(|it| &it.terms).map(|it| &*it.text));
    let (mut joiner, mut sent, mut whole) = (Joiner::new(LONGEST_JOINED), Vec::new(), Vec::new());
    for line in text.lines() {
        let records = line.trim_end_matches('+').split_terminator(';').map(|record| {
            let mut cells = record.split(',');
            Record::new(cells.next().unwrap_or_default(), cells)
        });
        let records = Vec::from_iter(records);
        sent.extend(records.clone());
        whole.extend(joiner.join(records, line.ends_with('+')).ok()?);
    }
    joiner.finish().ok()?;
    assert_eq!(letters(&whole), letters(&sent));
    assert!(whole.iter().all(|record| sent.contains(record) || record.label().len() <= LONGEST_JOINED));
    Some(())
}

fn cut(text: &str, bytes: usize) {
    assert!(passages(text, bytes).all(|passage| passage.len() <= bytes));
    assert_eq!(String::from_iter(passages(text, bytes)), text);
}

fn run(input: &Input<'_>) {
    let (line, rest) = headed(input.rest);
    match input.choice % 6 {
        0 => fuzzing::keys(DATABASE.clone(), rest, line.as_bytes()),
        1 => search_options(input),
        2 => fuzzing::corrector(input.rest),
        3 => fuzzing::timeout(input.rest),
        4 => _ = join(&String::from_utf8_lossy(input.rest)),
        _ => cut(&String::from_utf8_lossy(rest), char::MAX.len_utf8() + line.len()),
    }
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    Input::new(bytes).inspect(run);
});
