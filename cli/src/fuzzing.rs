//! The private parsers, for `fuzz/`. Nothing here runs a command. Each panics if what must hold does not.

use std::path::Path;

use clap::Parser;

use crate::commands::Command;
use crate::failure::Failure;
use crate::{Cli, settings};

/// Reads a file of settings. What is wrong with one is blamed on it by name, and never on the command line.
pub fn settings_file(path: &Path) {
    let words = ["nearish".into(), "serve".into(), "--config".into(), path.into()];
    match settings::parse_words::<Cli>(words.into()) {
        Ok(Ok(cli)) => assert!(matches!(cli.command, Command::Serve(_))),
        Ok(Err(error)) => panic!("the error does not name the file: {error}"),
        Err(Failure::Error(message) | Failure::Usage(message)) => {
            assert!(message.contains(&*path.to_string_lossy()), "the error does not name the file: {message}");
        }
        Err(Failure::ClosedPipe) => panic!("nothing was printed"),
    }
}

/// Reads the words after `nearish`, with every flag's own parser.
pub fn command_line(words: &[&str]) {
    if let Err(error) = Cli::try_parse_from(["nearish"].iter().chain(words)) {
        assert!(!error.to_string().is_empty());
    }
}
