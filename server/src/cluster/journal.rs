//! Where a node's databases hand the changes that the services ask of them.

use std::sync::{Arc, Weak};

use nearish_index::{Cancel, Error, Load, Loaded, Operation, Receipt, Result, replica};
use nearish_proto::cluster::{self as wire, GetOutcomeResponse, entry::Change, operation::Kind};

use super::{Node, catalog::object_of, collection::Collection, error_of, generations::Layout};
use crate::convert::record_to_wire;

pub(super) struct Journal {
    node: Weak<Node>,
    /// A replica's collection and shard.
    home: Option<(Weak<Collection>, u32)>,
}

impl Journal {
    pub fn of_root(node: &Arc<Node>) -> Self {
        Self { node: Arc::downgrade(node), home: None }
    }

    pub fn of_replica(node: &Arc<Node>, collection: &Arc<Collection>, shard: u32) -> Self {
        Self { node: Arc::downgrade(node), home: Some((Arc::downgrade(collection), shard)) }
    }

    fn node(&self) -> Result<Arc<Node>> {
        self.node.upgrade().ok_or(Error::Cancelled)
    }

    fn collection(&self) -> Result<Arc<Collection>> {
        self.home.as_ref().and_then(|(collection, _)| collection.upgrade()).ok_or(Error::Overtaken)
    }

    /// The caller goes on to read its own replica, so that must have the change too.
    async fn commit(
        &self,
        collection: &Arc<Collection>,
        change: Change,
        after: Option<u64>,
        shards: &[u32],
    ) -> Result<Vec<GetOutcomeResponse>> {
        let sequence = collection.append(change, after).await?;
        let outcomes = collection.outcomes(sequence, shards).await?;
        if let Some(replica) = self.home.as_ref().and_then(|&(_, shard)| collection.replica(shard)) {
            replica.reach(sequence, true).await.map_err(error_of)?;
        }
        Ok(outcomes)
    }
}

impl replica::Journal for Journal {
    fn write(&self, operations: Vec<Operation>, request_id: Option<&str>, after: Option<u64>) -> Result<Receipt> {
        let collection = self.collection()?;
        let mut shards = Vec::from_iter(operations.iter().map(|operation| collection.shard_of(operation.id())));
        shards.extend(self.home.as_ref().map(|&(_, shard)| shard).filter(|_| shards.is_empty()));
        shards.sort_unstable();
        shards.dedup();
        let deleted = Vec::from_iter(
            operations.iter().filter(|it| matches!(it, Operation::Delete(_))).map(|it| it.id().to_owned()),
        );
        let write = wire::Write {
            operations: operations.into_iter().map(to_wire).collect(),
            request_id: request_id.map(Into::into),
        };
        let mut outcomes = self.node()?.wait_for(async {
            collection.expect_live(&shards).await?;
            self.commit(&collection, Change::Write(write), after, &shards).await
        })?;

        let mut receipt = Receipt::default();
        receipt.sequence = outcomes.first().map_or(0, |outcome| outcome.sequence);
        // From the end, since of two deletes of one id it is the later that finds nothing.
        for id in deleted.iter().rev() {
            let outcome = shards.binary_search(&collection.shard_of(id)).ok().map(|place| &mut outcomes[place]);
            receipt.missing.extend(outcome.and_then(|outcome| outcome.missing.pop_if(|last| last == id)));
        }
        receipt.missing.reverse();
        Ok(receipt)
    }

    fn load(&self, mut load: Load, cancel: &Cancel) -> Result<Loaded> {
        let (node, name, after) = (self.node()?, load.name().to_owned(), load.rests_on());
        let old = self.home.as_ref().map(|_| self.collection()).transpose()?;
        let layout = Layout::asked_by(&load, old.as_deref(), node.settings.nodes.get())?;
        let shards = Vec::from_iter(0..layout.shards.get());
        let outcomes = match old {
            Some(collection) if layout == Layout::of(&collection) => {
                node.wait_for(collection.expect_live(&shards))?;
                let parcels = load.into_parcels(layout.shards, cancel)?;
                node.wait_for(async {
                    let change = collection.upload_load(parcels).await?;
                    self.commit(&collection, change, after, &shards).await
                })?
            }
            old => {
                let replica = old.as_ref().zip(self.home.as_ref()).and_then(|(old, &(_, shard))| old.replica(shard));
                if let Some(replica) = replica {
                    load.keep_blobs_of(&*replica.stored()?)?;
                }
                let parcels = load.into_parcels(layout.shards, cancel)?;
                let mut outcomes =
                    node.wait_for(node.load_generation(&name, layout, parcels, old.as_deref(), after))?;
                // New shards cannot tell what the old ones had.
                for loaded in
                    outcomes.iter_mut().filter_map(|outcome| outcome.loaded.as_mut()).filter(|_| old.is_some())
                {
                    (loaded.added, loaded.changed, loaded.gone) = (None, None, None);
                }
                outcomes
            }
        };
        Ok(loaded(&outcomes))
    }

    fn replace_blob(&self, name: &str, old: Option<&[u8]>, new: Option<&[u8]>) -> Result<()> {
        let change =
            Change::Blob(wire::Blob { name: name.into(), content: new.map(Into::into), replaces: old.map(object_of) });
        self.node()?.wait_for(self.commit(&self.collection()?, change, None, &[])).map(drop)
    }

    fn replace_shared_blob(&self, name: &str, old: Option<&[u8]>, new: Option<&[u8]>) -> Result<()> {
        let node = self.node()?;
        node.wait_for(node.replace_blob(name, old, new))
    }
}

fn to_wire(operation: Operation) -> wire::Operation {
    let kind = match operation {
        Operation::Put(record) => Kind::Put(record_to_wire(record)),
        Operation::Delete(id) => Kind::Delete(id),
    };
    wire::Operation { kind: Some(kind) }
}

fn loaded(outcomes: &[GetOutcomeResponse]) -> Loaded {
    let shards = || outcomes.iter().map(|outcome| outcome.loaded.unwrap_or_default());
    let (first, mut loaded) = (shards().next().unwrap_or_default(), Loaded::default());
    (loaded.records, loaded.terms, loaded.letters) = (first.records, first.terms, first.letters);
    (loaded.repeated_terms, loaded.sequence) = (first.repeated_terms, first.sequence_number);
    loaded.added = shards().map(|shard| shard.added).sum();
    loaded.changed = shards().map(|shard| shard.changed).sum();
    loaded.gone = shards().map(|shard| shard.gone).sum();
    loaded
}
