//! A held data directory with its threads, not yet served.

use std::{path::Path, sync::Arc};

use nearish_index::Database;

use tonic::service::Routes;

use crate::{
    Access, Cluster, Config, Error, InProcess, Listening,
    access::Keyring,
    cluster::{self, Node},
    connections::Connections,
    routes,
    services::Services,
    workers::Workers,
};

/// A data directory that this process holds, ready to be served.
pub struct Server {
    pub(crate) database: Database,
    pub(crate) workers: Arc<Workers>,
    pub(crate) keyring: Arc<Keyring>,
    pub(crate) config: Config,
    pub(crate) node: Option<Arc<Node>>,
}

impl Server {
    /// Takes hold of a data directory, and makes it if need be.
    ///
    /// It never waits: a directory that is in use gives [`Error::HeldByServer`] or [`Error::HeldByCommand`].
    pub fn open(path: impl AsRef<Path>, config: Config) -> Result<Self, Error> {
        let database = Database::open(path.as_ref())?;
        cluster::refuse_node(path.as_ref())?;
        Self::of(database, config)
    }

    /// As [`open`](Self::open), for one node of a cluster. What a single node kept in the directory moves into the
    /// cluster, and from then on the directory opens only this way.
    pub async fn join(path: impl AsRef<Path>, config: Config, cluster: Cluster) -> Result<Self, Error> {
        let server = Self::of(Database::open(path.as_ref())?, config)?;
        Ok(Self { node: Some(Node::start(&server, path.as_ref(), cluster).await?), ..server })
    }

    fn of(database: Database, config: Config) -> Result<Self, Error> {
        let workers =
            Workers::start(config.threads).map_err(|cause| Error::Threads { threads: config.threads.get(), cause })?;
        let keyring = Arc::new(Keyring::new(database.clone()));
        Ok(Self { database, keyring, workers: Arc::new(workers), config, node: None })
    }

    /// Whether the folder is a data directory already. Unlike [`open`](Self::open), it writes nothing.
    pub fn has_data(path: impl AsRef<Path>) -> bool {
        Database::exists(path)
    }

    /// Binds `host:port`, and notes the address in the directory's lock file, for other commands to find.
    /// Port 0 means any free one. An address beyond loopback is refused unless the directory has keys.
    pub async fn listen(self, address: &str) -> Result<Listening, Error> {
        self.listen_with(address, Access::default()).await
    }

    /// As [`listen`](Self::listen), with TLS or other rules for who gets in.
    pub async fn listen_with(self, address: &str, access: Access) -> Result<Listening, Error> {
        Listening::bind(self, address, access).await
    }

    /// Serves this process alone, with no socket and no need of keys. Call it within a Tokio runtime.
    pub fn in_process(self) -> InProcess {
        InProcess::start(self)
    }

    pub(crate) fn services(&self) -> Services {
        Services::new(self.database.clone(), self.workers.clone(), self.keyring.clone())
    }

    /// The services of `nearish.v1`.
    pub(crate) fn api(&self) -> Routes {
        self.node.as_ref().map_or_else(|| routes::api(self.services()), |node| node.api().into())
    }

    /// Ends the calls, then their work, and only then lets go of the directory.
    pub(crate) async fn stop(self, connections: &Connections) -> Result<(), Error> {
        connections.close(self.config.stop_grace).await;
        self.close().await
    }

    pub(crate) async fn close(self) -> Result<(), Error> {
        match &self.node {
            Some(node) => node.stop().await,
            None => self.workers.drain().await,
        }
        tokio::task::spawn_blocking(move || self.database.close()).await.map_err(Error::Close)
    }
}
