//! A data directory's first start as a node. What it holds becomes the cluster's: each collection as one shard.

use std::sync::Arc;

use nearish_index::{Cancel, Database, Error, Result};
use nearish_proto::cluster::{Catalog, Generation, Snapshot};

use super::{
    Node, STATE, blocking,
    catalog::{FORMAT, object_of},
    generations::Layout,
    jetstream::{LONG_PATIENCE, random_id},
};

/// The blob with the id by which a start that was cut off knows its own collections in the catalogue.
const ORIGIN: &str = "origin";

impl Node {
    pub(super) async fn import(self: &Arc<Self>) -> Result<()> {
        self.catalog.create(1).await?;
        self.shared.create().await?;
        let found = |catalog: &mut Catalog| {
            if catalog.id.is_empty() {
                (catalog.format, catalog.id) = (FORMAT, random_id());
            }
            Ok(catalog.clone())
        };
        let catalog = self.nats.patiently(LONG_PATIENCE, || self.change(found)).await?;

        let stored = self.state.lock().await.as_ref().and_then(|state| state.blob(ORIGIN));
        let stored = stored.map(|blob| blob.bytes().map(|id| String::from_utf8_lossy(id).into_owned())).transpose()?;
        let (origin, mut blobs) = (stored.unwrap_or_else(random_id), Vec::new());
        for name in self.root.blob_names() {
            blobs.extend(
                self.root.blob(&name).map(|blob| blob.bytes().map(|bytes| (name, bytes.to_vec()))).transpose()?,
            );
        }
        // Before the directory is marked as a node's, so that a refusal leaves it as it was.
        for (name, content) in &blobs {
            add_blob(&mut catalog.clone(), name, content)?;
        }
        for name in self.root.names() {
            is_imported(&catalog, &name, &origin)?;
        }
        self.mark(&origin).await?;

        for (name, content) in &blobs {
            self.shared.put(&object_of(content), content).await?;
            self.change(|catalog| add_blob(catalog, name, content)).await?;
        }
        for name in self.root.names() {
            if !is_imported(&catalog, &name, &origin)? {
                self.import_collection(&name, &origin).await?;
            }
            let root = self.root.clone();
            blocking(move || root.remove(&name)).await?;
        }
        self.nats.patiently(LONG_PATIENCE, || self.announce()).await
    }

    async fn mark(&self, origin: &str) -> Result<()> {
        let mut state = self.state.lock().await;
        let (opened, path, origin) = (state.clone(), self.folder.join(STATE), origin.to_owned());
        let mark = move || {
            let state = opened.map_or_else(|| Database::open(path), Ok)?;
            state.set_blob(ORIGIN, Some(origin.as_bytes())).map(|()| state)
        };
        *state = Some(blocking(mark).await?);
        Ok(())
    }

    async fn import_collection(self: &Arc<Self>, name: &str, origin: &str) -> Result<()> {
        tracing::info!(collection = name, "moving a collection into the cluster");
        let (root, own) = (self.root.clone(), name.to_owned());
        let (parcel, sequence) = blocking(move || root.collection(&own)?.snapshot(&Cancel::default())).await?;
        let layout = Layout::default_for(self.settings.nodes.get());
        let mut generation = Generation { origin: origin.into(), ..layout.generation(sequence + 1) };
        let (object, _) = self.prepare(name, &generation).await?.upload(parcel).await?;
        generation.snapshots.insert(0, Snapshot { sequence, object });
        self.change(|catalog| {
            is_imported(catalog, name, origin)?;
            catalog.collections.entry(name.into()).or_insert_with(|| generation.clone());
            Ok(())
        })
        .await
    }
}

fn is_imported(catalog: &Catalog, name: &str, origin: &str) -> Result<bool> {
    match catalog.collections.get(name) {
        Some(generation) if generation.origin != origin => Err(clash(&format!("a collection {name:?}"))),
        generation => Ok(generation.is_some()),
    }
}

fn add_blob(catalog: &mut Catalog, name: &str, content: &[u8]) -> Result<()> {
    let object = object_of(content);
    if *catalog.blobs.entry(name.into()).or_insert_with(|| object.clone()) == object {
        Ok(())
    } else {
        Err(clash(name))
    }
}

fn clash(what: &str) -> Error {
    Error::AlreadyExists(format!(
        "both the cluster and this data directory have {what}; start the node with an empty directory, or remove one of the two"
    ))
}
