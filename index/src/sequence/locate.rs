//! Every occurrence of a pattern within some edits.

use std::{
    ops::{ControlFlow, Range},
    sync::Arc,
};

use nearish_similarity::sequence::{Alphabet, Cigar, Finder, Span};

use super::{
    Passage, Scope, Strand, Subject, check_strand,
    query::{Coded, Coder, Query, title},
    until_cancelled,
};
use crate::{Cancel, Collection, Error, Result, derived::Code, limits};

/// The most cells in the table that traces one occurrence: the pattern's letters, times twice the edits.
const MOST_CELLS: usize = 1 << 28;

/// What to ask of occurrences.
#[derive(Clone, Debug, Default)]
pub struct Locate {
    /// The most substitutions, insertions and deletions. It must be less than the pattern's length.
    pub max_edits: u32,
    /// The most hits, or 0 for all.
    pub limit: usize,
    /// Default: both.
    pub strand: Option<Strand>,
    /// Whether to give every span, and not only the best of those that overlap on one strand.
    pub overlaps: bool,
}

/// The occurrences of one pattern.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Occurrences {
    /// By edits, then id, then place.
    pub hits: Vec<Occurrence>,
    /// Whether the limit cut hits.
    pub more: bool,
    /// Whether the index was of no use, so that every letter was read.
    pub scanned: bool,
}

/// A span of a stored sequence that is near a whole pattern.
#[derive(Clone, Debug, PartialEq)]
pub struct Occurrence {
    /// The stored sequence's id.
    pub id: String,
    /// In characters as written.
    pub span: Range<usize>,
    /// How many edits away it is.
    pub edits: u32,
    /// Which strand of the pattern it is near.
    pub strand: Strand,
    /// The edits, in the stored sequence's direction.
    pub cigar: Cigar,
    /// Its letters.
    pub passage: Passage,
}

/// Locates patterns with options that were checked. Each pattern sees the collection as it stands then.
pub struct Locator {
    collection: Arc<Collection>,
    alphabet: Alphabet,
    options: Locate,
}

struct Hit<'a> {
    id: &'a str,
    subject: Subject,
    strand: Strand,
    span: Span,
}

/// The best hits so far.
struct Best<'a> {
    hits: Vec<Hit<'a>>,
    limit: usize,
    more: bool,
}

impl Best<'_> {
    fn cut(&mut self) {
        self.hits
            .sort_unstable_by_key(|hit| (hit.span.edits, hit.id, hit.span.place.start, hit.span.place.end, hit.strand));
        self.more |= self.hits.len() > self.limit;
        self.hits.truncate(self.limit);
    }
}

impl Locator {
    pub(crate) fn new(collection: Arc<Collection>, alphabet: Alphabet, options: Locate) -> Result<Self> {
        check_strand(alphabet, options.strand)?;
        Ok(Self { collection, alphabet, options })
    }

    fn code(&self, name: &str, pattern: &str) -> Result<Coded> {
        let (alphabet, folder, strand) = (self.alphabet, &self.collection.folder(), self.options.strand);
        let coder = Coder { alphabet, folder, strand, most_letters: limits::PAIR_LETTERS };
        let coded = coder.code_query("pattern", name, pattern)?;
        let (letters, edits) = (coded.letters(), self.options.max_edits as usize);
        let most = (letters - 1).min(MOST_CELLS / letters / 2);
        if edits > most {
            let title = title("pattern", name);
            return Err(Error::Invalid(format!(
                "{title} has {letters} letters, so the limit is {most} edits, not {edits}"
            )));
        }
        Ok(coded)
    }

    /// Fails as [`locate`](Self::locate) would on this pattern. `name` is for the message, and may be empty.
    pub fn check(&self, name: &str, pattern: &str) -> Result<()> {
        self.code(name, pattern).map(drop)
    }

    /// Finds every occurrence of a pattern.
    pub fn locate(&self, name: &str, pattern: &str, cancel: &Cancel) -> Result<Occurrences> {
        let coded = self.code(name, pattern)?;
        self.collection.with_sequences(self.alphabet, cancel, |scope| match &coded {
            Coded::Narrow(pattern) => self.run(scope, name, pattern),
            Coded::Wide(pattern) => self.run(scope, name, pattern),
        })
    }

    fn run<L: Code>(&self, scope: &Scope<'_>, name: &str, pattern: &Query<L>) -> Result<Occurrences> {
        let Locate { max_edits, limit, overlaps, .. } = self.options;
        let too_many = || {
            let (title, most) = (title("pattern", name), limits::SEQUENCE_HITS);
            Error::Invalid(format!(
                "{title} is in more places than the limit of {most}: allow fewer edits, or lengthen it"
            ))
        };
        let is_limited = (1..=limits::SEQUENCE_HITS / 2).contains(&limit);
        let mut best = Best { hits: Vec::new(), limit: if limit == 0 { usize::MAX } else { limit }, more: false };
        let mut scanned = false;
        for &(strand, ref codes) in &pattern.strands {
            let mut finder = Finder::new(self.alphabet, codes, max_edits as usize);
            let near = scope.near_pieces(codes, max_edits as usize)?;
            let everything = near.is_none().then(|| scope.everything());
            scanned |= near.is_none();
            for window in near.into_iter().flatten().map(Ok).chain(everything.into_iter().flatten()) {
                let (subject, window) = window?;
                let sequences = scope.sequences(subject);
                let (id, offset) =
                    (sequences.title(subject.record)?.0, window.start - sequences.bounds(subject.record)?.start);
                let take = &mut |span: Span| {
                    let span = Span { place: span.place.start + offset..span.place.end + offset, ..span };
                    best.hits.push(Hit { id, subject, strand, span });
                    if is_limited && best.hits.len() >= 2 * limit {
                        best.cut();
                    }
                    if best.hits.len() > limits::SEQUENCE_HITS {
                        ControlFlow::Break(())
                    } else {
                        ControlFlow::Continue(())
                    }
                };
                let text = sequences.codes(window)?;
                let done = until_cancelled(scope.cancel, |halt| {
                    if overlaps { finder.all(text, halt, take) } else { finder.best(text, halt, take) }
                });
                if finder.crowded() || best.hits.len() > limits::SEQUENCE_HITS {
                    return Err(too_many());
                }
                done?;
            }
        }
        best.cut();
        Ok(Occurrences { more: best.more, hits: describe::<L>(scope, best.hits)?, scanned })
    }
}

fn describe<L: Code>(scope: &Scope<'_>, hits: Vec<Hit<'_>>) -> Result<Vec<Occurrence>> {
    let (mut occurrences, mut spans) = (Vec::with_capacity(hits.len()), Vec::new());
    for Hit { id, subject, strand, span: Span { place, edits, cigar } } in hits {
        let (sequences, mut passage) = (scope.sequences(subject), Passage::default());
        let span = sequences.as_written(subject.record, place.clone())?;
        if L::WIDE {
            spans.push((subject, span.clone()));
        } else {
            let start = sequences.bounds(subject.record)?.start;
            let codes = sequences.codes::<L>(start + place.start..start + place.end)?;
            passage.text = codes.iter().map(|&code| scope.alphabet.decode(code)).collect();
        }
        occurrences.push(Occurrence { id: id.into(), span, edits, strand, cigar, passage });
    }
    occurrences.iter_mut().zip(scope.passages(&spans)?).for_each(|(hit, passage)| hit.passage = passage);
    Ok(occurrences)
}
