//! Asks queries of sequences and prints their hits, for `align`, `locate` and `compare --align`.

mod alignments;
mod asked;
mod occurrences;
mod pair;
mod picture;
mod tabular;

use nearish_client::{Alphabet, Collection, Passage, Strand};
use serde::Serialize;

pub use self::alignments::AlignmentReport;
pub use self::asked::Asked;
pub use self::occurrences::OccurrenceReport;
pub use self::pair::PairReport;
use crate::context::Context;
use crate::failure::{Failure, Result};
use crate::output::{OutputFormat, abridge, note};

/// A collection that is known to hold sequences.
pub struct Target {
    pub collection: Collection,
    pub alphabet: Alphabet,
}

impl Target {
    pub async fn find(name: &str, context: &mut Context) -> Result<Self> {
        let collection = context.collection(name).await?;
        let alphabet = collection.info().await.map_err(Failure::of_arguments)?.alphabet().ok_or_else(|| {
            Failure::Usage(format!(
                "the collection {name:?} holds terms, which `nearish search` finds; to search inside texts, load them \
                 with --kind sequence"
            ))
        })?;
        Ok(Self { collection, alphabet })
    }
}

/// Prints the results of a command's queries.
pub trait Report {
    /// Its default has no hits.
    type Found: Default;

    /// Whether a query with no id is known by its letters, and not by its line.
    const IS_NAMED_BY_LETTERS: bool;

    fn print(&mut self, name: &str, found: &Self::Found) -> Result;

    /// Also tells what the format had no place for.
    fn finish(self) -> Result;
}

/// Counts the queries of which something must be said, and keeps the first one's name.
#[derive(Default)]
struct Tally {
    first: String,
    queries: u64,
}

impl Tally {
    fn add_if(&mut self, counts: bool, name: &str) {
        if counts && self.queries == 0 {
            self.first = abridge(name, 60).into_owned();
        }
        self.queries += u64::from(counts);
    }

    /// Such as `"q1" and 2 more`.
    fn names(&self) -> Option<String> {
        match self.queries {
            0 => None,
            1 => Some(format!("{:?}", self.first)),
            queries => Some(format!("{:?} and {} more", self.first, queries - 1)),
        }
    }

    fn note_cut_hits(&self, format: OutputFormat) {
        if let Some(names) = self.names().filter(|_| format != OutputFormat::Jsonl) {
            note(&format!("There are more hits for {names}: raise --limit, or pass --limit 0 for all."));
        }
    }
}

fn sign(strand: Strand) -> &'static str {
    if strand == Strand::Minus { "-" } else { "+" }
}

/// A passage's keys in JSON.
#[derive(Default, Serialize)]
struct PassageKeys<'a> {
    #[serde(skip_serializing_if = "str::is_empty")]
    before: &'a str,
    text: &'a str,
    #[serde(skip_serializing_if = "str::is_empty")]
    after: &'a str,
}

impl<'a> PassageKeys<'a> {
    fn of(passage: Option<&'a Passage>) -> Option<Self> {
        passage.map(|Passage { before, text, after }| Self { before, text, after })
    }

    /// On one line, with brackets around the part that was found.
    fn in_context(&self) -> String {
        let written = format!("{}[{}]{}", self.before, self.text, self.after);
        written.split_whitespace().collect::<Vec<_>>().join(" ")
    }
}
