//! The files of a release, by what each is for.

use crate::Source;
use crate::error::{Problem, Result};
use crate::input::Warnings;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Role {
    /// The main file, and in most formats the only one.
    Names,
    /// Further names, or translations.
    Synonyms,
    /// Which concepts exist, and which are active.
    Concepts,
    /// Semantic types or ranks.
    Categories,
    /// Which names are preferred.
    Preferences,
    Version,
}

/// What a file is in its release.
pub(crate) struct Part {
    pub(crate) role: Role,
    /// Of the files in one folder or archive that have one role and one slot, those of the lowest precedence are read.
    pub(crate) slot: String,
    pub(crate) precedence: u8,
}

impl Part {
    pub(super) fn new(role: Role) -> Self {
        Self { role, slot: String::new(), precedence: 0 }
    }

    pub(super) fn with_precedence(self, precedence: impl Into<u8>) -> Self {
        Self { precedence: precedence.into(), ..self }
    }
}

pub(crate) struct Files {
    /// Of the first file, folder or archive that the user named.
    pub(crate) name: String,
    pub(crate) warnings: Warnings,
    files: Vec<(Role, Source)>,
}

impl Files {
    pub(crate) fn new(name: String, warnings: Warnings) -> Self {
        Self { name, warnings, files: Vec::new() }
    }

    pub(crate) fn push(&mut self, role: Role, source: Source) {
        self.files.push((role, source));
    }

    pub(crate) fn sources(&self) -> impl Iterator<Item = &Source> + Clone {
        self.files.iter().map(|(_, source)| source)
    }

    pub(super) fn take(&mut self, role: Role) -> Vec<Source> {
        self.files.extract_if(.., |(own, _)| *own == role).map(|(_, source)| source).collect()
    }

    /// Fails if there is no such file, and names `what` is missing.
    pub(super) fn require(&mut self, role: Role, what: &str) -> Result<Vec<Source>> {
        let sources = self.take(role);
        if sources.is_empty() { Err(Problem::Incomplete(what.into()).at(&self.name, None)) } else { Ok(sources) }
    }
}
