//! JSON Lines: an object a line.

use super::objects::{Object, Objects};
use super::{Definition, Entry, Holds, Reader, Request, Skip, exported_sequences};
use crate::error::Result;
use crate::input::{Lines, Sample, trim};

pub(super) static JSON_LINES: Definition = Definition { name: "jsonl", title: "JSON Lines", recognises, open };

/// One object with a key is proof enough, so that a broken line after it is reported and not taken for a term.
fn recognises(sample: &Sample, _: &Request) -> bool {
    matches!(sample.extension.as_str(), "jsonl" | "ndjson")
        || exported_sequences::alphabet(sample).is_some()
        || Object::parse(sample.first_line()).is_ok_and(|object| !object.is_empty())
}

fn open(mut lines: Lines, request: &Request) -> Result<Box<dyn Reader>> {
    if let Some(alphabet) = exported_sequences::alphabet(&lines.sample()).filter(|_| !request.options.names_columns()) {
        return Ok(exported_sequences::open(lines, alphabet));
    }
    lines.sample_whole_first_line()?;
    let objects =
        Objects::new(lines.sample().lines.into_iter(), request).map_err(|problem| lines.file_error(problem))?;
    Ok(Box::new(JsonLines { lines, objects }))
}

struct JsonLines {
    lines: Lines,
    objects: Objects,
}

impl Reader for JsonLines {
    fn next(&mut self) -> Result<Option<Entry>> {
        let Some(line) = self.lines.next()?.map(trim) else { return Ok(None) };
        if line.is_empty() {
            return Ok(Some(Entry::Skipped(Skip::Blank)));
        }
        let entry = self.objects.entry(line);
        if let Some(warning) = self.objects.weights.take_warning() {
            self.lines.warn_at(self.lines.number(), &warning);
        }
        entry.map(Some).map_err(|problem| self.lines.error_at(self.lines.number(), problem))
    }

    fn line(&self) -> Option<u64> {
        Some(self.lines.number())
    }

    fn layout(&self) -> String {
        self.objects.describe().unwrap_or_else(|| "an object a line".to_owned())
    }

    fn holds(&self) -> Holds {
        self.objects.holds()
    }
}
