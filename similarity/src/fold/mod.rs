//! Folding: the differences between texts that a collection ignores.

mod letters;
mod rewrite;
mod standard;

use std::{fmt, ops::Range, str::FromStr};

use caseless::Caseless;

use crate::SpecError;

/// Which differences between two texts are ignored.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Folding {
    /// Compatibility forms, case, accents on Latin, Greek and Cyrillic letters, ligatures, dashes, quotes and runs of
    /// white space.
    #[default]
    Standard,
    /// As standard, and lone Greek letters are spelled out: TGF-β is TGF-beta.
    Biomedical,
    /// Case alone.
    Case,
    /// Nothing.
    None,
}

impl Folding {
    const ALL: [Self; 4] = [Self::Standard, Self::Biomedical, Self::Case, Self::None];

    /// The name that [`FromStr`] reads.
    pub fn name(self) -> &'static str {
        match self {
            Self::Standard => "standard",
            Self::Biomedical => "biomedical",
            Self::Case => "case",
            Self::None => "none",
        }
    }
}

impl fmt::Display for Folding {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(self.name())
    }
}

impl FromStr for Folding {
    type Err = SpecError;

    fn from_str(name: &str) -> Result<Self, SpecError> {
        let found = Self::ALL.into_iter().find(|folding| folding.name() == name);
        found.ok_or_else(|| SpecError::unknown("folding", name, Self::ALL.map(Self::name)))
    }
}

/// A folded text that remembers where each character came from.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Folded {
    /// The folded text.
    pub chars: Vec<char>,
    /// For each of its characters, the Unicode scalar values of the original that gave it.
    pub sources: Vec<Range<usize>>,
}

impl Folded {
    fn push(&mut self, character: char, source: Range<usize>) {
        self.chars.push(character);
        self.sources.push(source);
    }

    /// The part of the original that gave these characters, of which there must be at least one.
    pub fn source(&self, chars: Range<usize>) -> Range<usize> {
        self.sources[chars.start].start..self.sources[chars.end - 1].end
    }
}

/// A folding, with a user's own equivalences.
#[derive(Clone, Debug, Default)]
pub struct Folder {
    folding: Folding,
    equivalences: rewrite::Equivalences,
}

impl Folder {
    /// Changes whenever some text would fold differently, so that stored keys can be made anew.
    #[doc(hidden)]
    pub const VERSION: u32 = {
        const RULES: u32 = 1;
        let (forms, cases) = (unicode_normalization::UNICODE_VERSION, caseless::UNICODE_VERSION);
        RULES << 24 | (char::UNICODE_VERSION.0 as u32) << 16 | (forms.0 as u32) << 8 | cases.0 as u32
    };

    /// A folder with no equivalences.
    pub fn new(folding: Folding) -> Self {
        Self { folding, ..Self::default() }
    }

    /// A folder that also reads each `from` as its `to`, where it stands as whole words. The longest `from` wins, and
    /// what it is rewritten to is not rewritten again.
    pub fn with_equivalences(folding: Folding, pairs: &[(String, String)]) -> Result<Self, SpecError> {
        Ok(Self { folding, equivalences: rewrite::Equivalences::new(&Self::new(folding), pairs)? })
    }

    /// The text as metrics compare it.
    pub fn fold(&self, text: &str) -> Vec<char> {
        let mut folded = Vec::with_capacity(text.len());
        self.fold_into(text, &mut folded);
        folded
    }

    /// As [`fold`](Self::fold), in place of what `folded` held.
    pub fn fold_into(&self, text: &str, folded: &mut Vec<char>) {
        folded.clear();
        match self.folding {
            _ if !self.equivalences.is_empty() => *folded = self.fold_mapped(text).chars,
            Folding::None => folded.extend(text.chars()),
            Folding::Case if text.is_ascii() => folded.extend(text.bytes().map(|b| b.to_ascii_lowercase() as char)),
            Folding::Standard | Folding::Biomedical if standard::fold_simple(text, self.folding, folded) => {}
            _ => *folded = self.fold_mapped(text).chars,
        }
    }

    /// As [`fold`](Self::fold), with the way back to the original's offsets.
    #[doc(hidden)]
    pub fn fold_mapped(&self, text: &str) -> Folded {
        let mut folded = Folded::default();
        match self.folding {
            Folding::Standard => folded = standard::fold(text),
            Folding::Biomedical => folded = rewrite::spell_out_greek(standard::fold(text)),
            Folding::None => text.chars().enumerate().for_each(|(at, character)| folded.push(character, at..at + 1)),
            Folding::Case => {
                for (at, character) in text.chars().enumerate() {
                    [character].into_iter().default_case_fold().for_each(|lower| folded.push(lower, at..at + 1));
                }
            }
        }
        self.equivalences.apply(folded)
    }
}
