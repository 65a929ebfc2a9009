//! Gives each flag of `serve` two more sources: `--max-calls` is also `NEARISH_MAX_CALLS`, and `max_calls` in a file.
//!
//! Their values are added to the command line, so that one parser checks them all, and a new flag needs nothing here.

use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::{env, fs};

use clap::error::ContextKind;
use clap::parser::ValueSource;
use clap::{Arg, Parser};
use toml::{Table, Value};

use crate::failure::{Failure, Result};

const COMMAND: &str = "serve";
const FILE_FLAG: &str = "config";

/// The options of every command that are settings too.
const GLOBAL_SETTINGS: [&str; 2] = ["data", "threads"];
const NOT_SETTINGS: [&str; 2] = [FILE_FLAG, "demo"];

/// A value that is not from the command line.
struct Setting {
    flag: String,
    value: OsString,
    source: String,
}

/// Reads the command line. A flag beats the environment, which beats the file.
pub fn parse<C: Parser>() -> Result<C> {
    Ok(parse_words(env::args_os().collect())?.unwrap_or_else(|error| error.exit()))
}

/// The outer error is a setting's. The inner one is that of the words themselves, or the help that they ask for.
pub fn parse_words<C: Parser>(mut words: Vec<OsString>) -> Result<clap::error::Result<C>> {
    let may_serve = words.iter().any(|word| word == COMMAND);
    // What the flags lack, such as the other of a pair, the file may yet give.
    let typed = may_serve.then(|| C::command().ignore_errors(true).try_get_matches_from(&words).ok()).flatten();
    let Some(typed) = typed.as_ref().and_then(|typed| typed.subcommand_matches(COMMAND)) else {
        return Ok(C::try_parse_from(words));
    };

    let command = C::command();
    let own = command.find_subcommand(COMMAND).into_iter().flat_map(|serve| serve.get_arguments());
    let global = command.get_arguments().filter(|arg| GLOBAL_SETTINGS.contains(&flag(arg)));
    let args = Vec::from_iter(own.filter(|arg| !NOT_SETTINGS.contains(&flag(arg))).chain(global));
    let path = typed.get_one::<PathBuf>(FILE_FLAG).cloned().or_else(|| variable(FILE_FLAG).map(|it| it.value.into()));
    let mut in_file = path.map(|path| read(&path, &args)).transpose()?.unwrap_or_default();

    let mut added = Vec::new();
    for arg in args.iter().filter(|arg| typed.value_source(arg.get_id().as_str()) != Some(ValueSource::CommandLine)) {
        let from_file = || in_file.extract_if(.., |setting| setting.flag == flag(arg)).next();
        if let Some(setting) = variable(flag(arg)).or_else(from_file) {
            words.extend(setting.as_word(arg)?);
            added.push(setting);
        }
    }
    C::try_parse_from(words).map(Ok).or_else(|error| {
        let at_fault = error.get(ContextKind::InvalidArg).map(ToString::to_string).unwrap_or_default();
        let at_fault = at_fault.split(' ').next().and_then(|flag| flag.strip_prefix("--"));
        let Some(setting) = added.iter().find(|setting| Some(&*setting.flag) == at_fault) else {
            return Ok(Err(error));
        };
        let message = error.to_string();
        let message = message.split("\n\n").next().unwrap_or_default().trim_start_matches("error: ");
        Err(Failure::Usage(format!("{}: {message}", setting.source)))
    })
}

fn flag(arg: &Arg) -> &str {
    arg.get_long().unwrap_or_default()
}

fn key(flag: &str) -> String {
    flag.replace('-', "_")
}

/// An empty variable is as good as none.
fn variable(flag: &str) -> Option<Setting> {
    let name = format!("NEARISH_{}", key(flag).to_uppercase());
    let value = env::var_os(&name).filter(|value| !value.is_empty())?;
    Some(Setting { flag: flag.to_owned(), value, source: name })
}

/// The data directory in the file that the environment names, so that a backup is of what the server serves.
pub fn configured_data() -> Result<Option<PathBuf>> {
    let table = variable(FILE_FLAG).map(|named| read_table(Path::new(&named.value))).transpose()?;
    Ok(table.and_then(|table| Some(table.get("data")?.as_str()?.into())))
}

fn read_table(path: &Path) -> Result<Table> {
    let file = path.display();
    let text = fs::read_to_string(path).map_err(|error| Failure::Error(format!("cannot read {file}: {error}")))?;
    text.parse().map_err(|error| Failure::Usage(format!("{file}: {error}").trim_end().into()))
}

fn read(path: &Path, args: &[&Arg]) -> Result<Vec<Setting>> {
    let (file, table) = (path.display(), read_table(path)?);
    let setting = |(name, value): (String, Value)| {
        let Some(arg) = args.iter().find(|arg| key(flag(arg)) == name) else {
            let known = Vec::from_iter(args.iter().map(|arg| key(flag(arg)))).join(", ");
            return Err(Failure::Usage(format!("{file}: there is no setting {name:?}; the settings are {known}")));
        };
        let source = format!("{name} in {file}");
        let value = match value {
            Value::Array(items) if arg.get_value_delimiter().is_some() => {
                let texts = items.iter().map(Value::as_str).collect::<Option<Vec<_>>>();
                texts.ok_or_else(|| Failure::Usage(format!("{source} must be a list of texts")))?.join(",")
            }
            Value::String(text) => text,
            Value::Integer(number) => number.to_string(),
            Value::Boolean(is_on) => is_on.to_string(),
            _ => return Err(Failure::Usage(format!("{source} must be a text, a whole number, true or false"))),
        };
        Ok(Setting { flag: flag(arg).to_owned(), value: value.into(), source })
    };
    table.into_iter().map(setting).collect()
}

impl Setting {
    /// Nothing for a switch that is off, or an empty list.
    fn as_word(&self, arg: &Arg) -> Result<Option<OsString>> {
        let mut word = OsString::from(format!("--{}", self.flag));
        match self.value.to_str() {
            Some("") if arg.get_value_delimiter().is_some() => return Ok(None),
            _ if arg.get_action().takes_values() => word.extend(["=".as_ref(), self.value.as_os_str()]),
            Some("true" | "1") => {}
            Some("false" | "0") => return Ok(None),
            _ => return Err(Failure::Usage(format!("{} is {:?}, and must be true or false", self.source, self.value))),
        }
        Ok(Some(word))
    }
}
