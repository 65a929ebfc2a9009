//! What a call can fail with.

use std::{error::Error as StdError, fmt, io, iter};

pub(crate) use nearish_proto::quoted;
use tonic::{Code, Status, TimeoutExpired};

/// The result of a call.
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// A failed call. It displays as one sentence for the user: the server's own, if the server was reached.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Error {
    kind: ErrorKind,
    message: String,
}

/// Why a call failed, for code that must decide what to do next.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The request is wrong or too large, and would fail again.
    Invalid,
    /// There is no such collection or record.
    NotFound,
    /// The collection's name is taken.
    AlreadyExists,
    /// The server cannot do this as things stand: the data has a newer format, say.
    FailedPrecondition,
    /// A stored file is damaged. The message names it.
    Damaged,
    /// The server is short of something, such as disk space.
    Exhausted,
    /// The server was not reached, or the connection broke. A write that was under way may have been applied.
    Unavailable,
    /// The server needs a key, and got none that it knows.
    Unauthenticated,
    /// The key's role or collections do not allow the call.
    PermissionDenied,
    /// No secure connection was made: a PEM file is unusable, or one end does not trust the other.
    Tls,
    /// The time allowed ran out. A write that was under way may have been applied.
    DeadlineExceeded,
    /// The call was given up before it was done.
    Cancelled,
    /// The server is of an earlier release, which lacks the call.
    Unimplemented,
    /// Anything else: a fault of the server, or of its machine.
    Internal,
}

impl Error {
    /// Why the call failed.
    pub fn kind(&self) -> ErrorKind {
        self.kind
    }

    /// The sentence that the error displays as.
    pub fn message(&self) -> &str {
        &self.message
    }

    pub(crate) fn new(kind: ErrorKind, message: impl Into<String>) -> Self {
        Self { kind, message: message.into() }
    }

    pub(crate) fn incomplete_reply(missing: &str) -> Self {
        Self::new(ErrorKind::Internal, format!("the server's reply lacks {missing}"))
    }

    pub(crate) fn cannot_connect(url: &str, error: &(dyn StdError + 'static)) -> Self {
        let is = |kind| causes(error).filter_map(|cause| cause.downcast_ref()).any(|it: &io::Error| it.kind() == kind);
        // This is how rustls reports a failed handshake.
        if is(io::ErrorKind::InvalidData) {
            let message = format!(
                "cannot make a TLS connection to {url}: {}. The server must speak TLS, the address must have a host \
                 that its certificate names, and the certificate's issuer must be trusted, as with --tls-ca FILE",
                root_cause(error)
            );
            return Self::new(ErrorKind::Tls, message);
        }
        let reason = if is(io::ErrorKind::ConnectionRefused) {
            "the connection was refused. Check the address, or start a server there with `nearish serve`".to_owned()
        } else {
            root_cause(error).to_string()
        };
        Self::new(ErrorKind::Unavailable, format!("cannot reach a server at {url}: {reason}"))
    }
}

#[doc(hidden)]
impl From<Status> for Error {
    fn from(status: Status) -> Self {
        // Only a status that the transport made up has a source, and its own code and text say little.
        if let Some(source) = status.source() {
            return if causes(source).any(|cause| cause.is::<TimeoutExpired>()) {
                Self::new(ErrorKind::DeadlineExceeded, "the deadline passed before the server replied")
            } else {
                Self::new(
                    ErrorKind::Unavailable,
                    format!("the connection to the server failed: {}", root_cause(source)),
                )
            };
        }
        let kind = match status.code() {
            Code::InvalidArgument | Code::OutOfRange => ErrorKind::Invalid,
            Code::NotFound => ErrorKind::NotFound,
            Code::AlreadyExists => ErrorKind::AlreadyExists,
            Code::FailedPrecondition => ErrorKind::FailedPrecondition,
            Code::Unauthenticated => ErrorKind::Unauthenticated,
            Code::PermissionDenied => ErrorKind::PermissionDenied,
            Code::DataLoss => ErrorKind::Damaged,
            Code::ResourceExhausted => ErrorKind::Exhausted,
            Code::Unavailable => ErrorKind::Unavailable,
            Code::DeadlineExceeded => ErrorKind::DeadlineExceeded,
            Code::Cancelled | Code::Aborted => ErrorKind::Cancelled,
            Code::Unimplemented => ErrorKind::Unimplemented,
            _ => ErrorKind::Internal,
        };
        Self::new(kind, if status.message().is_empty() { status.code().description() } else { status.message() })
    }
}

#[doc(hidden)]
impl From<tokio::task::JoinError> for Error {
    fn from(error: tokio::task::JoinError) -> Self {
        Self::new(ErrorKind::Cancelled, format!("the call did not finish: {error}"))
    }
}

impl fmt::Display for Error {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.message)
    }
}

impl StdError for Error {}

fn causes<'a>(error: &'a (dyn StdError + 'static)) -> impl Iterator<Item = &'a (dyn StdError + 'static)> {
    iter::successors(Some(error), |&error| error.source())
}

pub(crate) fn root_cause<'a>(error: &'a (dyn StdError + 'static)) -> &'a (dyn StdError + 'static) {
    causes(error).last().unwrap_or(error)
}
