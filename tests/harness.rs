//! Runs the binary in a scratch folder.

use std::io::{BufRead, BufReader, Write};
use std::path::{Path, PathBuf};
use std::process::{Child, ChildStdout, Command, ExitStatus, Output, Stdio};
use std::{env, fs};

use serde_json::Value;
use tempfile::TempDir;

/// A scratch folder that commands run in, so that they use its `nearish-data`.
pub struct Sandbox(TempDir);

impl Sandbox {
    pub fn new() -> Self {
        Self(TempDir::new().unwrap())
    }

    /// A sandbox with the collection `c`, loaded from this content.
    pub fn loaded(content: &str) -> Self {
        let sandbox = Self::new();
        sandbox.write("input.txt", content);
        sandbox.run(&["load", "c", "input.txt"]);
        sandbox
    }

    pub fn path(&self) -> &Path {
        self.0.path()
    }

    pub fn data(&self) -> PathBuf {
        self.path().join("nearish-data")
    }

    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) {
        fs::write(self.path().join(name), content).unwrap();
    }

    /// The command, with its three streams piped and none of the caller's settings.
    pub fn command(&self, args: &[&str]) -> Command {
        self.program(env!("CARGO_BIN_EXE_nearish"), args)
    }

    /// The same for another program.
    pub fn program(&self, path: impl AsRef<Path>, args: &[&str]) -> Command {
        let mut command = Command::new(path.as_ref());
        command.args(args).current_dir(self.path()).env("TMPDIR", self.path());
        let settings =
            env::vars_os().map(|(name, _)| name).filter(|name| name.to_string_lossy().starts_with("NEARISH_"));
        for name in settings.filter(|name| name != "NEARISH_SIMD").chain(["NO_COLOR".into(), "CLICOLOR_FORCE".into()]) {
            command.env_remove(name);
        }
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
        command
    }

    pub fn output(&self, args: &[&str]) -> Output {
        self.command(args).output().unwrap()
    }

    /// The standard output of a command that must succeed.
    #[track_caller]
    pub fn run(&self, args: &[&str]) -> String {
        succeeded(self.output(args))
    }

    /// As `run`, with a short standard input.
    #[track_caller]
    pub fn pipe(&self, input: &str, args: &[&str]) -> String {
        let mut child = self.command(args).spawn().unwrap();
        child.stdin.take().unwrap().write_all(input.as_bytes()).unwrap();
        succeeded(child.wait_with_output().unwrap())
    }

    /// The JSON lines of a command that must succeed.
    #[track_caller]
    pub fn json(&self, args: &[&str]) -> Vec<Value> {
        let lines = self.run(&[&["--output", "jsonl"], args].concat());
        lines.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
    }

    /// The ids that a search of `c` finds, in order.
    #[track_caller]
    pub fn found(&self, args: &[&str]) -> Vec<String> {
        ids(self.json(&[&["search", "c"], args].concat())[0]["hits"].as_array().unwrap())
    }

    /// Every id in `c`, in order.
    #[track_caller]
    pub fn stored(&self) -> Vec<String> {
        ids(&self.json(&["export", "c"]))
    }

    /// Checks that a command ends with this exit code, and that its message has each of these parts.
    #[track_caller]
    pub fn assert_fails(&self, args: &[&str], code: i32, parts: &[&str]) {
        let output = self.output(args);
        let message = String::from_utf8_lossy(&output.stderr);
        assert_eq!(output.status.code(), Some(code), "{args:?}: {message}");
        assert!(parts.iter().all(|part| message.contains(part)), "{args:?}: {message}");
    }

    /// Starts a server on a free loopback port, and returns once it listens.
    pub fn serve(&self, flags: &[&str]) -> Server {
        self.serve_to(Stdio::inherit(), flags)
    }

    /// As `serve`, with standard error in the file [`log`](Self::log).
    pub fn serve_logged(&self, flags: &[&str]) -> Server {
        self.serve_to(fs::File::create(self.log()).unwrap().into(), flags)
    }

    pub fn log(&self) -> PathBuf {
        self.path().join("server.log")
    }

    fn serve_to(&self, log: Stdio, flags: &[&str]) -> Server {
        let mut command = self.command(&[&["serve", "--listen", "127.0.0.1:0"], flags].concat());
        Server::start(command.stderr(log))
    }
}

/// A child that is killed when this is dropped, so that no test leaves one behind.
pub struct Process(pub Child);

impl Drop for Process {
    fn drop(&mut self) {
        // It may have ended already.
        let _ = self.0.kill();
        let _ = self.0.wait();
    }
}

/// A running `nearish serve`. Dropping it sends SIGKILL.
pub struct Server {
    /// Such as `http://127.0.0.1:40123`.
    pub url: String,
    /// Its first line.
    pub greeting: String,
    /// What it prints after that.
    pub stdout: BufReader<ChildStdout>,
    process: Process,
}

impl Server {
    /// Its process id.
    pub fn id(&self) -> u32 {
        self.process.0.id()
    }

    /// Runs a `serve` command, and returns once it listens.
    pub fn start(command: &mut Command) -> Self {
        let mut process = Process(command.spawn().unwrap());
        let mut stdout = BufReader::new(process.0.stdout.take().unwrap());
        let mut greeting = String::new();
        stdout.read_line(&mut greeting).unwrap();
        let url = greeting.split_whitespace().find(|word| word.contains("://"));
        Self { url: url.expect("the server did not start").to_owned(), greeting, stdout, process }
    }

    /// The memory that it has written to, which leaves out mapped files.
    #[cfg(target_os = "linux")]
    pub fn anonymous_mib(&self) -> u64 {
        let status = fs::read_to_string(format!("/proc/{}/status", self.process.0.id())).unwrap();
        let kib = status.lines().find_map(|line| line.strip_prefix("RssAnon:")?.trim().strip_suffix(" kB"));
        kib.unwrap().parse::<u64>().unwrap() >> 10
    }

    /// Sends a signal, such as `TERM`, and waits for the server to end.
    pub fn stop(mut self, signal: &str) -> ExitStatus {
        let kill = format!("kill -{signal} {}", self.process.0.id());
        assert!(Command::new("sh").args(["-c", &kill]).status().unwrap().success());
        self.process.0.wait().unwrap()
    }
}

/// The checkout.
pub fn root() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("..")
}

pub fn copy_folder(from: &Path, to: &Path) {
    fs::create_dir_all(to).unwrap();
    for entry in fs::read_dir(from).unwrap().map(Result::unwrap) {
        let (from, to) = (entry.path(), to.join(entry.file_name()));
        if from.is_dir() { copy_folder(&from, &to) } else { fs::copy(from, to).map(drop).unwrap() }
    }
}

#[track_caller]
pub fn succeeded(output: Output) -> String {
    assert!(output.status.success(), "{}: {}", output.status, String::from_utf8_lossy(&output.stderr));
    String::from_utf8(output.stdout).unwrap()
}

pub fn ids(items: &[Value]) -> Vec<String> {
    items.iter().map(|item| item["id"].as_str().unwrap().to_owned()).collect()
}
