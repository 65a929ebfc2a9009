//! Turns failures into gRPC statuses.

use std::fmt;

use nearish_index::ErrorKind;
pub(crate) use nearish_proto::quoted;
use tonic::{Code, Status};

/// A message travels percent-encoded in a header, and some clients drop a reply whose headers pass 8 KiB.
const MESSAGE_BYTES: usize = 2000;

/// Why a handler failed. It lets `?` take the index's errors and statuses alike.
#[derive(Debug)]
pub(crate) struct Failure(Status);

pub(crate) type Result<T, E = Failure> = std::result::Result<T, E>;

impl Failure {
    pub(crate) fn new(code: Code, message: impl Into<String>) -> Self {
        Self(Status::new(code, shortened(message.into())))
    }

    pub(crate) fn invalid(message: impl Into<String>) -> Self {
        Self::new(Code::InvalidArgument, message)
    }

    /// For a call whose work panicked. It counts the panic.
    pub(crate) fn of_panic() -> Self {
        crate::telemetry::count_panic();
        Self::new(Code::Internal, "a fault in the server failed this call; see its log")
    }

    /// Names the part of the request that is at fault.
    pub(crate) fn in_field(self, field: fmt::Arguments<'_>) -> Self {
        Self::new(self.0.code(), format!("in {field}, {}", self.0.message()))
    }

    /// Names the metric, which the index knows only by what it does.
    pub(crate) fn of_metric(self, spec: &str) -> Self {
        Self::new(self.0.code(), format!("with the metric {}, {}", quoted(spec), self.0.message()))
    }
}

impl From<nearish_index::Error> for Failure {
    fn from(error: nearish_index::Error) -> Self {
        let code = match error.kind() {
            ErrorKind::Invalid => Code::InvalidArgument,
            ErrorKind::NotFound => Code::NotFound,
            ErrorKind::AlreadyExists => Code::AlreadyExists,
            ErrorKind::Locked | ErrorKind::NewerFormat => Code::FailedPrecondition,
            ErrorKind::Damaged => Code::DataLoss,
            ErrorKind::Io => Code::Internal,
            ErrorKind::DiskFull => Code::ResourceExhausted,
            ErrorKind::Unavailable => Code::Unavailable,
            ErrorKind::Overtaken => Code::Aborted,
            ErrorKind::Cancelled => Code::Cancelled,
            ErrorKind::DeadlineExceeded => Code::DeadlineExceeded,
        };
        if matches!(code, Code::DataLoss | Code::Internal | Code::ResourceExhausted) {
            tracing::error!(%error, "storage failed");
        }
        Self::new(code, error.to_string())
    }
}

impl From<Status> for Failure {
    fn from(status: Status) -> Self {
        Self(status)
    }
}

impl From<Failure> for Status {
    fn from(failure: Failure) -> Self {
        failure.0
    }
}

/// Cuts out the middle, since a message tends to name the field first and the limit last.
pub(crate) fn shortened(message: String) -> String {
    if message.len() <= MESSAGE_BYTES {
        return message;
    }
    let head = &message[..message.floor_char_boundary(MESSAGE_BYTES / 2)];
    let tail = &message[message.ceil_char_boundary(message.len() - MESSAGE_BYTES / 2)..];
    format!("{head}…{tail}")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_long_message_keeps_both_ends() {
        let message = shortened(format!("name: {} is too long", "東".repeat(5000)));
        assert!(message.starts_with("name: 東") && message.ends_with("東 is too long"));
        assert!(message.len() <= MESSAGE_BYTES + '…'.len_utf8());
    }
}
