//! A concept as a release has it, before the user's choices make a record of it.

use nearish_proto::v1::{Record, Term};

use super::language;
use crate::error::Problem;
use crate::input::trim;
use crate::limits;

pub(super) struct Concept {
    /// With no terms yet.
    pub(super) record: Record,
    pub(super) names: Vec<Name>,
    /// Of the names that have none of their own.
    pub(super) source: String,
    /// `None` in a release that retires nothing.
    pub(super) retired: Option<bool>,
}

pub(super) struct Name {
    pub(super) term: Term,
    /// How good a label this is: the lower the better.
    pub(super) rank: u8,
    pub(super) source: String,
    pub(super) retired: bool,
    /// Whether it stays whichever languages are asked for.
    pub(super) is_essential: bool,
}

impl Concept {
    pub(super) fn new(id: &str, source: &str) -> Result<Self, Problem> {
        let id = Some(trim(id)).filter(|id| !id.is_empty()).ok_or(Problem::NoId)?;
        let record = Record { id: id.to_owned(), ..Record::default() };
        Ok(Self { record, names: Vec::new(), source: source.to_owned(), retired: None })
    }

    pub(super) fn with_status(self, retired: bool) -> Self {
        Self { retired: Some(retired), ..self }
    }

    /// A blank name is no name.
    pub(super) fn add(&mut self, name: Name) -> Result<(), Problem> {
        limits::check_text(&name.term.text)?;
        self.names.extend((!name.term.text.is_empty()).then_some(name));
        Ok(())
    }

    /// Adds a value to an attribute, unless it is blank or there already.
    pub(super) fn set(&mut self, attribute: &str, value: &str) {
        let value = trim(value);
        match self.record.attributes.get_mut(attribute) {
            _ if value.is_empty() => {}
            Some(held) if held.values.iter().rev().take(COMPARED_VALUES).any(|earlier| earlier == value) => {}
            Some(held) => held.values.push(value.to_owned()),
            None => self.record.attributes.entry(attribute.to_owned()).or_default().values.push(value.to_owned()),
        }
    }
}

/// Bounds the search for a repeated value. The server drops any that this misses.
const COMPARED_VALUES: usize = 256;

impl Name {
    /// The rank of a name that the release itself makes the label.
    pub(super) const LABEL: u8 = 0;

    pub(super) fn label(text: &str) -> Self {
        Self::ranked(text, Self::LABEL)
    }

    pub(super) fn synonym(text: &str) -> Self {
        Self::ranked(text, u8::MAX)
    }

    pub(super) fn ranked(text: &str, rank: u8) -> Self {
        Self { term: Term::new(trim(text)), rank, source: String::new(), retired: false, is_essential: false }
    }

    pub(super) fn in_language(mut self, code: &str) -> Self {
        self.term.language = language::tag(code);
        self
    }
}
