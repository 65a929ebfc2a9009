//! Runs every `curl` example in the manual. Each is in a `console` block, and prints what is shown there, in which `…`
//! stands for any text. `$ cat FILE` makes the file. The examples of a page share one server.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};

use crate::harness::{Sandbox, Server, succeeded};

fn pages() -> Vec<PathBuf> {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("..");
    let docs = fs::read_dir(root.join("docs")).unwrap().map(|entry| entry.unwrap().path());
    docs.filter(|path| path.extension().is_some_and(|it| it == "md")).chain([root.join("README.md")]).collect()
}

fn count_examples(text: &str) -> usize {
    text.split("curl ")
        .skip(1)
        .filter(|rest| rest.starts_with(['-', '\'', '"']) || rest.starts_with("localhost"))
        .count()
}

/// The commands of the blocks with an example, each with what it prints.
fn steps(page: &str) -> Vec<(&str, &str)> {
    let blocks = page.split("```console").skip(1).filter_map(|rest| rest.split("\n```").next());
    let steps = blocks.filter(|block| count_examples(block) > 0).flat_map(|block| block.split("\n$ ").skip(1));
    let end = |step: &str| step.match_indices('\n').map(|(at, _)| at).find(|&at| !step[..at].ends_with('\\'));
    steps.map(|step| step.split_at(end(step).unwrap_or(step.len()))).map(|(run, shown)| (run, shown.trim())).collect()
}

/// Runs a line of shell, in which `curl` reaches this server and no other.
pub fn run(sandbox: &Sandbox, server: &Server, command: &str) -> String {
    let address = server.url.trim_start_matches("http://");
    let binary = env!("CARGO_BIN_EXE_nearish");
    let script = format!(
        "curl() {{ command curl --disable --silent --show-error --noproxy '*' --connect-to ::{address} \"$@\"; }}
        nearish() {{ '{binary}' \"$@\"; }}
        {command}"
    );
    let mut shell = Command::new("sh");
    shell.args(["-c", &script]).current_dir(sandbox.path()).env_clear().env("PATH", env::var_os("PATH").unwrap());
    succeeded(shell.output().unwrap())
}

/// An example may break a long line of JSON, and indent the rest.
fn is_shown_as(printed: &str, shown: &str) -> bool {
    let [printed, shown] = [printed, shown].map(|text| format!("^{}$", String::from_iter(text.lines().map(str::trim))));
    shown.split('…').try_fold(&*printed, |rest, part| Some(rest.split_once(part)?.1)).is_some()
}

#[test]
fn every_curl_example_prints_what_the_manual_shows() {
    let mut examples = 0;
    for path in pages() {
        let page = fs::read_to_string(&path).unwrap();
        let steps = steps(&page);
        let runnable: usize = steps.iter().map(|(command, _)| count_examples(command)).sum();
        assert_eq!(runnable, count_examples(&page), "{path:?} has an example outside a `console` block");
        if runnable == 0 {
            continue;
        }
        let sandbox = Sandbox::new();
        sandbox.pipe(include_str!("../../cli/src/demo/drugs.csv"), &["load", "demo-drugs", "-"]);
        let server = sandbox.serve_logged(&[]);
        for (command, shown) in steps {
            if let Some(file) = command.strip_prefix("cat ") {
                sandbox.write(file, format!("{shown}\n"));
            }
            let printed = run(&sandbox, &server, command);
            assert!(is_shown_as(&printed, shown), "{path:?}: {command}\nprints\n{printed}");
        }
        examples += runnable;
    }
    assert!(examples > 10);
}
