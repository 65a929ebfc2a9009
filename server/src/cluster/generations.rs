//! Makes and removes generations. One is filled where nobody looks, and appears by one compare-and-set of the catalogue.

use std::{collections::HashSet, num::NonZeroU32, sync::Arc};

use nearish_index::{Error, Load, Result, replica::Parcel};
use nearish_proto::{
    cluster::{Catalog, Generation, GetOutcomeResponse},
    limits::SHARDS,
};

use super::{Node, catalog::Known, collection::Collection, jetstream::random_id, lock};
use crate::status::quoted;

/// Enough to outlive the loss of one node during the upkeep of another.
const DEFAULT_REPLICAS: u32 = 3;

#[derive(Clone, Copy, PartialEq)]
pub(super) struct Layout {
    pub shards: NonZeroU32,
    pub replicas: u32,
}

impl Layout {
    pub fn of(collection: &Collection) -> Self {
        Self { shards: NonZeroU32::new(collection.shards).unwrap_or(NonZeroU32::MIN), replicas: collection.copies }
    }

    pub fn default_for(nodes: u32) -> Self {
        Self { shards: NonZeroU32::MIN, replicas: nodes.min(DEFAULT_REPLICAS) }
    }

    /// What a load does not name stays as the collection has it.
    pub fn asked_by(load: &Load, old: Option<&Collection>, nodes: u32) -> Result<Self> {
        let (options, name) = (load.options(), quoted(load.name()));
        let had = old.map_or_else(|| Self::default_for(nodes), Self::of);
        let shards = options.shards.map_or(Some(had.shards), NonZeroU32::new).filter(|shards| shards.get() <= SHARDS);
        let shards = shards.ok_or_else(|| Error::Invalid(format!("shards must be from 1 to {SHARDS}")))?;
        let asked = Self { shards, replicas: options.replicas.unwrap_or(had.replicas) };
        Err(Error::Invalid(if asked.replicas != had.replicas && !(1..=nodes).contains(&asked.replicas) {
            format!("replicas is {}, and must be from 1 to the cluster's {nodes} nodes", asked.replicas)
        } else if old.is_some() && asked != had && !options.replace {
            let Self { shards, replicas } = had;
            format!(
                "the collection {name} has shards: {shards} and replicas: {replicas}; only a load that replaces it can change them"
            )
        } else if shards.get() > 1 && load.settings().alphabet.is_some() {
            format!("sequences are aligned on one shard, so {name} cannot have {shards}")
        } else if shards.get() > 1 && load.rests_on().is_some() {
            format!("entities are resolved on one shard, so {name} cannot have {shards}")
        } else {
            return Ok(asked);
        }))
    }

    pub fn generation(self, first: u64) -> Generation {
        Generation {
            id: random_id(),
            shards: self.shards.get(),
            replicas: self.replicas,
            first,
            ..Generation::default()
        }
    }
}

impl Node {
    /// Makes a generation's log and bucket.
    pub(super) async fn prepare(self: &Arc<Self>, name: &str, generation: &Generation) -> Result<Arc<Collection>> {
        let collection = Collection::new(self, name, generation);
        tokio::try_join!(collection.log.create(generation.first), collection.bucket.create())?;
        Ok(collection)
    }

    /// Gives a collection a new generation that starts with this load. It fails with [`Error::Overtaken`] unless `old`
    /// is still the current one, and its log ends with `after` if that is given.
    pub(super) async fn load_generation(
        self: &Arc<Self>,
        name: &str,
        layout: Layout,
        parcels: Vec<Parcel>,
        old: Option<&Collection>,
        after: Option<u64>,
    ) -> Result<Vec<GetOutcomeResponse>> {
        let first = match old {
            Some(old) => old.log.end_patiently().await? + 1,
            None => 1,
        };
        let generation = layout.generation(first);
        let fill = async {
            let new = self.prepare(name, &generation).await?;
            new.append(new.upload_load(parcels).await?, Some(first - 1)).await?;
            match old.zip(after) {
                Some((old, after)) if old.log.end_patiently().await? != after => Err(Error::Overtaken),
                _ => Ok(()),
            }
        };
        let swap = |catalog: &mut Catalog| {
            let replaced = catalog.collections.insert(name.into(), generation.clone());
            if replaced.as_ref().map(|it| &it.id) == old.map(|it| &it.id) { Ok(()) } else { Err(Error::Overtaken) }
        };
        let (swapped, is_unused) = match fill.await {
            Ok(()) => {
                let swapped = self.change(swap).await;
                let is_unused = matches!(swapped, Err(Error::Overtaken | Error::Invalid(_)));
                (swapped, is_unused)
            }
            Err(error) => (Err(error), true),
        };
        if is_unused {
            self.discard(&generation.id).await;
        }
        swapped?;
        self.announce().await?;
        if let Some(old) = old {
            self.discard(&old.id).await;
        }
        let new = self.generation(&generation.id).ok_or(Error::Overtaken)?;
        new.outcomes(first, &Vec::from_iter(0..new.shards)).await
    }

    /// Gives whether there was such a collection.
    pub(super) async fn drop_collection(self: &Arc<Self>, name: &str) -> Result<bool> {
        let Some(old) = self.change(|catalog| Ok(catalog.collections.remove(name))).await? else { return Ok(false) };
        self.announce().await?;
        self.discard(&old.id).await;
        Ok(true)
    }

    async fn discard(&self, id: &str) {
        if let Err(error) = self.nats.remove(id).await {
            tracing::warn!(%error, "cannot remove the streams of an unused generation, which are swept within a day or so");
        }
    }

    /// Removes what a node left when it died in the middle of a change.
    pub(super) async fn sweep_generations(self: &Arc<Self>) -> Result<()> {
        let old = self.nats.old_generations().await?;
        // Afresh, since that proves NATS to be this cluster's.
        let Some(Known { catalog, .. }) = self.fetch().await? else { return Ok(()) };
        for id in old.iter().filter(|&id| catalog.collections.values().all(|generation| generation.id != *id)) {
            self.nats.remove(id).await?;
        }
        let collections = lock(&self.collections).clone();
        for collection in collections.into_values() {
            collection.bucket.sweep_chunks().await?;
        }
        self.shared.sweep_chunks().await?;
        let in_use = HashSet::from_iter(catalog.blobs.into_values());
        if in_use.is_empty() { Ok(()) } else { self.shared.sweep(&in_use, &HashSet::new()).await }
    }
}
