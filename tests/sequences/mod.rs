//! Search inside long sequences, from the command line.

mod align;
mod locate;
mod storing;

use serde_json::Value;

use crate::harness::Sandbox;

/// The same for the same seed.
pub fn random_dna(length: usize, seed: u64) -> String {
    let mut random = fastrand::Rng::with_seed(seed);
    (0..length).map(|_| char::from(b"ACGT"[random.usize(..4)])).collect()
}

pub fn reverse_complement(dna: &str) -> String {
    dna.chars().rev().filter_map(|base| "TGCA".chars().nth("ACGT".find(base)?)).collect()
}

/// A sandbox with the collection `c`, whose one sequence is `s`.
fn holding(letters: &str) -> Sandbox {
    Sandbox::loaded(&format!(">s\n{letters}\n"))
}

/// A sandbox with the collection `c`, whose one long text is `book.txt`.
fn holding_text(text: &str) -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write("book.txt", text);
    sandbox.run(&["load", "c", "book.txt", "--kind", "sequence"]);
    sandbox
}

/// Some values of each hit of the first query, with spaces between them.
#[track_caller]
fn hits(sandbox: &Sandbox, args: &[&str], keys: &[&str]) -> Vec<String> {
    let plain = |value: &Value| value.as_str().map_or_else(|| value.to_string(), str::to_owned);
    let values = |hit: &Value| Vec::from_iter(keys.iter().map(|&key| plain(&hit[key]))).join(" ");
    sandbox.json(args)[0]["hits"].as_array().unwrap().iter().map(values).collect()
}

/// The standard error of a command that must succeed.
#[track_caller]
fn messages(sandbox: &Sandbox, args: &[&str]) -> String {
    let output = sandbox.output(args);
    let messages = String::from_utf8(output.stderr).unwrap();
    assert!(output.status.success(), "{messages}");
    messages
}
