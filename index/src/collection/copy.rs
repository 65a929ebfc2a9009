//! A collection's side of a backup and of a restore.

use std::sync::Arc;

use super::{Collection, Settings, requests::Requests};
use crate::{
    Result,
    part::{Merged, Staged},
    storage::{Blobs, Decoder, Encode},
};

/// All of a collection but its records and blobs.
pub(crate) struct Head {
    pub name: String,
    pub settings: Settings,
    sequence: u64,
    requests: Requests,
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

impl Collection {
    /// All of these at one and the same instant. The caller holds the catalogue, so no two calls wait for each other.
    pub(crate) fn freeze(collections: &[Arc<Self>]) -> Result<Vec<Frozen>> {
        let writers = collections.iter().map(|collection| collection.writer()).collect::<Result<Vec<_>>>()?;
        let frozen = collections.iter().zip(writers).map(|(collection, writer)| {
            // What a search verified long ago may have rotted since.
            collection.distrust();
            let snapshot = collection.snapshot.load();
            let (name, settings) = (collection.name.clone(), collection.settings());
            Frozen {
                head: Head { name, settings, sequence: snapshot.sequence, requests: writer.requests.clone() },
                blobs: snapshot.blobs.clone(),
                records: Merged::new(snapshot.views.to_vec()),
            }
        });
        Ok(frozen.collect())
    }

    /// Gives a blank collection all that a backup had of it, durably.
    pub(crate) fn fill(&self, head: Head, blobs: &[(String, Vec<u8>)], segments: Staged) -> Result<()> {
        let mut writer = self.writer()?;
        let mut content = self.sealed(&mut writer)?;
        for (name, bytes) in blobs {
            content.blobs.set(&*self.environment.fs, &self.directory, writer.take_number(), name, Some(bytes))?;
        }
        content.segments = self.adopt(&mut writer, segments)?;
        (content.sequence, writer.requests) = (head.sequence, head.requests);
        self.checkpoint(&mut writer, content)
    }
}
