//! Shorthands for making and reading records.

use crate::v1::{Record, Term};

impl Record {
    /// The attribute that says what a sequence is. It is shown with the sequence's hits.
    pub const DESCRIPTION: &str = "description";

    /// A record with a plain term for each text. The first is its label.
    pub fn new(id: impl Into<String>, texts: impl IntoIterator<Item = impl Into<String>>) -> Self {
        Self { id: id.into(), terms: texts.into_iter().map(Term::new).collect(), ..Self::default() }
    }

    /// Adds a term, which may have a field or a language.
    #[must_use]
    pub fn with_term(mut self, term: Term) -> Self {
        self.terms.push(term);
        self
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

    /// Puts it in a field.
    #[must_use]
    pub fn with_field(self, field: impl Into<String>) -> Self {
        Self { field: field.into(), ..self }
    }

    /// Gives it a language.
    #[must_use]
    pub fn with_language(self, language: impl Into<String>) -> Self {
        Self { language: language.into(), ..self }
    }

    /// Says whether it is a preferred label.
    #[must_use]
    pub fn with_preferred(self, preferred: bool) -> Self {
        Self { preferred, ..self }
    }
}
