//! What the user may say about a file.

use crate::{Encoding, Format};

/// How to read a source. Whatever is left unset is worked out from the content.
#[derive(Clone, Debug, Default)]
pub struct Options {
    /// The format.
    pub format: Option<Format>,
    /// The encoding of a source that has no byte-order mark. Default: UTF-8.
    pub encoding: Option<Encoding>,
    /// The column of ids. An empty name means that there is none, so each text is its own id.
    pub id: Option<String>,
    /// The columns of texts. With more than one, each term has its column's name as its field.
    pub text: Vec<String>,
    /// The column of weights. An empty name means that there is none.
    pub weight: Option<String>,
}

impl Options {
    /// Whether any column is named, which only a table can satisfy.
    pub(crate) fn names_columns(&self) -> bool {
        self.id.iter().chain(&self.weight).chain(&self.text).any(|name| !name.is_empty())
    }
}
