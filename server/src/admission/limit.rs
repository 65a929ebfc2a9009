//! The refusals of a server that is full.

use std::time::Duration;

use tonic::{Code, Status};

use crate::{status::Failure, telemetry};

/// One of the [`Limits`](crate::Limits).
#[derive(Clone, Copy)]
pub(crate) enum Limit {
    Calls,
    RequestBytes,
    Queue,
    LongJobs,
    Connections,
}

impl Limit {
    pub(crate) const ALL: [Self; 5] = [Self::Calls, Self::RequestBytes, Self::Queue, Self::LongJobs, Self::Connections];

    pub(crate) fn label(self) -> &'static str {
        self.words()[0]
    }

    /// Counts a refusal, and words it.
    pub(crate) fn refuse(self, value: usize) -> Failure {
        telemetry::shed(self).increment(1);
        let [_, things, flag] = self.words();
        let message = format!("the server is at its limit of {value} {things} ({flag}); try again later");
        Failure::new(Code::ResourceExhausted, message)
    }

    /// Its label in the figures, what it counts, and its setting.
    fn words(self) -> [&'static str; 3] {
        match self {
            Self::Calls => ["calls", "calls in flight", "--max-calls"],
            Self::RequestBytes => ["request_bytes", "MiB of requests in flight", "--max-request-mib"],
            Self::Queue => ["queue", "jobs that wait for a thread", "--max-queue"],
            Self::LongJobs => ["long_jobs", "long jobs", "--max-long-jobs"],
            Self::Connections => ["connections", "connections", "--max-connections"],
        }
    }
}

/// For a client that has `done` nothing: sent, or read.
pub(crate) fn stalled(done: &str, idle: Duration) -> Status {
    Status::deadline_exceeded(format!("the client {done} nothing for the limit of {idle:?} (--idle-seconds)"))
}
