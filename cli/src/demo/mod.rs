//! `serve --demo`: real data, and a few searches of it through the server's own port.

use std::env;
use std::time::Instant;

use nearish_client::{LoadOptions, Record, SearchOptions};
use nearish_formats::{Options, Records, Source};

use crate::answers::print_answer;
use crate::failure::Result;
use crate::globals::Globals;
use crate::output::{OutputFormat, count, say};

const DRUGS: &str = "demo-drugs";
const UNICODE: &str = "demo-unicode";
const LIMIT: u32 = 3;

/// A collection, a query and a metric.
const SEARCHES: [(&str, &str, &str); 4] = [
    (DRUGS, "asprin", "osa"),
    (DRUGS, "hydroxazine", "jaro-winkler"),
    (UNICODE, "smilling face with sunglases", "osa"),
    (UNICODE, "omega greek small", "jaccard"),
];

const TO_TRY: [&str; 5] = [
    "search demo-drugs amoxycilin --max-edits 2",
    "search demo-unicode 'arow right doub' --prefix",
    "search demo-unicode 'snow man' --explain",
    "compare martha marhta --metric jaro-winkler",
    "load mine YOUR-FILE.csv",
];

pub async fn run(url: &str, globals: &Globals) -> Result {
    let client = globals.credentials.read()?.connect_to_holder(url).await?;
    let drugs = Source::from_reader("drugs.csv", include_bytes!("drugs.csv").as_slice());
    let drugs = Records::new(drugs, &Options::default())?.collect::<std::result::Result<_, _>>()?;
    for (name, records) in [(DRUGS, drugs), (UNICODE, characters())] {
        let loaded = client.collection(name).load(records, &LoadOptions::new().replace(true)).await?;
        say(&format!("Loaded {} into {name}", count(loaded.records, "record")))?;
    }

    for (collection, query, metric) in SEARCHES {
        let options = SearchOptions::new().metric(metric).limit(LIMIT).include_spans(true);
        let started = Instant::now();
        let result = client.collection(collection).search(query, &options).await?;
        let milliseconds = started.elapsed().as_secs_f64() * 1000.0;
        say("")?;
        say(&format!(
            "search {collection} '{query}' --metric {metric} --limit {LIMIT}   ({milliseconds:.1} ms over gRPC)"
        ))?;
        print_answer(query, &result, OutputFormat::Table)?;
    }

    let program = env::args_os().next().map_or_else(|| "nearish".to_owned(), |path| path.display().to_string());
    let target = if globals.has_default_data() { String::new() } else { format!(" --server {url}") };
    say("")?;
    say("Try these in another terminal, in this folder:")?;
    TO_TRY.iter().try_for_each(|arguments| say(&format!("  {program}{target} {arguments}")))?;
    say("")?;
    say("Still serving. Press Ctrl-C to stop.")
}

/// Every character that has a name of its own, labelled with the character itself if that can be seen.
fn characters() -> Vec<Record> {
    let record = |character: char| {
        let name = unicode_names2::name(character)?.to_string();
        let is_numbered = name.starts_with("CJK UNIFIED IDEOGRAPH") || name.starts_with("HANGUL SYLLABLE");
        let is_visible = unicode_width::UnicodeWidthChar::width(character) > Some(0) && !character.is_whitespace();
        let texts = is_visible.then(|| character.to_string()).into_iter().chain([name]);
        (!is_numbered).then(|| Record::new(format!("U+{:04X}", u32::from(character)), texts))
    };
    (char::MIN..=char::MAX).filter_map(record).collect()
}
