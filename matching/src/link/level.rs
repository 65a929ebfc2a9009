//! What a column can hold, and the ways in which two of its values can agree.

use serde::{Deserialize, Serialize};

/// What a column holds. It decides how values are read and compared.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Kind {
    /// A few words that name a person, a place or a thing.
    Name,
    /// A day, in any common spelling.
    Date,
    /// A street address. `Street` is `St`.
    Address,
    /// A phone number, a postcode, an email address or the like. Only its letters and digits count.
    Code,
    /// A quantity, such as a price or a year.
    Number,
    /// A title, a description or a list.
    Text,
}

/// How far two values agree.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Level {
    /// They are equal once read.
    Same,
    /// One is in another column of the same kind, or a date has its day for its month.
    Swapped,
    /// They are one edit apart.
    Typo,
    /// One is a part or an abbreviation of the other. Of dates, two of day, month and year agree.
    Part,
    /// One is the other's initial.
    Initial,
    /// They are alike, but have different numbers in them.
    OtherNumber,
    /// Their similarity is 0.9 or more.
    #[serde(rename = "alike-90")]
    Alike90,
    /// It is 0.75 or more.
    #[serde(rename = "alike-75")]
    Alike75,
    /// It is 0.6 or more.
    #[serde(rename = "alike-60")]
    Alike60,
    /// It is 0.45 or more.
    #[serde(rename = "alike-45")]
    Alike45,
    /// It is 0.3 or more.
    #[serde(rename = "alike-30")]
    Alike30,
    /// It is 0.15 or more.
    #[serde(rename = "alike-15")]
    Alike15,
    /// Dates are within about a year; numbers are within a tenth, or are whole and 1 apart.
    Close,
    /// None of these.
    Different,
}

use Level::*;

pub(super) const LEVELS: usize = Different as usize + 1;

impl Level {
    /// The levels that can only get weaker in this order.
    pub(super) const LADDER: [Self; 10] =
        [Same, Typo, Alike90, Alike75, Alike60, Alike45, Alike30, Alike15, Close, Different];

    /// Its name in a model's file.
    pub fn name(self) -> &'static str {
        match self {
            Same => "same",
            Swapped => "swapped",
            Typo => "typo",
            Part => "part",
            Initial => "initial",
            OtherNumber => "other-number",
            Alike90 => "alike-90",
            Alike75 => "alike-75",
            Alike60 => "alike-60",
            Alike45 => "alike-45",
            Alike30 => "alike-30",
            Alike15 => "alike-15",
            Close => "close",
            Different => "different",
        }
    }

    pub(super) fn of_similarity(similarity: f64) -> Self {
        let steps = [(0.9, Alike90), (0.75, Alike75), (0.6, Alike60), (0.45, Alike45), (0.3, Alike30), (0.15, Alike15)];
        steps.into_iter().find(|&(least, _)| similarity >= least).map_or(Different, |(_, level)| level)
    }

    /// How much of a value's rarity counts at this level.
    pub(super) fn rarity_share(self) -> f32 {
        match self {
            Same => 1.0,
            Swapped | Typo => 0.75,
            _ => 0.0,
        }
    }
}

impl Kind {
    /// Its name in a model's file.
    pub fn name(self) -> &'static str {
        match self {
            Self::Name => "name",
            Self::Date => "date",
            Self::Address => "address",
            Self::Code => "code",
            Self::Number => "number",
            Self::Text => "text",
        }
    }

    pub(super) fn has_words(self) -> bool {
        matches!(self, Self::Name | Self::Address | Self::Text)
    }

    /// Its levels, each with the percentage of matches that are expected there before any are seen.
    #[rustfmt::skip]
    pub(super) fn levels(self) -> &'static [(Level, f64)] {
        match self {
            Self::Name => &[
                (Same, 66.0), (Swapped, 2.0), (Typo, 11.0), (Part, 4.0), (Initial, 2.0), (OtherNumber, 0.2), (Alike90, 1.8),
                (Alike75, 3.0), (Alike60, 2.0), (Alike45, 1.5), (Alike30, 1.0), (Alike15, 0.5), (Different, 5.0),
            ],
            Self::Address => &[
                (Same, 52.0), (Swapped, 1.0), (Typo, 10.0), (Part, 7.0), (OtherNumber, 2.0), (Alike90, 3.0), (Alike75, 5.0),
                (Alike60, 4.0), (Alike45, 2.0), (Alike30, 1.0), (Alike15, 1.0), (Different, 12.0),
            ],
            Self::Text => &[
                (Same, 42.0), (Swapped, 0.5), (Typo, 7.0), (Part, 8.0), (OtherNumber, 1.5), (Alike90, 8.0), (Alike75, 10.0),
                (Alike60, 8.0), (Alike45, 5.0), (Alike30, 3.0), (Alike15, 2.0), (Different, 5.0),
            ],
            Self::Date => &[(Same, 79.0), (Swapped, 3.0), (Typo, 7.0), (Part, 3.0), (Close, 3.0), (Different, 5.0)],
            Self::Code => &[
                (Same, 73.0), (Swapped, 0.5), (Typo, 9.0), (Part, 2.0), (Alike75, 3.0), (Alike60, 1.5), (Different, 11.0),
            ],
            Self::Number => &[(Same, 72.0), (Typo, 6.0), (Close, 10.0), (Different, 12.0)],
        }
    }
}
