//! The log, on standard error.

use std::{io, panic};

use tracing_subscriber::filter::{LevelFilter, Targets};
use tracing_subscriber::prelude::*;

#[derive(clap::Args)]
#[command(next_help_heading = "Log")]
pub struct LogFlags {
    /// How much to log; info has each failed call, and debug every call
    #[arg(long, value_name = "LEVEL", default_value = "info")]
    log: Level,
    /// The form of the log's lines
    #[arg(long, value_name = "FORMAT", default_value = "text")]
    log_format: Format,
    /// Also log queries, and the messages of failed calls, which may be private
    #[arg(long)]
    pub log_queries: bool,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Level {
    Off,
    Error,
    Warn,
    Info,
    Debug,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Format {
    Text,
    Json,
}

/// An in-process server's failures reach the user as the command's own, so only the storage's warnings are logged.
pub fn start_for_command() {
    start(Targets::new().with_target("nearish_index", LevelFilter::WARN), Format::Text);
}

pub fn start_for_server(&LogFlags { log, log_format, log_queries }: &LogFlags) {
    let level = match log {
        Level::Off => LevelFilter::OFF,
        Level::Error => LevelFilter::ERROR,
        Level::Warn => LevelFilter::WARN,
        Level::Info => LevelFilter::INFO,
        Level::Debug => LevelFilter::DEBUG,
    };
    // The libraries' own debug lines quote requests.
    start(Targets::new().with_default(level.min(LevelFilter::WARN)).with_target("nearish", level), log_format);
    panic::set_hook(Box::new(move |panic| {
        // A panic's message may quote the text that it choked on.
        let error = panic.payload_as_str().filter(|_| log_queries);
        tracing::error!(at = panic.location().map(ToString::to_string), error, "panicked");
    }));
}

fn start(levels: Targets, format: Format) {
    let lines = tracing_subscriber::fmt::layer().with_writer(io::stderr).with_target(false).log_internal_errors(false);
    let lines = match format {
        Format::Text => lines.boxed(),
        Format::Json => lines.json().flatten_event(true).boxed(),
    };
    tracing_subscriber::registry().with(lines).with(levels).init();
}
