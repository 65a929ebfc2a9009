//! Reads a column's texts into values that can be compared, and names the cues by which their rows are found.

mod compare;
pub(super) mod dates;
pub(super) mod plain;
mod value;

pub(super) use compare::Comparer;
use foldhash::{HashMap, HashSet};
use nearish_index::Cue;
pub(super) use value::Value;

use super::{Column, Kind, LEFT};

/// Changes whenever some text would give other cues.
pub(super) const VERSION: u32 = 1;

/// Names share a space, since they get swapped, and so do all words. Other values have one for each column.
const NAMES: u32 = 0;
const WORDS: u32 = 1;

/// Too many texts are within one edit of a shorter one.
const SHORTEST_FUZZY: usize = 3;

/// Only so many of a text's words are cues.
const MOST_WORDS: usize = 48;

/// Reads the values of one column.
pub(super) struct Reader {
    pub kind: Kind,
    space: u32,
    month_first: [bool; 2],
    short_years: bool,
    blanks: HashSet<Vec<char>>,
    aliases: HashMap<Vec<char>, Vec<char>>,
}

impl Reader {
    pub fn new(column: &Column, place: usize) -> Self {
        let &Column { kind, month_first, short_years, .. } = column;
        let space = if kind == Kind::Name { NAMES } else { WORDS + 1 + place as u32 };
        let (blanks, aliases) = Default::default();
        let mut reader = Self { kind, space, month_first, short_years, blanks, aliases };
        reader.blanks = column.blanks.iter().flat_map(|blank| [0, 1].map(|side| reader.read(blank, side))).collect();
        reader.aliases = column.aliases.iter().map(|(a, b)| (reader.read(a, LEFT), reader.read(b, LEFT))).collect();
        reader
    }

    pub fn all(columns: &[Column]) -> Vec<Self> {
        columns.iter().enumerate().map(|(place, column)| Self::new(column, place)).collect()
    }

    /// The text in the one spelling that is compared. It is empty for a blank.
    pub fn read(&self, text: &str, side: usize) -> Vec<char> {
        let folded = plain::fold(text);
        let read = match self.kind {
            _ if plain::is_placeholder(&folded) => return Vec::new(),
            Kind::Name | Kind::Text => plain::words(&folded),
            Kind::Address => plain::address(&folded),
            Kind::Code => plain::code(&folded),
            Kind::Number => {
                plain::number(&folded).map_or_else(|| plain::code(&folded), |n| n.to_string().chars().collect())
            }
            Kind::Date => match dates::read(&folded, self.month_first[side]).or_else(|| dates::serial(&folded)) {
                Some(date) => date.digits(self.short_years),
                None => plain::code(&folded),
            },
        };
        if self.blanks.contains(&read) { Vec::new() } else { self.aliases.get(&read).cloned().unwrap_or(read) }
    }

    /// Hands over the cue of the whole value, and then those of its words.
    pub fn cues<'a>(&self, read: &'a [char], mut take: impl FnMut(Cue<'a>)) {
        if read.is_empty() {
            return;
        }
        let words = self.words(read).take(MOST_WORDS);
        take(Cue { space: self.space, text: read, is_fuzzy: read.len() >= SHORTEST_FUZZY });
        // A name's word is a name too: a surname on its own finds the full name.
        let space = if self.kind == Kind::Name { NAMES } else { WORDS };
        words.for_each(|text| take(Cue { space, text, is_fuzzy: text.len() >= SHORTEST_FUZZY }));
    }

    fn words<'a>(&self, read: &'a [char]) -> impl Iterator<Item = &'a [char]> + use<'a> {
        plain::split(if self.kind.has_words() { read } else { &[] })
    }
}
