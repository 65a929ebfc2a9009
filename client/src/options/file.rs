//! The options of loading a file.

use nearish_proto::v1;

use crate::{Alphabet, Equivalence, Folding, RecordKind};

/// How to read a file, as the flags of `nearish load` say it. With nothing set, its content decides.
#[derive(Clone, Debug, Default, PartialEq)]
#[must_use]
pub struct FileOptions(pub(crate) v1::UploadStart);

impl FileOptions {
    /// The defaults.
    pub fn new() -> Self {
        Self::default()
    }

    /// Whether this takes the place of the whole collection, and not only of the records whose ids it has.
    pub fn replace(mut self, replace: bool) -> Self {
        self.0.replace = replace;
        self
    }

    /// Reads it as this format, such as `csv`, `list`, `fasta` or `obo`.
    pub fn format(mut self, format: impl Into<String>) -> Self {
        self.0.format = format.into();
        self
    }

    /// The encoding of a file with no byte-order mark, such as `windows-1252`.
    pub fn encoding(mut self, encoding: impl Into<String>) -> Self {
        self.0.encoding = encoding.into();
        self
    }

    /// Whether a row that cannot be read is left out, with a warning.
    pub fn skip_bad(mut self, skip_bad: bool) -> Self {
        self.0.skip_bad = skip_bad;
        self
    }

    /// Reads this sheet of a workbook.
    pub fn sheet(mut self, sheet: impl Into<String>) -> Self {
        self.0.sheet = sheet.into();
        self
    }

    /// Names the columns of a table that has no header.
    pub fn header(mut self, names: impl IntoIterator<Item = impl Into<String>>) -> Self {
        self.0.header = names.into_iter().map(Into::into).collect();
        self
    }

    /// Takes ids from this column. With an empty name, each text is its own id.
    pub fn id(mut self, column: impl Into<String>) -> Self {
        self.0.id = Some(column.into());
        self
    }

    /// Takes terms from this column. Call it again for another, and they become fields.
    pub fn text(mut self, column: impl Into<String>) -> Self {
        self.0.text.push(column.into());
        self
    }

    /// Takes weights from this column, or with an empty name from none.
    pub fn weight(mut self, column: impl Into<String>) -> Self {
        self.0.weight = Some(column.into());
        self
    }

    /// The mark before a weight's fraction: `point` or `comma`.
    pub fn decimal(mut self, mark: impl Into<String>) -> Self {
        self.0.decimal = mark.into();
        self
    }

    /// Keeps only a release's names in this language. Call it again for another; the first gives the labels.
    pub fn language(mut self, language: impl Into<String>) -> Self {
        self.0.languages.push(language.into());
        self
    }

    /// Keeps only a release's names from this source. Call it again for another.
    pub fn source(mut self, source: impl Into<String>) -> Self {
        self.0.sources.push(source.into());
        self
    }

    /// Whether to keep a release's retired concepts and names.
    pub fn retired(mut self, retired: bool) -> Self {
        self.0.retired = retired;
        self
    }

    /// Whether to keep the NCBI taxonomy's citations, strain codes and names that are no equivalents.
    pub fn all_names(mut self, all_names: bool) -> Self {
        self.0.all_names = all_names;
        self
    }

    /// Whether the records are terms or sequences.
    pub fn kind(mut self, kind: RecordKind) -> Self {
        self.0.set_kind(kind);
        self
    }

    /// What the sequences are written in.
    pub fn alphabet(mut self, alphabet: Alphabet) -> Self {
        self.0.set_alphabet(alphabet);
        self
    }

    /// Which differences searches ignore, in a new or replaced collection.
    pub fn fold(mut self, fold: Folding) -> Self {
        self.0.set_fold(fold);
        self
    }

    /// Treats two spellings as equal, in a new or replaced collection.
    pub fn equivalence(mut self, from: impl Into<String>, to: impl Into<String>) -> Self {
        self.0.equivalences.push(Equivalence::new(from, to));
        self
    }

    /// Builds a BK-tree of this metric once the records are stored. Call it again for another.
    pub fn bk_tree(mut self, metric: impl Into<String>) -> Self {
        self.0.bk_trees.push(metric.into());
        self
    }

    /// In a cluster: how many shards a new or replaced collection is cut into. Default: as it is, or 1.
    pub fn shards(mut self, shards: u32) -> Self {
        self.0.shards = Some(shards);
        self
    }

    /// In a cluster: how many nodes keep each shard. Default: as it is, or 3, or all nodes if they are fewer.
    pub fn replicas(mut self, replicas: u32) -> Self {
        self.0.replicas = Some(replicas);
        self
    }
}
