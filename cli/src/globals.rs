//! The options of every command.

use std::io::{self, IsTerminal};
use std::num::NonZeroUsize;
use std::path::PathBuf;
use std::{env, thread};

use crate::credentials::CredentialFlags;
use crate::failure::{Failure, Result};
use crate::output::OutputFormat;

const DEFAULT_DATA: &str = "nearish-data";
const MOST_THREADS: i64 = 1024;

#[derive(clap::Args)]
#[command(next_help_heading = "Options of every command", next_display_order = 100)]
pub struct Globals {
    /// Work on this directory [env: NEARISH_DATA] [default: nearish-data]
    #[arg(long, global = true, value_name = "DIR")]
    data: Option<PathBuf>,
    /// Work on this server, such as http://localhost:7878 [env: NEARISH_SERVER]
    #[arg(long, global = true, value_name = "URL")]
    server: Option<String>,
    /// How to print results; blast6 and paf are for align, and fasta for get and export [default: table on a terminal, else tsv]
    #[arg(long, global = true, value_name = "FORMAT")]
    output: Option<OutputFormat>,
    /// How many threads to work with [default: all cores]
    #[arg(long, global = true, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=MOST_THREADS))]
    threads: Option<u16>,
    #[command(flatten)]
    pub credentials: CredentialFlags,
    /// From the file of settings.
    #[arg(skip)]
    pub configured_data: Option<PathBuf>,
}

impl Globals {
    /// The server to work on, if any. A flag beats the environment.
    pub fn server(&self) -> Result<Option<String>> {
        match (&self.server, &self.data) {
            (Some(_), Some(_)) => Err(Failure::Usage("pass --data or --server, not both".to_owned())),
            (None, None) => {
                Ok(env::var_os("NEARISH_SERVER").filter(|url| !url.is_empty()).map(|url| url.display().to_string()))
            }
            (server, _) => Ok(server.clone()),
        }
    }

    pub fn has_server_flag(&self) -> bool {
        self.server.is_some()
    }

    pub fn has_default_data(&self) -> bool {
        self.data().as_os_str() == DEFAULT_DATA
    }

    pub fn data(&self) -> PathBuf {
        let given = self.data.clone().or_else(|| path_from_environment("NEARISH_DATA"));
        given.or_else(|| self.configured_data.clone()).unwrap_or_else(|| DEFAULT_DATA.into())
    }

    pub fn output(&self) -> OutputFormat {
        self.output_or(if io::stdout().is_terminal() { OutputFormat::Table } else { OutputFormat::Tsv })
    }

    /// For a command with a default of its own.
    pub fn output_or(&self, default: OutputFormat) -> OutputFormat {
        self.output.unwrap_or(default)
    }

    pub fn threads(&self) -> NonZeroUsize {
        let given = self.threads.and_then(|threads| NonZeroUsize::new(threads.into()));
        given.or_else(|| thread::available_parallelism().ok()).unwrap_or(NonZeroUsize::MIN)
    }
}

/// An empty variable counts as unset.
pub fn path_from_environment(variable: &str) -> Option<PathBuf> {
    env::var_os(variable).filter(|path| !path.is_empty()).map(PathBuf::from)
}
