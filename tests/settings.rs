//! Where `serve` takes its settings from.

use std::process::Stdio;

use crate::harness::{Sandbox, Server};

#[test]
fn a_flag_beats_the_environment_which_beats_the_file() {
    let sandbox = Sandbox::new();
    sandbox.write("n.toml", "listen = '127.0.0.1:0'\ndata = 'by file'\nthreads = 1\nlog_queries = false\n");
    let cases: [(&[&str], _, _); 3] =
        [(&["--data", "by flag"], "by variable", "by flag"), (&[], "by variable", "by variable"), (&[], "", "by file")];
    for (flags, variable, made) in cases {
        assert!(!sandbox.path().join(made).exists());
        let mut command = sandbox.command(&[flags, &["serve"]].concat());
        command.env("NEARISH_CONFIG", "n.toml").env("NEARISH_DATA", variable).stderr(Stdio::null());
        let server = Server::start(&mut command);
        assert!(sandbox.path().join(made).exists() && !server.url.ends_with(":7878"), "{made} at {}", server.url);
    }
}

#[test]
fn a_bad_setting_is_named_with_its_source() {
    let (sandbox, serve) = (Sandbox::new(), ["serve", "--listen", "127.0.0.1:0", "--config", "n.toml"]);
    sandbox.assert_fails(&serve, 1, &["cannot read n.toml"]);
    for (content, parts) in [
        ("max_cals = 5", ["\"max_cals\"", "max_calls"]),
        ("[limits]\nmax_calls = 5", ["\"limits\"", "n.toml"]),
        ("max_calls = 0", ["max_calls in n.toml", "'0'"]),
        ("max_calls = [5]", ["max_calls in n.toml", "whole number"]),
        ("log = 'loud'", ["log in n.toml", "debug"]),
        ("log_queries = 'maybe'", ["log_queries in n.toml", "true or false"]),
        ("\nlog = ", ["n.toml", "line 2"]),
    ] {
        sandbox.write("n.toml", content);
        sandbox.assert_fails(&serve, 2, &parts);
    }
    let output = sandbox.command(&serve[..3]).env("NEARISH_MAX_QUEUE", "many").output().unwrap();
    assert!(String::from_utf8_lossy(&output.stderr).contains("NEARISH_MAX_QUEUE: invalid value 'many'"));
    assert!(!sandbox.data().exists());
}

#[test]
fn every_setting_is_in_the_manual() {
    let help = Sandbox::new().run(&["serve", "--help"]);
    let own = help.split("Options of every command").next().unwrap();
    let flags = Vec::from_iter(own.lines().filter_map(|line| line.strip_prefix("      --")?.split(' ').next()));
    assert!(flags.contains(&"max-calls"), "{help}");
    for flag in flags {
        let pages = [include_str!("../docs/operating.md"), include_str!("../docs/cluster.md")];
        assert!(pages.iter().any(|page| page.contains(&format!("`--{flag}"))), "{flag}");
    }
}

#[test]
fn other_commands_work_on_the_directory_that_the_file_names() {
    let sandbox = Sandbox::loaded("kettle\n");
    sandbox.run(&["load", "elsewhere", "input.txt", "--data", "other"]);
    sandbox.write("nearish.toml", "data = 'other'");
    let output = sandbox.command(&["list"]).env("NEARISH_CONFIG", "nearish.toml").output().unwrap();
    assert_eq!(String::from_utf8_lossy(&output.stdout), "name\nelsewhere\n");
}
