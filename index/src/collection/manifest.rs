//! The manifest: all that a collection held at its last checkpoint, and the log that continues from there.

use std::{path::Path, sync::Arc};

use roaring::RoaringBitmap;

use super::{Environment, Settings, requests::Requests};
use crate::{
    Error, Reading, Result,
    error::Context,
    part::{Part, View},
    storage::{Blobs, BlockFile, Decoder, Encode, FileSystem, Format, Replacement},
};

pub(crate) const NAME: &str = "MANIFEST";
pub(crate) const FORMAT: Format = Format { magic: b"nearish-mani", version: 1 };

/// A collection with no live tier.
pub(super) struct Content {
    pub settings: Arc<Settings>,
    pub reading: Reading,
    pub segments: Vec<View>,
    pub blobs: Blobs,
    pub sequence: u64,
}

pub(super) struct Manifest {
    pub content: Content,
    pub requests: Requests,
    /// The log's file number, which is the highest in use.
    pub log: u64,
}

pub(super) fn draft<'a>(
    fs: &'a dyn FileSystem,
    directory: &'a Path,
    content: &Content,
    requests: &Requests,
    log: u64,
) -> Result<Replacement<'a>> {
    let mut out = Vec::new();
    content.settings.encode(&mut out);
    out.number(content.sequence);
    out.number(log);
    out.size(content.segments.len());
    for view in &content.segments {
        let mut deleted = Vec::new();
        view.deleted.serialize_into(&mut deleted).cannot("write", directory)?;
        out.number(view.part.segment().unwrap_or_default());
        out.number(view.part.fingerprint());
        out.number(view.deleted_terms);
        out.bytes(&deleted);
    }
    content.blobs.encode(&mut out);
    requests.encode(&mut out);
    Replacement::write(fs, directory, NAME, FORMAT, &out)
}

pub(super) struct ListedSegment {
    pub number: u64,
    pub fingerprint: u64,
    deleted_terms: u64,
    deleted: RoaringBitmap,
}

pub(super) struct Listed {
    settings: Settings,
    sequence: u64,
    pub log: u64,
    pub segments: Vec<ListedSegment>,
    pub blobs: Vec<(String, u64)>,
    requests: Requests,
}

fn decode(from: &mut Decoder<'_>) -> Option<Listed> {
    Some(Listed {
        settings: Settings::decode(from)?,
        sequence: from.count()?,
        log: from.count()?,
        segments: from.list(|from| {
            Some(ListedSegment {
                number: from.number()?,
                fingerprint: from.number()?,
                deleted_terms: from.number()?,
                deleted: RoaringBitmap::deserialize_from(from.bytes()?).ok()?,
            })
        })?,
        blobs: Blobs::decode(from)?,
        requests: Requests::decode(from)?,
    })
}

pub(super) fn read(directory: &Path) -> Result<Listed> {
    let file = BlockFile::open(&directory.join(NAME), FORMAT)?;
    decode(&mut Decoder::new(file.directory()?)).ok_or_else(|| file.malformed())
}

/// Reads the manifest, and opens the files that it lists.
pub(super) fn open(environment: &Environment, directory: &Path) -> Result<Manifest> {
    let listed = read(directory)?;
    let reading = listed.settings.reading()?;
    let mut segments = Vec::new();
    for ListedSegment { number, fingerprint, deleted_terms, deleted } in listed.segments {
        let part = Part::open_or_rebuild(directory, number, fingerprint, &reading, &environment.scratch)?;
        if deleted.max().is_some_and(|last| last >= part.len()) {
            return Err(Error::damaged(&directory.join(NAME), "it deletes a record that its segment lacks"));
        }
        segments.push(View { part: Arc::new(part), deleted: Arc::new(deleted), deleted_terms });
    }
    let blobs = Blobs::open(directory, listed.blobs)?;
    let content = Content { settings: Arc::new(listed.settings), reading, segments, blobs, sequence: listed.sequence };
    Ok(Manifest { content, requests: listed.requests, log: listed.log })
}
