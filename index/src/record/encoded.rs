//! A record as bytes: the one form that the log, the live tier, the sort and the segments all hold.
//!
//! The id, the weight, the label's place, the terms, the attributes. The id comes first, so that sorting reads no more.

use super::{Record, Term};
use crate::storage::{Decoder, Encode};

const PREFERRED: u64 = 1;
const SAME_AS_ID: u64 = 2;
const HAS_FIELD: u64 = 4;
const HAS_LANGUAGE: u64 = 8;

impl Record {
    pub(crate) fn encode(&self, out: &mut Vec<u8>) {
        out.text(&self.id);
        out.number(self.weight);
        out.size(self.terms.iter().position(|term| term.preferred).map_or(0, |place| place + 1));
        out.size(self.terms.len());
        for term in &self.terms {
            let flag = |set: bool, flag: u64| if set { flag } else { 0 };
            let flags = flag(term.preferred, PREFERRED)
                | flag(term.text == self.id, SAME_AS_ID)
                | flag(!term.field.is_empty(), HAS_FIELD)
                | flag(!term.language.is_empty(), HAS_LANGUAGE);
            out.number(flags);
            for (text, stored) in [
                (&term.text, flags & SAME_AS_ID == 0),
                (&term.field, flags & HAS_FIELD != 0),
                (&term.language, flags & HAS_LANGUAGE != 0),
            ] {
                if stored {
                    out.text(text);
                }
            }
        }
        out.list(&self.attributes, |out, (name, values)| {
            out.text(name);
            out.list(values, |out, value| out.text(value));
        });
    }
}

/// A term that borrows from an encoded record.
#[derive(Clone, Copy)]
pub(crate) struct TermView<'a> {
    pub text: &'a str,
    pub field: &'a str,
    pub language: &'a str,
    pub preferred: bool,
}

/// A cursor over an encoded record: its terms, then its attributes. `None` means that the bytes are no record.
#[derive(Clone)]
pub(crate) struct RecordView<'a> {
    pub id: &'a str,
    pub weight: u64,
    pub terms: usize,
    /// The place of the first term that was given as preferred.
    pub chosen_label: Option<usize>,
    next: usize,
    rest: Decoder<'a>,
}

impl<'a> RecordView<'a> {
    #[inline]
    pub fn id_of(bytes: &[u8]) -> Option<&[u8]> {
        Decoder::new(bytes).bytes()
    }

    #[inline]
    pub fn new(bytes: &'a [u8]) -> Option<Self> {
        let mut rest = Decoder::new(bytes);
        let (id, weight, label, terms) = (rest.text()?, rest.number()?, rest.size()?, rest.size()?);
        Some(Self { id, weight, terms, chosen_label: label.checked_sub(1), next: 0, rest })
    }

    #[inline]
    pub fn next_term(&mut self) -> Option<TermView<'a>> {
        if self.next == self.terms {
            return None;
        }
        let flags = self.rest.number()?;
        let preferred = flags & PREFERRED != 0 || self.next == self.chosen_label.unwrap_or(0);
        self.next += 1;
        Some(TermView {
            text: if flags & SAME_AS_ID != 0 { self.id } else { self.rest.text()? },
            field: if flags & HAS_FIELD != 0 { self.rest.text()? } else { "" },
            language: if flags & HAS_LANGUAGE != 0 { self.rest.text()? } else { "" },
            preferred,
        })
    }

    /// The term at this place. It does not move the cursor, which must not have passed it.
    #[inline]
    pub fn term(&self, place: usize) -> Option<TermView<'a>> {
        let mut cursor = self.clone();
        while cursor.next < place {
            let flags = cursor.rest.number()?;
            for _ in 0..((flags ^ SAME_AS_ID) & (SAME_AS_ID | HAS_FIELD | HAS_LANGUAGE)).count_ones() {
                cursor.rest.bytes()?;
            }
            cursor.next += 1;
        }
        cursor.next_term()
    }

    /// Each attribute with its values. The terms must have been read.
    pub fn attributes(mut self) -> Option<Vec<(&'a str, Vec<&'a str>)>> {
        self.rest.list(|rest| Some((rest.text()?, rest.list(Decoder::text)?)))
    }

    pub fn into_record(mut self) -> Option<Record> {
        let mut record = Record { id: self.id.into(), weight: self.weight, ..Record::default() };
        for _ in 0..self.terms {
            let TermView { text, field, language, preferred } = self.next_term()?;
            record.terms.push(Term { text: text.into(), field: field.into(), language: language.into(), preferred });
        }
        for (name, values) in self.attributes()? {
            record.attributes.insert(name.into(), values.into_iter().map(String::from).collect());
        }
        Some(record)
    }
}
