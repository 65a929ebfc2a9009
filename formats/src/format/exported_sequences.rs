//! The JSON Lines that `nearish export` writes of sequences. Each starts with its alphabet, and may be a chromosome.

use std::collections::BTreeMap;

use nearish_proto::limits::SEQUENCE_LETTERS;
use nearish_proto::v1::{Alphabet, Record, Values};
use serde::Deserialize;
use serde::de::IgnoredAny;

use super::objects::{WrittenTerm, json_problem};
use super::{Entry, Holds, Reader, Skip};
use crate::error::{Error, Problem, Result};
use crate::input::{Lines, Sample, trim};
use crate::limits::ROW_BYTES;

const LINE_BYTES: usize = SEQUENCE_LETTERS + ROW_BYTES;

/// The alphabet that such a file states. Its first line may go on past the sample.
pub(super) fn alphabet(sample: &Sample) -> Option<Alphabet> {
    let line = sample.opening_lines().next().filter(|line| line.starts_with('{'))?;
    let mut pieces = line.split('"').map(str::trim);
    let opens_so = pieces.by_ref().take(3).eq(["{", "alphabet", ":"]);
    named(pieces.next()?).filter(|_| opens_so && line.contains("\"terms\""))
}

fn named(name: &str) -> Option<Alphabet> {
    match name {
        "dna" => Some(Alphabet::Dna),
        "protein" => Some(Alphabet::Protein),
        "text" => Some(Alphabet::Text),
        _ => None,
    }
}

pub(super) fn open(lines: Lines, alphabet: Alphabet) -> Box<dyn Reader> {
    Box::new(ExportedSequences { lines, alphabet })
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Written {
    alphabet: String,
    id: String,
    terms: Vec<WrittenTerm>,
    #[serde(default)]
    weight: u64,
    #[serde(default)]
    attributes: BTreeMap<String, Vec<String>>,
    // These two only repeat what the others say.
    #[serde(default, rename = "label")]
    _label: IgnoredAny,
    #[serde(default, rename = "letters")]
    _letters: IgnoredAny,
}

struct ExportedSequences {
    lines: Lines,
    alphabet: Alphabet,
}

impl ExportedSequences {
    fn record(&self, json: &str) -> Result<Record, Problem> {
        let Written { alphabet, id, terms, weight, attributes, .. } =
            serde_json::from_str(json).map_err(json_problem)?;
        if named(&alphabet) != Some(self.alphabet) {
            return Err(Problem::expected("the alphabet of the first line", &alphabet));
        }
        if id.is_empty() {
            return Err(Problem::EmptyId("id".to_owned()));
        }
        let attributes = attributes.into_iter().map(|(name, values)| (name, Values { values })).collect();
        Ok(Record { id, terms: terms.into_iter().map(Into::into).collect(), weight, attributes })
    }
}

impl Reader for ExportedSequences {
    fn next(&mut self) -> Result<Option<Entry>> {
        if self.lines.next_opens_with()?.is_none() {
            return Ok(None);
        }
        let (number, mut line) = (self.lines.number() + 1, String::new());
        if !self.lines.append_next(&mut line, LINE_BYTES).map_err(Error::fatal)? {
            return Err(self.lines.error_at(number, Problem::Json("this line is too long for one".to_owned())).fatal());
        }
        match trim(&line) {
            "" => Ok(Some(Entry::Skipped(Skip::Blank))),
            json => Ok(Some(Entry::Record(self.record(json).map_err(|problem| self.lines.error_at(number, problem))?))),
        }
    }

    fn line(&self) -> Option<u64> {
        Some(self.lines.number())
    }

    fn layout(&self) -> String {
        "an exported sequence a line".to_owned()
    }

    fn holds(&self) -> Holds {
        Holds::Sequences(self.alphabet)
    }
}
