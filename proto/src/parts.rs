//! A long sequence as parts that each fit a message, in a load or an export.

use std::mem;

use crate::{limits::CHUNK_BYTES, v1::Record};

/// Cuts a record. Yields each part, and whether the sequence continues after it.
#[derive(Debug, Default)]
pub struct Parts {
    /// The next part, without its letters.
    next: Option<Record>,
    letters: String,
    given: usize,
}

impl Parts {
    /// Whether a record is a sequence that should travel in parts. No term that is not a sequence is so long.
    pub fn are_needed(record: &Record) -> bool {
        matches!(record.terms.as_slice(), [only] if only.text.len() > CHUNK_BYTES)
    }

    /// The first part has all that the record has beside its letters.
    pub fn of(mut record: Record) -> Self {
        let letters = record.terms.first_mut().map(|term| mem::take(&mut term.text)).unwrap_or_default();
        Self { next: Some(record), letters, given: 0 }
    }

    /// Whether the last part was given.
    pub fn is_done(&self) -> bool {
        self.next.is_none()
    }
}

impl Iterator for Parts {
    type Item = (Record, bool);

    fn next(&mut self) -> Option<Self::Item> {
        let mut part = self.next.take()?;
        let end = self.letters.floor_char_boundary(self.given + CHUNK_BYTES);
        if let Some(term) = part.terms.first_mut() {
            term.text = self.letters[self.given..end].to_owned();
        }
        self.given = end;
        if end < self.letters.len() {
            self.next = Some(Record::new(&part.id, [""]));
        } else {
            self.letters = String::new();
        }
        Some((part, !self.is_done()))
    }
}

/// Joins the parts in a stream's messages.
#[derive(Debug)]
pub struct Joiner {
    unfinished: Option<Record>,
    most_bytes: usize,
}

/// Why parts could not be joined.
#[derive(Debug, PartialEq, Eq)]
pub enum JoinError {
    /// A message says that it continues, and does not end with a record of one term.
    NothingToContinue,
    /// The sequence with this id was to continue, and what came next was not its id and one term.
    Interrupted(String),
    /// The sequence with this id has more bytes than are allowed.
    TooLong(String),
}

impl Joiner {
    /// It never holds a sequence of more bytes than this.
    pub fn new(most_bytes: usize) -> Self {
        Self { unfinished: None, most_bytes }
    }

    /// Takes in a message, and gives the records that are now whole.
    pub fn join(&mut self, mut records: Vec<Record>, continues: bool) -> Result<Vec<Record>, JoinError> {
        if let Some(mut whole) = self.unfinished.take() {
            let goes_on = |part: &&mut Record| {
                part.id == whole.id && part.terms.len() == 1 && part.weight == 0 && part.attributes.is_empty()
            };
            let Some(part) = records.first_mut().filter(goes_on) else { return Err(JoinError::Interrupted(whole.id)) };
            if whole.terms[0].text.len() + part.terms[0].text.len() > self.most_bytes {
                return Err(JoinError::TooLong(whole.id));
            }
            whole.terms[0].text += &part.terms[0].text;
            *part = whole;
        }
        if continues {
            let last = records.pop().filter(|last| last.terms.len() == 1).ok_or(JoinError::NothingToContinue)?;
            if last.terms[0].text.len() > self.most_bytes {
                return Err(JoinError::TooLong(last.id));
            }
            self.unfinished = Some(last);
        }
        Ok(records)
    }

    /// Fails if the stream ended inside a sequence.
    pub fn finish(&mut self) -> Result<(), JoinError> {
        self.join(Vec::new(), false).map(drop)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn parts_end_between_characters_and_join_to_the_record() {
        for letters in ["東".repeat(CHUNK_BYTES), "A".repeat(2 * CHUNK_BYTES), String::new()] {
            let record = Record::new("long", [letters]).with_weight(3).with_attribute("description", "a test");
            let mut joiner = Joiner::new(3 * CHUNK_BYTES);
            let joined = Parts::of(record.clone()).flat_map(|(part, continues)| {
                assert!(part.label().len() <= CHUNK_BYTES);
                joiner.join(vec![part], continues).unwrap()
            });
            assert!(joined.eq([record]));
            assert_eq!(joiner.finish(), Ok(()));
        }
    }

    #[test]
    fn a_sequence_goes_on_at_once_and_within_the_limit() {
        let after_a_part = |next: Vec<Record>| {
            let mut joiner = Joiner::new(6);
            assert_eq!(joiner.join(vec![Record::new("a", ["ACGT"])], true), Ok(Vec::new()));
            joiner.join(next, false)
        };
        assert_eq!(after_a_part(vec![Record::new("a", ["AC"])]), Ok(vec![Record::new("a", ["ACGTAC"])]));
        assert_eq!(after_a_part(vec![Record::new("a", ["ACG"])]), Err(JoinError::TooLong("a".into())));
        for next in [vec![], vec![Record::new("b", ["A"])], vec![Record::new("a", ["A"]).with_weight(1)]] {
            assert_eq!(after_a_part(next), Err(JoinError::Interrupted("a".into())));
        }
        assert_eq!(Joiner::new(6).join(Vec::new(), true), Err(JoinError::NothingToContinue));
    }
}
