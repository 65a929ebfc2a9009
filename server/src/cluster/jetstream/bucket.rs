//! Objects of any size, in JetStream's object store.

use std::{
    collections::HashSet,
    fs::File,
    io::Seek,
    path::{Path, PathBuf},
    sync::Arc,
};

use async_nats::jetstream::object_store::{Config, ObjectStore};
use futures_util::TryStreamExt;
use nearish_index::{Error, Result};
use tokio::io::{AsyncReadExt, AsyncWrite, AsyncWriteExt};

use super::{LONG_PATIENCE, Nats, PATIENCE, failed, is_old, stream_name, upload::CHUNK_BYTES};

pub(in crate::cluster) struct Bucket {
    nats: Nats,
    name: String,
    /// Where objects wait on this node, in files with no name.
    spool: PathBuf,
}

impl Bucket {
    pub fn new(nats: &Nats, id: &str, spool: &Path) -> Self {
        Self { nats: nats.clone(), name: stream_name(id), spool: spool.into() }
    }

    pub async fn create(&self) -> Result<()> {
        let config = Config { bucket: self.name.clone(), num_replicas: self.nats.copies(), ..Config::default() };
        let create = || async {
            let created = self.nats.ask(PATIENCE, self.nats.context.create_object_store(config.clone())).await?;
            created.map(drop).map_err(|error| failed("make a bucket", error))
        };
        self.nats.patiently(LONG_PATIENCE, create).await
    }

    async fn store(&self) -> Result<ObjectStore> {
        let store = self.nats.ask(PATIENCE, self.nats.context.get_object_store(&self.name)).await?;
        store.map_err(|error| failed("open a bucket", error))
    }

    /// A file to write an object to.
    pub fn spool(&self) -> Result<File> {
        tempfile::tempfile_in(&self.spool).map_err(|cause| self.cannot_spool(cause))
    }

    fn cannot_spool(&self, cause: std::io::Error) -> Error {
        Error::Io { action: "spool an object in", path: self.spool.clone(), cause: Arc::new(cause) }
    }

    pub async fn put(&self, name: &str, content: &[u8]) -> Result<()> {
        self.nats.patiently(PATIENCE, || self.nats.upload(&self.name, name, content)).await.map(drop)
    }

    /// Gives its size.
    pub async fn put_file(&self, name: &str, file: &File) -> Result<u64> {
        let put = || async {
            let mut file = file.try_clone().map_err(|cause| self.cannot_spool(cause))?;
            file.rewind().map_err(|cause| self.cannot_spool(cause))?;
            self.nats.upload(&self.name, name, tokio::fs::File::from_std(file)).await
        };
        self.nats.patiently(LONG_PATIENCE, put).await
    }

    pub async fn get(&self, name: &str) -> Result<Vec<u8>> {
        let mut content = Vec::new();
        self.get_into(name, &mut content).await.map(|()| content)
    }

    pub async fn get_file(&self, name: &str) -> Result<File> {
        let mut file = tokio::fs::File::from_std(self.spool()?);
        self.get_into(name, &mut file).await?;
        let mut file = file.into_std().await;
        file.rewind().map(|()| file).map_err(|cause| self.cannot_spool(cause))
    }

    /// The library checks the object's SHA-256 at its end.
    async fn get_into(&self, name: &str, out: &mut (impl AsyncWrite + Unpin)) -> Result<()> {
        let object = self.nats.ask(PATIENCE, self.store().await?.get(name)).await?;
        let (mut object, mut chunk) = (object.map_err(|error| failed("find an object", error))?, vec![0; CHUNK_BYTES]);
        loop {
            match self
                .nats
                .ask(PATIENCE, object.read(&mut chunk))
                .await?
                .map_err(|error| failed("read an object", error))?
            {
                0 => return out.flush().await.map_err(|cause| self.cannot_spool(cause)),
                read => out.write_all(&chunk[..read]).await.map_err(|cause| self.cannot_spool(cause))?,
            }
        }
    }

    pub async fn remove(&self, name: &str) -> Result<()> {
        let removed = self.nats.ask(PATIENCE, self.store().await?.delete(name)).await?;
        removed.map_err(|error| failed("remove an object", error))
    }

    pub async fn sweep_chunks(&self) -> Result<()> {
        self.nats.sweep_chunks(&self.name, &self.store().await?).await
    }

    /// Removes the objects that are `done` with, and any old one that is not `in_use`. A young one may be about to be.
    pub async fn sweep(&self, in_use: &HashSet<String>, done: &HashSet<String>) -> Result<()> {
        let list = self.nats.ask(PATIENCE, self.store().await?.list()).await?;
        let list = list.map_err(|error| failed("list a bucket", error))?.try_collect::<Vec<_>>();
        for object in self.nats.ask(LONG_PATIENCE, list).await?.map_err(|error| failed("list a bucket", error))? {
            if !in_use.contains(&object.name) && (done.contains(&object.name) || object.modified.is_some_and(is_old)) {
                self.remove(&object.name).await?;
            }
        }
        Ok(())
    }
}
