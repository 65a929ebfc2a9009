//! A held data directory with its threads, not yet served.

use std::{path::Path, sync::Arc, time::Duration};

use nearish_index::Database;

use crate::{Access, Config, Error, InProcess, Listening, access::Keyring, connections::Connections, workers::Workers};

/// A data directory that this process holds, ready to be served.
pub struct Server {
    pub(crate) database: Database,
    pub(crate) workers: Arc<Workers>,
    pub(crate) keyring: Arc<Keyring>,
    stop_grace: Duration,
}

impl Server {
    /// Takes hold of a data directory, and makes it if need be. Collections are opened on first use.
    ///
    /// It never waits: a directory that is in use gives [`Error::HeldByServer`] or [`Error::HeldByCommand`].
    pub fn open(path: impl AsRef<Path>, config: Config) -> Result<Self, Error> {
        let database = Database::open(path.as_ref())?;
        let workers =
            Workers::start(config.threads).map_err(|cause| Error::Threads { threads: config.threads.get(), cause })?;
        let keyring = Arc::new(Keyring::new(database.clone()));
        Ok(Self { database, keyring, workers: Arc::new(workers), stop_grace: config.stop_grace })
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

    /// Ends the calls, then their work, and only then lets go of the directory.
    pub(crate) async fn stop(self, connections: &Connections) -> Result<(), Error> {
        connections.close(self.stop_grace).await;
        self.workers.drain().await;
        tokio::task::spawn_blocking(move || self.database.close()).await.map_err(Error::Close)
    }
}
