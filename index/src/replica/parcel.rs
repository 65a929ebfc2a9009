//! Sealed segments on their way from one database to another: a shard's share of a load, or all of a shard.
//!
//! It is wrapped as a backup is. Its entries are a head, the blobs, and then each segment's files in pieces.

use std::{
    io::{Read, Write},
    path::Path,
};

use crate::{
    Database, Error, Loaded, Result,
    collection::{Head, StagedLoad},
    error::Context,
    part::Staged,
    storage::{ArchiveReader, ArchiveWriter, Decoder, Encode},
};

// Apart from a backup's kinds, so that neither can pass for the other.
const HEAD: u8 = 16;
const BLOB: u8 = 17;
const PIECE: u8 = 18;

const NAME: &str = "a parcel of segments";

/// Segments that belong to no collection yet. Their files are removed if it is dropped.
pub struct Parcel {
    pub(crate) load: StagedLoad,
    /// Set for a snapshot, which takes the place of a collection's blobs and history too.
    pub(crate) snapshot: Option<Head>,
}

impl Parcel {
    /// Writes it for [`Database::receive`] to read.
    pub fn send(&self, out: &mut impl Write) -> Result<()> {
        let (mut archive, name) = (ArchiveWriter::default(), Path::new(NAME));
        let mut push = |kind, content: &[u8]| {
            archive.push(kind, content);
            while archive.has_full_frame() {
                out.write_all(&archive.frame().0).cannot("write", name)?;
            }
            Ok(())
        };
        push(HEAD, &self.head())?;
        for (name, content) in &self.load.blobs {
            let mut entry = Vec::new();
            entry.text(name);
            entry.bytes(content);
            push(BLOB, &entry)?;
        }
        self.load.segments.each_piece(|file, piece| {
            let mut entry = Vec::new();
            entry.size(file);
            entry.bytes(piece);
            push(PIECE, &entry)
        })?;
        loop {
            let (frame, is_last) = archive.frame();
            out.write_all(&frame).cannot("write", name)?;
            if is_last {
                return Ok(());
            }
        }
    }

    fn head(&self) -> Vec<u8> {
        let (load, mut out) = (&self.load, Vec::new());
        out.list(load.segments.fingerprints(), |out, &fingerprint| out.number(fingerprint));
        load.settings.encode(&mut out);
        out.number(load.replace.into());
        out.list(&load.releases, |out, (name, version)| {
            out.text(name);
            out.text(version);
        });
        out.list(&load.request_id, |out, id| out.text(id));
        let Loaded { records, terms, letters, repeated_terms, .. } = load.counts;
        [load.checksum, records, terms, letters, repeated_terms].into_iter().for_each(|number| out.number(number));
        out.list(&self.snapshot, |out, head| head.encode(out));
        out
    }

    fn from_head(from: &mut Decoder<'_>, mut segments: Staged) -> Option<Self> {
        segments.expect(from.list(Decoder::number)?);
        let load = StagedLoad {
            segments,
            settings: crate::Settings::decode(from)?,
            replace: from.number()? != 0,
            releases: from.list(|from| Some((from.string()?, from.string()?)))?,
            blobs: Vec::new(),
            request_id: from.list::<_, Vec<_>>(Decoder::string)?.pop(),
            checksum: from.number()?,
            counts: Loaded {
                records: from.number()?,
                terms: from.number()?,
                letters: from.number()?,
                repeated_terms: from.number()?,
                ..Loaded::default()
            },
            after: None,
        };
        Some(Self { load, snapshot: from.list::<_, Vec<_>>(Head::decode)?.pop() })
    }
}

impl Database {
    /// Reads a parcel into this database's scratch space.
    pub fn receive(&self, source: impl Read) -> Result<Parcel> {
        let (scratch, mut archive) = (self.scratch(), ArchiveReader::open(Path::new(NAME), source)?);
        let malformed = || Error::damaged(Path::new(NAME), "an entry cannot be read");
        let Some((HEAD, head)) = archive.entry()? else { return Err(malformed()) };
        let mut parcel = Parcel::from_head(&mut Decoder::new(head), Staged::new(scratch)?).ok_or_else(malformed)?;
        let StagedLoad { segments, blobs, settings, .. } = &mut parcel.load;
        let mut arrival = segments.arrival();
        while let Some((kind, content)) = archive.entry()? {
            let mut from = Decoder::new(content);
            match kind {
                BLOB => blobs.push(from.string().zip(from.bytes().map(Vec::from)).ok_or_else(malformed)?),
                PIECE => from.size().zip(from.bytes()).ok_or_else(malformed).and_then(|it| arrival.add(it.0, it.1))?,
                _ => return Err(malformed()),
            }
        }
        arrival.finish(&settings.reading()?, scratch)?;
        Ok(parcel)
    }
}
