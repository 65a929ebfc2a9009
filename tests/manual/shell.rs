//! Lines of shell, and what they print.

use std::env;
use std::process::Command;

use crate::harness::{Sandbox, Server, succeeded};

/// Runs a line of shell, in which `curl` reaches this server and no other.
pub fn run(sandbox: &Sandbox, server: &Server, line: &str) -> String {
    succeeded(script(sandbox, Some(server), line).output().unwrap())
}

pub fn script(sandbox: &Sandbox, server: Option<&Server>, line: &str) -> Command {
    let curl = server.map_or("false".to_owned(), |server| {
        let address = server.url.split_once("://").unwrap().1;
        format!("command curl --disable --silent --show-error --noproxy '*' --connect-to ::{address} \"$@\"")
    });
    let binary = env!("CARGO_BIN_EXE_nearish");
    let mut shell = Command::new("bash");
    shell.args(["-c", &format!("curl() {{ {curl}; }}\nnearish() {{ '{binary}' \"$@\"; }}\n{line}")]);
    shell.current_dir(sandbox.path()).env_clear().env("PATH", env::var_os("PATH").unwrap());
    shell
}

/// In what is shown, `…` stands for any text. White space and times do not count.
pub fn is_shown_as(printed: &str, shown: &str) -> bool {
    let [printed, shown] = [printed, shown].map(|text| {
        let words = Vec::from_iter(text.split_whitespace());
        let is_time = |at: usize| words.get(at + 1).is_some_and(|unit| ["s.", "ms"].contains(unit));
        format!("^{}$", String::from_iter((0..words.len()).filter(|&at| !is_time(at)).map(|at| words[at])))
    });
    shown.split('…').try_fold(&*printed, |rest, part| Some(rest.split_once(part)?.1)).is_some()
}

#[test]
fn other_output_is_told_from_what_is_shown() {
    assert!(is_shown_as("a  1\nb 2 in 0.3 s.\n", "a 1 … in 0.0 s."));
    for other in ["a 2", "a 1 b", "b a 1", ""] {
        assert!(!is_shown_as(other, "a 1"), "{other}");
    }
}
