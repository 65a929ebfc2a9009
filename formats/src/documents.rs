//! A source as a stream of running texts, each exactly as written, since offsets will point into it.

use std::io::Read;
use std::iter;

use nearish_proto::limits::ANNOTATED_TEXT_BYTES;
use serde_json::{Map, Value};

use crate::error::{Problem, Result};
use crate::input::{Lines, Text, extension, trim};
use crate::table::{Rows, columns};
use crate::{Options, Source};

// Names that need no flag, in order of preference.
const TEXT_NAMES: &[&str] = &["text", "body", "content", "note", "abstract"];
const ID_NAMES: &[&str] = &["id", "sourceid", "pmid"];

/// How a source holds its documents.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum DocumentLayout {
    /// It is one.
    Text,
    /// TSV, CSV or a workbook, with one in each row.
    Table,
    /// JSON Lines, with one in each object.
    JsonLines,
}

impl DocumentLayout {
    /// The layout that a source's name suggests. Its content cannot tell, as prose may look like anything.
    pub fn of(source: &Source) -> Self {
        match extension(source.name()).as_str() {
            "csv" | "tsv" | "tab" | "xlsx" => Self::Table,
            "jsonl" | "ndjson" | "json" => Self::JsonLines,
            _ => Self::Text,
        }
    }
}

/// A running text.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Document {
    /// In a file of many: its id, or else `line_` and the number of its first line.
    pub id: Option<String>,
    /// It may be blank.
    pub text: String,
}

/// Yields each document of a source, and stops after the first error.
pub struct Documents(Option<Reader>);

type Reader = Box<dyn FnMut() -> Result<Option<Document>> + Send>;

impl Documents {
    /// Of the options, it heeds the encoding and the columns of the id and the text.
    pub fn new(source: Source, layout: DocumentLayout, options: &Options) -> Result<Self> {
        let names = Names { id: options.id.clone(), text: options.text.first().cloned() };
        Ok(Self(Some(match layout {
            DocumentLayout::Text => whole(Text::new(source, options.encoding)?)?,
            DocumentLayout::Table => table(Lines::new(source, options.encoding)?, &names)?,
            DocumentLayout::JsonLines => objects(Lines::new(source, options.encoding)?, names),
        })))
    }
}

impl Iterator for Documents {
    type Item = Result<Document>;

    fn next(&mut self) -> Option<Self::Item> {
        self.0.as_mut()?().inspect_err(|_| self.0 = None).transpose()
    }
}

/// The columns or keys that the user has named.
struct Names {
    id: Option<String>,
    text: Option<String>,
}

impl Names {
    /// The places of the id and the text.
    fn find(&self, header: &[String]) -> Result<(Option<usize>, usize), Problem> {
        let id = match self.id.as_deref() {
            Some("") => None,
            Some(name) => Some(columns::find(header, name)?),
            None => columns::find_usual(header, ID_NAMES)?,
        };
        let text = match &self.text {
            Some(name) => columns::find(header, name)?,
            None => columns::find_usual(header, TEXT_NAMES)?.ok_or_else(|| Problem::NoDocumentText(header.to_vec()))?,
        };
        Ok((id, text))
    }
}

fn checked(text: String) -> Result<String, Problem> {
    if text.len() > ANNOTATED_TEXT_BYTES { Err(Problem::LongDocument(ANNOTATED_TEXT_BYTES)) } else { Ok(text) }
}

fn one_of_many(id: &str, line: u64, text: String) -> Result<Document, Problem> {
    let id = if trim(id).is_empty() { format!("line_{line}") } else { trim(id).to_owned() };
    Ok(Document { id: Some(id), text: checked(text)? })
}

fn whole(mut source: Text) -> Result<Reader> {
    let mut content = Vec::new();
    source
        .by_ref()
        .take(ANNOTATED_TEXT_BYTES as u64 + 1)
        .read_to_end(&mut content)
        .map_err(|error| source.error(error))?;
    // Only a text that is too long can have been cut inside a character.
    let text = String::from_utf8(content).map_err(|_| Problem::LongDocument(ANNOTATED_TEXT_BYTES)).and_then(checked);
    let mut unread = Some(Document { id: None, text: text.map_err(|problem| problem.at(&source.name, None))? });
    Ok(Box::new(move || Ok(unread.take())))
}

fn table(lines: Lines, names: &Names) -> Result<Reader> {
    let named = iter::chain(&names.id, &names.text).map(String::as_str);
    let known = Vec::from_iter(named.chain(TEXT_NAMES.iter().chain(ID_NAMES).copied()));
    let mut rows = Rows::with_columns(lines, &known)?;
    let (id, text) = names.find(rows.header()).map_err(|problem| rows.error(problem))?;
    Ok(Box::new(move || {
        while rows.advance()? {
            let row = rows.row();
            if !row.is_blank() {
                let document = one_of_many(id.map_or("", |id| row.cell(id)), rows.line(), row.cell(text).to_owned());
                return document.map(Some).map_err(|problem| rows.error(problem));
            }
        }
        Ok(None)
    }))
}

fn objects(mut lines: Lines, names: Names) -> Reader {
    Box::new(move || {
        loop {
            let number = lines.number() + 1;
            match lines.next()?.map(trim) {
                None => return Ok(None),
                Some("") => {}
                Some(json) => {
                    return object(json, number, &names).map(Some).map_err(|problem| lines.error_at(number, problem));
                }
            }
        }
    })
}

fn object(json: &str, line: u64, names: &Names) -> Result<Document, Problem> {
    let members: Map<String, Value> = serde_json::from_str(json).map_err(|_| Problem::NoDocument)?;
    let (keys, mut values): (Vec<_>, Vec<_>) = members.into_iter().unzip();
    let (id, text) = names.find(&keys)?;
    let wrong = |place: usize, expected| Problem::JsonValue { key: keys[place].clone(), expected };
    let id = match id.map(|place| (place, &values[place])) {
        None | Some((_, Value::Null)) => String::new(),
        Some((_, Value::String(id))) => id.clone(),
        Some((_, Value::Number(id))) if !id.is_f64() => id.to_string(),
        Some((place, _)) => return Err(wrong(place, "a string or a whole number")),
    };
    match values.swap_remove(text) {
        Value::String(text) => one_of_many(&id, line, text),
        Value::Null => one_of_many(&id, line, String::new()),
        _ => Err(wrong(text, "a string")),
    }
}
