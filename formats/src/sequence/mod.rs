//! What a sequence needs, whichever format it comes in: an alphabet, letters of that alphabet alone, and an id.

pub(crate) mod letters;
mod queries;
mod unique_ids;

use std::collections::VecDeque;

use nearish_proto::v1::{Alphabet, Record};

use self::letters::{Census, Stray};
pub use self::queries::{Query, SequenceQueries};
pub use self::unique_ids::UniqueIds;
use crate::error::{Problem, Result, quoted};
use crate::format::{Entry, Holds, Reader, Request, Skip};
use crate::input::{FewWarnings, Warnings, file_name, unpacked_name};
use crate::{Kind, limits};

/// The sample ends here even if these have few letters.
const SAMPLE_RECORDS: usize = 100_000;

/// Makes sequences of a reader's records, if the format or the caller says that they are.
pub(crate) fn adapt(
    mut reader: Box<dyn Reader>,
    name: &str,
    warnings: &Warnings,
    request: &Request,
) -> Box<dyn Reader> {
    let (holds, options) = (reader.holds(), request.options);
    let mut ahead = VecDeque::new();
    let alphabet = match holds {
        Holds::Letters => request.alphabet().unwrap_or_else(|| detect(&mut *reader, &mut ahead)),
        Holds::Sequences(stated) => options.alphabet.unwrap_or(stated),
        Holds::NamedRows | Holds::UnnamedRows if !options.wants_sequences() => return reader,
        Holds::NamedRows | Holds::UnnamedRows | Holds::OneText => request.alphabet().unwrap_or(Alphabet::Text),
    };
    Box::new(Sequences {
        reader,
        ahead,
        line: None,
        name: name.to_owned(),
        alphabet,
        as_terms: options.kind == Some(Kind::Terms),
        are_queries: request.is_for_queries,
        of_marks: warnings.few("sequences with gap marks or digits"),
        of_dna: warnings.few("sequences that look like DNA"),
    })
}

/// What a reader gave, and on which line.
type Read = (Result<Option<Entry>>, Option<u64>);

fn detect(reader: &mut dyn Reader, ahead: &mut VecDeque<Read>) -> Alphabet {
    let mut census = Census::default();
    let mut goes_on = true;
    while goes_on && !census.is_enough() && ahead.len() < SAMPLE_RECORDS {
        let read = reader.next();
        goes_on = read.as_ref().map_or_else(|error| error.is_in_one_row(), Option::is_some);
        if let Ok(Some(Entry::Record(record))) = &read {
            census.add(record.label());
        }
        ahead.push_back((read, reader.line()));
    }
    census.alphabet()
}

struct Sequences {
    reader: Box<dyn Reader>,
    /// What was read to settle the alphabet.
    ahead: VecDeque<Read>,
    line: Option<u64>,
    name: String,
    alphabet: Alphabet,
    /// Whether each sequence is wanted as a term to search for whole, as a short peptide may be.
    as_terms: bool,
    are_queries: bool,
    of_marks: FewWarnings,
    of_dna: FewWarnings,
}

impl Sequences {
    fn entry(&mut self, mut record: Record) -> Result<Entry, Problem> {
        if self.reader.holds() == Holds::UnnamedRows {
            record.id = format!("{}:{}", unpacked_name(file_name(&self.name)), self.line.unwrap_or_default());
        }
        let Record { id, terms, .. } = &mut record;
        let [term] = terms.as_mut_slice() else { return Err(Problem::TermCount(id.clone(), terms.len())) };
        let limit = limits::sequence_bytes(self.alphabet == Alphabet::Text);
        if term.text.len() > limit {
            return Err(Problem::LongSequence { id: record.id, limit });
        }
        if self.alphabet != Alphabet::Text {
            self.clean(id, &mut term.text)?;
        }
        Ok(if self.as_terms && term.text.is_empty() { Entry::Skipped(Skip::NoText) } else { Entry::Record(record) })
    }

    fn clean(&mut self, id: &str, sequence: &mut String) -> Result<(), Problem> {
        let (name, alphabet) = (&self.name, self.alphabet);
        let marks = letters::clean(sequence, alphabet).map_err(|Stray(character, place)| Problem::Letter {
            id: id.to_owned(),
            character,
            place,
            alphabet,
        })?;
        if marks > 0 {
            let what = if marks == 1 { "gap mark or digit" } else { "gap marks or digits" };
            self.of_marks.warn(|| format!("{name}: left out {marks} {what} of the sequence {}", quoted(id)));
        }
        if alphabet == Alphabet::Protein && !self.as_terms && letters::is_surely_dna(sequence) {
            if self.are_queries {
                return Err(Problem::DnaForProtein(id.to_owned()));
            }
            self.of_dna.warn(|| format!("{name}: the sequence {} looks like DNA, and is read as protein", quoted(id)));
        }
        Ok(())
    }
}

impl Reader for Sequences {
    fn next(&mut self) -> Result<Option<Entry>> {
        let (read, line) = self.ahead.pop_front().unwrap_or_else(|| (self.reader.next(), self.reader.line()));
        self.line = line;
        match read? {
            Some(Entry::Record(record)) => self.entry(record).map(Some).map_err(|problem| problem.at(&self.name, line)),
            other => Ok(other),
        }
    }

    fn line(&self) -> Option<u64> {
        self.line
    }

    fn layout(&self) -> String {
        let what = if self.as_terms { "terms" } else { self.alphabet.noun() };
        format!("{what}; {}", self.reader.layout())
    }

    fn holds(&self) -> Holds {
        if self.as_terms { Holds::NamedRows } else { Holds::Sequences(self.alphabet) }
    }

    fn names_records(&self) -> bool {
        self.reader.holds() != Holds::UnnamedRows
    }
}
