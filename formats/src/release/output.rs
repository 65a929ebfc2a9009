//! Where a release's concepts go. The user's choices are applied here, so that they mean the same in every format.

use std::io;
use std::mem;
use std::sync::mpsc::SyncSender;

use nearish_proto::v1::{Record, Release};

use super::{Concept, Files, Name, language};
use crate::error::{Error, Problem, Result, quoted};
use crate::format::{Entry, Skip};
use crate::input::{Lines, Warnings, trim};
use crate::table::{Row, Rows};
use crate::{Options, Source};

pub(super) type Batch = Vec<Result<Entry>>;

const BATCH_ENTRIES: usize = 1024;

/// A concept with more names than this is sent in pieces, which the server joins.
const GATHERED_NAMES: usize = 4096;

pub(super) struct Output {
    pub(super) options: Options,
    name: String,
    warnings: Warnings,
    batches: SyncSender<Batch>,
    batch: Batch,
    is_abandoned: bool,
    gathered: Option<Concept>,
    // Which of the languages and sources that were asked for have been met.
    met_languages: Vec<bool>,
    met_sources: Vec<bool>,
}

impl Output {
    pub(super) fn new(mut options: Options, files: &Files, batches: SyncSender<Batch>) -> Self {
        options.languages = options.languages.iter().map(|wanted| language::tag(trim(wanted))).collect();
        Self {
            name: files.name.clone(),
            warnings: files.warnings.clone(),
            batches,
            batch: Vec::new(),
            is_abandoned: false,
            gathered: None,
            met_languages: vec![false; options.languages.len()],
            met_sources: vec![false; options.sources.len()],
            options,
        }
    }

    /// Hands `read` each line that is not blank. A problem that it has is that line's.
    pub(super) fn each_line(
        &mut self,
        source: Source,
        mut read: impl FnMut(&mut Self, &str) -> Result<(), Problem>,
    ) -> Result<()> {
        let mut lines = Lines::new(source, self.options.encoding)?;
        loop {
            match lines.next() {
                Ok(None) => return Ok(()),
                Ok(Some(line)) if trim(line).is_empty() => {}
                Ok(Some(line)) => {
                    read(self, line).or_else(|problem| self.bad(lines.error_at(lines.number(), problem)))?;
                }
                Err(error) => self.bad(error)?,
            }
            self.check()?;
        }
    }

    /// As `each_line`, for a table. A row may have any width, so that `read` can mend it.
    pub(super) fn each_row(
        &mut self,
        rows: &mut Rows,
        mut read: impl FnMut(&mut Self, &Rows, &Row) -> Result<(), Problem>,
    ) -> Result<()> {
        loop {
            match rows.advance_to_any_width() {
                Ok(false) => return Ok(()),
                Ok(true) if rows.row().is_blank() => {}
                Ok(true) => read(self, rows, rows.row()).or_else(|problem| self.bad(rows.error(problem)))?,
                Err(error) => self.bad(error)?,
            }
            self.check()?;
        }
    }

    /// Gives the error back, unless it is to be skipped.
    pub(super) fn bad(&mut self, error: Error) -> Result<()> {
        if !self.options.skip_bad || !error.is_in_one_row() {
            return Err(error);
        }
        self.send(Err(error));
        Ok(())
    }

    /// Fails once nobody reads the records any more.
    pub(super) fn check(&self) -> Result<()> {
        if self.is_abandoned { Err(Problem::Io(io::ErrorKind::BrokenPipe.into()).at(&self.name, None)) } else { Ok(()) }
    }

    pub(super) fn release(&mut self, name: &str, version: &str) {
        const MOST_CHARS: usize = 200;
        let short = |text: &str| match trim(text).char_indices().nth(MOST_CHARS) {
            Some((end, _)) => format!("{}…", &trim(text)[..end]),
            None => trim(text).to_owned(),
        };
        self.send(Ok(Entry::Release(Release { name: short(name), version: short(version) })));
    }

    pub(super) fn warn(&self, message: &str) {
        self.warnings.warn(format_args!("{}: {message}", self.name));
    }

    pub(super) fn skip(&mut self, skip: Skip) {
        self.send(Ok(Entry::Skipped(skip)));
    }

    pub(super) fn record(&mut self, record: Record) {
        self.send(Ok(Entry::Record(record)));
    }

    /// The concept that a run of rows with this id adds to.
    pub(super) fn gather(
        &mut self,
        id: &str,
        start: impl FnOnce() -> Result<Concept, Problem>,
    ) -> Result<&mut Concept, Problem> {
        let concept = match self.gathered.take() {
            Some(same) if same.record.id == id && same.names.len() < GATHERED_NAMES => same,
            other => {
                other.map(|ended| self.concept(ended));
                start()?
            }
        };
        Ok(self.gathered.insert(concept))
    }

    /// Sends what the user wants of a concept, and counts the rest. Says whether anything is left.
    pub(super) fn concept(&mut self, mut concept: Concept) -> bool {
        let mut names = mem::take(&mut concept.names);
        let retired = concept.retired.map(|own| own || (!names.is_empty() && names.iter().all(|name| name.retired)));
        let is_unwanted = retired == Some(true) && !self.options.retired;
        if is_unwanted || names.is_empty() {
            self.skip(if is_unwanted { Skip::RetiredConcept } else { Skip::Nameless });
            return false;
        }
        let source = mem::take(&mut concept.source);
        names.retain(|name| self.reason_to_skip(name, &source).map(|skip| self.skip(skip)).is_none());

        let standing = |name: &Name| (name.retired, self.place_of_language(name), name.rank);
        let Some(label) = (0..names.len()).min_by_key(|&place| standing(&names[place])) else { return false };
        // A lesser label goes first but unmarked, so that a better one further down the file still wins.
        names[label].term.preferred = standing(&names[label]) == (false, 0, Name::LABEL);
        names[..=label].rotate_right(1);

        concept.set("source", &source);
        concept.set("status", retired.map_or("", |retired| if retired { "retired" } else { "active" }));
        for name in names {
            concept.set("source", &name.source);
            concept.record.terms.push(name.term);
        }
        self.record(concept.record);
        true
    }

    fn reason_to_skip(&mut self, name: &Name, concept_source: &str) -> Option<Skip> {
        let Options { languages, sources, retired, .. } = &self.options;
        let source = if name.source.is_empty() { concept_source } else { &name.source };
        let tag = &name.term.language;
        let is_of_source = source.is_empty()
            || meet(sources, &mut self.met_sources, |wanted| trim(wanted).eq_ignore_ascii_case(source));
        let is_in_language =
            tag.is_empty() || meet(languages, &mut self.met_languages, |wanted| language::matches(wanted, tag));
        [
            (name.retired && !retired, Skip::RetiredName),
            (!is_of_source, Skip::OtherSource),
            (!is_in_language && !name.is_essential, Skip::OtherLanguage),
        ]
        .into_iter()
        .find_map(|(applies, skip)| applies.then_some(skip))
    }

    fn place_of_language(&self, name: &Name) -> usize {
        let wanted = &self.options.languages;
        wanted.iter().position(|wanted| language::matches(wanted, &name.term.language)).unwrap_or(wanted.len())
    }

    pub(super) fn finish(mut self, outcome: Result<()>) {
        if let Err(error) = outcome {
            // An error that ended the reading must not pass for a row that can be skipped.
            let error = if self.options.skip_bad { error.fatal() } else { error };
            self.send(Err(error));
        } else {
            self.gathered.take().map(|last| self.concept(last));
            let languages = self.options.languages.iter().zip(&self.met_languages).map(|met| ("language", met));
            let sources = self.options.sources.iter().zip(&self.met_sources).map(|met| ("source", met));
            for (kind, (wanted, _)) in languages.chain(sources).filter(|(_, (_, is_met))| !**is_met) {
                self.warn(&format!("no name has the {kind} {}", quoted(wanted)));
            }
        }
        self.flush();
    }

    fn send(&mut self, entry: Result<Entry>) {
        self.batch.push(entry);
        if self.batch.len() >= BATCH_ENTRIES {
            self.flush();
        }
    }

    fn flush(&mut self) {
        self.is_abandoned =
            self.batches.send(mem::replace(&mut self.batch, Vec::with_capacity(BATCH_ENTRIES))).is_err();
    }
}

/// Whether nothing is asked for, or something that fits, which is then marked as met.
fn meet(wanted: &[String], met: &mut [bool], fits: impl Fn(&str) -> bool) -> bool {
    let fitting = wanted.iter().zip(met).filter(|(wanted, _)| fits(wanted));
    fitting.fold(wanted.is_empty(), |_, (_, met)| {
        *met = true;
        true
    })
}
