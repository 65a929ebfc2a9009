//! `nearish check`, `backup` and `restore`.

use std::collections::BTreeSet;
use std::fs;
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};
use std::time::Duration;

use nearish_client::{Client, LoadOptions, Record};
use serde_json::{Value, json};

use crate::harness::{Sandbox, ids, succeeded};

const SUFFIX: &str = include_str!("../similarity/examples/suffix.wat");

fn names_in(folder: &Path) -> BTreeSet<PathBuf> {
    fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()).collect()
}

/// Flips a bit in the first collection's file with this extension, and gives the file's name.
fn flip(sandbox: &Sandbox, extension: &str) -> String {
    let files = names_in(&sandbox.data().join("store/000001"));
    let file = files.iter().find(|file| file.extension().is_some_and(|own| own == extension)).unwrap();
    let mut bytes = fs::read(file).unwrap();
    bytes[30] ^= 4;
    fs::write(file, bytes).unwrap();
    file.strip_prefix(sandbox.path()).unwrap().display().to_string()
}

#[test]
fn a_backup_restores_records_models_and_plugins_through_a_file_or_a_pipe() {
    let sandbox = Sandbox::loaded("atenolol\ntimonium\nМосква\n");
    sandbox.pipe(">one\nACGTACGTTTGACCA\n", &["load", "dna", "-"]);
    sandbox.pipe(SUFFIX, &["plugins", "register", "suffix", "-"]);
    sandbox.pipe("input\texpected\natenolo1\tatenolol\n", &["train", "c", "-"]);
    let made = sandbox.json(&["backup", "all.backup"]);
    let bytes = fs::metadata(sandbox.path().join("all.backup")).unwrap().len();
    assert_eq!(made, [json!({"collections": 2, "records": 4, "bytes": bytes})]);
    assert_eq!(sandbox.json(&["restore", "all.backup", "--verify"]), [json!({"collections": 2, "records": 4})]);
    sandbox.run(&["restore", "all.backup", "--data", "filed"]);
    let mut backup = sandbox.command(&["backup", "-"]).spawn().unwrap();
    let restore = sandbox.command(&["restore", "-", "--data", "piped"]).stdin(backup.stdout.take().unwrap()).output();
    succeeded(restore.unwrap());
    assert!(backup.wait().unwrap().success());

    let search = ["search", "c", "timolol", "--metric", "suffix"];
    for question in [&["export", "c"][..], &["export", "dna"], &search, &["correct", "c", "atenolo1"]] {
        for copy in ["filed", "piped"] {
            assert_eq!(sandbox.json(&[question, &["--data", copy]].concat()), sandbox.json(question));
        }
    }
}

#[test]
fn a_restore_refuses_a_bad_file_a_held_directory_and_existing_collections() {
    let sandbox = Sandbox::loaded("kettle\n");
    sandbox.run(&["backup", "good"]);
    sandbox.run(&["put", "c", "later", "later"]);
    let mut bytes = fs::read(sandbox.path().join("good")).unwrap();
    sandbox.write("cut", &bytes[..bytes.len() - 12]);
    bytes[40] ^= 1;
    sandbox.write("flipped", bytes);
    for (file, why) in [("cut", "cut short"), ("flipped", "checksum"), ("input.txt", "not a Nearish backup")] {
        sandbox.assert_fails(&["restore", file, "--replace"], 1, &[file, why]);
        sandbox.assert_fails(&["restore", file, "--data", "new"], 1, &[file, why]);
    }
    assert!(!sandbox.path().join("new").exists());
    sandbox.assert_fails(&["restore", "good"], 1, &["\"c\"", "--replace"]);
    let server = sandbox.serve(&[]);
    sandbox.assert_fails(&["restore", "good", "--replace"], 1, &[&server.url]);
    sandbox.assert_fails(&["restore", "good", "--server", &server.url], 2, &["--data"]);
    drop(server);
    assert_eq!(sandbox.stored(), ["kettle", "later"]);
    sandbox.run(&["restore", "good", "--replace"]);
    assert_eq!(sandbox.stored(), ["kettle"]);
}

#[test]
fn check_names_damage_offline_and_through_a_server() {
    for is_served in [false, true] {
        let sandbox = Sandbox::loaded("kettle\nnettle\n");
        sandbox.run(&["load", "other", "input.txt"]);
        assert_eq!(sandbox.json(&["check"])[0]["damaged"], json!([]));
        let _server = is_served.then(|| sandbox.serve(&[]));
        // A server mends what it finds as it opens a collection, so the damage comes after that.
        sandbox.run(&["info", "c"]);
        let keys = flip(&sandbox, "keys");
        sandbox.assert_fails(&["check"], 1, &[&keys, "collection \"c\"", "rebuilt", "mended 1"]);
        sandbox.run(&["check"]);
        assert_eq!(sandbox.found(&["kettel"])[0], "kettle");

        let records = flip(&sandbox, "records");
        sandbox.assert_fails(&["check"], 1, &[&records, "collection \"c\"", "Restore a backup", "mended 0"]);
        let report: Value = serde_json::from_slice(&sandbox.output(&["check", "--output", "jsonl"]).stdout).unwrap();
        assert_eq!(report["damaged"][0]["collection"], "c");
        sandbox.assert_fails(&["export", "c"], 1, &[&records]);
        assert_eq!(ids(&sandbox.json(&["export", "other"])), ["kettle", "nettle"]);
    }
}

#[test]
fn check_and_restore_work_on_a_directory_that_cannot_be_opened() {
    let sandbox = Sandbox::loaded("kettle\n");
    sandbox.run(&["backup", "good"]);
    sandbox.write("nearish-data/CATALOG", "");
    let records = flip(&sandbox, "records");
    sandbox.assert_fails(&["list"], 1, &["CATALOG"]);
    sandbox.assert_fails(&["check"], 1, &["CATALOG", &records]);
    sandbox.run(&["restore", "good", "--replace"]);
    sandbox.run(&["check"]);
    assert_eq!(sandbox.stored(), ["kettle"]);
    sandbox.assert_fails(&["check", "--data", "slip"], 1, &["no data in slip"]);
    sandbox.assert_fails(&["backup", "x", "--data", "slip"], 1, &["no data in slip"]);
}

#[test]
fn a_failed_backup_leaves_the_older_file_and_no_other() {
    let sandbox = Sandbox::loaded("kettle\n");
    sandbox.run(&["load", "other", "input.txt"]);
    sandbox.run(&["backup", "nightly"]);
    let (older, names) = (fs::read(sandbox.path().join("nightly")).unwrap(), names_in(sandbox.path()));
    let records = flip(&sandbox, "records");
    sandbox.assert_fails(&["backup", "nightly"], 1, &[&records, "--skip"]);
    sandbox.assert_fails(&["backup", "new", "--skip", "c", "--skip", "otter"], 1, &["otter"]);
    sandbox.assert_fails(&["backup", "nearish-data/CATALOG"], 2, &["data directory"]);
    assert_eq!((fs::read(sandbox.path().join("nightly")).unwrap(), names_in(sandbox.path())), (older, names));
    assert_eq!(sandbox.json(&["backup", "nightly", "--skip", "c"])[0]["collections"], 1);
}

#[tokio::test]
async fn a_backup_under_writes_merges_and_drops_holds_a_prefix_of_the_writes() {
    let sandbox = Sandbox::new();
    let server = sandbox.serve(&[]);
    let client = Client::connect(&server.url).await.unwrap();
    let pair = ["a", "b"].map(|name| client.collection(name));
    let numbered = |number: usize| [Record::new(format!("{number:06}"), ["text"])];
    for (number, collection) in pair.iter().enumerate() {
        collection.load(numbered(number), &LoadOptions::new()).await.unwrap();
    }
    let (written, is_over) = (AtomicUsize::new(2), AtomicBool::new(false));
    let writes = async {
        for number in (2..).take_while(|_| !is_over.load(Ordering::SeqCst)) {
            pair[number % 2].put(numbered(number)).await.unwrap();
            written.store(number + 1, Ordering::SeqCst);
        }
    };
    let churn = async {
        while !is_over.load(Ordering::SeqCst) {
            pair[0].compact().await.unwrap();
            client.collection("brief").load(numbered(0), &LoadOptions::new()).await.unwrap();
            client.collection("brief").drop().await.unwrap();
        }
    };
    let backups = async {
        let mut acknowledged = Vec::new();
        for round in 1..=4 {
            while written.load(Ordering::SeqCst) < 15 * round {
                tokio::time::sleep(Duration::from_millis(2)).await;
            }
            acknowledged.push(written.load(Ordering::SeqCst));
            let mut backup = sandbox.command(&["backup", &format!("{round}.backup"), "--server", &server.url]);
            succeeded(tokio::task::spawn_blocking(move || backup.output()).await.unwrap().unwrap());
            assert_eq!(client.check().await.unwrap().damaged, []);
        }
        is_over.store(true, Ordering::SeqCst);
        acknowledged
    };
    let ((), (), acknowledged) = tokio::join!(writes, churn, backups);

    for (round, least) in (1..).zip(acknowledged) {
        sandbox.run(&["restore", &format!("{round}.backup"), "--data", "copy", "--replace"]);
        let mut held = ["a", "b"].map(|name| ids(&sandbox.json(&["export", name, "--data", "copy"]))).concat();
        held.sort();
        assert_eq!(held, Vec::from_iter((0..held.len().max(least)).map(|number| format!("{number:06}"))));
    }
}

#[tokio::test]
async fn a_stalled_backup_holds_no_worker_and_outlives_a_drop() {
    let sandbox = Sandbox::loaded("kettle\n");
    let server = sandbox.serve(&["--threads", "1"]);
    let client = Client::connect(&server.url).await.unwrap();
    // Far more than the connection's buffers take.
    let bulky = (0..200).map(|id| Record::new(id.to_string(), ["text"]).with_attribute("note", "é".repeat(30_000)));
    client.collection("bulky").load(bulky, &LoadOptions::new()).await.unwrap();
    let mut backup = client.backup(&[]).await.unwrap();
    let mut bytes = backup.try_next().await.unwrap().unwrap();
    assert!(backup.contents().is_err());

    sandbox.run(&["put", "c", "later", "later"]);
    sandbox.run(&["drop", "bulky"]);
    assert_eq!(sandbox.found(&["later"])[0], "later");
    while let Some(piece) = backup.try_next().await.unwrap() {
        bytes.extend(piece);
    }
    assert_eq!(backup.contents().unwrap().records, 201);
    sandbox.write("slow", bytes);
    assert_eq!(sandbox.json(&["restore", "slow", "--verify"])[0]["records"], 201);
}

#[test]
fn only_an_admin_backs_up_and_the_keys_come_back() {
    let sandbox = Sandbox::loaded("kettle\n");
    for role in ["write", "admin"] {
        sandbox.write(role, sandbox.run(&["keys", "create", role, "--role", role]));
    }
    let server = sandbox.serve(&[]);
    for command in [&["check"][..], &["backup", "all"]] {
        sandbox.assert_fails(&[command, &["--key-file", "write"]].concat(), 1, &["admin"]);
        sandbox.run(&[command, &["--key-file", "admin"]].concat());
    }
    drop(server);
    sandbox.run(&["restore", "all", "--data", "copy"]);
    let _server = sandbox.serve(&["--data", "copy"]);
    sandbox.assert_fails(&["list", "--data", "copy"], 1, &["key"]);
    sandbox.run(&["put", "c", "new", "new", "--data", "copy", "--key-file", "write"]);
}
