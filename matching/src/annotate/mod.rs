//! Finds a collection's terms in running text.
//!
//! Each word of the text has a few readings: itself, its likely corrections, and its joins and splits. From each word,
//! the scan follows readings for as long as the index knows a term that goes on so. The terms that it comes to are
//! judged against the text as written. Then abbreviations are resolved, and the longest mentions are kept.

mod abbreviations;
mod capitals;
mod choose;
mod definitions;
mod english;
mod judge;
mod order;
mod readings;
mod scan;
mod term;
mod text;
mod typos;

use std::sync::Arc;

use nearish_index::{Cancel, Collection, Lexicon, Result, Search};

use self::{definitions::Definitions, readings::Readings, text::Text};

/// What to look for in a text.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Annotate {
    /// Whether to keep the mentions that a longer one overlaps.
    pub overlaps: bool,
    /// Whether to take no word for a misspelling of another.
    pub no_typos: bool,
    /// Attribute names and values. Of the filters on one name any may pass, and every name must.
    pub filters: Vec<(String, String)>,
    /// Find only terms in these fields. Empty for all.
    pub fields: Vec<String>,
    /// Find only terms in these languages. Empty for all.
    pub languages: Vec<String>,
}

/// A place where a text names a record.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Mention {
    /// How many Unicode scalar values of the text come before it.
    pub start: usize,
    /// How many come before its end.
    pub end: usize,
    /// That part of the text, as written.
    pub text: String,
    /// The record's id.
    pub id: String,
    /// The term that matched, as written.
    pub term: String,
    /// The record's preferred term.
    pub label: String,
    /// 1 if the text is the term once both are folded, and less for each difference. It has four decimals.
    pub score: f64,
    /// The guesses on which it rests, in order.
    pub heuristics: Vec<Heuristic>,
    /// The ids of up to ten other records that fit as well, in the order of ties.
    pub alternatives: Vec<String>,
}

/// A guess that a text means a term which it does not spell.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Heuristic {
    /// A word is taken for a misspelling.
    Typo,
    /// The words are in another order, or differ by "of" and "the".
    WordOrder,
    /// A word is plural on one side alone.
    Plural,
    /// Spaces, hyphens, other punctuation or a possessive differ.
    Punctuation,
    /// A number is Roman on one side alone.
    Numeral,
    /// It is, or has, an abbreviation that the text defines.
    Abbreviation,
    /// Other records fit as well.
    Ambiguous,
}

/// A collection and checked options, for any number of texts.
pub struct Annotator {
    collection: Arc<Collection>,
    wanted: Search,
    overlaps: bool,
    typos: bool,
}

impl Annotator {
    /// Fails on an unknown field or attribute, and on a collection of sequences.
    pub fn new(collection: Arc<Collection>, options: Annotate) -> Result<Self> {
        let Annotate { overlaps, no_typos, filters, fields, languages } = options;
        let mut wanted = Search::new(nearish_similarity::metric("osa")?);
        (wanted.filters, wanted.fields, wanted.languages) = (filters, fields, languages);
        collection.check(&wanted)?;
        Ok(Self { collection, wanted, overlaps, typos: !no_typos })
    }

    /// The mentions in a text, by their start and then longest first, of the collection as it stands now.
    pub fn annotate(&self, text: &str, cancel: &Cancel) -> Result<Vec<Mention>> {
        self.collection.with_lexicon(&self.wanted, cancel, |lexicon| self.find(lexicon, text, cancel))
    }

    fn find(&self, lexicon: &Lexicon<'_>, text: &str, cancel: &Cancel) -> Result<Vec<Mention>> {
        let text = Text::new(text, lexicon.folder());
        let definitions = Definitions::of(&text, cancel)?;
        let readings = Readings::of(&text, &definitions, lexicon, self.typos, cancel)?;
        let mut candidates = scan::candidates(&text, &readings, lexicon, cancel)?;
        abbreviations::resolve(&text, &definitions, &mut candidates);
        cancel.check()?;
        Ok(choose::mentions(&text, candidates, self.overlaps))
    }
}
