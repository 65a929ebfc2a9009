//! Shorthands for making and reading records.

use crate::v1::{Record, Term};

impl Record {
    /// The attribute that says what a sequence is. It is shown with the sequence's hits.
    pub const DESCRIPTION: &str = "description";

    /// A record with a plain term for each text. The first is its label.
    pub fn new(id: impl Into<String>, texts: impl IntoIterator<Item = impl Into<String>>) -> Self {
        Self { id: id.into(), terms: texts.into_iter().map(Term::new).collect(), ..Self::default() }
    }

    /// Sets the weight, which breaks ties between equal scores.
    #[must_use]
    pub fn with_weight(self, weight: u64) -> Self {
        Self { weight, ..self }
    }

    /// Adds a value to an attribute.
    #[must_use]
    pub fn with_attribute(mut self, name: impl Into<String>, value: impl Into<String>) -> Self {
        self.attributes.entry(name.into()).or_default().values.push(value.into());
        self
    }

    /// The text of the first preferred term, or else of the first term. Empty if there are no terms.
    pub fn label(&self) -> &str {
        self.terms.iter().find(|term| term.preferred).or(self.terms.first()).map_or("", |term| &term.text)
    }
}

impl Term {
    /// A term with no field and no language.
    pub fn new(text: impl Into<String>) -> Self {
        Self { text: text.into(), ..Self::default() }
    }
}
