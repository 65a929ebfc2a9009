//! Reads and checks a document.

use std::collections::HashMap;
use std::io::Read;

use nearish_proto::v1::Span;
use serde_json::Value;

use super::{Fields, Item, KINDS, PubAnnotation, Section, references};
use crate::Source;
use crate::error::{Error, Problem, Result};
use crate::input::{Text, extension};

/// A document is read whole. This is room for the longest text and the most spans that a server takes.
const DOCUMENT_BYTES: u64 = 1 << 30;

impl PubAnnotation {
    /// Reads one document, or an array of sections.
    pub fn read(source: Source) -> Result<Self> {
        let (name, content) = read_whole(source)?;
        parse(&content).map_err(|fault| Problem::PubAnnotation(fault).at(&name, None))
    }

    /// Reads a text to place annotations on: a file as it is written, or one document, whose own annotations are left
    /// out with a warning. A file is a document if it is named .json, or if it opens as one and is not named .txt.
    pub fn read_target(source: Source) -> Result<Self> {
        let warnings = source.warnings.clone();
        let (name, text) = read_whole(source)?;
        let opening = String::from_iter(text.chars().filter(|character| !character.is_whitespace()).take(3));
        let is_json = match extension(&name).as_str() {
            "json" => true,
            "txt" => false,
            _ => opening.starts_with("{\"") || opening == "[{\"",
        };
        if !is_json {
            return Ok(Self { sections: vec![Section { text, fields: Fields::new() }], ..Self::default() });
        }
        let fail = |fault| Problem::PubAnnotation(fault).at(&name, None);
        let Self { sections, items, .. } = parse(&text).map_err(fail)?;
        if sections.len() > 1 {
            return Err(fail(format!("a target is one text, and this has {} sections", sections.len())));
        }
        if !items.is_empty() {
            warnings.warn(format_args!("{name} has annotations of its own, which are left out"));
        }
        Ok(Self { sections, ..Self::default() })
    }
}

fn read_whole(mut source: Source) -> Result<(String, String)> {
    source.warnings.flags = None;
    let read = || {
        let (mut text, mut content) = (Text::new(source, None)?, String::new());
        text.by_ref().take(DOCUMENT_BYTES + 1).read_to_string(&mut content).map_err(|error| text.error(error))?;
        if content.len() as u64 > DOCUMENT_BYTES {
            let fault = format!("the file is longer than the limit of {} MiB", DOCUMENT_BYTES >> 20);
            return Err(Problem::PubAnnotation(fault).at(&text.name, None));
        }
        Ok((text.name, content))
    };
    read().map_err(Error::in_rules)
}

fn parse(content: &str) -> Result<PubAnnotation, String> {
    let sections = match serde_json::from_str(content).map_err(|error| format!("this is not valid JSON: {error}"))? {
        Value::Array(sections) if sections.is_empty() => return Err("the array has no sections".into()),
        Value::Array(sections) => sections,
        document => vec![document],
    };
    let mut parser = Parser { has_sections: sections.len() > 1, ..Parser::default() };
    sections.into_iter().try_for_each(|section| parser.add_section(section))?;
    references::resolve(&mut parser.document.items);
    Ok(parser.document)
}

#[derive(Default)]
struct Parser {
    document: PubAnnotation,
    has_sections: bool,
    /// The number of each track, by its keys as JSON.
    tracks: HashMap<String, usize>,
    /// The characters in the section that is being read.
    length: usize,
}

impl Parser {
    fn add_section(&mut self, section: Value) -> Result<(), String> {
        let Value::Object(mut fields) = section else {
            return Err(format!("{} is not a JSON object with a \"text\"", self.section_name()));
        };
        let Some(Value::String(text)) = fields.remove("text") else {
            return Err(format!("{} has no \"text\" that is a string", self.section_name()));
        };
        self.length = text.chars().count();
        let lists = self.take_lists(&mut fields)?;
        self.add_items(lists, None)?;
        for mut track in self.take_objects(&mut fields, "tracks")? {
            let (lists, next) = (self.take_lists(&mut track)?, self.tracks.len());
            let number = *self.tracks.entry(Value::Object(track.clone()).to_string()).or_insert(next);
            self.document.tracks.extend((number == next).then_some(track));
            self.add_items(lists, Some(number))?;
        }
        self.document.sections.push(Section { text, fields });
        Ok(())
    }

    fn section_name(&self) -> String {
        if self.has_sections { format!("section {}", self.document.sections.len() + 1) } else { "the document".into() }
    }

    /// A list for each kind.
    fn take_lists(&self, fields: &mut Fields) -> Result<Vec<Vec<Fields>>, String> {
        KINDS.iter().map(|kind| self.take_objects(fields, kind.list)).collect()
    }

    fn take_objects(&self, fields: &mut Fields, key: &str) -> Result<Vec<Fields>, String> {
        let object = |(at, value): (usize, Value)| match value {
            Value::Object(fields) => Ok(fields),
            _ => Err(format!("item {} of {key:?} in {} is not an object", at + 1, self.section_name())),
        };
        match fields.remove(key) {
            None | Some(Value::Null) => Ok(Vec::new()),
            Some(Value::Array(values)) => values.into_iter().enumerate().map(object).collect(),
            Some(_) => Err(format!("{key:?} in {} is not an array", self.section_name())),
        }
    }

    fn add_items(&mut self, lists: Vec<Vec<Fields>>, track: Option<usize>) -> Result<(), String> {
        let section = self.document.sections.len();
        for (kind, list) in KINDS.iter().zip(lists) {
            for (fields, number) in list.into_iter().zip(1..) {
                let mut item = Item { kind, section, track, number, fields, spans: Vec::new(), references: Vec::new() };
                let named = |fault: String| format!("{} {fault}", self.document.name(&item, self.has_sections));
                if let Some(key) = kind.references.iter().find(|key| item.id_in(key).is_none()) {
                    return Err(named(format!("has no id in {key:?}")));
                }
                if kind.references.is_empty() {
                    item.spans = self.spans(item.fields.get("span")).map_err(named)?;
                }
                self.document.items.push(item);
            }
        }
        Ok(())
    }

    fn spans(&self, span: Option<&Value>) -> Result<Vec<Span>, String> {
        match span {
            Some(Value::Array(pieces)) if !pieces.is_empty() => pieces.iter().map(|piece| self.span(piece)).collect(),
            Some(span @ Value::Object(_)) => Ok(vec![self.span(span)?]),
            _ => Err("has no \"span\" with a \"begin\" and an \"end\"".into()),
        }
    }

    fn span(&self, span: &Value) -> Result<Span, String> {
        let offset = |key: &str| {
            let value = span.get(key).ok_or_else(|| format!("has a span with no {key:?}"))?;
            let number = value.as_f64().or_else(|| value.as_str()?.trim().parse().ok());
            number
                .filter(|number| number.fract() == 0.0)
                .ok_or_else(|| format!("has a {key:?} that is no whole number"))
        };
        // Protobuf's JSON leaves a zero out.
        let is_bare_end = span.as_object().is_some_and(|span| span.len() == 1 && span.contains_key("end"));
        let (begin, end, length) = (if is_bare_end { 0.0 } else { offset("begin")? }, offset("end")?, self.length);
        if begin > end {
            Err(format!("ends at {end}, before it begins at {begin}"))
        } else if begin < 0.0 || end > length as f64 {
            Err(format!("runs from {begin} to {end}, outside its text of {length} characters"))
        } else {
            Ok(Span { start: begin as u32, end: end as u32 })
        }
    }
}
