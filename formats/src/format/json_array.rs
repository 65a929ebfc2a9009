//! One JSON array of objects or of strings, read an item at a time.

use std::collections::VecDeque;
use std::io::BufRead;

use nearish_proto::v1::Record;

use super::objects::Objects;
use super::{Definition, Entry, Holds, Reader, Request, Skip};
use crate::error::{Problem, Result};
use crate::input::{Lines, Sample, Text, trim};

pub(super) static JSON_ARRAY: Definition = Definition { name: "json", title: "a JSON array", recognises, open };

const SAMPLE_ITEMS: usize = 200;

/// A list may well start with `[3H]thymidine`, so the first item must look like JSON too.
fn recognises(sample: &Sample, _: &Request) -> bool {
    let Some(items) = sample.text.trim_start().strip_prefix('[').map(str::trim_start) else { return false };
    let opens_with_string = |json: &str, next: [char; 2]| {
        let mut strings = serde_json::Deserializer::from_str(json).into_iter::<String>();
        strings.next().is_some_and(|string| string.is_ok())
            && json[strings.byte_offset()..].trim_start().starts_with(next)
    };
    let is_alone = sample.lines.len() <= 1 || !trim(sample.first_line()).ends_with(']');
    sample.extension == "json"
        || items.strip_prefix('{').is_some_and(|members| opens_with_string(members, [':'; 2]))
        || (is_alone && opens_with_string(items, [',', ']']))
}

fn open(lines: Lines, request: &Request) -> Result<Box<dyn Reader>> {
    let mut items = Items::new(lines.into_text())?;
    let sampled =
        std::iter::from_fn(|| items.next().transpose()).take(SAMPLE_ITEMS).collect::<Result<VecDeque<_>>>()?;
    let objects = Objects::new(sampled.iter().map(|item| item.json.as_str()), request);
    let objects = objects.map_err(|problem| problem.at(&items.text.name, None))?;
    if objects.describe().is_none() && request.options.names_columns() {
        return Err(Problem::NoColumns.at(&items.text.name, None));
    }
    Ok(Box::new(JsonArray { items, sampled, objects, line: 0 }))
}

struct JsonArray {
    items: Items,
    sampled: VecDeque<Item>,
    objects: Objects,
    line: u64,
}

impl Reader for JsonArray {
    fn next(&mut self) -> Result<Option<Entry>> {
        let Some(Item { json, line }) =
            self.sampled.pop_front().map_or_else(|| self.items.next(), |item| Ok(Some(item)))?
        else {
            return Ok(None);
        };
        self.line = line;
        let entry = match serde_json::from_str::<Option<String>>(&json).as_ref().map(|text| text.as_deref().map(trim)) {
            Ok(None | Some("")) => Ok(Entry::Skipped(Skip::NoText)),
            Ok(Some(text)) => Ok(Entry::Record(Record::new(text, [text]))),
            Err(_) if json.is_empty() => Err(Problem::Json("a comma has no item beside it".to_owned())),
            Err(_) => self.objects.entry(&json),
        };
        let Text { name, warnings, .. } = &self.items.text;
        if let Some(warning) = self.objects.weights.take_warning() {
            warnings.warn(format_args!("{name}, line {line}: {warning}"));
        }
        entry.map(Some).map_err(|problem| problem.at(name, Some(line)))
    }

    fn line(&self) -> Option<u64> {
        Some(self.line)
    }

    fn layout(&self) -> String {
        self.objects.describe().unwrap_or_else(|| "a term an item".to_owned())
    }

    fn holds(&self) -> Holds {
        self.objects.holds()
    }
}

pub(super) struct Item {
    pub(super) json: String,
    pub(super) line: u64,
}

/// Finds where each item ends, and leaves what is in it to the parser, which has no way to pause inside an array.
pub(super) struct Items {
    text: Text,
    closed: bool,
}

impl Items {
    pub(super) fn new(text: Text) -> Result<Self> {
        let mut items = Self { text, closed: false };
        if !items.take(b'[')? {
            return Err(items.text.error(Problem::damaged("JSON array", "it does not open with [")));
        }
        items.closed = items.take(b']')?;
        Ok(items)
    }

    pub(super) fn next(&mut self) -> Result<Option<Item>> {
        self.text.start_piece();
        let first = self.peek()?;
        if self.closed {
            let surplus = || self.text.error(Problem::damaged("JSON array", "more follows its closing bracket"));
            return first.map_or(Ok(None), |_| Err(surplus()));
        }
        let (line, mut json, mut scanner) = (self.text.line(), Vec::new(), Scanner::default());
        loop {
            let bytes = match self.text.fill_buf() {
                Ok([]) => return Err(self.text.error(Problem::damaged("JSON array", "it is never closed"))),
                Ok(bytes) => bytes,
                Err(error) => return Err(self.text.error(error)),
            };
            let end = bytes.iter().position(|&byte| scanner.ends_item(byte));
            self.closed = end.is_some_and(|end| bytes[end] == b']');
            json.extend_from_slice(&bytes[..end.unwrap_or(bytes.len())]);
            let taken = end.map_or(bytes.len(), |end| end + 1);
            self.text.consume(taken);
            if end.is_some() {
                return Ok(Some(Item { json: String::from_utf8_lossy(&json).into_owned(), line }));
            }
        }
    }

    /// Takes the next byte that is no white space, if it is this one.
    fn take(&mut self, wanted: u8) -> Result<bool> {
        let is_next = self.peek()? == Some(wanted);
        self.text.consume(usize::from(is_next));
        Ok(is_next)
    }

    fn peek(&mut self) -> Result<Option<u8>> {
        loop {
            match self.text.fill_buf().map(|bytes| bytes.first().copied()).map_err(|error| self.text.error(error))? {
                Some(byte) if byte.is_ascii_whitespace() => self.text.consume(1),
                next => return Ok(next),
            }
        }
    }
}

#[derive(Default)]
struct Scanner {
    depth: usize,
    in_string: bool,
    escaped: bool,
}

impl Scanner {
    fn ends_item(&mut self, byte: u8) -> bool {
        match byte {
            _ if self.escaped => self.escaped = false,
            b'"' => self.in_string = !self.in_string,
            _ if self.in_string => self.escaped = byte == b'\\',
            b',' | b']' if self.depth == 0 => return true,
            b'{' | b'[' => self.depth += 1,
            b'}' | b']' => self.depth = self.depth.saturating_sub(1),
            _ => {}
        }
        false
    }
}
