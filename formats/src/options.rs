//! What the user may say about a file.

use nearish_proto::v1::Alphabet;

use crate::{DecimalMark, Encoding, Format};

/// What records are read as.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    /// Short texts, which are compared whole.
    Terms,
    /// Long ones, which are searched inside. Each row of a table is one, and so is each file of plain text.
    Sequences,
}

/// How to read a source. Whatever is left unset is worked out from the content.
#[derive(Clone, Debug, Default)]
pub struct Options {
    /// The format.
    pub format: Option<Format>,
    /// The encoding of a source that has no byte-order mark.
    pub encoding: Option<Encoding>,
    /// Whether a broken row is left out, with a warning, and does not end the reading.
    pub skip_bad: bool,
    /// Default: sequences if there is an alphabet, or if the format is made for them.
    pub kind: Option<Kind>,
    /// What sequences are written in. Default: DNA or protein for FASTA and FASTQ, by their letters, and else text.
    pub alphabet: Option<Alphabet>,

    /// The sheet of a workbook. Default: the first that is neither hidden nor empty.
    pub sheet: Option<String>,
    /// The names of the columns, for a table that has no header.
    pub header: Vec<String>,
    /// The column of ids. An empty name means that there is none, so each text is its own id.
    pub id: Option<String>,
    /// The columns of texts. With more than one, each term has its column's name as its field.
    pub text: Vec<String>,
    /// The column of weights. An empty name means that there is none.
    pub weight: Option<String>,
    /// The mark before the fraction of a weight.
    pub decimal: Option<DecimalMark>,

    /// The languages to keep of a release, such as `de` or `en-GB`. The first gives the labels. Default: all.
    pub languages: Vec<String>,
    /// The sources to keep of a release, such as `MSH`. Default: all.
    pub sources: Vec<String>,
    /// Whether to keep a release's retired concepts and names.
    pub retired: bool,
    /// Whether to keep the NCBI taxonomy's citations, strain codes and names that are no equivalents.
    pub all_names: bool,
}

impl Options {
    /// For a collection that may hold sequences already, whose alphabet then applies unless these say otherwise.
    #[must_use]
    pub fn for_collection(self, stored: Option<Alphabet>) -> Self {
        Self { alphabet: self.alphabet.or(stored).filter(|_| self.kind != Some(Kind::Terms)), ..self }
    }

    /// Whether even a format that is not made for sequences is to give them.
    pub(crate) fn wants_sequences(&self) -> bool {
        self.kind.map_or(self.alphabet.is_some(), |kind| kind == Kind::Sequences)
    }

    pub(crate) fn named_columns(&self) -> impl Iterator<Item = &str> {
        self.id.iter().chain(&self.weight).chain(&self.text).map(String::as_str).filter(|name| !name.is_empty())
    }

    /// Whether any column is named, which only a table can satisfy.
    pub(crate) fn names_columns(&self) -> bool {
        !self.header.is_empty() || self.named_columns().next().is_some()
    }

    /// A flag that is set, and that would leave something out if the source were a release.
    pub(crate) fn release_filter(&self) -> Option<&'static str> {
        let filters = [("--languages", &self.languages), ("--sources", &self.sources)];
        filters.into_iter().find(|(_, values)| !values.is_empty()).map(|(flag, _)| flag)
    }
}
