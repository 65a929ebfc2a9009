//! Terminology releases. Each format says which files are its own, and makes concepts of them.

pub(crate) mod fhir;
pub(crate) mod icd10;
pub(crate) mod loinc;
pub(crate) mod mesh_ascii;
pub(crate) mod mesh_xml;
pub(crate) mod obo;
pub(crate) mod obo_graphs;
pub(crate) mod omop;
pub(crate) mod rxnorm;
pub(crate) mod snomed;
pub(crate) mod taxonomy;
pub(crate) mod umls;
pub(crate) mod words;

mod categories;
mod concept;
mod files;
mod json;
mod language;
mod output;
mod rrf;
mod version;

use std::vec;

use self::concept::{Concept, Name};
pub(crate) use self::files::{Files, Part, Role};
use self::output::{Batch, Output};
use crate::background::Background;
use crate::error::{Problem, Result, listed_up_to};
use crate::format::{Entry, Reader};
use crate::input::{Found, OPENING_BYTES, Sample, decode_opening, extension, file_name};
use crate::{Format, Options};

pub(crate) struct Definition {
    pub(crate) name: &'static str,
    pub(crate) title: &'static str,
    /// Where each part of a record comes from.
    layout: &'static str,
    /// What a file is in such a release, if anything.
    part: fn(&Opening) -> Option<Part>,
    read: fn(Files, &mut Output) -> Result<()>,
}

/// What a file is recognised by.
struct Opening<'a> {
    path: &'a str,
    sample: Sample<'a>,
    options: &'a Options,
}

impl Opening<'_> {
    /// Half is enough, so that a broken row is reported and does not turn the file into a list.
    fn most_lines(&self, fit: impl Fn(&str) -> bool) -> bool {
        2 * self.sample.lines.iter().filter(|line| fit(line)).count() >= self.sample.lines.len().max(1)
    }

    fn path_has(&self, lower_case: &str) -> bool {
        self.path.to_lowercase().contains(lower_case)
    }
}

pub(crate) struct Identified {
    pub(crate) format: Format,
    pub(crate) definition: &'static Definition,
    pub(crate) part: Part,
}

/// The release that a file belongs to, if any. To name a column is to ask for the file to be read as a table.
pub(crate) fn identify(found: &mut Found, options: &Options) -> Result<Option<Identified>> {
    let named = options.format.as_slice();
    let formats = if named.is_empty() { Format::all() } else { named };
    let mut releases = formats.iter().filter_map(|&format| Some((format, format.release()?))).peekable();
    if releases.peek().is_none() || (named.is_empty() && options.names_columns()) {
        return Ok(None);
    }
    if options.names_columns() {
        return Err(found.source.error(Problem::NoColumns));
    }
    let bytes = found.source.peek()?;
    let (path, text) = (found.source.name(), decode_opening(&bytes, options.encoding));
    let is_whole = bytes.len() < OPENING_BYTES;
    let opening =
        text.as_deref().map(|text| Opening { path, sample: Sample::new(extension(path), text, is_whole), options });
    // The user's word counts for a file that is named itself.
    let by_request = || (!named.is_empty() && !found.is_member).then(|| Part::new(Role::Names));
    Ok(releases.find_map(|(format, definition)| {
        let part = opening.as_ref().and_then(definition.part).or_else(by_request)?;
        Some(Identified { format, definition, part })
    }))
}

/// The files are read on a thread, so that a format can be written as plain loops.
pub(crate) fn open(definition: &'static Definition, files: Files, options: &Options) -> Result<Box<dyn Reader>> {
    let (name, options) = (files.name.clone(), options.clone());
    let members: Vec<_> = files.sources().map(|source| source.name()).collect();
    let layout = match members.as_slice() {
        [only] if *only == name => definition.layout.to_owned(),
        _ => format!(
            "{}; in {}",
            definition.layout,
            listed_up_to(6, &Vec::from_iter(members.into_iter().map(file_name)))
        ),
    };
    let batches = Background::spawn(move |batches| {
        let mut out = Output::new(options, &files, batches);
        let outcome = (definition.read)(files, &mut out);
        out.finish(outcome);
    });
    let batches = batches.map_err(|error| Problem::Io(error).at(&name, None))?;
    Ok(Box::new(Release { name, layout, batches, batch: Vec::new().into_iter() }))
}

struct Release {
    name: String,
    layout: String,
    batches: Background<Batch>,
    batch: vec::IntoIter<Result<Entry>>,
}

impl Reader for Release {
    fn next(&mut self) -> Result<Option<Entry>> {
        while self.batch.len() == 0 {
            let batch = self.batches.next().map_err(|error| Problem::Io(error).at(&self.name, None))?;
            let Some(batch) = batch else { break };
            self.batch = batch.into_iter();
        }
        self.batch.next().transpose()
    }

    fn line(&self) -> Option<u64> {
        None
    }

    fn layout(&self) -> String {
        self.layout.clone()
    }
}

fn is_digits(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit())
}

/// Exactly so many fields of a row that has no quoting.
fn fields<'a, const COUNT: usize>(mut pieces: impl Iterator<Item = &'a str>) -> Result<[&'a str; COUNT], Problem> {
    let mut found = 0;
    let fields = std::array::from_fn(|_| pieces.next().inspect(|_| found += 1).unwrap_or_default());
    found += pieces.count();
    if found == COUNT { Ok(fields) } else { Err(Problem::FieldCount { expected: COUNT, found }) }
}
