//! Shorthands for sequences and their alphabets.

use crate::v1::{Alphabet, Collection, SequenceQuery};

impl SequenceQuery {
    /// A query with a name.
    pub fn new(id: impl Into<String>, letters: impl Into<String>) -> Self {
        Self { id: id.into(), letters: letters.into() }
    }
}

impl Alphabet {
    /// What a collection with this alphabet holds, as a sentence says it.
    #[doc(hidden)]
    pub fn noun(self) -> &'static str {
        match self {
            Self::Unspecified => "terms",
            Self::Dna => "DNA",
            Self::Protein => "protein",
            Self::Text => "long text",
        }
    }
}

impl Collection {
    /// The alphabet of its sequences, or `None` if it holds terms.
    pub fn alphabet(&self) -> Option<Alphabet> {
        Some(self.settings.as_ref()?.alphabet()).filter(|&alphabet| alphabet != Alphabet::Unspecified)
    }
}
