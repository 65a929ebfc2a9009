//! What can go wrong, and where.

use std::{fmt, io};

use nearish_proto::limits::{LONG_TEXT_BYTES, QUERY_LETTERS, TABLE_COLUMNS, TEXT_CHARS};
pub(crate) use nearish_proto::quoted;
use nearish_proto::v1::Alphabet;

use crate::limits::{EXPANSION, ROW_BYTES};

pub(crate) type Result<T, E = Error> = std::result::Result<T, E>;

/// A file could not be read. The message names the file, the line if there is one, and the cause.
#[derive(Debug)]
pub struct Error {
    file: String,
    line: Option<u64>,
    problem: Box<Problem>,
    /// `None` for a file that no flag describes.
    flags: Option<&'static Flags>,
    /// Whether reading can go on with the next row.
    in_one_row: bool,
    offers_skipping: bool,
}

/// The flags that can settle a problem. Queries have their own, as one command reads both kinds of file.
#[derive(Debug)]
pub(crate) struct Flags {
    format: &'static str,
    pub(crate) encoding: &'static str,
    text: &'static str,
    header: &'static str,
    pub(crate) sheet: &'static str,
    /// Queries have none: they are in their collection's.
    alphabet: Option<&'static str>,
}

pub(crate) const RECORD_FLAGS: Flags = Flags {
    format: "--format",
    encoding: "--encoding",
    text: "--text",
    header: "--header id,text",
    sheet: "--sheet",
    alphabet: Some("--alphabet"),
};
pub(crate) const QUERY_FLAGS: Flags = Flags {
    format: "--query-format",
    encoding: "--query-encoding",
    text: "--query-column",
    header: "--query-header id,query",
    sheet: "--query-sheet",
    alphabet: None,
};

impl Error {
    /// The operating system's error, if the fault is in the disk and not in what the file holds.
    pub fn of_system(&self) -> Option<&io::Error> {
        match &*self.problem {
            Problem::Io(error) if error.raw_os_error().is_some() => Some(error),
            _ => None,
        }
    }

    pub(crate) fn in_queries(self) -> Self {
        Self { flags: Some(&QUERY_FLAGS), ..self }
    }

    pub(crate) fn in_rules(self) -> Self {
        Self { flags: None, ..self }
    }

    /// For a fault after which nobody can tell where the next row starts.
    pub(crate) fn fatal(self) -> Self {
        Self { in_one_row: false, ..self }
    }

    pub(crate) fn is_in_one_row(&self) -> bool {
        self.in_one_row
    }

    pub(crate) fn offering_to_skip(self) -> Self {
        Self { offers_skipping: self.in_one_row, ..self }
    }

    fn write_remedy(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Some(Flags { format, encoding, text, header, alphabet, .. }) = self.flags else {
            return if matches!(*self.problem, Problem::Malformed(_)) {
                write!(f, "; save it as UTF-8")
            } else {
                Ok(())
            };
        };
        match *self.problem {
            Problem::Unsupported(_) | Problem::NoCount => {
                write!(f, "; to take each line as a text, pass {format} list")
            }
            Problem::Malformed(_) | Problem::MixedEncodings(_) => {
                write!(f, "; if all of the file is in another encoding, name it, as in {encoding} windows-1252")
            }
            Problem::NoTextColumn(_) => {
                write!(f, "; name it with {text}, or if that row is no header, give one, as in {header}")
            }
            Problem::NoColumns => write!(f, "; if it is a table, pass {format} csv or {format} tsv"),
            Problem::Letter { character, alphabet: read_as, .. } => {
                let other =
                    if read_as == Alphabet::Dna && character.is_ascii_alphabetic() { "protein" } else { "text" };
                match alphabet {
                    Some(flag) => write!(f, "; if it is {other}, give it a collection of its own, with {flag} {other}"),
                    None => write!(f, "; a query must be in the alphabet of its collection"),
                }
            }
            _ => Ok(()),
        }
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.line {
            _ if matches!(*self.problem, Problem::NoRecords) => {
                write!(f, "{} in {}, so nothing was loaded", self.problem, self.file)?;
            }
            Some(line) => write!(f, "{}, line {line}: {}", self.file, self.problem)?,
            None => write!(f, "{}: {}", self.file, self.problem)?,
        }
        self.write_remedy(f)?;
        if self.offers_skipping { write!(f, "; --skip-bad leaves such rows out") } else { Ok(()) }
    }
}

impl std::error::Error for Error {}

#[derive(Debug, thiserror::Error)]
pub(crate) enum Problem {
    #[error("{0}")]
    Io(io::Error),
    #[error("the {0} is damaged or cut off ({1})")]
    Damaged(&'static str, String),
    #[error("it unpacks to more than the limit of {EXPANSION} times its size; if that is right, unpack it first")]
    Expansion,
    #[error("{0} are nested more than the limit of {1} deep")]
    Nesting(&'static str, usize),
    #[error("this is a folder; name a file in it")]
    Folder,
    #[error("there is no release, table or list in it{}", among(.0))]
    NothingToRead(Vec<String>),
    #[error("this is {0}")]
    Binary(&'static str),
    #[error("this looks like {0}, which Nearish does not read")]
    Unsupported(&'static str),
    #[error("this is not valid {0}")]
    Malformed(&'static str),
    #[error("the file starts as {0} and goes on as UTF-8")]
    MixedEncodings(&'static str),
    #[error("the row is longer than the limit of {} MiB", ROW_BYTES >> 20)]
    TooLong,
    #[error("the text has {0} characters, and the limit is {TEXT_CHARS}")]
    LongText(usize),
    #[error("the document is longer than the limit of {} MiB; cut it into several", .0 >> 20)]
    LongDocument(usize),
    #[error("this is not one whole JSON object, as each line of JSON Lines must be")]
    NoDocument,
    #[error("cannot tell which column or key holds the text, among {}; name it with --text", listed(.0))]
    NoDocumentText(Vec<String>),
    #[error("the text is longer than the limit of {} MiB, so cut it into parts", LONG_TEXT_BYTES >> 20)]
    LongProse,
    #[error(
        "the confidence {} does not fit {}, which needs a digit from 1 to 9 for each of its {} characters",
        quoted(.confidence), quoted(.word), .word.chars().count()
    )]
    Confidence { word: String, confidence: String },
    #[error("there are no records")]
    NoRecords,
    #[error("there are no pairs below the header")]
    NoPairs,
    #[error("there is no header, as the file is empty")]
    NoHeader,
    #[error("no sheet is named {}; the sheets are {}", quoted(.name), listed(.sheets))]
    UnknownSheet { name: String, sheets: Vec<String> },
    #[error("a quote opens here and is never closed")]
    UnclosedQuote,
    #[error("cell {0} goes on after its closing quote; write a quote inside a quoted cell as \"\"")]
    TextAfterQuote(usize),
    #[error("the header has {expected} columns, but this row has {found}")]
    RowWidth { expected: usize, found: usize },
    #[error("a row of this file has {expected} fields, but this one has {found}")]
    FieldCount { expected: usize, found: usize },
    #[error("no column is named {}{}", quoted(.name), suggestion(.name, .columns))]
    UnknownColumn { name: String, columns: Vec<String> },
    #[error("more than one column is named {}; rename all but one", quoted(.0))]
    RepeatedColumn(String),
    #[error("there are more columns than the limit of {TABLE_COLUMNS}")]
    ManyColumns,
    #[error("the row has more text than the limit of {} MiB", .0 >> 20)]
    LongRow(usize),
    #[error("this must hold just one table, and its files are [{}]", listed_up_to(5, .0))]
    NotOneTable(Vec<String>),
    #[error("this needs the columns {}, and has {}", .0, listed(.1))]
    NoLinks(&'static str, Vec<String>),
    #[error("the id {} is in an earlier row too", quoted(.0))]
    RepeatedId(String),
    #[error("in row {0} of the data, {1}")]
    InRow(usize, Box<Problem>),
    #[error("cannot tell which column holds the text, among {}", listed(.0))]
    NoTextColumn(Vec<String>),
    #[error("this is not read as a table, so it has no columns to name")]
    NoColumns,
    #[error("the id, in column {}, is empty", quoted(.0))]
    EmptyId(String),
    #[error("a spreadsheet has rounded the id to {}; format its column as text, and fill it in again", quoted(.0))]
    RoundedId(String),
    #[error("the weight {} is not a number from 0 to {}; to read no weights, pass --weight ''", quoted(.0), u64::MAX)]
    Weight(String),
    #[error("the weight {} may have a fraction or thousands; pass --decimal point or --decimal comma", quoted(.0))]
    AmbiguousWeight(String),
    #[error("the line is not a word and its count, as those before it are")]
    NoCount,
    #[error("the cell in column {0:?} is empty")]
    EmptyCell(&'static str),
    #[error("the cost {} is not a number", quoted(.0))]
    Cost(String),
    #[error("the count {} is not a whole number from 1 to {}", quoted(.0), u32::MAX)]
    Count(String),
    #[error("the label {} is none of 1, true, yes, 0, false and no", quoted(.0))]
    Label(String),
    #[error("expected one JSON object: {0}")]
    Json(String),
    #[error("{0}")]
    PubAnnotation(String),
    #[error("the value of {} is not {expected}", quoted(.key))]
    JsonValue { key: String, expected: &'static str },
    #[error("expected {expected}, and found {}", quoted(.found))]
    Expected { expected: &'static str, found: String },
    #[error("the concept has no id")]
    NoId,
    #[error("the entity &{0}; is not one of XML's own, and no other is ever expanded")]
    Entity(String),
    #[error("this is only part of a release; load it together with {0}")]
    Incomplete(String),
    #[error("{0} is for terminology releases, and this is none")]
    NoRelease(&'static str),
    #[error("the title has no id")]
    EmptyTitle,
    #[error("the record {} is cut off: no line with + follows its letters", quoted(.0))]
    NoQuality(String),
    #[error("the record {} is cut off or damaged: it has {letters} letters, and {marks} quality marks", quoted(.id))]
    QualityLength { id: String, letters: usize, marks: usize },
    #[error("the sequence {} has {character:?} at place {place}, which is no letter of {}", quoted(.id), .alphabet.noun())]
    Letter { id: String, character: char, place: usize, alphabet: Alphabet },
    #[error("the sequence {} is longer than the limit of {} MiB", quoted(.id), .limit >> 20)]
    LongSequence { id: String, limit: usize },
    #[error("the record {id} has {count} texts, and a sequence is just one", id = quoted(.0), count = .1)]
    TermCount(String, usize),
    #[error("the query {} has no letters", quoted(.0))]
    EmptyQuery(String),
    #[error("the query {} is DNA, and the collection holds protein", quoted(.0))]
    DnaForProtein(String),
    #[error("the query {id} has {count} letters, and the limit is {QUERY_LETTERS}", id = quoted(.0), count = .1)]
    LongQuery(String, usize),
    #[error("this holds {}, and the files before it hold {}; a collection has one or the other", .found.noun(), .earlier.noun())]
    MixedKinds { found: Alphabet, earlier: Alphabet },
}

impl Problem {
    pub(crate) fn at(self, file: &str, line: Option<u64>) -> Error {
        let in_one_row = matches!(
            self,
            Self::Malformed(_)
                | Self::LongText(_)
                | Self::TextAfterQuote(_)
                | Self::RowWidth { .. }
                | Self::FieldCount { .. }
                | Self::EmptyId(_)
                | Self::RoundedId(_)
                | Self::Weight(_)
                | Self::NoCount
                | Self::EmptyCell(_)
                | Self::Json(_)
                | Self::JsonValue { .. }
                | Self::Expected { .. }
                | Self::NoId
                | Self::EmptyTitle
                | Self::Letter { .. }
                | Self::TermCount(..)
                | Self::EmptyQuery(_)
                | Self::DnaForProtein(_)
                | Self::LongQuery(..)
        );
        let (file, problem) = (file.to_owned(), Box::new(self));
        Error { file, line, problem, flags: Some(&RECORD_FLAGS), in_one_row, offers_skipping: false }
    }

    /// For a table that is held whole, and no longer knows its lines. Rows count from 0.
    pub(crate) fn in_row(self, row: usize) -> Self {
        Self::InRow(row + 1, Box::new(self))
    }

    pub(crate) fn expected(expected: &'static str, found: &str) -> Self {
        Self::Expected { expected, found: found.to_owned() }
    }

    pub(crate) fn damaged(what: &'static str, cause: impl ToString) -> Self {
        Self::Damaged(what, cause.to_string())
    }
}

/// A problem comes out of a reader as it went in.
impl From<io::Error> for Problem {
    fn from(error: io::Error) -> Self {
        error.downcast().unwrap_or_else(Self::Io)
    }
}

impl From<Problem> for io::Error {
    fn from(problem: Problem) -> Self {
        Self::other(problem)
    }
}

pub(crate) fn listed(names: &[impl AsRef<str>]) -> String {
    listed_up_to(20, names)
}

pub(crate) fn listed_up_to(most: usize, names: &[impl AsRef<str>]) -> String {
    let shown = names.iter().take(most).map(|name| quoted(name.as_ref())).collect::<Vec<_>>().join(", ");
    match names.len().saturating_sub(most) {
        0 => shown,
        rest => format!("{shown} and {rest} more"),
    }
}

fn among(files: &[String]) -> String {
    if files.is_empty() { String::new() } else { format!(", only {}", listed_up_to(5, files)) }
}

fn suggestion(name: &str, columns: &[String]) -> String {
    let likeness = |column: &str| strsim::jaro_winkler(&name.to_lowercase(), &column.to_lowercase());
    let nearest = columns.iter().map(|column| (likeness(column), column)).max_by(|a, b| a.0.total_cmp(&b.0));
    match nearest {
        Some((0.7.., column)) => format!("; did you mean {}? The columns are {}", quoted(column), listed(columns)),
        _ => format!("; the columns are {}", listed(columns)),
    }
}
