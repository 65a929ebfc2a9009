//! Ways to make the messages that a client sends, which stay good when a message gains a field.

use crate::v1::{
    Alphabet, Equivalence, Example, Folding, JudgedPair, Label, Misspelling, Release, Scores, Settings, Span, TableRow,
    TrainingText, TransferSection, Word,
};

impl Settings {
    /// For terms, in the standard folding.
    pub fn new() -> Self {
        Self::default()
    }

    /// Ignores these differences.
    #[must_use]
    pub fn with_fold(mut self, fold: Folding) -> Self {
        self.set_fold(fold);
        self
    }

    /// Treats two spellings as equal.
    #[must_use]
    pub fn with_equivalence(mut self, from: impl Into<String>, to: impl Into<String>) -> Self {
        self.equivalences.push(Equivalence::new(from, to));
        self
    }

    /// Holds sequences in this alphabet, and not terms.
    #[must_use]
    pub fn with_alphabet(mut self, alphabet: Alphabet) -> Self {
        self.set_alphabet(alphabet);
        self
    }
}

impl Equivalence {
    /// Reads `from` as `to`.
    pub fn new(from: impl Into<String>, to: impl Into<String>) -> Self {
        Self { from: from.into(), to: to.into() }
    }
}

impl Release {
    /// A version of a terminology.
    pub fn new(name: impl Into<String>, version: impl Into<String>) -> Self {
        Self { name: name.into(), version: version.into() }
    }
}

impl Scores {
    /// The alphabet's defaults.
    pub fn new() -> Self {
        Self::default()
    }

    /// Scores two equal letters so.
    #[must_use]
    pub fn with_match(mut self, score: i32) -> Self {
        self.r#match = Some(score);
        self
    }

    /// Scores two different letters so.
    #[must_use]
    pub fn with_mismatch(mut self, score: i32) -> Self {
        self.mismatch = Some(score);
        self
    }

    /// Scores letters by `BLOSUM62`, or by the content of a matrix file in NCBI's layout.
    #[must_use]
    pub fn with_matrix(mut self, matrix: impl Into<String>) -> Self {
        self.matrix = matrix.into();
        self
    }

    /// Charges this for each gap, beside its letters.
    #[must_use]
    pub fn with_gap_open(mut self, cost: u32) -> Self {
        self.gap_open = Some(cost);
        self
    }

    /// Charges this for each letter of a gap.
    #[must_use]
    pub fn with_gap_extend(mut self, cost: u32) -> Self {
        self.gap_extend = Some(cost);
        self
    }
}

impl Word {
    /// A word to correct.
    pub fn new(text: impl Into<String>) -> Self {
        Self { text: text.into(), ..Self::default() }
    }

    /// Gives a digit for each character, from 1 for unsure to 9 for sure.
    #[must_use]
    pub fn with_confidence(mut self, confidence: impl Into<String>) -> Self {
        self.confidence = confidence.into();
        self
    }
}

impl Misspelling {
    /// What was written, and what was meant.
    pub fn new(input: impl Into<String>, expected: impl Into<String>) -> Self {
        Self { input: input.into(), expected: expected.into(), ..Self::default() }
    }

    /// How often it was seen. Default: once.
    #[must_use]
    pub fn with_count(mut self, count: u32) -> Self {
        self.count = Some(count);
        self
    }

    /// Gives a digit for each character, from 1 for unsure to 9 for sure.
    #[must_use]
    pub fn with_confidence(mut self, confidence: impl Into<String>) -> Self {
        self.confidence = confidence.into();
        self
    }
}

impl TrainingText {
    /// A text with no errors.
    pub fn new(clean: impl Into<String>) -> Self {
        Self { clean: clean.into(), ..Self::default() }
    }

    /// Gives it a name, which stands in messages.
    #[must_use]
    pub fn with_name(self, name: impl Into<String>) -> Self {
        Self { name: name.into(), ..self }
    }

    /// Gives the same text with its errors.
    #[must_use]
    pub fn with_noisy(mut self, noisy: impl Into<String>) -> Self {
        self.noisy = Some(noisy.into());
        self
    }
}

impl Example {
    /// A query, and the ids or terms that it should find.
    pub fn new(input: impl Into<String>, expected: impl IntoIterator<Item = impl Into<String>>) -> Self {
        Self { input: input.into(), expected: expected.into_iter().map(Into::into).collect(), count: None }
    }

    /// How often it was seen. Default: once.
    #[must_use]
    pub fn with_count(mut self, count: u32) -> Self {
        self.count = Some(count);
        self
    }
}

impl JudgedPair {
    /// Two texts, and whether they name the same thing.
    pub fn new(a: impl Into<String>, b: impl Into<String>, same: bool) -> Self {
        Self { a: a.into(), b: b.into(), same }
    }
}

impl Label {
    /// Two rows' ids, and whether they are the same thing.
    pub fn new(left: impl Into<String>, right: impl Into<String>, same: bool) -> Self {
        Self { left: left.into(), right: right.into(), same }
    }
}

impl TableRow {
    /// A row, with a value for each column.
    pub fn new(id: impl Into<String>, values: impl IntoIterator<Item = impl Into<String>>) -> Self {
        Self { id: id.into(), values: values.into_iter().map(Into::into).collect() }
    }
}

impl Span {
    /// The characters from `start` up to `end`.
    pub fn new(start: u32, end: u32) -> Self {
        Self { start, end }
    }
}

impl TransferSection {
    /// A text with its spans.
    pub fn new(text: impl Into<String>, spans: impl IntoIterator<Item = Span>) -> Self {
        Self { text: text.into(), spans: spans.into_iter().collect(), continues: false }
    }
}
