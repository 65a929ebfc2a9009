//! The options of searches inside sequences.

use nearish_proto::v1;

use crate::{AlignMode, Alphabet, Folding, Scores, Strand};

/// What counts as an alignment, and what to report. With nothing set: all that the sensitive mode finds.
#[derive(Clone, Debug, Default, PartialEq)]
#[must_use]
pub struct AlignOptions(pub(crate) v1::AlignOptions);

impl AlignOptions {
    /// The defaults.
    pub fn new() -> Self {
        Self::default()
    }

    /// Looks for alignments in this way.
    pub fn mode(mut self, mode: AlignMode) -> Self {
        self.0.set_mode(mode);
        self
    }

    /// Scores the columns so. Whatever is unset has the alphabet's default.
    pub fn scores(mut self, scores: Scores) -> Self {
        self.0.scores = Some(scores);
        self
    }

    /// Keeps only hits with this E-value or a lower one. It needs scores whose statistics are tabulated.
    pub fn evalue(mut self, evalue: f64) -> Self {
        self.0.evalue = Some(evalue);
        self
    }

    /// Keeps only hits with this score or a higher one.
    pub fn min_score(mut self, min_score: u32) -> Self {
        self.0.min_score = Some(min_score);
        self
    }

    /// Returns at most this many hits for a query; 0 for all.
    pub fn limit(mut self, limit: u32) -> Self {
        self.0.limit = limit;
        self
    }

    /// Aligns only this strand of a query of DNA.
    pub fn strand(mut self, strand: Strand) -> Self {
        self.0.set_strand(strand);
        self
    }

    /// Follows no seed that the collection has more often than this. A result says if that left any out.
    pub fn max_seed_repeats(mut self, repeats: u32) -> Self {
        self.0.max_seed_repeats = Some(repeats);
        self
    }

    /// Whether each hit carries the letters of its columns.
    pub fn include_rows(mut self, include: bool) -> Self {
        self.0.include_rows = include;
        self
    }
}

/// What counts as an occurrence. With nothing set: every one with no edits.
#[derive(Clone, Debug, Default, PartialEq)]
#[must_use]
pub struct LocateOptions(pub(crate) v1::LocateOptions);

impl LocateOptions {
    /// The defaults.
    pub fn new() -> Self {
        Self::default()
    }

    /// Allows this many substitutions, insertions and deletions, which must be fewer than the pattern has letters.
    pub fn max_edits(mut self, max_edits: u32) -> Self {
        self.0.max_edits = max_edits;
        self
    }

    /// Returns at most this many hits for a pattern; 0 for all.
    pub fn limit(mut self, limit: u32) -> Self {
        self.0.limit = limit;
        self
    }

    /// Looks only for this strand of a pattern of DNA.
    pub fn strand(mut self, strand: Strand) -> Self {
        self.0.set_strand(strand);
        self
    }

    /// Whether to give every span, and not only the best of those that overlap.
    pub fn overlaps(mut self, overlaps: bool) -> Self {
        self.0.overlaps = overlaps;
        self
    }
}

/// How to align two strings.
#[derive(Clone, Debug, PartialEq)]
#[must_use]
pub struct PairOptions(pub(crate) v1::AlignPairRequest);

impl PairOptions {
    /// Aligns the whole of each.
    pub fn global() -> Self {
        Self(v1::AlignPairRequest::default())
    }

    /// Aligns their most alike parts.
    pub fn local() -> Self {
        Self(v1::AlignPairRequest { local: true, ..<_>::default() })
    }

    /// Reads them in this alphabet. By default their letters and any matrix settle it.
    pub fn alphabet(mut self, alphabet: Alphabet) -> Self {
        self.0.set_alphabet(alphabet);
        self
    }

    /// Scores the columns so. Whatever is unset has the alphabet's default.
    pub fn scores(mut self, scores: Scores) -> Self {
        self.0.scores = Some(scores);
        self
    }

    /// In text, ignores these differences.
    pub fn fold(mut self, folding: Folding) -> Self {
        self.0.set_fold(folding);
        self
    }
}
