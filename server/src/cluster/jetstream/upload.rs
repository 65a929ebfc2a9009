//! Writes an object in the object store's own layout. The library's `put` leaves the chunks of a failed upload behind
//! for good, under a subject that it does not tell, and they would fill the store.

use std::time::SystemTime;

use async_nats::{
    header::NATS_ROLLUP,
    jetstream::{
        message::PublishMessage,
        object_store::{InfoErrorKind, ObjectInfo, ObjectStore},
        stream::Stream,
    },
};
use base64::{Engine, prelude::BASE64_URL_SAFE};
use futures_util::TryStreamExt;
use nearish_index::Result;
use ring::digest::{Context, SHA256};
use tokio::io::{AsyncRead, AsyncReadExt};

use super::{LONG_PATIENCE, Nats, PATIENCE, failed, is_old, random_id, refused};

/// Each chunk waits for a sync on two servers, so they are as large as a message safely can be.
pub(super) const CHUNK_BYTES: usize = 512 << 10;

/// The chunks of one attempt. They are purged if it is dropped before they may be an object's.
struct Chunks {
    nats: Nats,
    bucket: String,
    /// The object's name, a dash, and random letters.
    id: String,
    may_be_named: bool,
}

impl Nats {
    /// Gives the object's size.
    pub(super) async fn upload(&self, bucket: &str, name: &str, mut source: impl AsyncRead + Unpin) -> Result<u64> {
        let id = format!("{name}-{}", random_id());
        let mut chunks = Chunks { nats: self.clone(), bucket: bucket.into(), id: id.clone(), may_be_named: false };
        let mut info = ObjectInfo {
            name: name.into(),
            description: None,
            metadata: <_>::default(),
            headers: None,
            options: None,
            bucket: bucket.into(),
            nuid: id,
            size: 0,
            chunks: 0,
            modified: Some(SystemTime::now().into()),
            digest: None,
            deleted: false,
        };
        let mut digest = Context::new(&SHA256);
        loop {
            let mut chunk = Vec::with_capacity(CHUNK_BYTES);
            let read = (&mut source).take(CHUNK_BYTES as u64).read_to_end(&mut chunk).await;
            if read.map_err(|error| failed("be sent an object", error))? == 0 {
                break;
            }
            digest.update(&chunk);
            (info.size, info.chunks) = (info.size + chunk.len(), info.chunks + 1);
            self.store(chunk_subject(bucket, &info.nuid), PublishMessage::build().payload(chunk.into())).await?;
        }
        info.digest = Some(format!("SHA-256={}", BASE64_URL_SAFE.encode(digest.finish())));
        let json = serde_json::to_vec(&info).map_err(|error| failed("be sent an object", error))?;
        let message = PublishMessage::build().payload(json.into()).header(NATS_ROLLUP, "sub");
        chunks.may_be_named = true;
        self.store(format!("$O.{bucket}.M.{}", BASE64_URL_SAFE.encode(name)), message).await?;
        Ok(info.size as u64)
    }

    async fn store(&self, subject: String, message: PublishMessage) -> Result<()> {
        let stored = self.ask(PATIENCE, async { self.context.send_publish(subject, message).await?.await }).await?;
        stored.map(drop).map_err(|error| refused("store an object", error))
    }

    async fn stream_of(&self, bucket: &str) -> Result<Stream<()>> {
        self.context.get_stream_no_info(format!("OBJ_{bucket}")).await.map_err(|error| failed("name a stream", error))
    }

    async fn purge(&self, bucket: &str, id: &str) -> Result<()> {
        let stream = self.stream_of(bucket).await?;
        let purged = self.ask(PATIENCE, stream.purge().filter(chunk_subject(bucket, id)).into_future()).await?;
        purged.map(drop).map_err(|error| failed("remove an object's chunks", error))
    }

    /// Removes the old chunks of uploads whose nodes died.
    pub(super) async fn sweep_chunks(&self, bucket: &str, store: &ObjectStore) -> Result<()> {
        let stream = self.stream_of(bucket).await?;
        let list = async { stream.info_with_subjects(chunk_subject(bucket, "*")).await?.try_collect::<Vec<_>>().await };
        for (subject, _) in self.ask(LONG_PATIENCE, list).await?.map_err(|error| failed("list a bucket", error))? {
            let id = subject.rsplit('.').next().unwrap_or_default();
            let is_named = match self.ask(PATIENCE, store.info(id.split('-').next().unwrap_or_default())).await? {
                Ok(info) => info.nuid == id && !info.deleted,
                Err(error) if error.kind() == InfoErrorKind::NotFound => false,
                Err(error) => return Err(failed("find an object", error)),
            };
            if !is_named
                && let Ok(last) = self.ask(PATIENCE, stream.get_last_raw_message_by_subject(&subject)).await?
                && is_old(last.time)
            {
                self.purge(bucket, id).await?;
            }
        }
        Ok(())
    }
}

impl Drop for Chunks {
    fn drop(&mut self) {
        if let Some(runtime) = tokio::runtime::Handle::try_current().ok().filter(|_| !self.may_be_named) {
            let (nats, bucket, id) = (self.nats.clone(), self.bucket.clone(), self.id.clone());
            // If this fails, they are swept once they are old.
            runtime.spawn(async move { nats.patiently(LONG_PATIENCE, || nats.purge(&bucket, &id)).await });
        }
    }
}

fn chunk_subject(bucket: &str, id: &str) -> String {
    format!("$O.{bucket}.C.{id}")
}
