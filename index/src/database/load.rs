//! Bulk loads: fragments of records in any order are sorted by id, joined, and written straight to segments.

use std::{
    collections::{HashMap, HashSet},
    sync::Arc,
};

use xxhash_rust::xxh3::Xxh3;

use super::Database;
use crate::{
    Cancel, Collection, Error, Loaded, Reading, Record, Result, Settings, Term,
    collection::StagedLoad,
    error::quoted,
    limits,
    part::SegmentWriter,
    record::{RecordView, validate_name},
    storage::Sorter,
};

/// The most bytes in a release's name and version together.
const RELEASE_BYTES: usize = 2048;

/// How a load treats its collection.
#[derive(Clone, Debug, Default)]
pub struct LoadOptions {
    /// The settings of a new or replaced collection. For any other, they must be `None` or equal its own.
    pub settings: Option<Settings>,
    /// Whether the load takes the place of the whole collection, and not only of the records whose ids it has.
    pub replace: bool,
    /// A load that repeats a recent request id is not applied again.
    pub request_id: Option<String>,
}

/// A load under way. It stores nothing unless it is committed.
pub struct Load {
    database: Database,
    name: String,
    settings: Settings,
    options: LoadOptions,
    reading: Reading,
    sorter: Sorter,
    letters: u64,
    releases: Vec<(String, String)>,
    blobs: Vec<(String, Vec<u8>)>,
}

impl Database {
    /// Starts a load of any size, in bounded memory. Its commit makes the collection if need be.
    pub fn load(&self, name: &str, options: LoadOptions) -> Result<Load> {
        validate_name("collection name", name)?;
        options.request_id.as_ref().map_or(Ok(()), |id| validate_name("request id", id))?;
        let existing = self.find(&*self.state()?, name)?.map(|collection| collection.settings());
        if let Some((own, asked)) = existing.as_ref().zip(options.settings.as_ref())
            && !options.replace
            && own != asked
        {
            if own.alphabet != asked.alphabet {
                let (own, asked) = (own.content(), asked.content());
                return Err(Error::Invalid(format!(
                    "the collection {name:?} holds {own}, and this load has {asked}; only a load that replaces it can \
                     change that"
                )));
            }
            let (folding, equivalences) = (own.folding, own.equivalences.len());
            return Err(Error::Invalid(format!(
                "the collection {name:?} has {folding} folding and {equivalences} equivalences; only a load that \
                 replaces it can change them"
            )));
        }
        let settings = options.settings.clone().or(existing).unwrap_or_default();
        let reading = settings.reading()?;
        let environment = &self.0.environment;
        let sorter = Sorter::new(environment.scratch.directory()?, environment.tuning.sort_bytes);
        Ok(Load {
            database: self.clone(),
            name: name.into(),
            settings,
            options,
            reading,
            sorter,
            letters: 0,
            releases: Vec::new(),
            blobs: Vec::new(),
        })
    }
}

impl Load {
    /// Adds a record. Those that share an id are joined: all their terms and attributes, and the largest weight.
    pub fn add(&mut self, record: &Record) -> Result<()> {
        record.validate(&self.reading)?;
        if self.reading.alphabet.is_some() {
            self.letters += record.label().chars().count() as u64;
        }
        self.sorter.push(|out| record.encode(out))
    }

    /// Names a release that the records come from. The collection names it from the instant that it holds them.
    pub fn name_release(&mut self, name: &str, version: &str) -> Result<()> {
        if name.trim().is_empty() || name.len() + version.len() > RELEASE_BYTES {
            let rule = format!("a release needs a name, which with its version has at most {RELEASE_BYTES} bytes");
            return Err(Error::Invalid(rule));
        }
        self.releases.push((name.into(), version.into()));
        Ok(())
    }

    /// Gives the collection a blob at the instant that it holds the records.
    pub fn set_blob(&mut self, name: &str, content: Vec<u8>) {
        self.blobs.push((name.into(), content));
    }

    /// Makes all of the load durable and searchable at one instant.
    pub fn commit(self, cancel: &Cancel) -> Result<Loaded> {
        let Self { database, name, settings, options, reading, sorter, letters, releases, blobs } = self;
        let environment = &database.0.environment;
        let out = SegmentWriter::new(&environment.scratch, reading, environment.tuning.segment, cancel)?.in_a_hurry();
        let is_sequences = settings.alphabet.is_some();
        let mut joiner = Joiner {
            out,
            is_sequences,
            first: Vec::new(),
            joined: None,
            counts: Loaded::default(),
            checksum: Xxh3::new(),
        };
        sorter.finish(|fragment| joiner.push(fragment))?;
        joiner.end_record()?;
        let load = StagedLoad {
            segments: joiner.out.finish()?,
            settings: settings.clone(),
            replace: options.replace,
            releases,
            blobs,
            request_id: options.request_id,
            checksum: joiner.checksum.digest(),
            counts: Loaded { letters, ..joiner.counts },
        };
        cancel.check()?;
        let mut state = database.state()?;
        let commit = |collection: &Arc<Collection>| Ok((collection.commit_load(load)?, collection.clone()));
        let (loaded, collection) = match database.find(&state, &name)? {
            Some(collection) => {
                drop(state);
                commit(&collection)?
            }
            None => {
                let added = database.add(&mut state, &name, settings, commit)?;
                drop(state);
                added
            }
        };
        collection.build_seeds();
        Ok(loaded)
    }
}

/// Joins neighbouring fragments of one id.
struct Joiner<'a> {
    out: SegmentWriter<'a>,
    is_sequences: bool,
    /// The first fragment of the current record. One that is alone and has one term is never decoded.
    first: Vec<u8>,
    joined: Option<Joined>,
    counts: Loaded,
    checksum: Xxh3,
}

impl Joiner<'_> {
    fn push(&mut self, fragment: &[u8]) -> Result<()> {
        if self.first.is_empty() || RecordView::id_of(fragment) != RecordView::id_of(&self.first) {
            self.end_record()?;
            fragment.clone_into(&mut self.first);
            if RecordView::new(fragment).is_some_and(|view| view.terms == 1) {
                return Ok(());
            }
        } else if self.is_sequences {
            let id = quoted(&String::from_utf8_lossy(RecordView::id_of(fragment).unwrap_or_default()));
            return Err(Error::Invalid(format!("two sequences of this load have the id {id}; nothing was stored")));
        } else if self.joined.is_none() {
            self.joined.insert(Joined::default()).add(&self.first)?;
        }
        self.joined.get_or_insert_default().add(fragment)
    }

    fn end_record(&mut self) -> Result<()> {
        let mut terms = 1;
        if let Some(joined) = self.joined.take() {
            joined.check_size()?;
            self.first.clear();
            joined.record.encode(&mut self.first);
            terms = joined.record.terms.len() as u64;
            self.counts.repeated_terms += joined.repeated_terms;
        } else if self.first.is_empty() {
            return Ok(());
        }
        self.counts.records += 1;
        self.counts.terms += terms;
        self.checksum.update(&self.first);
        self.out.push(&self.first)
    }
}

#[derive(Default)]
struct Joined {
    record: Record,
    places: HashMap<(String, String, String), usize>,
    values: HashSet<(String, String)>,
    repeated_terms: u64,
}

impl Joined {
    fn add(&mut self, encoded: &[u8]) -> Result<()> {
        let read = RecordView::new(encoded).and_then(|view| Some((view.chosen_label.is_some(), view.into_record()?)));
        let (has_label, fragment) = read.ok_or_else(|| Error::Invalid("a record cannot be encoded".into()))?;
        let record = &mut self.record;
        record.id = fragment.id;
        record.weight = record.weight.max(fragment.weight);
        for term in fragment.terms {
            let key = (term.text.clone(), term.field.clone(), term.language.clone());
            let place = *self.places.entry(key).or_insert(record.terms.len());
            // A fragment's first term is the label only if no fragment names one.
            let preferred = term.preferred && has_label;
            match record.terms.get_mut(place) {
                Some(earlier) => {
                    earlier.preferred |= preferred;
                    self.repeated_terms += 1;
                }
                None => record.terms.push(Term { preferred, ..term }),
            }
        }
        for (name, mut values) in fragment.attributes {
            values.retain(|value| self.values.insert((name.clone(), value.clone())));
            record.attributes.entry(name).or_default().extend(values);
        }
        // Too many rows with one id must fail before they fill the memory.
        if record.terms.len().max(self.values.len()) > limits::RECORD_ITEMS { self.check_size() } else { Ok(()) }
    }

    /// Each term has passed the collection's own folding, so any will do here.
    fn check_size(&self) -> Result<()> {
        self.record.validate(&Reading::plain())
    }
}
