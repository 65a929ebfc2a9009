//! Sentences for the user.

use std::io::{self, Write};

use anstyle::{AnsiColor, Style};
use indicatif::HumanCount;

use super::{escape, write_failure};
use crate::failure::Result;

/// Prints a line on standard output.
pub fn say(line: &str) -> Result {
    writeln!(io::stdout(), "{}", escape(line)).map_err(write_failure)
}

/// Prints a line on standard error.
pub fn note(message: &str) {
    labelled("", Style::new(), message);
}

pub fn warning(message: &str) {
    labelled("warning: ", AnsiColor::Yellow.on_default().bold(), message);
}

pub fn error(message: &str) {
    labelled("error: ", AnsiColor::Red.on_default().bold(), message);
}

fn labelled(label: &str, style: Style, message: &str) {
    let line = format!("{style}{label}{style:#}{}\n", escape(message));
    // If standard error is closed, there is nowhere left to complain.
    let _ = anstream::stderr().write_all(line.as_bytes());
}

/// Such as "1 record" or "1,500 records".
pub fn count(number: u64, noun: &str) -> String {
    format!("{} {noun}{}", HumanCount(number), if number == 1 { "" } else { "s" })
}
