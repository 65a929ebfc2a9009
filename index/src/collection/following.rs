//! A replica's side of a log that is kept elsewhere. Each entry of it takes one sequence number, whatever it does, so a
//! replica's own sequence number says durably how far it has come.

use std::sync::Arc;

use super::{
    Collection, Operation, Receipt, Snapshot, StagedLoad, Version,
    entry::{self, Draft, Entry},
    write::Writer,
};
use crate::{
    Cancel, Error, Loaded, Reading, Result,
    replica::{Parcel, Shard},
    storage::Encode,
};

/// One write to a whole collection. The default changes nothing.
#[derive(Clone, Debug, Default)]
pub struct Write {
    /// For all the shards.
    pub operations: Vec<Operation>,
    /// As in [`Collection::write`].
    pub request_id: Option<String>,
}

/// What came of one write on one shard.
pub struct Followed {
    /// Every shard refuses a write that one does.
    pub receipt: Result<Receipt>,
    /// The shard just after it.
    pub version: Version,
}

impl Write {
    /// Keeps the shard's own operations. All are checked, so that the shards agree on whether it is valid.
    fn narrow(&mut self, shard: Shard, reading: &Reading) -> Result<Vec<u8>> {
        let is_foreign = |operation: &mut Operation| Shard::of_id(operation.id().as_bytes(), shard.of) != shard;
        for operation in Vec::from_iter(self.operations.extract_if(.., is_foreign)) {
            if let Operation::Put(record) = operation {
                record.validate(reading)?;
            }
        }
        entry::encode(&self.operations, self.request_id.as_deref(), reading)
    }
}

impl Collection {
    /// Applies this shard's part of the log's next writes, with one sync. If it fails, none was applied.
    pub fn follow(self: &Arc<Self>, shard: Shard, writes: Vec<Write>) -> Result<Vec<Followed>> {
        let mut writer = self.writer()?;
        let followed = self.commit_each(&mut writer, shard, writes);
        self.after_commit(&mut writer, followed.is_ok());
        followed
    }

    fn commit_each(self: &Arc<Self>, writer: &mut Writer, shard: Shard, writes: Vec<Write>) -> Result<Vec<Followed>> {
        self.make_durable(writer)?;
        let mut snapshot = self.snapshot.load_full();
        let (mut frame, mut followed, mut operations) = (Vec::new(), Vec::new(), 0);
        let nothing = entry::encode(&[], None, &snapshot.reading)?;
        for mut write in writes {
            let encoded = write.narrow(shard, &snapshot.reading);
            let earlier = encoded.as_ref().map_err(Error::clone).and_then(|bytes| {
                let entry = Entry::of_write(bytes)?;
                Ok(writer.requests.earlier(entry.request_id, entry.checksum)?.cloned())
            });
            let bytes = encoded.as_ref().ok().filter(|_| matches!(earlier, Ok(None))).unwrap_or(&nothing);
            frame.bytes(bytes);
            let mut draft = Draft::new(&snapshot.views, snapshot.sequence);
            let outcome = draft.apply(&Entry::of_write(bytes)?, &mut writer.requests)?;
            operations += draft.operations;
            let sequence = draft.sequence;
            let views = writer.finish(draft, &snapshot.reading, &self.directory, &self.environment.scratch)?;
            snapshot = Arc::new(Snapshot { views, sequence, ..Snapshot::clone(&snapshot) });
            let receipt = earlier.map(|earlier| Receipt::new(&earlier.unwrap_or(outcome), &write.operations));
            followed.push(Followed { receipt, version: Version::new(self.clone(), snapshot.clone()) });
        }
        if !frame.is_empty() {
            self.publish(writer, &frame, snapshot, operations)?;
        }
        Ok(followed)
    }

    /// Stores a blob as the log says. It takes no sequence number, and does no harm if it is done again.
    pub fn follow_blob(&self, name: &str, content: Option<&[u8]>) -> Result<()> {
        self.or_clear_up(&mut *self.writer()?, |writer| {
            let mut next = self.sealed(writer)?;
            next.blobs.set(&*self.environment.fs, &self.directory, writer.take_number(), name, content)?;
            self.checkpoint(writer, next)
        })
    }

    /// All of the collection as it stands, without its deleted records, and the sequence number at which that is.
    pub fn snapshot(self: &Arc<Self>, cancel: &Cancel) -> Result<(Parcel, u64)> {
        let (head, snapshot) = self.head(&*self.writer()?);
        let blobs = snapshot.blobs.iter().map(|(name, blob)| Ok((name.clone(), blob.bytes()?.to_vec())));
        let load = StagedLoad {
            segments: self.rewrite(snapshot.views.to_vec(), &snapshot.reading, cancel)?,
            settings: head.settings.clone(),
            replace: true,
            releases: Vec::new(),
            blobs: blobs.collect::<Result<_>>()?,
            request_id: None,
            checksum: 0,
            counts: Loaded::default(),
            after: None,
        };
        Ok((Parcel { load, snapshot: Some(head) }, snapshot.sequence))
    }
}
