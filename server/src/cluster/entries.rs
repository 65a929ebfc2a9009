//! Puts changes into a collection's log, and learns what came of them.

use std::{io::BufWriter, io::Write as _, sync::Arc};

use futures_util::future::try_join_all;
use nearish_index::{Error, Result, replica::Parcel};
use nearish_proto::cluster::{Entry, GetOutcomeRequest, GetOutcomeResponse, Load, entry::Change};
use prost::{Message, bytes::Bytes};

use super::{
    blocking,
    collection::Collection,
    error_of,
    jetstream::{LONG_PATIENCE, PATIENCE, random_id},
};

/// A larger entry is an object, which the log names.
const INLINE_BYTES: usize = 512 << 10;

pub(super) fn decode(bytes: Bytes) -> Result<Entry> {
    Entry::decode(bytes).map_err(|_| unreadable())
}

pub(super) fn unreadable() -> Error {
    Error::Unavailable("a log has an entry that this release cannot read: upgrade Nearish".into())
}

pub(super) fn objects_of(entry: Entry) -> Vec<String> {
    match entry.change {
        Some(Change::Load(load)) => load.objects,
        Some(Change::Object(object)) => vec![object],
        _ => Vec::new(),
    }
}

impl Collection {
    /// Stores sealed segments. Gives their object's name and size.
    pub async fn upload(&self, parcel: Parcel) -> Result<(String, u64)> {
        let (file, folder) = (self.bucket.spool()?, self.directory(0));
        let spool = move || {
            let mut out = BufWriter::new(&file);
            parcel.send(&mut out)?;
            out.flush().map_err(|cause| Error::Io {
                action: "spool an object near",
                path: folder,
                cause: cause.into(),
            })?;
            drop(out);
            Ok(file)
        };
        let (file, name) = (blocking(spool).await?, random_id());
        let bytes = self.bucket.put_file(&name, &file).await?;
        Ok((name, bytes))
    }

    pub async fn upload_load(&self, parcels: Vec<Parcel>) -> Result<Change> {
        let mut load = Load::default();
        for parcel in parcels {
            let (object, bytes) = self.upload(parcel).await?;
            load.objects.push(object);
            load.bytes += bytes;
        }
        Ok(Change::Load(load))
    }

    /// Gives the change's sequence number once it is replicated. Without `after`, its author saw no entities.
    pub async fn append(&self, change: Change, after: Option<u64>) -> Result<u64> {
        let expects_no_entities = after.is_none() && !matches!(change, Change::Blob(_));
        let patience = if matches!(change, Change::Load(_)) { LONG_PATIENCE } else { PATIENCE };
        let mut entry = Entry { change: Some(change), expects_no_entities };
        if entry.encoded_len() > INLINE_BYTES {
            let object = random_id();
            self.bucket.put(&object, &entry.encode_to_vec()).await?;
            entry.change = Some(Change::Object(object));
        }
        let (bytes, objects) = (entry.encode_to_vec().into(), objects_of(entry));
        let logged = self.log.append(bytes, after, !objects.is_empty(), patience).await;
        for object in objects.iter().filter(|_| matches!(logged, Err(Error::Overtaken))) {
            // One that stays is swept after a later snapshot.
            drop(self.bucket.remove(object).await);
        }
        logged
    }

    /// Fails before anything is logged if one of these shards could not tell the outcome.
    pub async fn expect_live(self: &Arc<Self>, shards: &[u32]) -> Result<()> {
        let probes = shards.iter().map(|&shard| async move { self.route(shard, 0).probe().await });
        try_join_all(probes).await.map(drop).map_err(error_of)
    }

    /// What an entry did on these shards. It also makes sure that the entry went to the collection's current log.
    pub async fn outcomes(self: &Arc<Self>, sequence: u64, shards: &[u32]) -> Result<Vec<GetOutcomeResponse>> {
        let ask = |&shard: &u32| async move {
            let outcome =
                self.route(shard, sequence).patient().client().get_outcome(GetOutcomeRequest { sequence }).await;
            outcome.map(tonic::Response::into_inner).map_err(error_of)
        };
        let node = self.node()?;
        let (confirmed, outcomes) = tokio::join!(node.confirm(self), try_join_all(shards.iter().map(ask)));
        confirmed.and(outcomes).map_err(|error| match error {
            Error::Unavailable(cause) => {
                Error::Unavailable(format!("the change is logged, and may take effect, but {cause}"))
            }
            error => error,
        })
    }
}
