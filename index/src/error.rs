//! What can go wrong.

use std::{
    io,
    path::{Path, PathBuf},
    sync::Arc,
};

use nearish_similarity::{SpecError, nearest};

/// The result of work on a database.
pub type Result<T> = std::result::Result<T, Error>;

/// A failure. Its message is whole, and written for the user.
#[derive(Clone, Debug, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each message says what its variant and fields mean")]
pub enum Error {
    #[error("{0}")]
    Invalid(String),
    #[error("{0}")]
    NotFound(String),
    #[error("{0}")]
    AlreadyExists(String),
    #[error("the data directory {} is in use by {}", path.display(), holder(address))]
    Locked { path: PathBuf, address: Option<String> },
    #[error("the file {} is damaged: {problem}", path.display())]
    Damaged { path: PathBuf, problem: String },
    #[error("the file {} has format {found}, and this release reads up to {newest}: upgrade Nearish", path.display())]
    NewerFormat { path: PathBuf, found: u32, newest: u32 },
    #[error("cannot {action} {}: {cause}", path.display())]
    Io { action: &'static str, path: PathBuf, cause: Arc<io::Error> },
    #[error("{0}")]
    Unavailable(String),
    #[error("another change came first, so this one was not made: try again")]
    Overtaken,
    #[error("the work was cancelled")]
    Cancelled,
    #[error("the deadline passed")]
    DeadlineExceeded,
}

fn holder(address: &Option<String>) -> String {
    address.as_ref().map_or("another process".into(), |address| format!("the server at {address}"))
}

/// The kinds of [`Error`] that a caller may treat differently.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ErrorKind {
    /// The request is wrong, and would be again.
    Invalid,
    /// It names something that does not exist.
    NotFound,
    /// It would make something that exists.
    AlreadyExists,
    /// Another process holds the data directory.
    Locked,
    /// A file is not as it was written.
    Damaged,
    /// A file is from a later release.
    NewerFormat,
    /// The operating system refused.
    Io,
    /// There is no room to write.
    DiskFull,
    /// A part of a cluster cannot be reached just now.
    Unavailable,
    /// A change rested on what another has since altered.
    Overtaken,
    /// The caller stopped the work.
    Cancelled,
    /// The caller's deadline passed.
    DeadlineExceeded,
}

impl Error {
    /// Which kind of failure this is.
    pub fn kind(&self) -> ErrorKind {
        match self {
            Self::Invalid(_) => ErrorKind::Invalid,
            Self::NotFound(_) => ErrorKind::NotFound,
            Self::AlreadyExists(_) => ErrorKind::AlreadyExists,
            Self::Locked { .. } => ErrorKind::Locked,
            Self::Damaged { .. } => ErrorKind::Damaged,
            Self::NewerFormat { .. } => ErrorKind::NewerFormat,
            Self::Io { cause, .. } => match cause.kind() {
                io::ErrorKind::StorageFull | io::ErrorKind::QuotaExceeded | io::ErrorKind::FileTooLarge => {
                    ErrorKind::DiskFull
                }
                _ => ErrorKind::Io,
            },
            Self::Unavailable(_) => ErrorKind::Unavailable,
            Self::Overtaken => ErrorKind::Overtaken,
            Self::Cancelled => ErrorKind::Cancelled,
            Self::DeadlineExceeded => ErrorKind::DeadlineExceeded,
        }
    }

    #[cold]
    pub(crate) fn damaged(path: &Path, problem: impl Into<String>) -> Self {
        Self::Damaged { path: path.into(), problem: problem.into() }
    }
}

impl From<SpecError> for Error {
    fn from(error: SpecError) -> Self {
        Self::Invalid(error.to_string())
    }
}

/// Gives an I/O error the path that it lacks.
pub(crate) trait Context<T> {
    fn cannot(self, action: &'static str, path: &Path) -> Result<T>;
}

impl<T, E: Into<io::Error>> Context<T> for std::result::Result<T, E> {
    fn cannot(self, action: &'static str, path: &Path) -> Result<T> {
        self.map_err(|cause| Error::Io { action, path: path.into(), cause: Arc::new(cause.into()) })
    }
}

/// Says that `name` is no `what`, and what would be.
pub(crate) fn unknown<'a>(what: &str, name: &str, valid: impl IntoIterator<Item = &'a str>) -> String {
    let valid: Vec<&str> = valid.into_iter().collect();
    let hint = match nearest(name, valid.iter().copied()) {
        Some(near) => format!("; did you mean {near:?}?"),
        None if valid.is_empty() => "; there are none".into(),
        None if valid.len() <= 12 => format!("; the choices are {valid:?}"),
        None => String::new(),
    };
    format!("unknown {what} {}{hint}", quoted(name))
}

/// A user's text, short enough for a message.
pub fn quoted(text: &str) -> String {
    match text.char_indices().nth(80) {
        Some((end, _)) => format!("{:?}...", &text[..end]),
        None => format!("{text:?}"),
    }
}
