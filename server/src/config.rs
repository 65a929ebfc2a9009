//! The server's settings and defaults.

use std::{num::NonZeroUsize, thread, time::Duration};

/// How many hits a search returns unless it says otherwise.
pub(crate) const DEFAULT_LIMIT: u32 = 10;

/// How a server runs. Write it as `Config { threads, ..Config::default() }`.
#[derive(Clone, Debug)]
pub struct Config {
    /// How many threads search and compare. Default: one for each core.
    pub threads: NonZeroUsize,
    /// How long a stopping server lets open calls go on before it cuts them off. Default: 5 seconds.
    pub stop_grace: Duration,
    /// How much a server on a port takes on.
    pub limits: Limits,
}

/// How much a server on a port takes on at once. Past each count, a call gets `RESOURCE_EXHAUSTED`.
#[derive(Clone, Copy, Debug)]
pub struct Limits {
    /// Calls in flight. Default: 1,024.
    pub calls: usize,
    /// MiB that those calls have sent. Default: 4,096.
    pub request_mib: usize,
    /// Jobs that wait for a thread, in each lane. Default: 4,096, or 64 for each core if that is more.
    pub queue: usize,
    /// Jobs that proved long, and run on beside the pool. Default: 16 for each core.
    pub long_jobs: usize,
    /// Open connections. Default: 512.
    pub connections: usize,
    /// How long a connection may have no call, or a call may wait for its client. Default: 5 minutes.
    pub idle: Duration,
}

impl Default for Config {
    fn default() -> Self {
        Self { threads: cores(), stop_grace: Duration::from_secs(5), limits: Limits::default() }
    }
}

impl Default for Limits {
    fn default() -> Self {
        let cores = cores().get();
        Self {
            calls: 1024,
            request_mib: 4096,
            queue: (64 * cores).max(4096),
            long_jobs: 16 * cores,
            connections: 512,
            idle: Duration::from_mins(5),
        }
    }
}

fn cores() -> NonZeroUsize {
    thread::available_parallelism().unwrap_or(NonZeroUsize::MIN)
}
