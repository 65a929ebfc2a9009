//! `nearish keys`, and the ways to give a command its key.

use std::fs;

use nearish_index::Database;
use serde_json::json;

use super::paths_under;
use crate::harness::{Sandbox, succeeded};

fn create(sandbox: &Sandbox, name: &str, flags: &[&str]) -> String {
    let key = sandbox.run(&[&["keys", "create", name], flags].concat());
    sandbox.write(&format!("{name}.key"), &key);
    key.trim().to_owned()
}

#[test]
fn keys_are_made_listed_and_revoked_on_the_directory() {
    let sandbox = Sandbox::new();
    create(&sandbox, "ward", &["--role", "read", "--collection", "東京", "--collection", "b", "--collection", "b"]);
    let made = sandbox.json(&["keys", "create", "ops", "--role", "admin"]).remove(0);
    assert!(made["name"] == "ops" && made["key"].as_str().unwrap().starts_with("nearish_"), "{made}");
    assert_eq!(sandbox.run(&["keys", "list"]), "name\trole\tcollections\nops\tadmin\t(all)\nward\tread\tb|東京\n");
    assert_eq!(sandbox.json(&["keys", "revoke", "ward"]), [json!({"revoked": "ward", "remaining": 1})]);
    assert_eq!(sandbox.json(&["keys", "list"]), [json!({"name": "ops", "role": "admin", "collections": []})]);

    sandbox.assert_fails(&["keys", "revoke", "ward"], 1, &["unknown", "ward"]);
    sandbox.assert_fails(&["keys", "create", "ops", "--role", "read"], 1, &["ops", "already exists"]);
    for name in ["", "a b", "a\nb", &"a".repeat(65)] {
        sandbox.assert_fails(&["keys", "create", name, "--role", "read"], 2, &["key name", "64"]);
    }
    // An unset variable in a script must not make a key for all collections.
    sandbox.assert_fails(&["keys", "create", "a", "--role", "read", "--collection", ""], 2, &["blank"]);
}

#[test]
fn a_key_is_shown_once_and_is_in_no_file() {
    let sandbox = Sandbox::new();
    let keys = ["one", "two"].map(|name| create(&sandbox, name, &["--role", "admin"]));
    let secrets = keys.each_ref().map(|key| key.rsplit('_').next().unwrap());
    assert!(secrets[0] != secrets[1] && secrets[0].len() == 64);
    let files = paths_under(&sandbox.data()).into_iter().filter(|path| path.is_file());
    let stored = String::from_utf8_lossy(&Vec::from_iter(files.flat_map(|path| fs::read(path).unwrap()))).into_owned();
    let told = stored + &sandbox.run(&["keys", "list", "--output", "jsonl"]);
    assert!(told.matches("two").count() > 1 && !secrets.iter().any(|secret| told.contains(secret)));
}

#[test]
fn a_command_that_finds_a_server_with_keys_says_what_to_pass() {
    let sandbox = Sandbox::loaded("mint\n");
    let key = create(&sandbox, "ops", &["--role", "admin"]);
    assert_eq!(sandbox.found(&["mnit"]), ["mint"], "a command on the directory needs no key");
    let server = sandbox.serve(&[]);
    sandbox.assert_fails(&["list"], 1, &["needs a key", "--key-file", "NEARISH_KEY"]);
    assert_eq!(sandbox.found(&["mnit", "--key-file", "ops.key"]), ["mint"]);
    let list = sandbox.command(&["list", "--server", &server.url]).env("NEARISH_KEY", &key).output();
    assert_eq!(succeeded(list.unwrap()), "name\nc\n");

    sandbox.write("windows.key", format!("\u{feff}{key}\r\n"));
    sandbox.run(&["list", "--key-file", "windows.key"]);
    sandbox.write("two.key", format!("{key}\n{key}\n"));
    for file in ["two.key", "absent.key", &key] {
        let message = String::from_utf8(sandbox.output(&["list", "--key-file", file]).stderr).unwrap();
        assert!(message.contains("cannot read a key from --key-file") && !message.contains(&key), "{message}");
    }
}

#[test]
fn keys_and_their_revoking_survive_a_kill() {
    let sandbox = Sandbox::new();
    let server = sandbox.serve(&[]);
    create(&sandbox, "old", &["--role", "admin"]);
    create(&sandbox, "new", &["--role", "admin", "--key-file", "old.key"]);
    sandbox.run(&["keys", "revoke", "old", "--key-file", "new.key"]);
    drop(server);
    let _server = sandbox.serve(&[]);
    sandbox.run(&["list", "--key-file", "new.key"]);
    sandbox.assert_fails(&["list", "--key-file", "old.key"], 1, &["revoked"]);
}

#[test]
fn keys_that_cannot_be_read_keep_the_port_shut() {
    let sandbox = Sandbox::new();
    // The second version of the format, with no keys.
    Database::open(sandbox.data()).unwrap().set_blob("keys", Some(&[8, 2])).unwrap();
    sandbox.assert_fails(&["serve", "--listen", "127.0.0.1:0"], 1, &["stored keys", "upgrade"]);
}
