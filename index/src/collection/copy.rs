//! A collection's side of a backup or a snapshot, and of putting one back.

use std::sync::Arc;

use super::{Collection, Settings, Snapshot, manifest::Content, requests::Requests, write::Writer};
use crate::{
    Result,
    part::{Merged, Staged},
    storage::{Blobs, Decoder, Encode},
};

/// All of a collection but its records and blobs.
pub(crate) struct Head {
    pub name: String,
    pub settings: Settings,
    pub(super) sequence: u64,
    pub(super) requests: Requests,
}

impl Head {
    pub fn encode(&self, out: &mut Vec<u8>) {
        out.text(&self.name);
        self.settings.encode(out);
        out.number(self.sequence);
        self.requests.encode(out);
    }

    pub fn decode(from: &mut Decoder<'_>) -> Option<Self> {
        Some(Self {
            name: from.string()?,
            settings: Settings::decode(from)?,
            sequence: from.count()?,
            requests: Requests::decode(from)?,
        })
    }
}

/// A collection at one instant. It stays readable through later writes, merges and a drop.
pub(crate) struct Frozen {
    pub head: Head,
    pub blobs: Arc<Blobs>,
    pub records: Merged,
}

impl Frozen {
    pub(super) fn new(head: Head, snapshot: &Snapshot) -> Self {
        Self { head, blobs: snapshot.blobs.clone(), records: Merged::new(snapshot.views.to_vec()) }
    }
}

impl Collection {
    /// All of these at one and the same instant. The caller holds the catalogue, so no two calls wait for each other.
    pub(crate) fn freeze(collections: &[Arc<Self>]) -> Result<Vec<Frozen>> {
        let writers = collections.iter().map(|collection| collection.writer()).collect::<Result<Vec<_>>>()?;
        let heads = collections.iter().zip(writers).map(|(collection, writer)| collection.head(&writer));
        Ok(heads.map(|(head, snapshot)| Frozen::new(head, &snapshot)).collect())
    }

    /// The start of a copy, with the snapshot that it is of.
    pub(super) fn head(&self, writer: &Writer) -> (Head, Arc<Snapshot>) {
        // What a search verified long ago may have rotted since.
        self.distrust();
        let (name, settings, snapshot) = (self.name.clone(), self.settings(), self.snapshot.load_full());
        (Head { name, settings, sequence: snapshot.sequence, requests: writer.requests.clone() }, snapshot)
    }

    /// Makes the collection what a backup or a snapshot had of it, durably.
    pub(crate) fn fill(&self, head: Head, blobs: &[(String, Vec<u8>)], segments: Staged) -> Result<()> {
        self.or_clear_up(&mut *self.writer()?, |writer| {
            let mut content = Content {
                reading: head.settings.reading()?,
                settings: Arc::new(head.settings),
                segments: self.adopt(writer, segments)?,
                blobs: Blobs::default(),
                sequence: head.sequence,
            };
            for (name, bytes) in blobs {
                content.blobs.set(&*self.environment.fs, &self.directory, writer.take_number(), name, Some(bytes))?;
            }
            let known = std::mem::replace(&mut writer.requests, head.requests);
            self.checkpoint(writer, content).inspect_err(|_| writer.requests = known)
        })
    }
}
