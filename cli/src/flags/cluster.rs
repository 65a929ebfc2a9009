//! How a server finds its cluster.

use std::num::NonZeroU32;
use std::path::PathBuf;

use nearish_server::Cluster;

use crate::failure::{Failure, Result};

#[derive(clap::Args)]
#[command(next_help_heading = "Cluster")]
pub struct ClusterFlags {
    /// Be a node of the cluster on these NATS servers, such as nats://a:4222,nats://b:4222
    #[arg(long, value_name = "NATS_URL,...", value_delimiter = ',', requires_all = ["node", "nodes"])]
    cluster: Vec<String>,
    /// This node's number, from 0
    #[arg(long, value_name = "I", requires = "cluster")]
    node: Option<u32>,
    /// How many nodes the cluster has
    #[arg(long, value_name = "N", requires = "cluster")]
    nodes: Option<NonZeroU32>,
    /// A NATS credentials file; a password or a token goes in the URL instead
    #[arg(long, value_name = "FILE", requires = "cluster")]
    nats_credentials: Option<PathBuf>,
    /// Speak TLS to NATS, and trust the authorities in this PEM file [default: the system's, for tls://]
    #[arg(long, value_name = "FILE", requires = "cluster")]
    nats_tls_ca: Option<PathBuf>,
    /// Show NATS this PEM certificate
    #[arg(long, value_name = "FILE", requires_all = ["cluster", "nats_tls_key"])]
    nats_tls_cert: Option<PathBuf>,
    /// That certificate's private key
    #[arg(long, value_name = "FILE", requires = "nats_tls_cert")]
    nats_tls_key: Option<PathBuf>,
    /// Snapshot a shard and trim its log once that has grown by this much, or by half the shard if more [default: 32]
    #[arg(long, value_name = "MIB", requires = "cluster")]
    snapshot_mib: Option<u64>,
}

impl ClusterFlags {
    pub fn cluster(&self) -> Result<Option<Cluster>> {
        let Some((node, nodes)) = self.node.zip(self.nodes) else { return Ok(None) };
        if node >= nodes.get() {
            return Err(Failure::Usage(format!(
                "--node is {node}, and {nodes} nodes count from 0 to {}",
                nodes.get() - 1
            )));
        }
        let mut cluster = Cluster::new(self.cluster.clone(), node, nodes);
        cluster.credentials.clone_from(&self.nats_credentials);
        cluster.tls_ca.clone_from(&self.nats_tls_ca);
        cluster.tls_identity = self.nats_tls_cert.clone().zip(self.nats_tls_key.clone());
        cluster.snapshot_mib = self.snapshot_mib.unwrap_or(cluster.snapshot_mib);
        Ok(Some(cluster))
    }
}
