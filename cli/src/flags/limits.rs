//! How much a server takes on.

use std::num::{NonZeroU32, NonZeroUsize};
use std::time::Duration;

use nearish_server::Limits;

#[derive(clap::Args)]
#[command(next_help_heading = "Limits, past which calls are refused")]
pub struct LimitFlags {
    /// Calls in flight [default: 1024]
    #[arg(long, value_name = "N")]
    max_calls: Option<NonZeroUsize>,
    /// What the calls in flight have sent [default: 4096]
    #[arg(long, value_name = "MIB")]
    max_request_mib: Option<NonZeroUsize>,
    /// Jobs that wait for a thread, in each lane [default: 4096, or 64 a core if more]
    #[arg(long, value_name = "N")]
    max_queue: Option<NonZeroUsize>,
    /// Jobs that proved long, and run on beside the searches [default: 16 a core]
    #[arg(long, value_name = "N")]
    max_long_jobs: Option<NonZeroUsize>,
    /// Open connections [default: 512]
    #[arg(long, value_name = "N")]
    max_connections: Option<NonZeroUsize>,
    /// How long a connection may have no call, or a call may wait for its client [default: 300]
    #[arg(long, value_name = "SECONDS")]
    idle_seconds: Option<NonZeroU32>,
}

impl LimitFlags {
    pub fn limits(&self) -> Limits {
        let default = Limits::default();
        Limits {
            calls: self.max_calls.map_or(default.calls, usize::from),
            request_mib: self.max_request_mib.map_or(default.request_mib, usize::from),
            queue: self.max_queue.map_or(default.queue, usize::from),
            long_jobs: self.max_long_jobs.map_or(default.long_jobs, usize::from),
            connections: self.max_connections.map_or(default.connections, usize::from),
            idle: self.idle_seconds.map_or(default.idle, |seconds| Duration::from_secs(seconds.get().into())),
        }
    }
}
