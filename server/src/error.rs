//! Why a server could not start or stop.

use std::{io, net::SocketAddr, path::PathBuf};

/// Why a server could not start or stop. Each displays as one whole sentence, with its cause.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A server holds the data directory. Connect to it instead.
    #[error("{} is in use by the server at {address}", path.display())]
    HeldByServer {
        /// The data directory.
        path: PathBuf,
        /// Where that server listens, as `http://host:port` or `https://host:port`.
        address: String,
    },
    /// Another command holds the data directory, or a server that does not listen yet. Try again shortly.
    #[error("{} is in use by another nearish command", path.display())]
    HeldByCommand {
        /// The data directory.
        path: PathBuf,
    },
    /// The data directory is a node's. It has only a share of the data, and changes only as its cluster says.
    #[error(
        "{} belongs to a node of a cluster: reach the data through a running node, or start this one with \
         `nearish serve --cluster`",
        path.display()
    )]
    OfCluster {
        /// The data directory.
        path: PathBuf,
    },
    /// The address is malformed, taken, or not this machine's.
    #[error("cannot listen on {address}: {cause}")]
    Listen {
        /// The address as it was given.
        address: String,
        /// What the system said.
        cause: io::Error,
    },
    /// The address is beyond loopback, and there are no keys to keep strangers out.
    #[error(
        "will not listen on {address} without keys, since anyone who reached it could read and change every \
         collection. Make a key with `nearish keys create NAME --role admin`, or pass --allow-anonymous"
    )]
    Exposed {
        /// The address that was asked for.
        address: SocketAddr,
    },
    /// A certificate or a private key is missing, malformed, or not the other's.
    #[error("cannot use {} for TLS: {problem}", path.display())]
    Tls {
        /// The file.
        path: PathBuf,
        /// What is wrong with it.
        problem: String,
    },
    /// The system would not start a thread.
    #[error("cannot start {threads} search threads: {cause}")]
    Threads {
        /// How many were asked for.
        threads: usize,
        /// What the system said.
        cause: io::Error,
    },
    /// Closing the data directory panicked. Its next opening recovers it, as after a crash.
    #[error("the data directory was not closed cleanly, though no acknowledged write is lost: {0}")]
    Close(tokio::task::JoinError),
    /// The data directory could not be read or written.
    #[error(transparent)]
    Storage(nearish_index::Error),
}

impl From<nearish_index::Error> for Error {
    fn from(error: nearish_index::Error) -> Self {
        match error {
            nearish_index::Error::Locked { path, address: Some(address) } => Self::HeldByServer { path, address },
            nearish_index::Error::Locked { path, address: None } => Self::HeldByCommand { path },
            other => Self::Storage(other),
        }
    }
}
