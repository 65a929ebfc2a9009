//! How a collection reads its terms.

use std::sync::Arc;

use nearish_similarity::{Folder, Folding, sequence::Alphabet};

/// A collection's settings, ready for use.
#[derive(Clone)]
pub(crate) struct Reading {
    pub folder: Arc<Folder>,
    /// Set if each record is a sequence. Its keys then list no terms, and its seeds are an index of their own.
    pub alphabet: Option<Alphabet>,
}

impl Reading {
    /// Of terms as they are written.
    pub fn plain() -> Self {
        Self { folder: Arc::new(Folder::new(Folding::None)), alphabet: None }
    }
}
