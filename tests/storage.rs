//! What a running server leaves on its disk, and what it does when that is full.

use std::fs;
use std::path::{Path, PathBuf};

use crate::harness::{Sandbox, ids};

fn files(directory: &Path) -> Vec<PathBuf> {
    let entries = fs::read_dir(directory).unwrap().map(|entry| entry.unwrap().path());
    entries.flat_map(|path| if path.is_dir() { files(&path) } else { vec![path] }).collect()
}

/// The extensions of the files that have one of these texts, in UTF-8 or in four bytes a character.
fn holding(sandbox: &Sandbox, texts: &[&str]) -> Vec<String> {
    let forms =
        |text: &&str| [text.as_bytes().into(), text.chars().flat_map(|it| u32::from(it).to_le_bytes()).collect()];
    let forms: Vec<Vec<u8>> = texts.iter().flat_map(forms).collect();
    let has_one = |file: &PathBuf| {
        let bytes = fs::read(file).unwrap();
        forms.iter().any(|form| bytes.windows(form.len()).any(|window| window[0] == form[0] && window == form))
    };
    let found = files(&sandbox.data()).into_iter().filter(has_one);
    found.map(|file| file.extension().unwrap_or_default().to_string_lossy().into()).collect()
}

#[test]
fn after_a_delete_and_a_compact_no_file_has_the_text() {
    let sandbox = Sandbox::new();
    let rows = String::from_iter((0..100).map(|number| format!("{number},kettle {number}\n")));
    sandbox.write("input.csv", format!("id,term\n{rows}"));
    let _server = sandbox.serve(&[]);
    sandbox.run(&["load", "c", "input.csv"]);
    sandbox.run(&["put", "c", "sealed-id", "Quixötl Žwirblis", "--attribute", "ward=Vexillum"]);
    sandbox.run(&["compact", "c"]);
    sandbox.run(&["index", "c", "--bk-tree", "levenshtein"]);
    sandbox.run(&["put", "c", "recent-id", "Ярополк Phlogiston", "--attribute", "ward=Zymurgy"]);
    sandbox.write("text.txt", "a kettle 7 boils");
    sandbox.run(&["annotate", "c", "text.txt"]);
    for metric in ["words", "soundex", "trigram", "monge-elkan"] {
        assert_eq!(sandbox.found(&["quixotl zwirblis", "--metric", metric])[0], "sealed-id");
    }
    let written = ["sealed-id", "Quixötl", "Žwirblis", "Vexillum", "recent-id", "Ярополк", "Phlogiston", "Zymurgy"];
    let secrets = [&written[..], &["quixotl", "zwirblis", "ярополк", "phlogiston"]].concat();

    sandbox.run(&["delete", "c", "sealed-id", "recent-id"]);
    let before = holding(&sandbox, &secrets);
    assert!(
        ["records", "keys", "words", "phrases", "log"].iter().all(|kind| before.contains(&kind.to_string())),
        "{before:?}"
    );
    sandbox.run(&["compact", "c"]);
    assert_eq!(holding(&sandbox, &secrets), [""; 0]);
    // An index may hold text in a code of its own, so none may be older than the records.
    let mut numbers = Vec::from_iter(files(&sandbox.data().join("store")).into_iter().filter_map(|file| {
        let is_segment = file.extension().is_some_and(|kind| kind != "log" && kind != "blob");
        is_segment.then(|| file.with_extension(""))
    }));
    numbers.sort();
    numbers.dedup();
    assert_eq!((numbers.len(), files(&sandbox.data().join("scratch"))), (1, vec![]));
    assert_eq!(sandbox.stored().len(), 100);
}

#[test]
fn entities_keep_nothing_of_a_deleted_record() {
    let sandbox = crate::entities::built();
    let _server = sandbox.serve(&[]);
    let resolve = |id, fields: &[&str]| {
        let command = ["entities", "resolve", "c", id, "--request-id", id, "first_name=Quixotl"];
        sandbox.json(&[&command, fields].concat()).remove(0)["entity"].clone()
    };
    // The record to delete founds an entity, gains a member, and is merged into another.
    let shared = ["born=1961-02-03", "town=Oslo", "phone=07123456789"];
    let entity = resolve("secret-id", &[&shared[..], &["surname=Zwirblis"]].concat());
    assert_eq!(resolve("twin", &shared), entity);
    sandbox.run(&["entities", "same", "c", "1-0", "twin"]);
    let secrets = ["secret-id", "Zwirblis", "zwirblis"];
    sandbox.run(&["delete", "c", "secret-id"]);
    assert!(!holding(&sandbox, &secrets).is_empty());
    sandbox.run(&["compact", "c"]);
    assert_eq!(holding(&sandbox, &secrets), [""; 0]);
    let members = sandbox.json(&["entities", "get", "c", entity.as_str().unwrap()]);
    assert_eq!(ids(members[0]["records"].as_array().unwrap()), ["1-0", "1-1", "twin"]);
}

/// A limit on the size of each file stands for a full disk, since it needs no privileges.
#[cfg(target_os = "linux")]
#[test]
fn a_full_disk_fails_writes_alone_and_only_until_there_is_room() {
    let sandbox = Sandbox::loaded(&String::from_iter((0..100).map(|number| format!("kettle {number}\n"))));
    let server = sandbox.serve(&[]);
    let limit = |bytes: &str| {
        let flags = [format!("--pid={}", server.id()), format!("--fsize={bytes}:")];
        assert!(std::process::Command::new("prlimit").args(flags).status().unwrap().success());
    };
    // Large records, so that sled pages them out and meets the limit before the log does.
    let note = format!("note={}", "é".repeat(20_000));
    let put = |number: usize| sandbox.output(&["put", "c", &format!("big-{number}"), "teapot", "--attribute", &note]);
    limit("1000000");
    let stored = (0..100).take_while(|&number| put(number).status.success()).count();
    assert!((20..30).contains(&stored), "{stored}");

    limit("0");
    sandbox.assert_fails(&["put", "c", "refused", "teapot"], 1, &["cannot write", "too large"]);
    sandbox.assert_fails(&["compact", "c"], 1, &["cannot write", "too large"]);
    assert_eq!(sandbox.found(&["teapot", "--max-edits", "0", "--limit", "0"]).len(), stored);
    assert_eq!(sandbox.found(&["kettle", "--metric", "words", "--limit", "0"]).len(), 100);
    assert_eq!(sandbox.stored().len(), 100 + stored);

    limit("unlimited");
    assert!(put(stored).status.success());
    drop(server);
    assert_eq!(sandbox.stored().len(), 101 + stored);
}
