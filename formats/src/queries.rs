//! A source as a stream of queries.

use nearish_proto::v1::Word;

use crate::entries::Entries;
use crate::error::{Error, Problem, QUERY_FLAGS, Result};
use crate::format::{Entry, Request};
use crate::{Kind, Options, Source};

/// Yields a query for each line of a list or row of a table, and stops after the first error. A blank one is an empty
/// query, so that answers line up with the file.
pub struct Queries(Entries);

impl Queries {
    /// Reads the column that `options.text` names, or else `query`, `input` or the usual text column.
    pub fn new(mut source: Source, options: &Options) -> Result<Self> {
        source.warnings.flags = Some(&QUERY_FLAGS);
        let unused = Some(String::new());
        let options =
            Options { id: unused.clone(), weight: unused, skip_bad: false, kind: Some(Kind::Terms), ..options.clone() };
        let request = Request::for_queries(&options, &["query", "input"]);
        Entries::of_rows(source, &request).map(Self).map_err(Error::in_queries)
    }

    /// Each query as a word to correct, with its cell of the column `confidence` if there is one.
    pub fn with_confidences(mut self) -> impl Iterator<Item = Result<Word>> + Send {
        let mut has_failed = false;
        std::iter::from_fn(move || {
            let entry = if has_failed { None } else { self.0.next() }?;
            let word =
                entry.and_then(|entry| word(entry).map_err(|problem| problem.at(&self.0.name, self.0.reader.line())));
            has_failed = word.is_err();
            Some(word.map_err(Error::in_queries))
        })
    }
}

impl Iterator for Queries {
    type Item = Result<String>;

    fn next(&mut self) -> Option<Self::Item> {
        Some(self.0.next()?.map_err(Error::in_queries).map(|entry| match entry {
            Entry::Record(record) => record.label().to_owned(),
            Entry::Skipped(_) | Entry::Release(_) => String::new(),
        }))
    }
}

fn word(entry: Entry) -> Result<Word, Problem> {
    let Entry::Record(record) = entry else { return Ok(Word::default()) };
    let cell = record.attributes.iter().find(|(name, _)| name.eq_ignore_ascii_case("confidence"));
    let confidence = cell.map(|(_, cell)| cell.values.concat()).unwrap_or_default();
    check_confidence(record.label(), &confidence)?;
    Ok(Word { text: record.label().to_owned(), confidence })
}

/// The server checks this too, but no longer knows the line.
pub(crate) fn check_confidence(word: &str, confidence: &str) -> Result<(), Problem> {
    let fits = confidence.len() == word.chars().count() && confidence.bytes().all(|digit| matches!(digit, b'1'..=b'9'));
    if fits || confidence.is_empty() {
        return Ok(());
    }
    Err(Problem::Confidence { word: word.into(), confidence: confidence.into() })
}
