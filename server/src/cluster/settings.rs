//! How a node finds its cluster.

use std::{fmt, num::NonZeroU32, path::PathBuf};

/// Makes a server one node of a cluster on NATS JetStream.
#[derive(Clone)]
#[non_exhaustive]
pub struct Cluster {
    /// The NATS servers, such as `nats://a:4222`. `tls://` insists on TLS. One may have `user:password@` or `token@`.
    pub urls: Vec<String>,
    /// This node's ordinal, from 0.
    pub node: u32,
    /// How many nodes there are.
    pub nodes: NonZeroU32,
    /// A NATS credentials file, with a user's JWT and seed.
    pub credentials: Option<PathBuf>,
    /// A PEM file of the authorities that sign the NATS servers' certificates. Default: the system's.
    pub tls_ca: Option<PathBuf>,
    /// PEM files with a certificate to show to NATS, and its private key.
    pub tls_identity: Option<(PathBuf, PathBuf)>,
    /// A shard takes a snapshot once its log has grown by this many MiB, or by half the shard if that is more.
    pub snapshot_mib: u64,
}

impl Cluster {
    /// With no credentials, and a snapshot for every 32 MiB.
    pub fn new(urls: Vec<String>, node: u32, nodes: NonZeroU32) -> Self {
        Self { urls, node, nodes, credentials: None, tls_ca: None, tls_identity: None, snapshot_mib: 32 }
    }
}

/// Without the URLs, which may hold a password.
impl fmt::Debug for Cluster {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("Cluster").field("node", &self.node).field("nodes", &self.nodes).finish_non_exhaustive()
    }
}
