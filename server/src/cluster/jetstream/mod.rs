//! The connection to NATS, and the two things that we keep in JetStream: logs and objects.
//!
//! Every subject and stream name is made here, of fixed words, numbers and random ids. No user's text goes into one.

mod bucket;
mod connect;
mod log;
mod upload;

use std::{
    fmt::Display,
    io,
    time::{Duration, SystemTime},
};

use async_nats::{
    Client,
    connection::State,
    jetstream::{self, ErrorCode},
};
use futures_util::TryStreamExt;
use nearish_index::{Error, ErrorKind, Result};
use ring::rand::{SecureRandom, SystemRandom};
use tokio::time::{Instant, sleep, timeout};

pub(super) use self::{bucket::Bucket, log::Log};

/// The id of the catalogue's own log and bucket.
pub(super) const CATALOG: &str = "catalog";

/// How long a caller waits for a stream that has no leader.
pub(super) const PATIENCE: Duration = Duration::from_secs(5);

/// The same for work that is costly to do again, or that makes a stream.
pub(super) const LONG_PATIENCE: Duration = Duration::from_secs(40);

/// What nobody has claimed for so long was left by a node that died.
const ORPHAN_AGE: Duration = Duration::from_hours(24);

/// Time enough to turn to another NATS server.
const RECONNECTING: Duration = Duration::from_millis(500);

const RETRY_PAUSE: Duration = Duration::from_millis(100);
const STREAM_PREFIX: &str = "nearish-";

#[derive(Clone)]
pub(super) struct Nats {
    pub client: Client,
    context: jetstream::Context,
}

impl Nats {
    pub fn is_connected(&self) -> bool {
        self.client.connection_state() == State::Connected
    }

    /// Where a node listens for calls to any of its replicas.
    pub fn node_subject(node: u32) -> String {
        format!("nearish.node.{node}")
    }

    /// Where each replica of a shard says which node has it.
    pub fn shard_subject(generation: &str, shard: u32) -> String {
        format!("nearish.shard.{generation}.{shard}")
    }

    /// Where one process listens, and no later one.
    pub fn process_subject() -> String {
        format!("nearish.process.{}", random_id())
    }

    /// One try. Without a connection it is not even sent, or it would be sent when it is no longer wanted.
    pub async fn ask<T>(&self, limit: Duration, request: impl Future<Output = T>) -> Result<T> {
        if !self.is_connected() {
            return Err(Error::Unavailable("this node is not connected to NATS".into()));
        }
        timeout(limit, request).await.map_err(|_| Error::Unavailable("NATS did not answer in time".into()))
    }

    /// Tries again while JetStream may be choosing a leader, but not while NATS is away.
    pub async fn patiently<T, F>(&self, patience: Duration, mut attempt: impl FnMut() -> F) -> Result<T>
    where
        F: Future<Output = Result<T>>,
    {
        let (started, mut last_connected) = (Instant::now(), Instant::now());
        loop {
            let outcome = attempt().await;
            if self.is_connected() {
                last_connected = Instant::now();
            }
            let has_time = started.elapsed() < patience && last_connected.elapsed() < RECONNECTING;
            match outcome {
                Err(error) if error.kind() == ErrorKind::Unavailable && has_time => sleep(RETRY_PAUSE).await,
                outcome => return outcome,
            }
        }
    }

    /// Three copies outlive one server.
    fn copies(&self) -> usize {
        if self.client.server_info().cluster.is_some() { 3 } else { 1 }
    }

    /// Removes a generation's log and objects.
    pub async fn remove(&self, id: &str) -> Result<()> {
        for stream in [stream_name(id), format!("OBJ_{}", stream_name(id))] {
            let remove = || async {
                match self.ask(PATIENCE, self.context.delete_stream(&stream)).await? {
                    Err(error) if !is_missing(&error) => Err(failed("remove a stream", error)),
                    _ => Ok(()),
                }
            };
            self.patiently(PATIENCE, remove).await?;
        }
        Ok(())
    }

    /// The ids of the generations that are old enough to be orphans, unless the catalogue lists them.
    pub async fn old_generations(&self) -> Result<Vec<String>> {
        let streams = self.ask(LONG_PATIENCE, self.context.streams().try_collect::<Vec<_>>()).await?;
        let old =
            streams.map_err(|error| failed("list its streams", error))?.into_iter().filter(|it| is_old(it.created));
        let ids = old
            .filter_map(|it| Some(it.config.name.trim_start_matches("OBJ_").strip_prefix(STREAM_PREFIX)?.to_owned()));
        Ok(ids.filter(|id| id.len() == 2 * ID_BYTES && id.bytes().all(|byte| byte.is_ascii_hexdigit())).collect())
    }
}

const ID_BYTES: usize = 10;

pub(super) fn random_id() -> String {
    let mut bytes = [0; ID_BYTES];
    SystemRandom::new().fill(&mut bytes).expect("the system gives random numbers");
    hex(&bytes)
}

pub(super) fn hex(bytes: &[u8]) -> String {
    bytes.iter().map(|byte| format!("{byte:02x}")).collect()
}

fn stream_name(id: &str) -> String {
    format!("{STREAM_PREFIX}{id}")
}

fn is_old(time: impl Into<SystemTime>) -> bool {
    time.into().elapsed().is_ok_and(|age| age > ORPHAN_AGE)
}

fn failed(action: &str, cause: impl Display) -> Error {
    Error::Unavailable(format!("NATS cannot {action}: {cause}"))
}

/// For a failed publish. A store that is full is no passing fault.
fn refused(action: &str, error: impl Display) -> Error {
    let full = [ErrorCode::INSUFFICIENT_RESOURCES, ErrorCode::ACCOUNT_RESOURCES_EXCEEDED];
    if !full.into_iter().any(|code| has_code(&error, code)) {
        return failed(action, error);
    }
    let cause = io::Error::new(io::ErrorKind::StorageFull, format!("JetStream's store is full: {error}")).into();
    Error::Io { action: "write to", path: "NATS".into(), cause }
}

fn is_missing(error: &impl Display) -> bool {
    has_code(error, ErrorCode::STREAM_NOT_FOUND)
}

/// The library wraps a code in a different way for each call, and shows it in all.
fn has_code(error: &impl Display, code: ErrorCode) -> bool {
    error.to_string().contains(&format!("error code {}", code.0))
}
