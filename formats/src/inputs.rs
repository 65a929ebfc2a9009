//! Sorts the files of a load into releases, tables and lists, and what is neither.

use std::collections::HashMap;
use std::vec;

use crate::entries::Entries;
use crate::error::{Problem, Result, listed_up_to};
use crate::input::{Found, Warnings, extension, file_name, walk};
use crate::records::Progress;
use crate::release::{self, Files, Identified, Role};
use crate::{Options, Records, Source};

/// In a folder or an archive with no release, the files with these extensions are read.
const TABLE_EXTENSIONS: &[&str] = &["csv", "tsv", "tab", "txt", "json", "jsonl", "ndjson", "xlsx"];

/// Unless their names have one of these.
const DOCUMENT_NAMES: &[&str] = &["readme", "license", "licence", "changelog"];

/// Yields the [`Records`] of each release, table and list in some sources. All the files of one format of release are
/// read as one, whichever source they are in, so that an extension joins its edition.
pub struct Inputs {
    inputs: vec::IntoIter<Input>,
    options: Options,
}

enum Input {
    Rows(Source),
    Release(Identified, Files),
}

/// A source as the user named it.
struct Named {
    name: String,
    warnings: Warnings,
    files: usize,
    has_release: bool,
    passed_over: Vec<String>,
}

impl Inputs {
    /// Looks into every folder and archive, and at the opening of every file. It warns of files that it passes over.
    pub fn find(sources: impl IntoIterator<Item = Source>, options: &Options) -> Result<Self> {
        let sources = Vec::from_iter(sources);
        let mut named: Vec<_> = sources.iter().map(Named::of).collect();
        let mut files = Vec::new();
        let mut best: HashMap<Slot, u8> = HashMap::new();
        for mut found in walk(sources)? {
            let identified = release::identify(&mut found, options)?;
            named[found.origin].files += 1;
            if let Some(identified) = &identified {
                named[found.origin].has_release = true;
                let precedence = identified.part.precedence;
                best.entry(slot(&found, identified))
                    .and_modify(|best| *best = precedence.min(*best))
                    .or_insert(precedence);
            }
            files.push((found, identified));
        }

        let mut inputs = Vec::new();
        for (found, identified) in files {
            let origin = &mut named[found.origin];
            match identified {
                Some(identified) if identified.part.precedence == best[&slot(&found, &identified)] => {
                    add_to_release(&mut inputs, identified, found.source, origin);
                }
                None if origin.takes_as_rows(&found, options) => inputs.push(Input::Rows(found.source)),
                _ => origin.passed_over.push(file_name(found.source.name()).to_owned()),
            }
        }
        named.into_iter().try_for_each(Named::report)?;
        if let Some((flag, Input::Rows(source))) = options.release_filter().zip(inputs.first())
            && inputs.iter().all(|input| matches!(input, Input::Rows(_)))
        {
            return Err(source.error(Problem::NoRelease(flag)));
        }
        Ok(Self { inputs: inputs.into_iter(), options: options.clone() })
    }

    fn open(&self, input: Input) -> Result<Records> {
        match input {
            Input::Rows(source) => Records::new(source, &self.options),
            Input::Release(Identified { format, definition, .. }, files) => {
                let (name, warnings, progress) =
                    (files.name.clone(), files.warnings.clone(), Progress::of(files.sources()));
                let reader = release::open(definition, files, &self.options)?;
                Ok(Records::of(Entries::new(name, warnings, format, reader, &self.options), progress))
            }
        }
    }
}

impl Iterator for Inputs {
    type Item = Result<Records>;

    fn next(&mut self) -> Option<Self::Item> {
        let input = self.inputs.next()?;
        Some(self.open(input))
    }
}

/// Files of one slot hold the same names, such as SNOMED CT's Snapshot and Full, so only the best are read.
type Slot = (usize, &'static str, Role, String);

fn slot(found: &Found, identified: &Identified) -> Slot {
    (found.origin, identified.format.name(), identified.part.role, identified.part.slot.clone())
}

fn add_to_release(inputs: &mut Vec<Input>, identified: Identified, source: Source, origin: &Named) {
    let role = identified.part.role;
    let earlier = inputs.iter_mut().find_map(|input| match input {
        Input::Release(first, files) if first.format.name() == identified.format.name() => Some(files),
        _ => None,
    });
    match earlier {
        Some(files) => files.push(role, source),
        None => {
            let mut files = Files::new(origin.name.clone(), origin.warnings.clone());
            files.push(role, source);
            inputs.push(Input::Release(identified, files));
        }
    }
}

impl Named {
    fn of(source: &Source) -> Self {
        let (name, warnings) = (source.name().to_owned(), source.warnings.clone());
        Self { name, warnings, files: 0, has_release: false, passed_over: Vec::new() }
    }

    /// Whether to read a file that is in no release. Those beside a release are its documents and other tables.
    fn takes_as_rows(&self, found: &Found, options: &Options) -> bool {
        let name = file_name(found.source.name()).to_lowercase();
        let is_table = TABLE_EXTENSIONS.contains(&extension(&name).as_str())
            && !DOCUMENT_NAMES.iter().any(|document| name.contains(document));
        let rows_are_wanted = options.format.is_none_or(|format| format.has_rows());
        !found.is_member || (rows_are_wanted && !self.has_release && (is_table || self.files == 1))
    }

    fn report(self) -> Result<()> {
        if self.passed_over.len() == self.files && self.files > 0 {
            return Err(Problem::NothingToRead(self.passed_over).at(&self.name, None));
        }
        if !self.passed_over.is_empty() {
            self.warnings.warn(format_args!("{}: passed over {}", self.name, listed_up_to(3, &self.passed_over)));
        }
        Ok(())
    }
}
