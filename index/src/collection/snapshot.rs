//! A collection at one instant.

use std::{collections::BTreeSet, sync::Arc};

use nearish_similarity::{Folder, Folding, sequence::Alphabet};

use super::manifest;
use crate::{
    Error, Reading, Record, Result,
    keys::Keys,
    part::{Merged, View},
    storage::{Blob, Blobs, Decoder, Encode},
};

/// The blob that lists a collection's releases.
pub(crate) const RELEASES: &str = "releases";

/// How a collection reads text. Fixed when it is made, or replaced whole.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Settings {
    /// Which differences to ignore.
    pub folding: Folding,
    /// Words to read as other words, in terms and queries alike.
    pub equivalences: Vec<(String, String)>,
    /// Set for a collection of sequences, each a record with one term. Folding and equivalences then apply to text alone.
    pub alphabet: Option<Alphabet>,
}

impl Settings {
    pub(crate) fn reading(&self) -> Result<Reading> {
        let folder = Arc::new(Folder::with_equivalences(self.folding, &self.equivalences)?);
        Ok(Reading { folder, alphabet: self.alphabet })
    }

    pub(crate) fn encode(&self, out: &mut Vec<u8>) {
        out.text(self.folding.name());
        out.list(&self.equivalences, |out, (from, to)| {
            out.text(from);
            out.text(to);
        });
        out.text(self.alphabet.map_or("", Alphabet::name));
    }

    pub(crate) fn decode(from: &mut Decoder<'_>) -> Option<Self> {
        Some(Self {
            folding: from.text()?.parse().ok()?,
            equivalences: from.list(|from| Some((from.string()?, from.string()?)))?,
            alphabet: match from.text()? {
                "" => None,
                name => Some(Alphabet::named(name)?),
            },
        })
    }

    /// What a collection with these settings holds, in words.
    pub(crate) fn content(&self) -> &'static str {
        match self.alphabet {
            None => "terms",
            Some(Alphabet::Dna) => "DNA",
            Some(Alphabet::Protein) => "protein",
            Some(Alphabet::Text) => "long texts",
        }
    }
}

/// A collection's settings and size.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Info {
    /// How it reads text.
    pub settings: Settings,
    /// How many records it holds.
    pub records: u64,
    /// How many terms those have.
    pub terms: u64,
    /// How many letters its sequences have.
    pub letters: u64,
    /// How many segments hold them.
    pub segments: u64,
    /// How many records are not yet sealed into a segment.
    pub live_records: u64,
    /// How many deleted or replaced records still take up room.
    pub deleted_records: u64,
    /// The size of its files.
    pub disk_bytes: u64,
    /// The sequence number of its latest write.
    pub sequence: u64,
    /// The field names in use. Those of deleted records may stay until a merge, as may attributes and languages.
    pub fields: Vec<String>,
    /// The attribute names in use.
    pub attributes: Vec<String>,
    /// The languages in use.
    pub languages: Vec<String>,
    releases: Option<Blob>,
}

impl Info {
    /// The name and version of each release that was loaded since it was made or last replaced, oldest first.
    pub fn releases(&self) -> Result<Vec<(String, String)>> {
        decode_releases(self.releases.as_ref())
    }
}

pub(super) fn decode_releases(blob: Option<&Blob>) -> Result<Vec<(String, String)>> {
    let Some(blob) = blob else { return Ok(Vec::new()) };
    let releases = Decoder::new(blob.bytes()?).list(|from| Some((from.string()?, from.string()?)));
    releases.ok_or_else(|| Error::Invalid(format!("the blob {RELEASES:?} is no list of releases")))
}

#[derive(Clone)]
pub(super) struct Snapshot {
    pub settings: Arc<Settings>,
    pub reading: Reading,
    /// Segments, largest first, and then the live tier, oldest first. An id is in at most one, once deletes are applied.
    pub views: Arc<[View]>,
    pub blobs: Arc<Blobs>,
    pub sequence: u64,
}

impl Snapshot {
    pub fn new(content: manifest::Content) -> Self {
        let manifest::Content { settings, reading, segments, blobs, sequence } = content;
        Self { settings, reading, views: segments.into(), blobs: Arc::new(blobs), sequence }
    }

    pub fn segments(&self) -> impl Iterator<Item = &View> {
        self.views.iter().filter(|view| !view.is_live())
    }

    pub fn live(&self) -> impl Iterator<Item = &View> {
        self.views.iter().filter(|view| view.is_live())
    }

    pub fn info(&self, disk_bytes: u64) -> Result<Info> {
        let names = |of: fn(&Keys) -> Vec<String>| {
            let names: BTreeSet<String> = self.views.iter().flat_map(|view| of(&view.part.keys)).collect();
            names.into_iter().filter(|name| !name.is_empty()).collect()
        };
        Ok(Info {
            settings: Settings::clone(&self.settings),
            records: self.views.iter().map(View::records).sum(),
            terms: self.views.iter().map(View::terms).sum(),
            letters: self.views.iter().map(View::letters).sum::<Result<_>>()?,
            segments: self.segments().count() as u64,
            live_records: self.live().map(View::records).sum(),
            deleted_records: self.views.iter().map(|view| view.deleted.len()).sum(),
            disk_bytes,
            sequence: self.sequence,
            fields: names(|keys| keys.fields().iter().map(|field| field.name.clone()).collect()),
            attributes: names(|keys| keys.attributes().to_vec()),
            languages: names(|keys| keys.languages().to_vec()),
            releases: self.blobs.get(RELEASES),
        })
    }

    pub fn records(&self) -> Records {
        Records(Merged::new(self.views.to_vec()))
    }
}

/// The records of a collection as it was at one instant, in order of id.
pub struct Records(Merged);

impl Iterator for Records {
    type Item = Result<Record>;

    fn next(&mut self) -> Option<Self::Item> {
        Some(self.0.next()?.and_then(|(view, record)| self.0.views()[view].part.record(record)))
    }
}
