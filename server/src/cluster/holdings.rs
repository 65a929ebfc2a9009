//! Keeps the node's collections and replicas in step with the catalogue.

use std::{collections::BTreeMap, fs, sync::Arc};

use nearish_index::{Error, Result};
use nearish_proto::cluster::Catalog;

use super::{Node, STATE, blocking, collection::Collection, lock, replica::Replica};

impl Node {
    pub(super) fn collection(&self, name: &str) -> Option<Arc<Collection>> {
        lock(&self.collections).get(name).cloned()
    }

    pub(super) fn generation(&self, id: &str) -> Option<Arc<Collection>> {
        lock(&self.collections).values().find(|collection| collection.id == id).cloned()
    }

    /// A collection that another node has only just made is found too.
    pub(super) async fn find(self: &Arc<Self>, name: &str) -> Result<Option<Arc<Collection>>> {
        if self.collection(name).is_none() {
            self.refresh().await?;
        }
        Ok(self.collection(name))
    }

    /// Fails with [`Error::Overtaken`] if the collection was dropped, or given a new generation, before this call.
    pub(super) async fn confirm(self: &Arc<Self>, collection: &Collection) -> Result<()> {
        self.refresh().await?;
        self.collection(&collection.name).filter(|now| now.id == collection.id).map(drop).ok_or(Error::Overtaken)
    }

    pub(super) fn replicas(&self) -> Vec<Arc<Replica>> {
        lock(&self.collections).values().flat_map(|collection| collection.replicas()).collect()
    }

    /// A replica that now belongs elsewhere is kept too. It leaves once the nodes that should have its shard do.
    pub(super) async fn hold(self: &Arc<Self>, catalog: &Catalog) -> Result<()> {
        let mut collections = BTreeMap::new();
        for (name, generation) in &catalog.collections {
            let known = self.collection(name).filter(|known| known.id == generation.id);
            let collection = known.clone().unwrap_or_else(|| Collection::new(self, name, generation));
            let is_here = |&shard: &u32| collection.belongs_here(shard) || collection.directory(shard).exists();
            for shard in (0..generation.shards).filter(is_here).filter(|_| known.is_none()) {
                Replica::start(self, &collection, shard).await;
            }
            collections.insert(name.clone(), collection);
        }
        let old = std::mem::replace(&mut *lock(&self.collections), collections);
        for collection in old.values().filter(|old| self.generation(&old.id).is_none()) {
            for replica in collection.replicas() {
                replica.end().await;
            }
        }
        let (folder, ids) = (self.folder.clone(), Vec::from_iter(catalog.collections.values().map(|it| it.id.clone())));
        let sweep = move || {
            for entry in fs::read_dir(folder).into_iter().flatten().flatten() {
                let name = entry.file_name().to_string_lossy().into_owned();
                if name != STATE
                    && !ids.iter().any(|id| name.starts_with(id))
                    && let Err(error) = fs::remove_dir_all(entry.path())
                {
                    tracing::warn!(%error, "cannot remove a dropped collection's files");
                }
            }
            Ok(())
        };
        blocking(sweep).await
    }
}
