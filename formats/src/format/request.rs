//! What the caller wants from a source.

use nearish_proto::v1::Alphabet;

use crate::Options;

pub(crate) struct Request<'a> {
    pub(crate) options: &'a Options,
    /// Names for the text column that come before the usual ones.
    pub(crate) preferred_text: &'static [&'static str],
    /// That of the sequences in the load's earlier files.
    pub(super) earlier_alphabet: Option<Alphabet>,
    pub(crate) is_for_queries: bool,
}

impl<'a> Request<'a> {
    pub(crate) fn for_records(options: &'a Options, earlier_alphabet: Option<Alphabet>) -> Self {
        let preferred_text: &[_] = if options.wants_sequences() { &["sequence", "seq"] } else { &[] };
        Self { options, preferred_text, earlier_alphabet, is_for_queries: false }
    }

    pub(crate) fn for_queries(options: &'a Options, preferred_text: &'static [&'static str]) -> Self {
        Self { options, preferred_text, earlier_alphabet: None, is_for_queries: true }
    }

    /// The alphabet, if it is settled.
    pub(crate) fn alphabet(&self) -> Option<Alphabet> {
        self.options.alphabet.or(self.earlier_alphabet)
    }

    /// Whether a file of plain text is one record, and not one a line.
    pub(super) fn takes_whole_files(&self) -> bool {
        self.options.wants_sequences() && !self.is_for_queries && !self.options.names_columns()
    }
}
