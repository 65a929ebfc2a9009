//! Bulk loads: fragments of records in any order are sorted by id, joined, and written straight to segments.

use std::{num::NonZeroU32, sync::Arc};

use nearish_similarity::Metric;

use super::{Database, joiner::Joiner};
use crate::{
    Cancel, Collection, Error, Loaded, Reading, Record, Result, Settings,
    collection::{RELEASES, StagedLoad},
    part::{SegmentLimits, SegmentWriter},
    record::validate_name,
    replica::Parcel,
    search,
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
    /// In a cluster, how many shards the collection is to have. Only a journal reads it.
    pub shards: Option<u32>,
    /// Likewise, how many replicas of each.
    pub replicas: Option<u32>,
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
    after: Option<u64>,
}

impl Database {
    /// Starts a load of any size, in bounded memory. Its commit makes the collection if need be.
    pub fn load(&self, name: &str, options: LoadOptions) -> Result<Load> {
        validate_name("collection name", name)?;
        options.request_id.as_ref().map_or(Ok(()), |id| validate_name("request id", id))?;
        self.check_layout(options.shards, options.replicas)?;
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
            after: None,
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

    /// Has the collection keep a BK-tree of this metric from the instant that it holds the records.
    pub fn want_tree(&mut self, metric: &Arc<dyn Metric>) -> Result<()> {
        let distance = search::tree_metric(metric, &Default::default())?;
        self.set_blob(&search::tree_blob(distance.true_metric().unwrap_or_default()), Vec::new());
        Ok(())
    }

    /// Has the commit fail with [`Error::Overtaken`] if the collection was written after this sequence number.
    pub fn rest_on(&mut self, sequence: u64) {
        self.after = Some(sequence);
    }

    /// Makes all of the load durable and searchable at one instant.
    pub fn commit(self, cancel: &Cancel) -> Result<Loaded> {
        let (database, name, settings) = (self.database.clone(), self.name.clone(), self.settings.clone());
        if let Some(journal) = database.0.environment.journal.get() {
            return journal.load(self, cancel);
        }
        let Parcel { load, .. } = self.into_parcels(NonZeroU32::MIN, cancel)?.remove(0);
        database.with_collection(&name, settings, |collection| collection.commit_load(load))
    }
}

/// What a [`Journal`](crate::replica::Journal) needs.
impl Load {
    /// The collection's name.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// What it was started with.
    pub fn options(&self) -> &LoadOptions {
        &self.options
    }

    /// The settings that the collection will have.
    pub fn settings(&self) -> &Settings {
        &self.settings
    }

    /// What [`rest_on`](Self::rest_on) was given.
    pub fn rests_on(&self) -> Option<u64> {
        self.after
    }

    /// Brings along the models of the collection that it replaces, for shards that never had them.
    pub fn keep_blobs_of(&mut self, old: &Collection) -> Result<()> {
        for name in old.blob_names().into_iter().filter(|name| name != RELEASES) {
            if let Some(blob) = old.blob(&name) {
                self.blobs.insert(0, (name, blob.bytes()?.to_vec()));
            }
        }
        Ok(())
    }

    /// Seals the records into segments, a parcel for each shard. Each parcel has the counts of the whole load.
    pub fn into_parcels(self, shards: NonZeroU32, cancel: &Cancel) -> Result<Vec<Parcel>> {
        let Self { database, settings, options, reading, sorter, letters, releases, blobs, after, .. } = self;
        let (environment, shards) = (&database.0.environment, shards.get());
        // Each shard has a segment in the making, in memory.
        let (SegmentLimits { terms, bytes }, share) = (environment.tuning.segment, shards.div_ceil(4) as usize);
        let limits = SegmentLimits { terms: terms.div_ceil(share), bytes: bytes.div_ceil(share) };
        let writer = |_| Ok(SegmentWriter::new(&environment.scratch, reading.clone(), limits, cancel)?.in_a_hurry());
        let mut joiner = Joiner::new((0..shards).map(writer).collect::<Result<_>>()?, settings.alphabet.is_some());
        sorter.finish(|fragment| joiner.push(fragment))?;
        let (segments, counts, checksum) = joiner.finish()?;
        cancel.check()?;
        let load = |segments| StagedLoad {
            segments,
            settings: settings.clone(),
            replace: options.replace,
            releases: releases.clone(),
            blobs: blobs.clone(),
            request_id: options.request_id.clone(),
            checksum,
            counts: Loaded { letters, ..counts },
            after,
        };
        Ok(segments.into_iter().map(|segments| Parcel { load: load(segments), snapshot: None }).collect())
    }
}
