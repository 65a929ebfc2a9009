//! One generation of a collection, as every node knows it, whether or not it has any of its shards.

use std::{
    collections::{BTreeMap, HashMap},
    path::PathBuf,
    sync::{Arc, Mutex, Weak},
};

use nearish_index::{Error, Result, replica::Shard};
use nearish_proto::cluster::{Generation, Snapshot};
use tokio::time::Instant;

use super::{
    Node,
    jetstream::{Bucket, Log},
    lock,
    replica::Replica,
};

pub(super) struct Collection {
    node: Weak<Node>,
    pub name: String,
    /// The generation's.
    pub id: String,
    pub shards: u32,
    pub copies: u32,
    /// Where its log began.
    pub first: u64,
    /// When this node heard of it.
    pub known_since: Instant,
    pub log: Log,
    pub bucket: Bucket,
    /// This node's, by shard.
    pub held: Mutex<BTreeMap<u32, Arc<Replica>>>,
    /// For each shard, the subject of a process that had it, and when it said so.
    pub located: Mutex<HashMap<u32, (String, Instant)>>,
    folder: PathBuf,
    ordinal: u32,
    nodes: u32,
}

impl Collection {
    pub fn new(node: &Arc<Node>, name: &str, generation: &Generation) -> Arc<Self> {
        Arc::new(Self {
            node: Arc::downgrade(node),
            name: name.into(),
            id: generation.id.clone(),
            shards: generation.shards,
            copies: generation.replicas,
            first: generation.first,
            known_since: Instant::now(),
            log: Log::new(&node.nats, &generation.id),
            bucket: Bucket::new(&node.nats, &generation.id, node.folder.parent().unwrap_or(&node.folder)),
            held: Mutex::default(),
            located: Mutex::default(),
            folder: node.folder.clone(),
            ordinal: node.settings.node,
            nodes: node.settings.nodes.get(),
        })
    }

    pub fn node(&self) -> Result<Arc<Node>> {
        self.node.upgrade().ok_or_else(|| Error::Unavailable("the node is stopping".into()))
    }

    /// As far as this node knows.
    pub fn is_current(&self) -> bool {
        self.node().is_ok_and(|node| node.generation(&self.id).is_some())
    }

    pub fn shard_of(&self, id: &str) -> u32 {
        Shard::of_id(id.as_bytes(), self.shards).number
    }

    /// The ordinals of the nodes that keep a shard. Collections start at different nodes, by their names.
    pub fn keepers(&self, shard: u32) -> impl Iterator<Item = u32> + use<> {
        let (nodes, start) = (u64::from(self.nodes), Shard::of_id(self.name.as_bytes(), self.nodes).number);
        let first = u64::from(start) + u64::from(shard);
        (0..self.copies.min(self.nodes)).map(move |copy| ((first + u64::from(copy)) % nodes) as u32)
    }

    /// Which of the shard's keepers this node is.
    pub fn rank_here(&self, shard: u32) -> Option<usize> {
        self.keepers(shard).position(|keeper| keeper == self.ordinal)
    }

    pub fn belongs_here(&self, shard: u32) -> bool {
        self.rank_here(shard).is_some()
    }

    /// The latest of each shard that has one, as far as this node knows.
    pub fn snapshots(&self, node: &Node) -> BTreeMap<u32, Snapshot> {
        let known = node.known();
        let generation = known.catalog.collections.get(&self.name).filter(|generation| generation.id == self.id);
        generation.map(|generation| generation.snapshots.clone()).unwrap_or_default()
    }

    pub fn directory(&self, shard: u32) -> PathBuf {
        self.folder.join(format!("{}-{shard}", self.id))
    }

    pub fn replica(&self, shard: u32) -> Option<Arc<Replica>> {
        lock(&self.held).get(&shard).cloned()
    }

    pub fn replicas(&self) -> Vec<Arc<Replica>> {
        lock(&self.held).values().cloned().collect()
    }

    /// A shard for a call that any can take: one that is here, if there is one.
    pub fn handiest_shard(&self) -> u32 {
        let here = self.replicas().into_iter().find(|replica| replica.is_fit());
        here.map_or(self.ordinal % self.shards, |replica| replica.shard.number)
    }
}
