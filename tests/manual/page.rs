//! Follows one page, as a reader at a terminal would.

use std::fs;

use super::shell::{is_shown_as, script};
use crate::harness::{Sandbox, Server, copy_folder, root, succeeded};

/// These build, install, deploy or measure. `packaging/try`, `deploy/check` and CI run those of them that can be run.
const OTHER_PROGRAMS: [&str; 11] =
    ["cargo", "pip", "sudo", "docker", "kubectl", "openssl", "cp tls", "cd deploy", "node", "bench/", "tests/"];

/// These last for the rest of the page.
const SHELL_SETTINGS: [&str; 3] = ["export ", "set ", "umask "];

/// What a page calls its server. No command reaches any but the test's own, on loopback.
const ADDRESSES: [&str; 3] = ["db.example.org:7878", "https://localhost:7878", "127.0.0.1:7878"];

pub struct Page {
    server: Option<Server>,
    settings: String,
    pub sandbox: Sandbox,
}

impl Page {
    pub fn new() -> Self {
        let sandbox = Sandbox::new();
        copy_folder(&root().join("tests/manual/samples"), sandbox.path());
        copy_folder(&root().join("similarity/examples"), &sandbox.path().join("similarity/examples"));
        fs::copy(root().join("cli/src/demo/drugs.csv"), sandbox.path().join("demo.csv")).unwrap();
        Self { server: None, settings: String::new(), sandbox }
    }

    /// Gives how many commands it ran.
    pub fn follow(&mut self, page: &str) -> usize {
        let mut steps = steps(page);
        steps.retain(|(command, _)| !OTHER_PROGRAMS.iter().any(|program| command.starts_with(program)));
        let mut differing = String::new();
        for &(command, shown) in &steps {
            if let (Some(file), Some(shown)) = (command.strip_prefix("cat "), shown) {
                self.sandbox.write(file, format!("{shown}\n"));
            }
            let printed = self.output(command);
            if shown.is_some_and(|shown| !is_shown_as(&printed, &self.with_own_address(shown))) {
                differing += &format!("$ {command}\n{printed}");
            }
        }
        assert!(differing.is_empty(), "the page shows something else than\n{differing}");
        steps.len()
    }

    pub fn run(&mut self, command: &str) {
        self.output(command);
    }

    fn output(&mut self, command: &str) -> String {
        if SHELL_SETTINGS.iter().any(|setting| command.starts_with(setting)) {
            self.settings += &format!("{}\n", self.with_own_address(command));
            return String::new();
        }
        if let Some(flags) = command.strip_prefix("nearish serve") {
            let flags = flags.split(['#', '&']).next().unwrap().replace("--listen 0.0.0.0:7878", "");
            self.server = None;
            let server = self.server.insert(self.sandbox.serve_logged(&Vec::from_iter(flags.split_whitespace())));
            return server.greeting.clone();
        }
        if command.contains("curl ") && self.server.is_none() {
            self.run("nearish serve");
        }
        let line = format!("{}exec 2>&1\n{}", self.settings, on_a_terminal(&self.with_own_address(command)));
        let output = script(&self.sandbox, self.server.as_ref(), &line).output().unwrap();
        assert!(output.status.success(), "{command}\n{}", String::from_utf8_lossy(&output.stdout));
        succeeded(output)
    }

    fn with_own_address(&self, text: &str) -> String {
        let port = self.server.as_ref().map(|server| server.url.rsplit_once(':').unwrap().1);
        ADDRESSES.iter().filter(|&address| text.contains(address)).fold(text.to_owned(), |text, address| {
            let own = address.replace("db.example.org", "localhost").replace("7878", port.expect(&text));
            text.replace(address, &own)
        })
    }
}

/// There the last command of a line prints a table, unless it is told otherwise.
fn on_a_terminal(line: &str) -> String {
    match line.rsplit_once("nearish ") {
        Some((before, last)) if !last.contains(['>', '|']) && !last.contains("--output") => {
            format!("{before}nearish --output table {last}")
        }
        _ => line.to_owned(),
    }
}

/// Each command, and in a `console` block what it prints.
fn steps(page: &str) -> Vec<(&str, Option<&str>)> {
    let mut steps = Vec::new();
    for (language, mut block) in page.split("```").skip(1).step_by(2).filter_map(|block| block.split_once('\n')) {
        while !block.trim().is_empty() && ["sh", "console"].contains(&language) {
            let end = block.match_indices('\n').map(|(at, _)| at).find(|&at| !block[..at].ends_with('\\')).unwrap();
            let (command, rest) = block.split_at(end);
            let shown_bytes = if language == "sh" { 0 } else { rest.find("\n$ ").unwrap_or(rest.len() - 1) };
            let shown = (language == "console").then(|| rest[..shown_bytes].trim());
            steps.extend((!command.is_empty()).then(|| (command.trim_start_matches("$ "), shown)));
            block = &rest[shown_bytes + 1..];
        }
    }
    steps
}
