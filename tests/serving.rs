//! The server's life, and commands that share its directory or each other's.

use std::io::BufRead;
use std::net::TcpListener;
use std::process::Stdio;
use std::sync::mpsc;
use std::thread;

use crate::harness::{Sandbox, succeeded};

#[test]
fn a_server_answers_as_the_directory_does() {
    let sandbox = Sandbox::loaded("kettle\nnettle\n");
    let in_process = sandbox.json(&["search", "c", "kettel"]);
    let server = sandbox.serve(&[]);
    assert_eq!(Sandbox::new().json(&["search", "c", "kettel", "--server", &server.url]), in_process);
    assert_eq!(sandbox.json(&["search", "c", "kettel"]), in_process, "through the address in the lock file");
}

#[test]
fn a_second_server_on_the_directory_is_refused() {
    let sandbox = Sandbox::new();
    let server = sandbox.serve(&[]);
    sandbox.assert_fails(&["serve", "--listen", "127.0.0.1:0"], 1, &["nearish-data", &server.url]);
}

#[test]
fn a_port_that_is_taken_is_named() {
    let taken = TcpListener::bind("127.0.0.1:0").unwrap();
    let address = taken.local_addr().unwrap().to_string();
    Sandbox::new().assert_fails(&["serve", "--listen", &address], 1, &[&address]);
}

#[test]
fn sigterm_and_ctrl_c_stop_the_server_cleanly() {
    let sandbox = Sandbox::loaded("first\n");
    for signal in ["INT", "TERM"] {
        let server = sandbox.serve(&[]);
        sandbox.run(&["put", "c", signal, "text", "--server", &server.url]);
        assert_eq!(server.stop(signal).code(), Some(0));
    }
    assert_eq!(sandbox.stored(), ["INT", "TERM", "first"]);
}

#[test]
fn acknowledged_writes_survive_sigkill() {
    let sandbox = &Sandbox::loaded("first\n");
    let mut acknowledged = Vec::new();
    for life in 0..3 {
        let server = sandbox.serve(&[]);
        let url = &server.url.clone();
        let (acknowledge, acknowledgements) = mpsc::channel();
        thread::scope(|scope| {
            for (writer, acknowledge) in vec![acknowledge; 3].into_iter().enumerate() {
                let put = |id: &String| sandbox.output(&["put", "c", id, "text", "--server", url]).status.success();
                let ids = (0..100).map(move |number| format!("{life}-{writer}-{number}"));
                scope.spawn(move || ids.take_while(put).for_each(|id| acknowledge.send(id).unwrap()));
            }
            acknowledged.extend(acknowledgements.iter().take(10));
            drop(server);
        });
        acknowledged.extend(acknowledgements);
    }
    let stored = sandbox.stored();
    assert!(acknowledged.len() >= 30);
    assert_eq!(acknowledged.iter().find(|id| !stored.contains(id)), None);
}

#[test]
fn commands_on_one_directory_take_turns() {
    let sandbox = Sandbox::loaded("first\n");
    let puts = ["1", "2", "3", "4"].map(|id| sandbox.command(&["put", "c", id, "text"]).spawn().unwrap());
    for put in puts {
        succeeded(put.wait_with_output().unwrap());
    }
    assert_eq!(sandbox.stored(), ["1", "2", "3", "4", "first"]);
}

#[test]
fn one_command_pipes_into_another_on_the_same_directory() {
    let sandbox = Sandbox::loaded(&(0..10_000).map(|number| format!("word {number}\n")).collect::<String>());
    let mut export = sandbox.command(&["export", "c", "--output", "jsonl"]).spawn().unwrap();
    let lines = Stdio::from(export.stdout.take().unwrap());
    succeeded(sandbox.command(&["load", "copy", "-"]).stdin(lines).output().unwrap());
    assert!(export.wait().unwrap().success());
    assert_eq!(sandbox.json(&["info", "copy"])[0]["records"], 10_000);
}

#[test]
fn the_demo_shows_searches_and_keeps_serving() {
    let sandbox = Sandbox::new();
    let mut server = sandbox.serve(&["--demo"]);
    let lines = (&mut server.stdout).lines().map(Result::unwrap);
    let shown = lines.take_while(|line| !line.starts_with("Still serving")).collect::<Vec<_>>().join("\n");
    for expected in ["aspirin", "hydroxyzine", "SMILING FACE WITH SUNGLASSES", "GREEK SMALL LETTER OMEGA", "Try these"]
    {
        assert!(shown.contains(expected), "{shown}");
    }
    let answers = sandbox.json(&["search", "demo-unicode", "snow man", "--server", &server.url]);
    assert_eq!(answers[0]["hits"][0]["label"], "☃");
}
