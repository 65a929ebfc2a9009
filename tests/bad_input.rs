//! Mistakes get a message that names them and the right exit code, and change nothing.

use std::fs;
use std::io::Write;
use std::path::{Path, PathBuf};

use crate::harness::{Process, Sandbox};

/// More rows than a pipe and the load's queues can hold, so that the server has some before the last is written.
fn many_rows() -> String {
    let rows = (0..60_000).map(|number| format!("{number},a term that takes up some room {number}\n"));
    std::iter::once("id,text\n".to_owned()).chain(rows).collect()
}

#[test]
fn an_unknown_name_gets_the_nearest_valid_one() {
    let sandbox = Sandbox::new();
    sandbox.write("drugs.csv", "id,label,source\n1,Aspirin,MeSH\n");
    sandbox.run(&["load", "drugs", "drugs.csv"]);
    sandbox.assert_fails(&["search", "drgus", "x"], 1, &["drgus", "drugs"]);
    sandbox.assert_fails(&["get", "drugs", "nine"], 1, &["nine"]);
    sandbox.assert_fails(
        &["load", "drugs", "drugs.csv", "--text", "lable"],
        1,
        &["drugs.csv, line 1", "mean \"label\""],
    );
    sandbox.assert_fails(&["search", "drugs", "x", "--metric", "levenstein"], 2, &["levenstein", "levenshtein"]);
    sandbox.assert_fails(&["compare", "a", "b", "--metric", "jaro-winkle"], 2, &["jaro-winkler"]);
    sandbox.assert_fails(&["search", "drugs", "x", "--filter", "sorce=MeSH"], 2, &["sorce", "source"]);
    sandbox.assert_fails(&["serch", "drugs", "x"], 2, &["search"]);
}

#[test]
fn a_bad_parameter_is_wrong_usage() {
    let sandbox = Sandbox::loaded("word\n");
    sandbox.write("empty.txt", "");
    let cases: [(&[&str], &str); 12] = [
        (&["search", "c"], "--queries"),
        (&["search", "c", " "], "blank"),
        (&["search", "c", "x", "--min-score", "80"], "80"),
        (&["search", "c", "x", "--max-edits", "-1"], "-1"),
        (&["search", "c", "x", "--max-edits", "1", "--metric", "jaro"], "edit metric"),
        (&["search", "c", "--queries", "empty.txt", "--metric", "jaccard:n=0"], "0"),
        (&["search", "c", "x", "--filter", "source"], "NAME=VALUE"),
        (&["list", "--threads", "0"], "--threads"),
        (&["--data", "nearish-data", "list", "--server", "127.0.0.1:1"], "not both"),
        (&["list", "--server", "no address"], "no address"),
        (&["serve", "--listen", "7878"], "HOST:PORT"),
        (&["match", "-", "-"], "standard input"),
    ];
    for (args, part) in cases {
        sandbox.assert_fails(args, 2, &[part]);
    }
}

#[test]
fn files_and_the_server_have_the_same_limit_on_a_text() {
    let longest = "é".repeat(nearish_proto::limits::TEXT_CHARS);
    let sandbox = Sandbox::loaded(&longest);
    let too_long = longest + "é";
    sandbox.write("long.txt", format!("short\n{too_long}\n"));
    sandbox.assert_fails(&["load", "c", "long.txt"], 1, &["long.txt, line 2", "16384"]);
    sandbox.assert_fails(&["put", "c", "id", &too_long], 2, &["16384"]);
}

#[test]
fn a_missing_file_leaves_no_data_directory() {
    let sandbox = Sandbox::new();
    sandbox.assert_fails(&["load", "c", "absent.csv"], 1, &["absent.csv"]);
    assert!(!sandbox.data().exists());
}

#[test]
fn a_failed_load_leaves_the_collection_as_it_was() {
    let sandbox = Sandbox::loaded("kept\n");
    sandbox.write("broken.csv", many_rows() + "one,cell,too many\n");
    sandbox.write("empty.txt", "\n");
    sandbox.assert_fails(&["load", "c", "broken.csv", "--replace"], 1, &["broken.csv, line 60002", "2 columns"]);
    sandbox.assert_fails(&["load", "c", "empty.txt", "--replace"], 1, &["no records in empty.txt"]);
    sandbox.assert_fails(&["load", "c", "input.txt", "--fold", "none"], 1, &["standard"]);
    sandbox.assert_fails(&["load", "new", "input.txt", "absent.txt"], 1, &["absent.txt"]);
    assert_eq!(sandbox.stored(), ["kept"]);
    assert_eq!(sandbox.run(&["list"]), "name\nc\n");
}

#[test]
fn a_killed_load_leaves_the_collection_as_it_was() {
    let sandbox = Sandbox::loaded("kept\n");
    for through_server in [false, true] {
        let server = through_server.then(|| sandbox.serve_logged(&[]));
        let mut load = Process(sandbox.command(&["load", "c", "-", "--replace"]).spawn().unwrap());
        let mut still_open = load.0.stdin.take().unwrap();
        still_open.write_all(many_rows().as_bytes()).unwrap();
        drop(load);
        assert_eq!(sandbox.stored(), ["kept"]);
        if let Some(server) = server {
            assert!(server.stop("TERM").success());
            let log = std::fs::read_to_string(sandbox.log()).unwrap();
            assert!(!log.contains("ERROR"), "a client that goes away is no fault of the server's: {log}");
        }
    }
}

#[test]
fn an_unreadable_query_fails_the_batch_after_the_answers_before_it() {
    let sandbox = Sandbox::loaded("word\n");
    sandbox.write("queries.txt", b"w\xc3\xa4rd\ncaf\xe9\n");
    let search = ["search", "c", "--queries", "queries.txt", "--metric", "osa"];
    sandbox.assert_fails(&search, 1, &["queries.txt, line 2", "UTF-8", "--query-encoding"]);
    assert!(String::from_utf8_lossy(&sandbox.output(&search).stdout).contains("wärd\t0.75"));
    assert!(sandbox.run(&[&search[..], &["--query-encoding", "latin1"]].concat()).contains("café"));
}

fn files_under(folder: &Path) -> Vec<PathBuf> {
    let paths = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    paths.flat_map(|path| if path.is_dir() { files_under(&path) } else { vec![path] }).collect()
}

#[test]
fn a_damaged_file_is_named_and_never_searched_as_if_whole() {
    const SEARCH: [&str; 5] = ["search", "c", "word", "--limit", "0"];
    let damages: [fn(&mut Vec<u8>); 2] = [
        |bytes| bytes.truncate(bytes.len() / 2),
        |bytes| bytes.iter_mut().skip(40).step_by(97).for_each(|byte| *byte ^= 0x10),
    ];
    let words: String = (0..500).map(|number| format!("word {number}\n")).collect();
    let original = Sandbox::loaded(&words);
    let whole_answer = original.run(&SEARCH);
    let files = files_under(&original.data());
    let mut refusals = 0;
    for (victim, damage) in files.iter().flat_map(|file| damages.map(|damage| (file, damage))) {
        let copy = Sandbox::new();
        for file in &files {
            let mut bytes = fs::read(file).unwrap();
            if file == victim {
                damage(&mut bytes);
            }
            let path = copy.path().join(file.strip_prefix(original.path()).unwrap());
            fs::create_dir_all(path.parent().unwrap()).unwrap();
            fs::write(path, bytes).unwrap();
        }
        // A file that can be rebuilt may be, so long as the answer is the same.
        let output = copy.output(&SEARCH);
        if output.status.success() {
            assert_eq!(String::from_utf8_lossy(&output.stdout), whole_answer, "{victim:?}");
        } else {
            copy.assert_fails(&SEARCH, 1, &[victim.file_name().unwrap().to_str().unwrap()]);
            refusals += 1;
        }
    }
    assert!(refusals > 0);
}
