//! Sorts the files of a load into releases, tables, lists and sequences, and what is none of these.

use std::collections::HashMap;
use std::vec;

use nearish_proto::v1::Alphabet;

use crate::entries::Entries;
use crate::error::{Problem, Result, listed_up_to};
use crate::format::{Request, has_letters, whole_text};
use crate::input::{Found, OPENING_BYTES, Sample, Warnings, decode_opening, extension, file_name, walk};
use crate::records::Progress;
use crate::release::{self, Files, Identified, Role};
use crate::{Options, Records, Source};

/// In a folder or an archive with no release, FASTA or FASTQ, the files with these extensions are read.
const TABLE_EXTENSIONS: &[&str] = &["csv", "tsv", "tab", "txt", "json", "jsonl", "ndjson", "xlsx"];

/// Unless their names have one of these.
const DOCUMENT_NAMES: &[&str] = &["readme", "license", "licence", "changelog"];

/// Yields the [`Records`] of each release, table, list and file of sequences in some sources. All the files of one
/// format of release are read as one, whichever source they are in, so that an extension joins its edition.
///
/// The first settles whether all hold sequences, and in which alphabet.
pub struct Inputs {
    inputs: vec::IntoIter<Input>,
    options: Options,
    /// That of the first input, once it is open. It is unspecified for terms.
    alphabet: Option<Alphabet>,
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
    has_letters: bool,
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
            let identified = if options.wants_sequences() { None } else { release::identify(&mut found, options)? };
            let has_letters = identified.is_none() && found.is_member && is_fasta_or_fastq(&mut found.source, options)?;
            named[found.origin].has_letters |= has_letters;
            named[found.origin].files += 1;
            if let Some(identified) = &identified {
                named[found.origin].has_release = true;
                let precedence = identified.part.precedence;
                best.entry(slot(&found, identified))
                    .and_modify(|best| *best = precedence.min(*best))
                    .or_insert(precedence);
            }
            files.push((found, identified, has_letters));
        }

        let mut inputs = Vec::new();
        for (found, identified, has_letters) in files {
            let origin = &mut named[found.origin];
            match identified {
                Some(identified) if identified.part.precedence == best[&slot(&found, &identified)] => {
                    add_to_release(&mut inputs, identified, found.source, origin);
                }
                None if origin.takes_as_rows(&found, has_letters, options) => inputs.push(Input::Rows(found.source)),
                _ => origin.passed_over.push(file_name(found.source.name()).to_owned()),
            }
        }
        named.into_iter().try_for_each(Named::report)?;
        if let Some((flag, Input::Rows(source))) = options.release_filter().zip(inputs.first())
            && inputs.iter().all(|input| matches!(input, Input::Rows(_)))
        {
            return Err(source.error(Problem::NoRelease(flag)));
        }
        Ok(Self { inputs: inputs.into_iter(), options: options.clone(), alphabet: None })
    }

    fn open_alike(&mut self, input: Input) -> Result<Records> {
        let records = self.open(input)?;
        let found = records.alphabet().unwrap_or_default();
        match *self.alphabet.get_or_insert(found) {
            earlier if earlier == found => Ok(records),
            earlier => Err(Problem::MixedKinds { found, earlier }.at(records.name(), None)),
        }
    }

    fn open(&self, input: Input) -> Result<Records> {
        match input {
            Input::Rows(source) => Records::after(
                self.alphabet.filter(|&alphabet| alphabet != Alphabet::Unspecified),
                source,
                &self.options,
            ),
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
        Some(self.open_alike(input))
    }
}

fn is_fasta_or_fastq(source: &mut Source, options: &Options) -> Result<bool> {
    if options.names_columns() || options.format.is_some_and(|format| !matches!(format.name(), "fasta" | "fastq")) {
        return Ok(false);
    }
    let opening = source.peek()?;
    // Judged as if no alphabet were known, since one file that is taken for FASTA keeps out all that are not.
    Ok(decode_opening(&opening, options.encoding).is_some_and(|text| {
        let sample = Sample::new(extension(source.name()), &text, opening.len() < OPENING_BYTES);
        has_letters(&sample, &Request::for_records(&Options::default(), None))
            && !whole_text::recognises(&sample, &Request::for_records(options, None))
    }))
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
        Self { name, warnings, files: 0, has_release: false, has_letters: false, passed_over: Vec::new() }
    }

    /// Whether to read a file that is in no release. Those beside a release or FASTA are its documents and other
    /// tables.
    fn takes_as_rows(&self, found: &Found, has_letters: bool, options: &Options) -> bool {
        let name = file_name(found.source.name()).to_lowercase();
        let has_extension = |extensions: &[&str]| extensions.contains(&extension(&name).as_str());
        let is_table = (has_extension(TABLE_EXTENSIONS)
            || (options.wants_sequences() && has_extension(whole_text::EXTENSIONS)))
            && !DOCUMENT_NAMES.iter().any(|document| name.contains(document));
        let rows_are_wanted = options.format.is_none_or(|format| format.has_rows());
        let is_wanted = if self.has_letters { has_letters } else { is_table || self.files == 1 };
        !found.is_member || (rows_are_wanted && !self.has_release && is_wanted)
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
