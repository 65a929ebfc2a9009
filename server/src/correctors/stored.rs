//! A collection's trained models as one blob, so that a training stores all that it learnt or nothing.

use nearish_index::{Blob, Collection};
use tonic::Code;

use crate::status::{Failure, Result, quoted};

pub(super) const BLOB: &str = "corrector";

/// Followed by the first model's length, a line feed, and the two models.
const HEADER: &str = "nearish-corrector 1 ";

/// The text of each model, which is empty if it was not trained.
#[derive(Default)]
pub(crate) struct Stored<'a> {
    pub(crate) errors: &'a str,
    pub(crate) text: &'a str,
}

impl<'a> Stored<'a> {
    pub(super) fn read(collection: &Collection, blob: Option<&'a Blob>) -> Result<Self> {
        let Some(blob) = blob else { return Ok(Self::default()) };
        Self::parse(blob.bytes()?).ok_or_else(|| unusable(collection, "this release does not know its format"))
    }

    pub(crate) fn parse(bytes: &'a [u8]) -> Option<Self> {
        let (length, models) = str::from_utf8(bytes).ok()?.strip_prefix(HEADER)?.split_once('\n')?;
        let (errors, text) = models.split_at_checked(length.parse().ok()?)?;
        Some(Self { errors, text })
    }

    pub(crate) fn to_bytes(&self) -> Vec<u8> {
        format!("{HEADER}{}\n{}{}", self.errors.len(), self.errors, self.text).into_bytes()
    }
}

pub(super) fn unusable(collection: &Collection, cause: impl std::fmt::Display) -> Failure {
    let name = quoted(collection.name());
    let message = format!("the model that {name} was trained to is unusable, so forget it and train again: {cause}");
    Failure::new(Code::FailedPrecondition, message)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn both_models_read_back_and_another_version_does_not() {
        let bytes = Stored { errors: "é\n1", text: "\ntwo" }.to_bytes();
        let stored = Stored::parse(&bytes).unwrap();
        assert_eq!((stored.errors, stored.text), ("é\n1", "\ntwo"));
        for other in ["nearish-corrector 2 0\n", "nearish-corrector 1 9\nshort", "nearish-corrector 1 1\né", ""] {
            assert!(Stored::parse(other.as_bytes()).is_none(), "{other}");
        }
    }
}
