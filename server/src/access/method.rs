//! What the rules say of a method, for a layer that must route a call without decoding it.

use nearish_proto::v1::Role;
use tonic::Status;

use super::needs::Rule;

const PACKAGE: &str = "/nearish.v1.";

/// A method of `nearish.v1`.
#[derive(Clone, Copy)]
pub(crate) struct Method(&'static Rule);

impl Method {
    pub(crate) fn at(path: &str) -> Option<Self> {
        Rule::of(path).filter(|rule| rule.path.starts_with(PACKAGE)).map(Self)
    }

    /// Such as `SearchService/Search`.
    pub(crate) fn name(self) -> &'static str {
        &self.0.path[PACKAGE.len()..]
    }

    pub(crate) fn takes_stream(self) -> bool {
        self.0.takes_stream
    }

    /// Whether it may change anything.
    pub(crate) fn writes(self) -> bool {
        self.0.need.role != Role::Read
    }

    /// The collection that an encoded request names. Of several, it is the last, as in decoding.
    pub(crate) fn collection(self, message: &[u8]) -> Result<Option<String>, Status> {
        let mut last = String::new();
        self.0.collections.visit(message, &mut |name| {
            name.clone_into(&mut last);
            Ok(())
        })?;
        Ok(Some(last).filter(|name| !name.is_empty()))
    }
}
