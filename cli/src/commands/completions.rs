//! `nearish completions`

use std::path::{Path, PathBuf};
use std::{fs, io};

use clap::{Command, CommandFactory};
use clap_complete::{Generator, Shell};
use clap_mangen::Man;

use crate::Cli;
use crate::failure::{Failure, Result};
use crate::output::{OutputFormat, Printer};

const PROGRAM: &str = "nearish";

/// Print the completions for a shell, or the man page
#[derive(clap::Args)]
pub struct Args {
    /// The shell, or man
    kind: Kind,
    /// Write files in this folder instead; for man, also a page for each command
    #[arg(long, value_name = "DIR")]
    into: Option<PathBuf>,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Kind {
    Bash,
    Zsh,
    Fish,
    Man,
}

pub fn run(Args { kind, into }: Args) -> Result {
    let command = Cli::command().disable_help_subcommand(true);
    let shell = match kind {
        Kind::Bash => Some(Shell::Bash),
        Kind::Zsh => Some(Shell::Zsh),
        Kind::Fish => Some(Shell::Fish),
        Kind::Man => None,
    };
    match into {
        Some(folder) => write_files(command, shell, &folder)
            .map_err(|error| Failure::Error(format!("cannot write in {}: {error}", folder.display()))),
        None => print(command, shell),
    }
}

fn print(command: Command, shell: Option<Shell>) -> Result {
    let mut printer = Printer::new(OutputFormat::Jsonl, [""; 0]);
    printer.write(|out| match shell {
        Some(shell) => out.write_all(&script(command, shell)),
        None => Man::new(command).render(out),
    })?;
    printer.finish()
}

fn write_files(command: Command, shell: Option<Shell>, folder: &Path) -> io::Result<()> {
    match shell {
        Some(shell) => fs::write(folder.join(shell.file_name(PROGRAM)), script(command, shell)),
        None => clap_mangen::generate_to(command, folder),
    }
}

/// It is made in memory, since the generator panics if a write fails.
fn script(mut command: Command, shell: Shell) -> Vec<u8> {
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut command, PROGRAM, &mut script);
    script
}
