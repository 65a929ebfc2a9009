//! What can go wrong, and where.

use std::{fmt, io};

pub(crate) type Result<T, E = Error> = std::result::Result<T, E>;

/// A file could not be read. The message names the file, the line if there is one, and the cause.
#[derive(Debug)]
pub struct Error {
    file: String,
    line: Option<u64>,
    problem: Box<Problem>,
    /// `None` for a file that no flag describes.
    flags: Option<&'static Flags>,
}

/// The flags that can settle a problem. Queries have their own, as one command reads both kinds of file.
#[derive(Debug)]
struct Flags {
    format: &'static str,
    encoding: &'static str,
    text: &'static str,
}

const RECORD_FLAGS: Flags = Flags { format: "--format", encoding: "--encoding", text: "--text" };
const QUERY_FLAGS: Flags = Flags { format: "--query-format", encoding: "--query-encoding", text: "--query-column" };

impl Error {
    pub(crate) fn in_queries(self) -> Self {
        Self { flags: Some(&QUERY_FLAGS), ..self }
    }

    pub(crate) fn in_rules(self) -> Self {
        Self { flags: None, ..self }
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.line {
            Some(line) => write!(f, "{}, line {line}: {}", self.file, self.problem)?,
            None => write!(f, "{}: {}", self.file, self.problem)?,
        }
        let Some(Flags { format, encoding, text }) = self.flags else {
            return if matches!(*self.problem, Problem::Malformed(_)) {
                write!(f, "; save it as UTF-8")
            } else {
                Ok(())
            };
        };
        match *self.problem {
            Problem::Unsupported(_) => write!(f, "; to take each line as a text, pass {format} list"),
            Problem::Malformed(_) => write!(f, "; name the file's encoding, as in {encoding} windows-1252"),
            Problem::NoTextColumn(_) => {
                write!(f, "; the first row must be the header, and {text} names a column in it")
            }
            Problem::NoColumns => write!(f, "; if it is a table, pass {format} csv or {format} tsv"),
            _ => Ok(()),
        }
    }
}

impl std::error::Error for Error {}

#[derive(Debug, thiserror::Error)]
pub(crate) enum Problem {
    #[error("{0}")]
    Io(#[from] io::Error),
    #[error("the gzip data is damaged or cut off ({0})")]
    Gzip(io::Error),
    #[error("this is a folder; name the files in it")]
    Folder,
    #[error("this is {0}; Nearish reads word lists, CSV, TSV and JSON Lines, plain or gzipped")]
    Binary(&'static str),
    #[error("this looks like {0}, which Nearish does not read")]
    Unsupported(&'static str),
    #[error("this is not valid {0}")]
    Malformed(&'static str),
    #[error("the row is longer than the limit of {} MiB", .0 >> 20)]
    TooLong(usize),
    #[error("the text has {length} characters, and the limit is {limit}")]
    LongText { length: usize, limit: usize },
    #[error("there is no header, as the file is empty")]
    NoHeader,
    #[error("a quote opens here and is never closed")]
    UnclosedQuote,
    #[error("cell {0} goes on after its closing quote; write a quote inside a quoted cell as \"\"")]
    TextAfterQuote(usize),
    #[error("the header has {expected} columns, but this row has {found}")]
    RowWidth { expected: usize, found: usize },
    #[error("no column is named {}{}", quoted(.name), suggestion(.name, .columns))]
    UnknownColumn { name: String, columns: Vec<String> },
    #[error("more than one column is named {}", quoted(.0))]
    RepeatedColumn(String),
    #[error(
        "cannot tell which column holds the text, among {}",
        listed(.0)
    )]
    NoTextColumn(Vec<String>),
    #[error("this is read as a word list, which has no columns to name")]
    NoColumns,
    #[error("the id, in column {}, is empty", quoted(.0))]
    EmptyId(String),
    #[error(
        "the weight {} is not a whole number from 0 to {}, in plain digits; to read no weights, pass --weight ''",
        quoted(.0),
        u64::MAX
    )]
    Weight(String),
    #[error("the cell in column {0:?} is empty")]
    EmptyCell(&'static str),
    #[error("the cost {} is not a number", quoted(.0))]
    Cost(String),
    #[error("the count {} is not a whole number from 1 to {}, in plain digits", quoted(.0), u32::MAX)]
    Count(String),
    #[error("the label {} is none of 1, true, yes, 0, false and no", quoted(.0))]
    Label(String),
    #[error("expected one JSON object: {0}")]
    Json(String),
    #[error("the value of {} is not {expected}", quoted(.key))]
    JsonValue { key: String, expected: &'static str },
}

impl Problem {
    pub(crate) fn at(self, file: &str, line: Option<u64>) -> Error {
        Error { file: file.to_owned(), line, problem: Box::new(self), flags: Some(&RECORD_FLAGS) }
    }
}

/// A user's text, short enough for a message and with its control characters escaped.
fn quoted(text: &str) -> String {
    const SHOWN_CHARS: usize = 60;
    match text.char_indices().nth(SHOWN_CHARS) {
        Some((end, _)) => format!("{:?}...", &text[..end]),
        None => format!("{text:?}"),
    }
}

pub(crate) fn listed(names: &[impl AsRef<str>]) -> String {
    const SHOWN_NAMES: usize = 20;
    let shown = names.iter().take(SHOWN_NAMES).map(|name| quoted(name.as_ref())).collect::<Vec<_>>().join(", ");
    match names.len().saturating_sub(SHOWN_NAMES) {
        0 => shown,
        rest => format!("{shown} and {rest} more"),
    }
}

fn suggestion(name: &str, columns: &[String]) -> String {
    let likeness = |column: &str| strsim::jaro_winkler(&name.to_lowercase(), &column.to_lowercase());
    let nearest = columns.iter().map(|column| (likeness(column), column)).max_by(|a, b| a.0.total_cmp(&b.0));
    match nearest {
        Some((0.7.., column)) => format!("; did you mean {}? The columns are {}", quoted(column), listed(columns)),
        _ => format!("; the columns are {}", listed(columns)),
    }
}
