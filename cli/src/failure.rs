//! How a command ends when it does not finish its work.

use std::error::Error;
use std::process::ExitCode;

use nearish_client::ErrorKind;

use crate::output;

pub type Result<T = ()> = std::result::Result<T, Failure>;

pub enum Failure {
    /// The work could not be done.
    Error(String),
    /// The command line is wrong.
    Usage(String),
    /// Whoever read the output has seen enough.
    ClosedPipe,
}

impl Failure {
    /// For a call whose request is made of arguments, so that an invalid one is wrong usage.
    pub fn of_arguments(error: nearish_client::Error) -> Self {
        if error.kind() == ErrorKind::Invalid { Self::Usage(error.to_string()) } else { error.into() }
    }

    pub fn report(self) -> ExitCode {
        let (message, code) = match self {
            Self::Error(message) => (message, 1),
            Self::Usage(message) => (message, 2),
            Self::ClosedPipe => return ExitCode::SUCCESS,
        };
        output::error(&message);
        ExitCode::from(code)
    }
}

impl<E: Error> From<E> for Failure {
    fn from(error: E) -> Self {
        Self::Error(error.to_string())
    }
}
