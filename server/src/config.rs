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
}

impl Default for Config {
    fn default() -> Self {
        Self {
            threads: thread::available_parallelism().unwrap_or(NonZeroUsize::MIN),
            stop_grace: Duration::from_secs(5),
        }
    }
}
