//! The gRPC API, through the Rust client and through bare generated stubs, against a server on a loopback port.

mod annotate;
mod collections;
mod correction;
mod limits;
mod linkage;
mod loads;
mod metrics;
mod records;
mod search;
mod sequences;
mod serving;
mod streams;
mod transfer;

use std::{fmt::Debug, net::SocketAddr, num::NonZeroUsize};

use nearish_client::{Client, Collection, ErrorKind, LoadOptions, Record, SearchResult};
use nearish_server::{Config, Server};
use tempfile::TempDir;
use tokio::{sync::oneshot, task::JoinHandle};
use tonic::{Code, Status, transport::Channel};

/// A server with a data directory of its own. It stops when this is dropped.
struct Running {
    client: Client,
    address: SocketAddr,
    shutdown: oneshot::Sender<()>,
    serving: JoinHandle<Result<(), nearish_server::Error>>,
    data: TempDir,
}

impl Running {
    async fn start() -> Self {
        Self::start_in(TempDir::new().unwrap(), threads(3)).await
    }

    async fn start_in(data: TempDir, config: Config) -> Self {
        let listening = Server::open(data.path(), config).unwrap().listen("127.0.0.1:0").await.unwrap();
        let address = listening.address();
        let (shutdown, signal) = oneshot::channel();
        let serving = tokio::spawn(listening.serve(async { signal.await.unwrap_or_default() }));
        Self { client: Client::connect(&address.to_string()).await.unwrap(), address, shutdown, serving, data }
    }

    /// A connection with a stock client's settings, among them the 4 MiB limit on replies.
    async fn channel(&self) -> Channel {
        Channel::from_shared(format!("http://{}", self.address)).unwrap().connect().await.unwrap()
    }

    async fn loaded(&self, name: &str, records: impl IntoIterator<Item = Record>) -> Collection {
        let collection = self.client.collection(name);
        collection.load(records, &LoadOptions::new()).await.unwrap();
        collection
    }

    async fn stop(self) -> TempDir {
        drop(self.shutdown);
        self.serving.await.unwrap().unwrap();
        self.data
    }
}

fn threads(count: usize) -> Config {
    Config { threads: NonZeroUsize::new(count).unwrap(), ..Config::default() }
}

/// A record as it reads back: with its first term marked as the label.
fn labelled(mut record: Record) -> Record {
    record.terms[0].preferred = true;
    record
}

/// A record for each word, with the word as its id.
fn words<const N: usize>(words: [&str; N]) -> [Record; N] {
    words.map(|word| labelled(Record::new(word, [word])))
}

/// Records of over 1,000 bytes each, in order of id, to fill messages with little to search.
pub fn bulky(count: usize) -> impl Iterator<Item = Record> + Send {
    (0..count)
        .map(|number| Record::new(format!("{number:05}{}", "-".repeat(1000)), [format!("term {number}")]))
        .map(labelled)
}

fn ids(result: &SearchResult) -> Vec<&str> {
    result.hits.iter().map(|hit| hit.id.as_str()).collect()
}

async fn exported(collection: &Collection) -> Vec<Record> {
    collection.export().await.unwrap().into_vec().await.unwrap()
}

#[track_caller]
pub fn assert_fails<T: Debug>(outcome: nearish_client::Result<T>, kind: ErrorKind, mentions: &[&str]) {
    let error = outcome.unwrap_err();
    assert_eq!(error.kind(), kind, "{error}");
    assert!(mentions.iter().all(|word| error.message().contains(word)), "{mentions:?} are not all in: {error}");
}

#[track_caller]
pub fn assert_status<T>(outcome: Result<T, Status>, code: Code, mentions: &[&str]) {
    let status = outcome.err().expect("the call should fail");
    assert_eq!(status.code(), code, "{status}");
    assert!(mentions.iter().all(|word| status.message().contains(word)), "{mentions:?} are not all in: {status}");
}
